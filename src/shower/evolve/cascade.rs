//! Generation: it draws the splittings and evolves ψ in LC+, Eq. (15). `veto` decides on each trial point.

use super::couplings::{CouplingWeights, Factors, Unsplit};
use super::history::History;
use super::insertions::Insertions;
use super::shower::Shower;
use super::veto::Veto;
use crate::color::{MAX_PARTONS, Node, Truncation};
use crate::hard::Born;
use crate::kinematics::Partons;
use crate::qcd::Parton;
use crate::random::Random;
use crate::shower::physics::{Length, Splitting, withdraw};
use crate::shower::sampling::{Enhancement, Proposal, Trials, population};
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

/// What generation knows of the weights at one time.
#[derive(Clone, Copy, Default)]
pub struct GeneratedWeights {
    /// Tr ψ in LC+.
    pub leading: f64,
    /// The factor that colour reweighting gets because splittings were not drawn at the proposal rate.
    pub correction: f64,
    /// The same for each other coupling, and the factor that its colour reweighting needs.
    pub varied: Factors,
    pub varied_proposals: Factors,
}

/// The interval that the shower is in, and where that began.
#[derive(Clone, Copy, Default)]
struct OpenInterval {
    index: usize,
    start: ShowerTime,
    earlier_splittings: usize,
}

/// What generation evolves.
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

/// The state of one event. It is reused, so that a shower allocates nothing.
#[derive(Default)]
pub struct Cascade {
    pub partons: Partons,
    pub splittings: usize,
    pub(super) history: History,
    veto: Veto,
    trials: Trials,
    time: ShowerTime,
    interval: OpenInterval,
    born_importance: f64,
    stage: Stage,
    corrects_first_splitting: bool,
    reweighting: CouplingWeights,
    /// `None` if the event has no weights for other couplings.
    reweighting_random: Option<Random>,
}

impl Cascade {
    pub fn start(&mut self, shower: &Shower, born: &Born, random: &mut Random) {
        let clock = born.clock();
        self.partons.copy_from(&born.partons);
        self.splittings = 0;
        self.history.clear();
        self.history.clock = clock;
        self.time = clock.start;
        self.interval = OpenInterval { index: 0, start: clock.start, earlier_splittings: 0 };
        self.trials.enhancement = Enhancement::new(shower, born);
        self.stage = Stage::Leading;
        self.corrects_first_splitting = born.corrects_first_splitting;
        self.veto.start(&born.color, shower.leading_truncation(0));
        self.born_importance = self.veto.density.total_importance(shower.leading_truncation(0));
        self.resample(shower, random);
        self.reweighting_random = None;
    }

    /// Right after the start, asks for the weights of `Shower::varied`. They take random numbers of their own, so the
    /// event stays the same.
    pub fn vary_coupling(&mut self, random: Random) {
        self.reweighting.start();
        self.reweighting_random = Some(random);
    }

    /// Right after the start, asks for [`Self::next_splitting`] to stop after the last interval.
    pub fn pause_after_intervals(&mut self) {
        self.stage = Stage::BeforePause;
    }

    pub fn is_paused(&self) -> bool {
        self.stage == Stage::Paused
    }

    /// Ends the pause by taking over the terms of colour reweighting, which then guide the later splittings too.
    ///
    /// Along splittings that LC+ alone has guided, a term with other dipoles gathers a weight without bound, and a low
    /// cutoff gives it the time. A proposal that holds all terms keeps the sum of their sizes.
    pub fn join(
        &mut self,
        shower: &Shower,
        born: &Born,
        second: &mut Insertions,
        importance: f64,
        random: &mut Random,
    ) {
        let (density, terms) = second.run_through_intervals(shower, born, self, importance, random);
        self.veto.density.add(self.veto.correction, density);
        self.stage = Stage::HandedOver(terms);
        self.resample(shower, random);
    }

    /// After [`Self::join`], sets `traces` to Tr ψ by class of order.
    pub fn traces_after_handover(&self, shower: &Shower, traces: &mut Vec<f64>) {
        traces.clear();
        traces.resize(shower.orders.classes.len(), 0.0);
        self.veto.density.add_traces(&shower.orders, 1.0, traces);
    }

