//! Generation: the iteration of Eq. (76), which draws one splitting after another.

use super::density_engine::DensityEngine;
use super::engine::ColorEngine;
use super::shower::Shower;
use crate::color::{MAX_PARTONS, Node};
use crate::hard::Born;
use crate::qcd::Parton;
use crate::random::Random;
use crate::shower::physics::{ShowerState, Splitting, Verdict};
use crate::shower::sampling::QUIET_IMPORTANCE;
use crate::shower::sampling::{Enhancement, Trial, Trials};
use crate::splitting::ShowerTime;

/// Rounding leaves momenta out of balance by far less than this fraction of the energy.
const IMBALANCE: f64 = 1e-6;

/// A splitting that has happened.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// t − t₀
    pub elapsed: f64,
    pub emitter: Parton,
    pub z: f64,
    pub kt: f64,
}

/// The shower of one event. It is reused, so that a shower allocates nothing.
#[derive(Default)]
pub struct Cascade<E = DensityEngine> {
    pub state: ShowerState,
    pub color: E,
    corrects_first_splitting: bool,
    trials: Trials,
}

impl<E: ColorEngine> Cascade<E> {
    pub fn start(&mut self, shower: &Shower, born: &Born, random: &mut Random) {
        self.state.start(born);
        self.corrects_first_splitting = born.corrects_first_splitting;
        self.trials.enhancement = Enhancement::new(&shower.sampling, &shower.splittings, born);
        self.color.start(shower, born, &self.state, random);
    }

    /// The factor that the shower so far gives to the weight of the event. It lacks any insertions.
    pub fn weight(&self) -> f64 {
        self.color.weight()
    }

    /// One colour flow of the present state.
    pub fn sample_flow(&self, shower: &Shower, random: &mut Random) -> Vec<Node> {
        self.color.sample_flow(shower, random)
    }

    /// Whether the momenta still balance, and the shower was not cut short for want of parton indices.
    pub fn is_sound(&self) -> bool {
        self.state.partons.imbalance() < IMBALANCE && self.state.partons.len() < MAX_PARTONS
    }

    /// t₀
    pub fn start_time(&self) -> ShowerTime {
        self.state.clock.start
    }

    /// Carries out the next splitting, unless the shower has ended or paused.
    pub fn next_splitting(&mut self, shower: &Shower, random: &mut Random) -> Option<Step> {
        let has_room = (1..MAX_PARTONS).contains(&self.state.partons.len());
        if !has_room || !shower.settings.allows_more_than(self.state.splittings) {
            return None;
        }
        self.trials.set_partons(&shower.splittings, &self.state);
        let end = self.state.end(&shower.settings, &shower.splittings, &self.trials.emitters);
        while self.state.time < end {
            let segment = self.color.begin_segment(shower, &self.state)?;
            self.trials.excess = segment.excess;
            let found = self.search(shower, end.min(segment.end), random);
            self.color.end_segment(shower, &self.state, found.as_ref(), &mut self.trials);
            let Some(splitting) = found else { continue };
            let is_corrected = self.corrects_first_splitting && self.state.splittings == 0;
            if !is_corrected || self.passes_correction(shower, &splitting, random) {
                return Some(self.split(shower, &splitting, random));
            }
        }
        None
    }

    /// Runs through trial points until one is accepted, or the time reaches `end`. That draws the time by Eq. (77), and
    /// the splitting by Eq. (78).
    fn search(&mut self, shower: &Shower, end: ShowerTime, random: &mut Random) -> Option<Splitting> {
        let Self { state, color, trials, .. } = self;
        let mut accepted = None;
        let try_point = |trial: &Trial, scale, random: &mut Random| {
            let Some(splitting) = color.try_point(shower, &state.partons, trial, scale, random) else { return false };
            accepted = Some(splitting);
            true
        };
        let times = [state.time, end];
        state.time = trials.search(&shower.splittings, &shower.overestimates, state, times, random, try_point);
        accepted
    }

    /// Whether the matrix-element correction keeps the splitting that has ended the last segment.
    #[inline(never)]
    fn passes_correction(&mut self, shower: &Shower, splitting: &Splitting, random: &mut Random) -> bool {
        let Some(correction) = &shower.first_splitting_correction else { return true };
        let mut after = self.state.partons.clone();
        splitting.apply(&mut after);
        let acceptance = correction.acceptance(after, splitting.emitter);
        let is_withdrawn = random.uniform() > acceptance;
        self.color.correct(shower, &self.state, splitting, Verdict { acceptance, is_withdrawn });
        !is_withdrawn
    }

    fn split(&mut self, shower: &Shower, splitting: &Splitting, random: &mut Random) -> Step {
        self.state.carry_out(splitting, shower.splittings.quark_masses);
        self.color.split(shower, &self.state, splitting, random);
        let elapsed = self.state.time - self.start_time();
        Step { elapsed, emitter: splitting.emitter, z: splitting.z, kt: splitting.kt2.sqrt() }
    }
}

impl Cascade {
    /// For colour reweighting to the end of this shower, where the weight of each event counts: in an event file, for one
    /// Born point, or for the few events of a Les Houches file.
    pub fn importances_for_quiet_weight(&self) -> Vec<f64> {
        vec![QUIET_IMPORTANCE * self.color.weights().correction.abs(); self.state.splittings + 1]
    }
}
