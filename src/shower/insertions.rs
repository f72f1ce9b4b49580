//! The second pass: ψ with ΔH, ΔV_Re and V_iπ, along splittings that are already drawn.
//!
//! At a splitting ψ → H ψ/r, with r the guide rate. In between, the time-ordered exponential of −(V − r) is estimated
//! without bias by factors 1 − (V − r)/ν at Poisson times of rate ν, and V_iπ is exponentiated from one of those times
//! to the next.
//!
//! The splittings do not depend on any random number drawn here. So the change of a trace by resampling has mean zero
//! whatever comes later, and is simply taken back out of the weight.

use super::history::{ColorChange, Segment};
use super::kernels::{Emitter, Origin};
use super::{Cascade, Shower};
use crate::color::{Density, Dipoles, Thinning};
use crate::hard::{Born, Ordering};
use crate::random::Random;

// These constants change only the noise and the time. They were tuned roughly, by the CPU time for a given error.

/// ν per unit t for the diagonal part of V, within the intervals and after them.
const NEAR_RATES: [f64; 2] = [4.0, 2.0];
/// ν for ΔV_Re, times the number of partons, with which its cost grows.
const FAR_RATE: f64 = 16.0;
/// However short a shower is, ΔV_Re acts about this often in it.
const LEAST_FAR_EXCHANGES: f64 = 12.0;
/// New terms from ΔH and ΔV_Re, and sources for V_iπ, are thinned below these fractions of an average term.
const REAL_THRESHOLD: f64 = 0.4;
const PHASE_THRESHOLD: f64 = 1.5;
/// After the last interval terms have no descendants of a higher order, and this share of them will do.
const LATE_SHARE: f64 = 0.4;
/// Once its terms have grown this much in total size, an event gets more of them, which keeps the tails of the weights short.
const ORDINARY_GROWTH: f64 = 12.0;
/// A cap below this is used in full.
const FEWEST_TERMS: usize = 16;

#[derive(Default)]
pub struct Insertions {
    density: Density,
    dipoles: Dipoles,
    emitters: Vec<Emitter>,
    /// By class of order: the trace that resampling has removed.
    removed: Vec<f64>,
    /// One row of classes for each splitting, then one for the end.
    weights: Vec<f64>,
    budget: Budget,
    /// The time from the start of the shower to its end.
    duration: f64,
}

/// How many terms to keep. The most go to the start of the shower, where they are cheap and their noise reaches every
/// later splitting.
#[derive(Default)]
struct Budget {
    max_terms: usize,
    born_importance: f64,
    /// Above 1 for a shower with few splittings. It is cheap, and its long stretches without one make its weight noisy.
    effort: f64,
    /// The terms wanted at the last resampling, and the importance that each then had on average, over `effort`.
    terms: usize,
    typical: f64,
}

