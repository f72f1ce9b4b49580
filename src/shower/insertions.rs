//! The second pass: ψ with ΔH, ΔV_Re and V_iπ, along splittings that are already drawn. It iterates Eq. (27).
//!
//! At a splitting ψ → H ψ/r, with r the guide rate. In between, X Φ of Eq. (70) is the time-ordered exponential of
//! −(V − r). It is estimated without bias by factors 1 − (V − r)/ν at Poisson times of rate ν, and V_iπ is exponentiated
//! from one of those times to the next.
//!
//! The splittings do not depend on any random number drawn here. So the change of a trace by resampling has mean zero
//! whatever comes later, and is simply taken back out of the weight.

use super::budget::Budget;
use super::history::{ColorChange, Segment};
use super::virtuals::integrate_soft_rates;
use super::{Cascade, Shower};
use crate::color::{Density, Dipoles, Thinning};
use crate::hard::Born;
use crate::qcd::Parton;
use crate::random::Random;
use crate::splitting::{Clock, Emitter, Scale, ShowerTime};

// These constants change only the noise and the time. They were tuned roughly, by the CPU time for a given error.

/// ν per unit t for the diagonal part of V, within the intervals and after them.
const NEAR_RATE: f64 = 4.0;
const LATE_NEAR_RATE: f64 = 2.0;
/// ν for ΔV_Re, times the number of partons, with which its cost grows.
const FAR_RATE: f64 = 16.0;
/// However short a shower is, ΔV_Re acts about this often in it.
const LEAST_FAR_EXCHANGES: f64 = 12.0;
/// A shower counts as at least this long, which bounds ν.
const SHORTEST_SHOWER: f64 = 1e-3;
/// New terms from ΔH and ΔV_Re, and sources for V_iπ, are thinned below these fractions of an average term.
const REAL_THRESHOLD: f64 = 0.4;
const PHASE_THRESHOLD: f64 = 1.5;
/// Between splittings, the terms may grow to this many times their budget before they are resampled.
const SLACK: usize = 2;

/// The rates ν of one segment.
#[derive(Clone, Copy)]
struct PoissonRates {
    all: f64,
    /// That of the times at which ΔV_Re acts too.
    far: f64,
}

#[derive(Default)]
pub struct Insertions {
    density: Density,
    dipoles: Dipoles,
    emitters: Vec<Emitter>,
    /// By class of order: the trace that resampling has removed.
    removed: Vec<f64>,
    /// One row of classes for each splitting, then one for the end.
    traces: Vec<f64>,
    budget: Budget,
    /// The time from the start of the shower to its end.
    duration: f64,
}

impl Insertions {
    /// Follows the shower in `cascade` through its first `splittings`, or with `None` to its end.
    pub fn run(
        &mut self,
        shower: &Shower,
        born: &Born,
        cascade: &Cascade,
        splittings: Option<usize>,
        random: &mut Random,
    ) {
        let classes = shower.orders.classes.len();
        self.traces.clear();
        self.removed.clear();
        self.removed.resize(classes, 0.0);
        if splittings == Some(0) {
            return;
        }
        self.start(shower, born, cascade, random);
        let mut interval = 0;
        let mut correction = 1.0;
        for segment in cascade.history.segments() {
            while interval < segment.interval {
                interval += 1;
                self.density.enter_next_interval(shower.full_truncation(interval));
            }
            self.evolve(shower, &cascade.history.clock, segment, random);
            correction = segment.correction;
            if let Some((emitter, change)) = segment.splitting {
                self.split(shower, segment, emitter, change, random);
                self.record(shower, correction);
                if splittings == Some(self.traces.len() / classes) {
                    return;
                }
                self.resample(shower, interval, random);
            }
        }
        self.record(shower, correction);
    }

    fn start(&mut self, shower: &Shower, born: &Born, cascade: &Cascade, random: &mut Random) {
        self.duration = cascade.history.segments().last().map_or(0.0, |last| last.end - cascade.start_time());
        self.density.load(&born.color, shower.full_truncation(0));
        let born_importance = self.density.total_importance(shower.full_truncation(0));
        self.budget = Budget::new(shower.settings.color.max_terms, born_importance, cascade.partons.len());
        self.resample(shower, 0, random);
    }

