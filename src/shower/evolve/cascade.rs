//! The shower of one event, with the colour engine that its card has chosen.

use super::density_engine::DensityEngine;
use super::engine::{ColorEngine, GeneratedWeights};
use super::shower::Shower;
use super::splitter::{Search, Splitter, Step};
use super::trajectory::{TrajectoryCounts, TrajectoryEngine};
use crate::color::{MAX_PARTONS, Node};
use crate::hard::Born;
use crate::random::Random;
use crate::shower::physics::ShowerState;
use crate::shower::sampling::QUIET_IMPORTANCE;
use crate::splitting::ShowerTime;

/// Rounding leaves momenta out of balance by far less than this fraction of the energy.
const IMBALANCE: f64 = 1e-6;

/// It is reused, so that it keeps its memory.
#[derive(Default)]
pub struct Cascade {
    pub state: ShowerState,
    /// Only one of the two engines is in use.
    pub density: DensityEngine,
    trajectory: TrajectoryEngine,
    follows_trajectory: bool,
    search: Search,
}

impl Cascade {
    pub fn start(&mut self, shower: &Shower, born: &Born, random: &mut Random) {
        self.state.start(born);
        self.search.start(shower, born);
        self.follows_trajectory = shower.settings.follows_trajectory();
        match self.follows_trajectory {
            true => self.trajectory.start(shower, born, &self.state, random),
            false => self.density.start(shower, born, &self.state, random),
        }
    }

    /// Right after the start, asks for the weights of [`Shower::varied`]. They take random numbers of their own, so the
    /// event stays the same.
    pub fn vary_coupling(&mut self, random: Random) {
        match self.follows_trajectory {
            true => self.trajectory.vary_coupling(random),
            false => self.density.vary_coupling(random),
        }
    }

    /// Carries out the next splitting, unless the shower has ended or paused.
    pub fn next_splitting(&mut self, shower: &Shower, random: &mut Random) -> Option<Step> {
        let Self { state, density, trajectory, search, .. } = self;
        match self.follows_trajectory {
            true => Splitter { shower, state, color: trajectory, search }.next_splitting(random),
            false => Splitter { shower, state, color: density, search }.next_splitting(random),
        }
    }

    fn engine(&self) -> &dyn ColorEngine {
        if self.follows_trajectory { &self.trajectory } else { &self.density }
    }

    /// The factors that the shower so far gives to the weights of the event. They lack any insertions.
    pub fn weights(&self) -> GeneratedWeights {
        self.engine().weights()
    }

    /// One colour flow of the present state.
    pub fn sample_flow(&self, shower: &Shower, random: &mut Random) -> Vec<Node> {
        self.engine().sample_flow(shower, &self.state, random)
    }

    /// The weight and the size of the colour state, in words.
    pub fn describe_color(&self) -> String {
        self.engine().describe()
    }

    /// They are 0 for any other scheme.
    pub fn trajectory_counts(&self) -> TrajectoryCounts {
        if self.follows_trajectory { self.trajectory.counts } else { TrajectoryCounts::default() }
    }

    /// For a shower that is left unfinished, whose counts would be too low.
    pub fn forget_trajectory_counts(&mut self) {
        self.trajectory.counts = TrajectoryCounts::default();
    }

    /// Whether the momenta still balance, and the shower was not cut short for want of parton indices.
    pub fn is_sound(&self) -> bool {
        self.state.partons.imbalance() < IMBALANCE && self.state.partons.len() < MAX_PARTONS
    }

    /// t₀
    pub fn start_time(&self) -> ShowerTime {
        self.state.clock.start
    }

    /// For colour reweighting to the end of this shower, where the weight of each event counts: in an event file, for one
    /// Born point, or for the few events of a Les Houches file.
    pub fn importances_for_quiet_weight(&self) -> Vec<f64> {
        vec![QUIET_IMPORTANCE * self.weights().correction.abs(); self.state.splittings + 1]
    }
}
