//! A process as a function on the unit cube.

use crate::hard::state::{Born, MIGRATION_STEPS, Reach};
use crate::kinematics::Beams;
use crate::random::Random;

/// How finely the sampler follows one side of the cube.
#[derive(Clone, Copy)]
pub struct Axis {
    /// The grid has the product of these over all axes and channels, so only a few axes can have many.
    pub cells: usize,
    /// So many cells share one adapted factor. Finer factors would only follow the noise of the warm-up.
    pub grouped: usize,
}

impl Axis {
    /// One that is sampled evenly.
    pub const FLAT: Self = Self { cells: 1, grouped: 1 };
    /// Those of a 2 → 2 process: the hard scale, and two rapidities or angles.
    pub const TWO_TO_TWO: [Self; 3] =
        [Self { cells: 96, grouped: 2 }, Self { cells: 32, grouped: 1 }, Self { cells: 12, grouped: 2 }];
}

/// One kind of hard splitting of an incoming parton.
#[derive(Clone, Copy)]
pub struct Migration {
    pub is_of_larger_eta: bool,
    pub step: usize,
}

impl Migration {
    pub fn all() -> impl Iterator<Item = Self> {
        [false, true]
            .into_iter()
            .flat_map(|is_of_larger_eta| (0..MIGRATION_STEPS).map(move |step| Self { is_of_larger_eta, step }))
    }

    pub fn xi(self) -> f64 {
        (self.step as f64 + 0.5) / MIGRATION_STEPS as f64
    }
}

/// The cross section is the sum, over the channels, of the integral of the density.
pub trait Integrand: Send + Sync {
    fn beams(&self) -> Beams;

    /// `None` if it needs no parton densities.
    fn reach(&self) -> Option<Reach>;

    /// One or more. The first is the hard scale, of which all parts are at first equally likely. A channel may
    /// leave some unused.
    fn axes(&self) -> Vec<Axis>;

    /// The parts that have their own kinematics or power of α_s, such as 2 → 2 and 2 → 3.
    fn channels(&self) -> usize {
        1
    }

    /// The power of α_s in a channel.
    fn coupling_power(&self, channel: usize) -> i32;

    /// In pb per unit volume, summed over flavours. It may be negative. It only guides the sampling.
    fn density(&self, channel: usize, point: &[f64]) -> f64;

    /// Draws flavours, signs and the azimuth, fills all of `born` but its weights, and returns the density.
    fn fill(&self, channel: usize, point: &[f64], random: &mut Random, born: &mut Born) -> f64;

    /// Calls `visit` with each point that a state at `start` may resemble after a hard splitting, and with how much
    /// less phase space a cell holds there. It only guides the sampling.
    fn follow_migrations(&self, _start: &[f64], _visit: &mut dyn FnMut(Migration, &[f64], f64)) {}

    /// Whether it falls steeply in P_T.
    fn has_steep_spectrum(&self) -> bool {
        false
    }
}
