//! NLO matched to the shower, in the manner of MC@NLO-Δ (Frederix et al., JHEP 07 (2020) 238).
//!
//! Let K be the shower's first splitting, which a `correction` keeps from exceeding R. With S_l the share of the pair from l,
//! and Δ the `sudakov` factor, an underlying Born state gives
//! ```text
//! H events    real states, of weight S_l (R − Σ K) Δ
//! an S event  the underlying Born state itself, of weight B + V + Σ_l ∫ [ K_l + S_l (R − Σ K)(1 − Δ) − counterterms ]
//! ```
//! where Δ counts as 0 below the cutoff. R − K has a soft pole wherever K lacks some of the colour of R. Without Δ, the H
//! events would grow in number with every octave down to the cutoff, and none of them would radiate above its own scale.
//!
//! A lattice of points serves for the integral and as candidates for H. One of them, or S, is then drawn by the size of
//! its weight, so that no shower is spent on a small one.

use super::correction::acceptance;
use super::counterterms::Partition;
use super::expansion::{Expansion, Prefactor};
use super::first_splitting::{Context, FirstSplitting};
use super::radiation::{Branch, Radiation, Sampling};
use super::real::Real;
use super::sectors::Sectors;
use super::sudakov::first_scale2;
use super::threshold_term::ThresholdTerm;
use super::underlying::{Process, UnderlyingBorn};
use crate::color::Dipoles;
use crate::hard::{Born, Scales, Variations};
use crate::kinematics::Partons;
use crate::random::Random;
use crate::shower::{Cascade, Shower};
use crate::threshold::Threshold;

// These constants change only the noise and the time. They were tuned roughly, by the CPU time for a given error.

const SAMPLING: Sampling = Sampling { points: 4, u_powers: [3, 2] };
/// S is drawn as if its weight were larger by this share of the Born weight. Its variations and its threshold term do not
/// vanish where its weight does.
const LEAST_S_SIZE: f64 = 0.4;
/// See [`enhancement`].
const ENHANCEMENT_POWER: i32 = 3;
/// Where K is corrected to R, less than this share of R is left of their difference.
const ROUNDING: f64 = 1e-12;

pub struct Matching {
    pub process: Process,
    pub variations: Variations,
    pub first_splitting: FirstSplitting,
    /// For Δ.
    pub trial_shower: Shower,
    pub threshold: Option<Threshold>,
}

/// An H event that may be drawn.
#[derive(Clone, Copy)]
struct Candidate {
    point: Radiation,
    branch: Branch,
    /// Its one term of an [`Expansion`].
    coefficient: f64,
    size: f64,
}

/// Working space.
#[derive(Default)]
pub struct MatchingSpace {
    of_s: Expansion,
    of_h: Expansion,
    candidates: Vec<Candidate>,
    real: Real,
    sectors: Sectors,
    merged: Partons,
    steps: Vec<Dipoles>,
    trial: Cascade,
}

impl Candidate {
    fn expand(&self, factor: f64, expansion: &mut Expansion) {
        expansion.clear();
        expansion.add(self.point.parent(self.branch), factor * self.coefficient);
    }
}

impl Matching {
    /// Turns an underlying Born state into an S or an H event. Its weights average to the NLO cross section.
    pub fn apply(&self, born: &mut Born, random: &mut Random, space: &mut MatchingSpace) {
        born.corrects_first_splitting = false;
        let Some(underlying) = self.process.underlying(born) else {
            return self.variations.set_weights(&mut born.weights, |_| 0.0);
        };
        let first_scale2 = first_scale2(&self.trial_shower, born, &mut space.trial, &mut random.branch());
        self.integrate(&underlying, &born.scales, first_scale2, random, space);
        let prefactor = underlying.prefactor;
        let s_weight = space.of_s.evaluate(&prefactor, self.variations.nominal(), &born.scales);
        let s_size = s_weight.abs() + LEAST_S_SIZE * born.weights.leading().abs();
        let total = s_size + space.candidates.iter().map(|candidate| candidate.size).sum::<f64>();
        // One number decides, so that showers with other settings mostly draw alike.
        let mut rest = total * random.uniform();
        let is_reached = |candidate: &Candidate| {
            rest -= candidate.size;
            rest < 0.0
        };
        match space.candidates.iter().copied().find(is_reached) {
            Some(candidate) => {
                space.real.split(&underlying, &candidate.point);
                self.make_h_event(&candidate, total / candidate.size, &prefactor, born, space);
            }
            None => self.make_s_event(total / s_size, &prefactor, born, space),
        }
    }

