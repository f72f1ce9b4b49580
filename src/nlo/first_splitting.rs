//! K, the shower's first splitting Tr(H ρ_Born), as an |M|² of the real state.
//!
//! It has every limit of the shower, and the colour that the shower has at that time. Its coupling and its densities are
//! those of the real |M|², which makes a difference only at the next order.

use super::real::{FksPair, Real, ShowerVariables};
use super::trajectory_rate;
use super::underlying::Process;
use crate::hard::{Amplitudes, ColorLevel, Tree};
use crate::kinematics::{AngularFactor, FinalVariables, Partons};
use crate::pdf::AtScale;
use crate::qcd::{Flavor, N_F};
use crate::shower::ShowerSettings;
use crate::splitting::{
    GluonRates, Splittings, conversion_kernel, final_gluon_kernels, initial_gluon_kernels, pair_kernel,
};
use std::ops::Add;
use std::sync::Arc;

#[derive(Clone)]
pub struct FirstSplitting {
    pub settings: ShowerSettings,
    pub splittings: Arc<Splittings>,
}

/// What K needs beside the real state.
pub struct Context<'a> {
    pub amplitudes: &'a dyn Amplitudes,
    /// For the guards of an initial-state splitting.
    pub pdf: AtScale<'a>,
    /// Working space.
    pub born: &'a mut Partons,
}

impl<'a> Context<'a> {
    pub fn new(process: &'a Process, real: &Real, born: &'a mut Partons) -> Self {
        Self { amplitudes: &*process.amplitudes, pdf: process.physics.pdf.at(2.0 * real.hard_scale.ln()), born }
    }
}

/// K, of one pair or of several.
#[derive(Clone, Copy, Default)]
pub struct Rate {
    pub whole: f64,
    /// Its part without ΔH, which for a trajectory is all of it.
    pub lc_plus: f64,
}

impl Rate {
    /// With the factor `acceptance` on its part without ΔH.
    pub fn corrected(self, acceptance: f64) -> f64 {
        self.whole - (1.0 - acceptance) * self.lc_plus
    }
}

impl Add for Rate {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { whole: self.whole + other.whole, lc_plus: self.lc_plus + other.lc_plus }
    }
}

impl FirstSplitting {
    /// The square of the ordering scale. In a Born state of two outgoing particles, it is every parton's own scale.
    pub fn ordering_scale2(&self, variables: ShowerVariables) -> f64 {
        self.splittings.ordering.own_scale(variables.virtuality, variables.kt2)
    }

    /// The sum over all FKS pairs but the state's own.
    pub fn of_other_pairs(&self, real: &Real, context: &mut Context) -> Rate {
        let others = real.pairs().filter(|pair| *pair != real.own);
        others.map(|pair| self.of_pair(real, pair, context)).fold(Rate::default(), Add::add)
    }

    pub fn of_pair(&self, real: &Real, pair: FksPair, context: &mut Context) -> Rate {
        let Some(old) = real.merged_flavor(context.amplitudes, pair) else { return Rate::default() };
        let variables = real.variables(pair);
        let Some(level) = self.color_level(real, pair, variables, context.amplitudes) else { return Rate::default() };
        context.born.copy_from(&real.partons);
        context.born.merge(pair.l, pair.q, old);
        let with_color = |level| {
            let tree = context.amplitudes.tree(context.born, level);
            let soft_share = || match self.settings.follows_trajectory() {
                true => trajectory_rate::soft_share(context.born, &tree, real, pair),
                false => soft_share(&tree, real, pair),
            };
            tree.squared * self.over_born(real, pair, old, variables, soft_share, &context.pdf)
        };
        let whole = with_color(level);
        let has_delta_h = level == ColorLevel::Exact && !self.settings.follows_trajectory();
        let lc_plus = if has_delta_h { with_color(ColorLevel::LcPlus) } else { whole };
        Rate { whole, lc_plus }
    }

    /// 2 λ/(J v), where λ is the rate of Eq. (A4), and J the measure of Eq. (A16) or (A17).
    fn over_born(
        &self,
        real: &Real,
        pair: FksPair,
        old: Flavor,
        variables: ShowerVariables,
        soft_share: impl Fn() -> f64,
        pdf: &AtScale,
    ) -> f64 {
        let ShowerVariables { virtuality, y, z, .. } = variables;
        let is_emission = real.partons.flavors[pair.q].is_gluon();
        let gluon_rate = |kernels: GluonRates| kernels.collinear + kernels.soft * soft_share();
        let rate_over_measure = if real.partons.is_incoming(pair.l) {
            let rate = match is_emission {
                true => gluon_rate(initial_gluon_kernels(old, z, y)),
                false => conversion_kernel(old, z, y),
            };
            rate * self.share_left(real, pair, old, variables, pdf) / z
        } else {
            let variables = FinalVariables::of_two_partons(y, z);
            let rate = match is_emission {
                true => gluon_rate(final_gluon_kernels(old, &variables)),
                false => pair_kernel(&variables) / N_F as f64,
            };
            rate / variables.lambda
        };
        2.0 * rate_over_measure / virtuality
    }

    /// The colour of an FKS pair's splitting, if the run has its Born state and the shower of that reaches so far.
    fn color_level(
        &self,
        real: &Real,
        pair: FksPair,
        variables: ShowerVariables,
        amplitudes: &dyn Amplitudes,
    ) -> Option<ColorLevel> {
        let hard2 = amplitudes.merged_scale2(&real.partons, &real.s, pair.l, pair.q);
        if !self.splittings.allows_kt2(variables.kt2, hard2) || !amplitudes.is_sampled(hard2.sqrt()) {
            return None;
        }
        let elapsed = (self.settings.keys.mu_s.powi(2) * hard2 / self.ordering_scale2(variables)).ln();
        self.settings.color_of_first_splitting(elapsed)
    }

    /// The share of an initial-state rate that the guards of the shower leave.
    fn share_left(&self, real: &Real, pair: FksPair, old: Flavor, variables: ShowerVariables, pdf: &AtScale) -> f64 {
        let ShowerVariables { z, kt2, .. } = variables;
        let partons = &real.partons;
        let eta = partons.eta[pair.l];
        let old_xf = || pdf.xf(old.in_proton(partons.in_antiproton[pair.l]), (z * eta).ln());
        match self.splittings.guarded_density(old, kt2, old_xf) {
            Some(old) if self.splittings.clears_mass(partons.flavors[pair.l], kt2) => {
                old.share_left(pdf.xf(partons.in_proton(pair.l), eta.ln()))
            }
            _ => 0.0,
        }
    }
}

/// Σ_k ⟨−T_l·T_k⟩ times the angular factor of k.
fn soft_share(tree: &Tree, real: &Real, FksPair { l, q }: FksPair) -> f64 {
    let momenta = &real.partons.momenta;
    let angles = AngularFactor::new(momenta[l], momenta[q], real.partons.total, 0.5 * real.s.at(l, q).abs());
    let partners = real.partons.all().filter(|k| ![l, q].contains(k));
    partners.map(|k| tree.dipoles[l.without(q)][k.without(q)] * angles.at(momenta[k])).sum()
}