    /// ψ → (H^LC+ + ΔH) ψ/r, as in Eq. (28). By Eq. (39), only a gluon emission has a ΔH.
    fn split(&mut self, shower: &Shower, segment: &Segment, emitter: Parton, change: ColorChange, random: &mut Random) {
        let truncation = shower.full_truncation(segment.interval);
        change.apply(&mut self.density, emitter, &segment.w, truncation);
        if change == ColorChange::Emission {
            let thinning = Thinning::new(REAL_THRESHOLD * self.budget.typical, random);
            self.density.add_far_emissions(emitter, &segment.w, truncation, thinning);
        }
    }

    /// Tr ψ by class of order just after a splitting, counted from 0; or, one further, at the end of the shower.
    /// That of class 0 is meaningless: [`Cascade::weight`] has it.
    pub fn traces(&self, splitting: usize) -> &[f64] {
        &self.traces[splitting * self.removed.len()..][..self.removed.len()]
    }

    fn record(&mut self, shower: &Shower, correction: f64) {
        let start = self.traces.len();
        self.traces.extend(self.removed.iter().map(|removed| removed * correction));
        self.density.add_traces(&shower.orders, correction, &mut self.traces[start..]);
    }

    fn resample(&mut self, shower: &Shower, interval: usize, random: &mut Random) {
        let truncation = shower.full_truncation(interval);
        self.budget.update(
            self.density.total_importance(truncation),
            self.density.partons(),
            interval == shower.settings.intervals.len(),
        );
        if self.density.len() > self.budget.terms {
            self.density.add_traces(truncation.orders, 1.0, &mut self.removed);
            self.density.resample(self.budget.terms, truncation, random);
            self.density.add_traces(truncation.orders, -1.0, &mut self.removed);
        }
    }

    fn poisson_rates(&self, shower: &Shower, segment: &Segment) -> PoissonRates {
        let far =
            (FAR_RATE / segment.partons.len() as f64).max(LEAST_FAR_EXCHANGES / self.duration.max(SHORTEST_SHOWER));
        let near = if segment.interval == shower.settings.intervals.len() { LATE_NEAR_RATE } else { NEAR_RATE };
        PoissonRates { all: (near * self.budget.effort).max(far), far }
    }

    /// ψ → X Φ ψ of Eq. (70), from the start of a segment to just before its splitting.
    fn evolve(&mut self, shower: &Shower, clock: &Clock, segment: &Segment, random: &mut Random) {
        let has_phase = shower.settings.interval(segment.interval).limits.has_phase() && segment.partons.incoming == 2;
        let rates = self.poisson_rates(shower, segment);
        Emitter::list(&segment.partons, clock, shower.splittings.ordering, &mut self.emitters);
        let mut time = segment.start;
        while time < segment.end && self.density.len() > 0 {
            let next = segment.end.min(time + random.exponential() / rates.all);
            if has_phase {
                self.rotate_phase(shower, clock, segment, [time, next], random);
            }
            time = next;
            if time < segment.end {
                self.exchange(shower, segment, clock.scale(time), rates, random);
            }
            if self.density.len() > SLACK * self.budget.terms {
                self.resample(shower, segment.interval, random);
            }
        }
    }

    /// The V_iπ of Eq. (47), between two times.
    fn rotate_phase(
        &mut self,
        shower: &Shower,
        clock: &Clock,
        segment: &Segment,
        times: [ShowerTime; 2],
        random: &mut Random,
    ) {
        let angle = shower.splittings.phase_angle(clock, times, shower.settings.color.ipi_scale);
        let angles = [angle * shower.settings.strengths.phase_ket, angle];
        let threshold = PHASE_THRESHOLD * self.budget.typical;
        self.density.rotate_phase(angles, shower.full_truncation(segment.interval), threshold, random);
    }

    /// The V^LC+_soft of Eq. (48) and the ΔV_soft of Eq. (47), at one Poisson time. By Eq. (46), collinear rates drop out.
    fn exchange(&mut self, shower: &Shower, segment: &Segment, scale: Scale, rates: PoissonRates, random: &mut Random) {
        integrate_soft_rates(&shower.splittings, &segment.partons, &self.emitters, scale, random, &mut self.dipoles);
        let has_real = shower.settings.interval(segment.interval).limits.has_real();
        let has_far = has_real && random.uniform() * rates.all < rates.far;
        let factors = [1.0 / rates.all, if has_far { shower.settings.strengths.delta_v / rates.far } else { 0.0 }];
        let guide = self.dipoles.contract(&segment.guide);
        let thinning = Thinning::new(REAL_THRESHOLD * self.budget.typical, random);
        self.density.exchange(&self.dipoles, guide, factors, shower.full_truncation(segment.interval), thinning);
    }
}