    /// Sets the expansion of S, and the candidates for H. Δ is 1 above the ordering scale `first_scale2`, and 0 below it.
    fn integrate(
        &self,
        underlying: &UnderlyingBorn,
        scales: &Scales,
        first_scale2: f64,
        random: &mut Random,
        space: &mut MatchingSpace,
    ) {
        space.candidates.clear();
        space.of_s.clear();
        underlying.add_born_and_virtual(&mut space.of_s);
        let kt2_min = self.first_splitting.splittings.kt2_min;
        for emitter in underlying.partons.all() {
            for point in underlying.lattice(emitter, SAMPLING, random) {
                let branches = underlying.branches(emitter, random);
                // Each partition cancels what the S event has at that energy: R below the cutoff, and K above it.
                let is_soft = 0.25 * point.xi * point.xi * underlying.q2 < kt2_min;
                let partition = if is_soft { Partition::Sectors } else { Partition::Shower };
                underlying.subtract(&point, branches.clone(), partition, &mut space.of_s);
                self.add_point(underlying, scales, first_scale2, point, branches, space);
            }
        }
    }

    fn add_point(
        &self,
        underlying: &UnderlyingBorn,
        scales: &Scales,
        first_scale2: f64,
        point: Radiation,
        branches: impl Iterator<Item = Branch>,
        space: &mut MatchingSpace,
    ) {
        let MatchingSpace { of_s, of_h, candidates, real, sectors, merged, .. } = space;
        let amplitudes = underlying.amplitudes;
        real.split(underlying, &point);
        sectors.set(amplitudes, real);
        let context = &mut Context::new(&self.process, real, merged);
        let variables = real.variables(real.own);
        let is_resolved = variables.kt2 >= self.first_splitting.splittings.kt2_min;
        let is_h_state = is_resolved && self.first_splitting.ordering_scale2(variables) > first_scale2;
        for branch in branches {
            real.set_flavors(branch);
            let own = self.first_splitting.of_pair(real, real.own, context);
            let share = sectors.own_share(amplitudes, real);
            if share == 0.0 && own.whole == 0.0 && own.lc_plus == 0.0 {
                continue;
            }
            let measure = real.jacobian * branch.count;
            let exact = amplitudes.real(&real.partons, &real.s);
            let shower = own + self.first_splitting.of_other_pairs(real, context);
            let acceptance = acceptance(exact, shower);
            of_s.add(point.parent(branch), measure * own.corrected(acceptance));
            let coefficient = measure * share * (exact - shower.corrected(acceptance));
            if !is_h_state || coefficient.abs() <= ROUNDING * measure * exact {
                of_s.add(point.parent(branch), coefficient);
                continue;
            }
            let mut candidate = Candidate { point, branch, coefficient, size: 0.0 };
            candidate.expand(1.0, of_h);
            let real_scales = scales.moved_to(real.hard_scale);
            let weight = of_h.evaluate(&underlying.prefactor, self.variations.nominal(), &real_scales);
            candidate.size = weight.abs() * enhancement(&real.partons, scales.hard);
            candidates.push(candidate);
        }
    }

    /// `factor` is one over the chance with which it was drawn.
    fn make_s_event(&self, factor: f64, prefactor: &Prefactor, born: &mut Born, space: &mut MatchingSpace) {
        born.corrects_first_splitting = true;
        let apply = |threshold| ThresholdTerm::apply(threshold, &self.process, born, &mut space.steps);
        let threshold = self.threshold.as_ref().map(apply);
        self.variations.set_weights(&mut born.weights, |setup| {
            let resummed = threshold.as_ref().map_or(0.0, |term| term.evaluate(prefactor, setup, &born.scales));
            factor * (space.of_s.evaluate(prefactor, setup, &born.scales) + resummed)
        });
    }

    /// Its shower starts at the lesser of μ_s and its own ordering scale, and keeps the underlying Born state's limit on k_T.
    fn make_h_event(
        &self,
        candidate: &Candidate,
        factor: f64,
        prefactor: &Prefactor,
        born: &mut Born,
        space: &mut MatchingSpace,
    ) {
        let MatchingSpace { real, of_h, .. } = space;
        let Process { amplitudes, physics } = &self.process;
        real.set_flavors(candidate.branch);
        born.partons.copy_from(&real.partons);
        amplitudes.fill_real_color(&born.partons, physics.leading_color, &mut born.color);
        let own_scale = self.first_splitting.ordering_scale2(real.variables(real.own)).sqrt();
        born.scales = born.scales.moved_to(real.hard_scale);
        born.scales.start = born.scales.start.min(own_scale);
        candidate.expand(factor, of_h);
        self.variations.set_weights(&mut born.weights, |setup| of_h.evaluate(prefactor, setup, &born.scales));
    }
}

/// How much more often than by its weight an H event is drawn. A parton above the hard scale of the underlying Born
/// state lands far up a steep spectrum, where that weight is a large one.
fn enhancement(real: &Partons, hard_scale: f64) -> f64 {
    let hardest = real.momenta.iter().map(|p| p.pt()).fold(hard_scale, f64::max);
    (hardest / hard_scale).powi(ENHANCEMENT_POWER)
}