impl Budget {
    fn update(&mut self, importance: f64, partons: usize, is_after_intervals: bool) {
        let growth = (importance / (ORDINARY_GROWTH * self.born_importance)).max(1.0);
        let share = growth * (4.0 / partons as f64).powi(2) * if is_after_intervals { LATE_SHARE } else { 1.0 };
        self.terms = ((share * self.max_terms as f64) as usize).max(FEWEST_TERMS).min(self.max_terms);
        self.typical = importance / self.terms as f64 / self.effort;
    }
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
        self.weights.clear();
        self.removed.clear();
        self.removed.resize(classes, 0.0);
        if splittings == Some(0) {
            return;
        }
        let (origin, segments, mut interval, mut correction) =
            (cascade.history.origin, cascade.history.segments(), 0, 1.0);
        self.duration = segments.last().map_or(0.0, |last| last.times[1] - origin.t0);
        self.density.load(&born.color, shower.full_truncation(0));
        let born_importance = self.density.total_importance(shower.full_truncation(0));
        let effort = (10.0 / cascade.partons.len() as f64).powi(2).max(1.0);
        self.budget = Budget { max_terms: shower.settings.max_terms, born_importance, effort, ..Budget::default() };
        self.resample(shower, 0, random);
        for segment in segments {
            while interval < segment.interval {
                interval += 1;
                self.density.enter_next_interval(shower.full_truncation(interval));
            }
            self.evolve(shower, &origin, segment, random);
            correction = segment.correction;
            if let Some((emitter, change)) = segment.splitting {
                let truncation = shower.full_truncation(interval);
                change.apply(&mut self.density, emitter, &segment.w, truncation);
                if change == ColorChange::Emission {
                    let thinning = Thinning::new(REAL_THRESHOLD * self.budget.typical, random);
                    self.density.add_far_emissions(emitter, &segment.w, truncation, thinning);
                }
                self.record(shower, correction);
                if splittings == Some(self.weights.len() / classes) {
                    return;
                }
                self.resample(shower, interval, random);
            }
        }
        self.record(shower, correction);
    }

    /// The weights by class of order just after a splitting, counted from 0; or, one further, at the end of the shower.
    /// That of class 0 is meaningless: [`Cascade::weight`] has it.
    pub fn weights(&self, splitting: usize) -> &[f64] {
        &self.weights[splitting * self.removed.len()..][..self.removed.len()]
    }

    fn record(&mut self, shower: &Shower, correction: f64) {
        let start = self.weights.len();
        self.weights.extend(self.removed.iter().map(|removed| removed * correction));
        self.density.add_traces(&shower.orders, correction, &mut self.weights[start..]);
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

    /// The evolution from the start of a segment to just before its splitting.
    fn evolve(&mut self, shower: &Shower, origin: &Origin, segment: &Segment, random: &mut Random) {
        let (limits, strengths) = (shower.settings.interval(segment.interval).limits, shower.settings.strengths);
        let (truncation, is_after) =
            (shower.full_truncation(segment.interval), segment.interval == shower.settings.intervals.len());
        let far_rate = (FAR_RATE / segment.partons.len() as f64).max(LEAST_FAR_EXCHANGES / self.duration.max(1e-3));
        let rate = (NEAR_RATES[usize::from(is_after)] * self.budget.effort).max(far_rate);
        let [mut time, end] = segment.times;
        Emitter::list(&segment.partons, origin, &mut self.emitters);
        while time < end && self.density.len() > 0 {
            let next = end.min(time + random.exponential() / rate);
            if limits.has_phase() && segment.partons.incoming == 2 {
                let (angle, threshold) =
                    (shower.phase_angle(origin, [time, next]), PHASE_THRESHOLD * self.budget.typical);
                self.density.rotate_phase([angle * strengths.phase_ket, angle], truncation, threshold, random);
            }
            time = next;
            if time < end {
                let partons = (&segment.partons, &self.emitters[..]);
                shower.integrate_soft_rates(partons, origin.scale(time), random, &mut self.dipoles);
                let has_far = limits.has_real() && random.uniform() * rate < far_rate;
                let factors = [1.0 / rate, if has_far { strengths.delta_v / far_rate } else { 0.0 }];
                let (guide, threshold) = (self.dipoles.contract(&segment.guide), REAL_THRESHOLD * self.budget.typical);
                self.density.exchange(&self.dipoles, guide, factors, truncation, Thinning::new(threshold, random));
            }
            if self.density.len() > 2 * self.budget.terms {
                self.resample(shower, segment.interval, random);
            }
        }
    }
}

impl Shower {
    /// ∫ 2 α_s dt, the angle in exp(−∫ V_iπ dt), over the part of `times` in which the ordering scale is above the
    /// cutoff. With k_T ordering a wide-angle gluon takes twice the time, so the rate is half.
    fn phase_angle(&self, origin: &Origin, [start, end]: [f64; 2]) -> f64 {
        let length = (end.min(origin.ln_q0_squared - 2.0 * self.settings.kt_min.ln()) - start).max(0.0);
        let middle = origin.ln_q0_squared - start - 0.5 * length + 2.0 * self.settings.ipi_scale.ln();
        // The two-point Gauss rule; α_s is smooth and the step is short.
        let offset = length / 12f64.sqrt();
        let angle = length * (self.physics.coupling.at(middle - offset) + self.physics.coupling.at(middle + offset));
        if self.settings.ordering == Ordering::Lambda { angle } else { 0.5 * angle }
    }
}
