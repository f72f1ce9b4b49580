//! The colour engine of the paper: a small density matrix ψ, evolved in LC+ by Eq. (15). `veto` decides on each trial point.
//!
//! For the colour beyond LC+, it keeps a [`History`] of the event, which `insertions` follows afterwards.

use super::couplings::{CouplingWeights, Unsplit};
use super::engine::{ColorEngine, GeneratedWeights};
use super::history::History;
use super::shower::Shower;
use super::veto::Veto;
use crate::color::{Density, Node, Truncation};
use crate::hard::Born;
use crate::kinematics::Partons;
use crate::random::Random;
use crate::shower::physics::{OpenInterval, ShowerState, Splitting, Verdict, withdraw};
use crate::shower::sampling::terms_in_generation;
use crate::shower::sampling::{Proposal, Trial, Trials};
use crate::splitting::{Scale, ShowerTime};

/// Which orders ψ holds; see `handover`.
#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    #[default]
    Leading,
    /// LC+, until the last interval has ended.
    BeforePause,
    Paused,
    /// All orders, with so many terms.
    HandedOver(usize),
}

#[derive(Default)]
pub struct DensityEngine {
    pub(super) history: History,
    veto: Veto,
    interval: OpenInterval,
    segment_start: ShowerTime,
    born_importance: f64,
    stage: Stage,
    couplings: CouplingWeights,
    /// `None` if the event has no weights for other couplings.
    couplings_random: Option<Random>,
}

impl DensityEngine {
    pub fn vary_coupling(&mut self, random: Random) {
        self.couplings.start();
        self.couplings_random = Some(random);
    }

    /// Right after the start, asks for a pause after the last interval.
    pub fn pause_after_intervals(&mut self) {
        self.stage = Stage::BeforePause;
    }

    pub fn is_paused(&self) -> bool {
        self.stage == Stage::Paused
    }

    /// Ends the pause. From now on ψ also holds the terms `beyond` LC+, and is kept to so many `terms`.
    pub(super) fn take_over(
        &mut self,
        shower: &Shower,
        state: &ShowerState,
        beyond: &Density,
        terms: usize,
        random: &mut Random,
    ) {
        self.veto.density.add(self.veto.correction, beyond);
        self.stage = Stage::HandedOver(terms);
        self.resample(shower, state, random);
    }

    /// After a handover: Tr ψ by class of order.
    pub fn traces_by_class(&self, shower: &Shower) -> Vec<f64> {
        let mut traces = vec![0.0; shower.orders.classes.len()];
        self.veto.density.add_traces(&shower.orders, 1.0, &mut traces);
        traces
    }

    fn truncation<'a>(&self, shower: &'a Shower) -> Truncation<'a> {
        match self.stage {
            Stage::HandedOver(_) => shower.full_truncation(self.interval.index),
            _ => shower.leading_truncation(self.interval.index),
        }
    }

    /// After a handover, only the other couplings still need colour reweighting.
    fn records_history(&self, shower: &Shower) -> bool {
        let is_handed_over = matches!(self.stage, Stage::HandedOver(_));
        shower.has_insertions() && (!is_handed_over || self.couplings_random.is_some())
    }

    /// Goes on to the interval that holds the present time, and returns its end. `None` if the shower pauses before that.
    fn reach_interval(&mut self, shower: &Shower, state: &ShowerState) -> Option<ShowerTime> {
        loop {
            let end = self.interval.end(&shower.settings, state);
            if state.time < end {
                return Some(end);
            }
            self.interval = OpenInterval::begin(self.interval.index + 1, state);
            self.veto.density.settle(shower.leading_truncation(self.interval.index));
            if self.stage == Stage::BeforePause && self.interval.index == shower.settings.intervals.len() {
                self.stage = Stage::Paused;
                return None;
            }
        }
    }

    fn record_start(&mut self, state: &ShowerState) {
        let segment = self.history.push();
        segment.partons.copy_from(&state.partons);
        segment.start = state.time;
        segment.interval = self.interval.index;
        self.veto.write_proposal(&state.partons, &mut segment.proposal);
    }

    fn record_end(&mut self, state: &ShowerState, splitting: Option<&Splitting>) {
        let Some(segment) = self.history.last() else { return };
        segment.end = state.time;
        segment.correction = self.veto.correction;
        segment.splitting = splitting.map(|splitting| (splitting.emitter, splitting.change));
        segment.verdict = Verdict::default();
        segment.w.clone_from(&self.veto.w);
        segment.sides.copy_from(&self.veto.sides);
    }

    /// Gives the other couplings their factors for the segment that has just ended.
    #[inline(never)]
    fn weigh_couplings(
        &mut self,
        shower: &Shower,
        state: &ShowerState,
        splitting: Option<&Splitting>,
        trials: &mut Trials,
    ) {
        let Self { couplings, veto, history, .. } = self;
        let Some(random) = &mut self.couplings_random else { return };
        couplings.begin_segment(&mut veto.density);
        let proposal = history.segments().last().map_or(&[][..], |segment| &segment.proposal);
        let unsplit = Unsplit { partons: &state.partons, density: &veto.density, proposal };
        let times = [self.segment_start, state.time];
        trials.search(&shower.splittings, &shower.overestimates, state, times, random, |trial, scale, random| {
            couplings.pass_point(shower, &unsplit, trial, scale, random);
            false
        });
        if let Some(splitting) = splitting {
            couplings.split(shower, splitting.kt2);
        }
    }

    fn resample(&mut self, shower: &Shower, state: &ShowerState, random: &mut Random) {
        let truncation = self.truncation(shower);
        let growth = || self.veto.density.total_importance(truncation) / self.born_importance;
        let terms = match self.stage {
            Stage::HandedOver(terms) => terms,
            _ => terms_in_generation(&shower.sampling, state.partons.len(), growth),
        };
        self.veto.density.resample(terms, truncation, random);
    }
}

