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
use crate::color::{Density, Dipoles, Rules, Thinning};
use crate::hard::{Born, Ordering};
use crate::random::Random;

#[derive(Default)]
pub struct Insertions {
    density: Density,
    dipoles: Dipoles,
    emitters: Vec<Emitter>,
    /// By class of order: the trace that resampling has removed.
    removed: Vec<f64>,
    /// One row of classes for each splitting, then one for the end.
    weights: Vec<f64>,
    /// The importance of an average term, when the density was last resampled.
    typical: f64,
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
        let (origin, mut interval, mut correction) = (cascade.history.origin, 0, 1.0);
        self.density.load(&born.color, shower.full_rules(0));
        self.resample(shower, shower.full_rules(0), random);
        for segment in cascade.history.segments() {
            while interval < segment.interval {
                interval += 1;
                self.density.enter_next_interval(shower.full_rules(interval));
            }
            let rules = shower.full_rules(interval);
            self.evolve(shower, &origin, segment, rules, random);
            correction = segment.correction;
            if let Some((emitter, change)) = segment.splitting {
                change.apply(&mut self.density, emitter, &segment.w, rules);
                if change == ColorChange::EmitGluon {
                    let thinning = Thinning::new(crate::knob!("SH", 0.3) * self.typical, random);
                    self.density.add_far_emissions(emitter, &segment.w, rules, thinning);
                }
                self.record(shower, correction);
                if splittings == Some(self.weights.len() / classes) {
                    return;
                }
                self.resample(shower, rules, random);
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

    fn resample(&mut self, shower: &Shower, rules: Rules, random: &mut Random) {
        let max_terms = shower.settings.max_terms;
        if self.density.len() > max_terms {
            self.density.add_traces(rules.orders, 1.0, &mut self.removed);
            self.density.resample(max_terms, rules, random);
            self.density.add_traces(rules.orders, -1.0, &mut self.removed);
        }
        self.typical = self.density.total_importance(rules) / max_terms as f64;
    }

    /// The evolution from the start of a segment to just before its splitting.
    fn evolve(&mut self, shower: &Shower, origin: &Origin, segment: &Segment, rules: Rules, random: &mut Random) {
        let (limits, strengths) = (shower.settings.interval(segment.interval).limits, shower.settings.strengths);
        let (near_rate, far_share) = (crate::knob!("NU", 4.0), crate::knob!("FAR", 0.5));
        let [mut time, end] = segment.times;
        Emitter::list(&segment.partons, origin, &mut self.emitters);
        while time < end && self.density.len() > 0 {
            let next = end.min(time + random.exponential() / near_rate);
            if limits.has_phase() && segment.partons.incoming == 2 {
                let angle = shower.phase_angle(origin, [time, next]);
                let threshold = crate::knob!("SP", 0.5) * self.typical;
                self.density.rotate_phase([angle * strengths.phase_ket, angle], rules, threshold, random);
            }
            time = next;
            if time < end {
                let partons = (&segment.partons, &self.emitters[..]);
                shower.integrate_soft_rates(origin, partons, origin.scale(time), random, &mut self.dipoles);
                let has_far = limits.has_real() && random.uniform() < far_share;
                let far = if has_far { strengths.delta_v / (near_rate * far_share) } else { 0.0 };
                let thinning = Thinning::new(crate::knob!("SV", 0.3) * self.typical, random);
                let guide = self.dipoles.contract(&segment.guide);
                self.density.exchange(&self.dipoles, guide, [1.0 / near_rate, far], rules, thinning);
            }
            if self.density.len() > 2 * shower.settings.max_terms {
                self.resample(shower, rules, random);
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