    fn truncation<'a>(&self, shower: &'a Shower) -> Truncation<'a> {
        match self.stage {
            Stage::HandedOver(_) => shower.full_truncation(self.interval.index),
            _ => shower.leading_truncation(self.interval.index),
        }
    }

    /// After the passes have joined, only the other couplings have colour reweighting.
    fn records_history(&self, shower: &Shower) -> bool {
        let is_handed_over = matches!(self.stage, Stage::HandedOver(_));
        shower.has_insertions() && (!is_handed_over || self.reweighting_random.is_some())
    }

    pub fn weights(&self) -> GeneratedWeights {
        let mut weights = GeneratedWeights {
            leading: self.weight(),
            correction: self.veto.correction,
            ..GeneratedWeights::default()
        };
        if self.reweighting_random.is_some() {
            weights.varied = self.reweighting.traces(&self.veto.density);
            weights.varied_proposals = self.reweighting.proposal;
        }
        weights
    }

    /// Tr ψ in LC+.
    pub fn weight(&self) -> f64 {
        self.veto.density.trace()
    }

    /// Whether the momenta still balance, and the shower was not cut short for want of parton indices.
    pub fn is_sound(&self) -> bool {
        self.partons.imbalance() < IMBALANCE && self.partons.len() < MAX_PARTONS
    }

    /// t₀
    pub fn start_time(&self) -> ShowerTime {
        self.history.clock.start
    }

    pub fn terms(&self) -> usize {
        self.veto.density.len()
    }

    /// One colour flow of the present state.
    pub fn sample_flow(&self, shower: &Shower, random: &mut Random) -> Vec<Node> {
        self.veto.density.sample_flow(self.truncation(shower), random)
    }

    /// Carries out the next splitting, unless the shower has ended. It is one iteration of Eq. (76).
    pub fn next_splitting(&mut self, shower: &Shower, random: &mut Random) -> Option<Step> {
        let is_at_limit = shower.settings.shower.max_splittings.is_some_and(|limit| self.splittings >= limit);
        if is_at_limit || !(1..MAX_PARTONS).contains(&self.partons.len()) {
            return None;
        }
        let clock = self.history.clock;
        self.trials.set_partons(&shower.splittings, &clock, &self.partons);
        let end = (clock.start + shower.settings.max_time()).min(clock.time_at(self.trials.last_mu2));
        while self.time < end {
            let interval_end = self.interval_end(shower);
            if self.time >= interval_end {
                self.enter_next_interval(shower);
                if self.stage == Stage::BeforePause && self.interval.index == shower.settings.intervals.len() {
                    self.stage = Stage::Paused;
                    return None;
                }
                continue;
            }
            let start = self.time;
            self.begin_segment(shower);
            let found = self.search(shower, end.min(interval_end).min(start + Proposal::lifetime(shower)), random);
            if self.records_history(shower) {
                self.end_segment(found.as_ref());
            }
            if self.reweighting_random.is_some() {
                self.reweight(shower, start, found.as_ref());
            }
            let Some(accepted) = found else { continue };
            let is_corrected = self.corrects_first_splitting && self.splittings == 0;
            if !is_corrected || self.passes_correction(shower, &accepted, random) {
                return Some(self.split(shower, &accepted, random));
            }
        }
        None
    }

    /// Withdraws the splitting that has ended the last segment, unless the matrix-element correction keeps it.
    #[inline(never)]
    fn passes_correction(&mut self, shower: &Shower, accepted: &Splitting, random: &mut Random) -> bool {
        let Some(correction) = &shower.first_splitting_correction else { return true };
        let mut after = self.partons.clone();
        accepted.apply(&mut after);
        let acceptance = correction.acceptance(after, accepted.emitter);
        let is_withdrawn = random.uniform() > acceptance;
        if is_withdrawn {
            withdraw(&mut self.veto.density, &self.partons, (accepted.emitter, accepted.change), &self.veto.w);
        }
        let has_segment = self.records_history(shower);
        if let Some(segment) = self.history.last().filter(|_| has_segment) {
            segment.acceptance = acceptance;
            segment.is_withdrawn = is_withdrawn;
        }
        !is_withdrawn
    }

    fn interval_end(&self, shower: &Shower) -> ShowerTime {
        match shower.settings.interval(self.interval.index).length {
            Length::Time(length) => self.interval.start + length,
            Length::Splittings(count) if self.splittings >= self.interval.earlier_splittings + count => self.time,
            Length::Splittings(_) => ShowerTime::NEVER,
        }
    }

    fn enter_next_interval(&mut self, shower: &Shower) {
        let index = self.interval.index + 1;
        self.interval = OpenInterval { index, start: self.time, earlier_splittings: self.splittings };
        self.veto.density.settle(shower.leading_truncation(index));
    }

    /// Fixes the proposal for a segment, and records it if there is colour reweighting.
    fn begin_segment(&mut self, shower: &Shower) {
        let proposal = match self.stage {
            Stage::HandedOver(_) => Proposal::of_all_orders(),
            _ => Proposal::leading(shower, self.interval.index, self.partons.len()),
        };
        self.trials.excess = proposal.excess;
        self.veto.fix_proposal(shower, proposal, self.truncation(shower));
        if self.records_history(shower) {
            let segment = self.history.push();
            segment.partons.copy_from(&self.partons);
            segment.start = self.time;
            segment.interval = self.interval.index;
            self.veto.write_proposal(&self.partons, &mut segment.proposal);
        }
    }

    fn end_segment(&mut self, accepted: Option<&Splitting>) {
        if let Some(segment) = self.history.last() {
            segment.end = self.time;
            segment.correction = self.veto.correction;
            segment.splitting = accepted.map(|accepted| (accepted.emitter, accepted.change));
            segment.acceptance = 1.0;
            segment.is_withdrawn = false;
            segment.w.clone_from(&self.veto.w);
            segment.sides.copy_from(&self.veto.sides);
        }
    }

    /// Runs through trial points until one is accepted, or the time reaches `end`. That draws the time by Eq. (77), and
    /// the splitting by Eq. (78).
    fn search(&mut self, shower: &Shower, end: ShowerTime, random: &mut Random) -> Option<Splitting> {
        let Self { trials, veto, partons, history, .. } = self;
        let mut accepted = None;
        self.time = trials.search(shower, partons, &history.clock, [self.time, end], random, |trial, scale, random| {
            accepted = veto.try_point(shower, partons, trial, scale, random);
            accepted.is_some()
        });
        accepted
    }

    /// Gives the other couplings their factors for the segment that began at `start`, and has just ended.
    #[inline(never)]
    fn reweight(&mut self, shower: &Shower, start: ShowerTime, accepted: Option<&Splitting>) {
        let Self { reweighting, trials, veto, partons, history, .. } = self;
        let Some(random) = &mut self.reweighting_random else { return };
        reweighting.begin_segment(&mut veto.density);
        let proposal = history.segments().last().map_or(&[][..], |segment| &segment.proposal);
        let state = Unsplit { partons, density: &veto.density, proposal };
        trials.search(shower, partons, &history.clock, [start, self.time], random, |trial, scale, random| {
            reweighting.pass_point(shower, &state, trial, scale, random);
            false
        });
        if let Some(accepted) = accepted {
            reweighting.split(shower, accepted.kt2);
        }
    }

    fn split(&mut self, shower: &Shower, accepted: &Splitting, random: &mut Random) -> Step {
        let emitter = accepted.emitter;
        accepted.carry_out(&mut self.partons, shower.splittings.quark_masses);
        let truncation = self.truncation(shower);
        accepted.change.apply(&mut self.veto.density, emitter, &self.veto.w, Some(&self.veto.sides), truncation);
        self.resample(shower, random);
        self.splittings += 1;
        Step { elapsed: self.time - self.start_time(), emitter, z: accepted.z, kt: accepted.kt2.sqrt() }
    }

    fn resample(&mut self, shower: &Shower, random: &mut Random) {
        let truncation = self.truncation(shower);
        let growth = || self.veto.density.total_importance(truncation) / self.born_importance;
        let terms = match self.stage {
            Stage::HandedOver(terms) => terms,
            _ => population::terms_in_generation(
                shower.settings.color.max_terms,
                shower.has_insertions(),
                self.partons.len(),
                growth,
            ),
        };
        self.veto.density.resample(terms, truncation, random);
    }
}