impl ColorEngine for DensityEngine {
    fn start(&mut self, shower: &Shower, born: &Born, state: &ShowerState, random: &mut Random) {
        self.history.clear();
        self.history.clock = state.clock;
        self.interval = OpenInterval::begin(0, state);
        self.stage = Stage::Leading;
        self.couplings_random = None;
        self.veto.start(shower, &born.color);
        self.born_importance = self.veto.density.total_importance(shower.leading_truncation(0));
        self.resample(shower, state, random);
    }

    fn begin_segment(
        &mut self,
        shower: &Shower,
        state: &ShowerState,
        _: ShowerTime,
        trials: &mut Trials,
    ) -> Option<ShowerTime> {
        let interval_end = self.reach_interval(shower, state)?;
        let limits = shower.settings.interval(self.interval.index).limits;
        let proposal = match self.stage {
            Stage::HandedOver(_) => Proposal::of_all_orders(),
            _ => Proposal::leading(&shower.sampling, limits, state.partons.len()),
        };
        self.segment_start = state.time;
        self.veto.fix_proposal(shower, proposal, self.truncation(shower));
        if self.records_history(shower) {
            self.record_start(state);
        }
        trials.set_excess(proposal.excess);
        Some(interval_end.min(state.time + Proposal::lifetime(&shower.sampling)))
    }

    #[inline(always)]
    fn try_point(
        &mut self,
        shower: &Shower,
        partons: &Partons,
        trial: &Trial,
        scale: Scale,
        random: &mut Random,
    ) -> Option<Splitting> {
        self.veto.try_point(shower, partons, trial, scale, random)
    }

    fn end_segment(
        &mut self,
        shower: &Shower,
        state: &ShowerState,
        splitting: Option<&Splitting>,
        trials: &mut Trials,
    ) {
        if self.records_history(shower) {
            self.record_end(state, splitting);
        }
        if self.couplings_random.is_some() {
            self.weigh_couplings(shower, state, splitting, trials);
        }
    }

    fn correct(&mut self, shower: &Shower, state: &ShowerState, splitting: &Splitting, verdict: Verdict) {
        if verdict.is_withdrawn {
            withdraw(&mut self.veto.density, &state.partons, (splitting.emitter, splitting.change), &self.veto.w);
        }
        let has_segment = self.records_history(shower);
        if let Some(segment) = self.history.last().filter(|_| has_segment) {
            segment.verdict = verdict;
        }
    }

    fn split(&mut self, shower: &Shower, state: &ShowerState, splitting: &Splitting, random: &mut Random) {
        let truncation = self.truncation(shower);
        let Veto { density, w, sides, .. } = &mut self.veto;
        splitting.change.apply(density, splitting.emitter, w, Some(sides), truncation);
        self.resample(shower, state, random);
    }

    fn weights(&self) -> GeneratedWeights {
        let mut weights = GeneratedWeights {
            leading: self.veto.density.trace(),
            in_leading_color: self.veto.density.trace_in_leading_color(),
            correction: self.veto.correction,
            ..GeneratedWeights::default()
        };
        if self.couplings_random.is_some() {
            weights.varied = self.couplings.traces(&self.veto.density);
            weights.varied_proposals = self.couplings.proposal;
        }
        weights
    }

    fn describe(&self) -> String {
        format!("LC+ weight {:.6} in {} terms", self.veto.density.trace(), self.veto.density.len())
    }

    fn sample_flow(&self, shower: &Shower, _: &ShowerState, random: &mut Random) -> Vec<Node> {
        self.veto.density.sample_flow(self.truncation(shower), random)
    }
}
