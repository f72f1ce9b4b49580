//! Generation: the iteration of Eq. (76), which draws one splitting after another, for any colour engine.

use super::engine::ColorEngine;
use super::shower::Shower;
use crate::color::MAX_PARTONS;
use crate::hard::Born;
use crate::qcd::Parton;
use crate::random::Random;
use crate::shower::physics::{ShowerState, Splitting, Verdict};
use crate::shower::sampling::{Enhancement, Trial, Trials};
use crate::splitting::ShowerTime;

/// A splitting that has happened.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// t − t₀
    pub elapsed: f64,
    pub emitter: Parton,
    pub z: f64,
    pub kt: f64,
}

/// What the splittings of one event need beside its partons and its colour.
#[derive(Default)]
pub struct Search {
    corrects_first_splitting: bool,
    trials: Trials,
}

impl Search {
    pub fn start(&mut self, shower: &Shower, born: &Born) {
        self.corrects_first_splitting = born.corrects_first_splitting;
        self.trials.enhancement = Enhancement::new(&shower.sampling, &shower.splittings, born);
    }
}

pub struct Splitter<'a, E> {
    pub shower: &'a Shower,
    pub state: &'a mut ShowerState,
    pub color: &'a mut E,
    pub search: &'a mut Search,
}

impl<E: ColorEngine> Splitter<'_, E> {
    /// Carries out the next splitting, unless the shower has ended or paused.
    pub fn next_splitting(&mut self, random: &mut Random) -> Option<Step> {
        let shower = self.shower;
        let has_room = (1..MAX_PARTONS).contains(&self.state.partons.len());
        if !has_room || !shower.settings.allows_more_than(self.state.splittings) {
            return None;
        }
        self.search.trials.set_partons(&shower.splittings, self.state);
        let end = self.state.end(&shower.settings, &shower.splittings, &self.search.trials.emitters);
        while self.state.time < end {
            let segment_end = self.color.begin_segment(shower, self.state, end, &mut self.search.trials)?;
            let found = self.find(end.min(segment_end), random);
            self.color.end_segment(shower, self.state, found.as_ref(), &mut self.search.trials);
            let Some(splitting) = found else { continue };
            let is_corrected = self.search.corrects_first_splitting && self.state.splittings == 0;
            if !is_corrected || self.passes_correction(&splitting, random) {
                return Some(self.split(&splitting, random));
            }
        }
        None
    }

    /// Runs through trial points until one is accepted, or the time reaches `end`. That draws the time by Eq. (77), and
    /// the splitting by Eq. (78).
    fn find(&mut self, end: ShowerTime, random: &mut Random) -> Option<Splitting> {
        let Self { shower, state, color, search } = self;
        let mut accepted = None;
        let try_point = |trial: &Trial, scale, random: &mut Random| {
            let Some(splitting) = color.try_point(shower, &state.partons, trial, scale, random) else { return false };
            accepted = Some(splitting);
            true
        };
        let times = [state.time, end];
        state.time = search.trials.search(&shower.splittings, &shower.overestimates, state, times, random, try_point);
        accepted
    }

    /// Whether the matrix-element correction keeps the splitting that has ended the last segment.
    #[inline(never)]
    fn passes_correction(&mut self, splitting: &Splitting, random: &mut Random) -> bool {
        let Some(correction) = &self.shower.first_splitting_correction else { return true };
        let mut after = self.state.partons.clone();
        splitting.apply(&mut after);
        let acceptance = correction.acceptance(after, splitting.emitter);
        let is_withdrawn = random.uniform() > acceptance;
        self.color.correct(self.shower, self.state, splitting, Verdict { acceptance, is_withdrawn });
        !is_withdrawn
    }

    fn split(&mut self, splitting: &Splitting, random: &mut Random) -> Step {
        self.state.carry_out(splitting, self.shower.splittings.quark_masses);
        self.color.split(self.shower, self.state, splitting, random);
        let elapsed = self.state.time - self.state.clock.start;
        Step { elapsed, emitter: splitting.emitter, z: splitting.z, kt: splitting.kt2.sqrt() }
    }
}
