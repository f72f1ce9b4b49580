//! The state from which a shower starts: ρ_hard of Eq. (83), for one set of momenta and flavours.

use super::migration::ByMigration;
use super::place::Place;
use crate::color::ColorMatrix;
use crate::kinematics::{Partons, QuarkMasses};
use crate::splitting::Clock;
use crate::weights::Weights;

/// The scales of one hard state, in GeV.
#[derive(Clone, Copy, Default)]
pub struct Scales {
    /// The Born P_T, or what stands in for it. Only observables and event files use it.
    pub hard: f64,
    /// μ_R
    pub renormalization: f64,
    /// μ_F
    pub factorization: f64,
    /// μ_s, the ordering scale at which the shower starts.
    pub start: f64,
    /// No splitting has a larger k_T.
    pub kt_max: f64,
}

impl Scales {
    /// With μ_R and μ_F the same multiples of another hard scale.
    pub fn moved_to(self, hard: f64) -> Self {
        let factor = hard / self.hard;
        Self { renormalization: factor * self.renormalization, factorization: factor * self.factorization, ..self }
    }
}

/// μ_R, μ_F and μ_s over the hard scale.
#[derive(Clone, Copy)]
pub struct ScaleFactors {
    pub renormalization: f64,
    pub factorization: f64,
    pub start: f64,
}

impl ScaleFactors {
    pub const ONE: Self = Self { renormalization: 1.0, factorization: 1.0, start: 1.0 };

    /// The hard scale is also the limit on k_T, which keeps the hard process the hardest one.
    pub fn at(self, hard: f64) -> Scales {
        Scales {
            hard,
            renormalization: self.renormalization * hard,
            factorization: self.factorization * hard,
            start: self.start * hard,
            kt_max: hard,
        }
    }
}

/// Where the particles of a state stand in their Les Houches event. The lists are empty for any other source.
#[derive(Default)]
pub struct Lines {
    /// By beam. A decay has none.
    pub incoming: Vec<usize>,
    /// The outgoing ones, each in the order of [`Partons`].
    pub partons: Vec<usize>,
    pub colorless: Vec<usize>,
}

#[derive(Default)]
pub struct Born {
    pub partons: Partons,
    /// Its trace is 1, until the threshold factor multiplies it.
    pub color: ColorMatrix,
    pub weights: Weights,
    pub scales: Scales,
    /// For each hard splitting of an incoming parton: how much more often the source draws a state like that after the
    /// splitting than one like this. It changes only how the shower samples.
    pub migration_map: ByMigration,
    /// Of those outgoing particles that are resonances.
    pub decays: Vec<Decay>,
    pub lines: Lines,
    /// Whether its first splitting is held to the real |M|², as that of a matched S event is.
    pub corrects_first_splitting: bool,
}

/// The decay of a resonance into coloured particles, which is showered by itself.
pub struct Decay {
    /// That of the resonance, in the state that makes it.
    pub place: Place,
    /// In the rest frame of the resonance, which a boost without rotation reaches from the frame of that state. It has no
    /// weight.
    pub born: Born,
}

impl Born {
    pub fn clock(&self) -> Clock {
        Clock::new(self.partons.radiating_total(), self.scales.start, self.scales.kt_max)
    }

    /// Multiplies μ_s, in the decays too.
    pub fn scale_start(&mut self, factor: f64) {
        self.scales.start *= factor;
        for decay in &mut self.decays {
            decay.born.scale_start(factor);
        }
    }

    /// [`ColorMatrix::keep_leading_color`], in the decays too.
    pub fn keep_leading_color(&mut self) {
        self.color.keep_leading_color();
        for decay in &mut self.decays {
            decay.born.keep_leading_color();
        }
    }

    /// [`Partons::give_masses`], in the decays too.
    pub fn give_masses(&mut self, masses: QuarkMasses) {
        self.partons.give_masses(masses);
        for decay in &mut self.decays {
            decay.born.give_masses(masses);
        }
    }
}
