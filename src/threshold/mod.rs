//! The threshold factor Z_a Z_b U_V of Eq. (83), applied once to the Born state.
//!
//! The shower's Sudakov exponent holds a ratio of PDFs that true virtual graphs lack. This factor restores the
//! difference, in the terms that have a soft singularity.

mod evolve;
mod exponent;
#[cfg(test)]
mod tests;

use crate::color::{ColorMatrix, Dipoles};
use crate::hard::{Born, Scales};
use crate::keys::Kind::Flag;
use crate::keys::{CountOrAll, ORDER, keys};
use crate::kinematics::Partons;
use crate::qcd::Parton;
use crate::splitting::Splittings;
use exponent::{Exponent, Quadrature};
use std::sync::Arc;

keys! {
    /// The threshold factor Z_a Z_b U_V, for `dijet` and `drell-yan`.
    pub struct ThresholdKeys {
        /// Include the threshold factor; the paper calls a run with it "Full", and one without it "Std."
        pub enabled: bool = Flag.or(false);
        /// Most insertions beyond LC+ in U_V
        pub n_delta: CountOrAll = ORDER.or(CountOrAll::Count(0));
    }
}

pub struct Threshold {
    splittings: Arc<Splittings>,
    /// The powers kept of the part of U_V beyond LC+; `None` is all.
    n_delta: Option<u8>,
    quadrature: Quadrature,
}

impl Threshold {
    pub fn new(splittings: Arc<Splittings>, n_delta: Option<u8>) -> Self {
        Self { splittings, n_delta, quadrature: Quadrature::new(1) }
    }

    /// Whether the trace of its first order has all dipoles, and not just those of LC+.
    pub fn goes_beyond_lc_plus(&self) -> bool {
        self.n_delta != Some(0)
    }

    /// Multiplies the colour density matrix of `born`, which has two incoming partons. `steps` is working space.
    pub fn apply(&self, born: &mut Born, steps: &mut Vec<Dipoles>) {
        let Scales { start: mu_s, factorization: mu_f, .. } = born.scales;
        let rescale = |leg: Parton| {
            let [at_start, at_born] = [mu_s, mu_f].map(|mu| self.density(&born.partons, 2.0 * mu.ln())(leg, 0.0));
            if at_born > 0.0 { at_start / at_born } else { 1.0 }
        };
        let ratio = rescale(Parton::A) * rescale(Parton::B);
        born.color.scale(ratio);
        self.apply_exponential(&born.partons, mu_s, &mut born.color, steps);
    }

    /// The factor without the f(μ_s)/f(μ_F) in Z.
    pub fn apply_exponential(&self, partons: &Partons, mu_s: f64, color: &mut ColorMatrix, steps: &mut Vec<Dipoles>) {
        let exponent =
            self.exponent(partons, mu_s, |ln_mu2| self.density(partons, ln_mu2), |kt2| self.splittings.coupling(kt2));
        color.scale(exponent.ln_z().exp());
        let count = exponent.fill_steps(steps);
        evolve::apply(&steps[..count], self.n_delta, partons.len(), color);
    }

    /// The term of order α_s/2π in the trace of [`Self::apply_exponential`]. `dipoles[l n + k]` is the mean of −T_l·T_k.
    pub fn first_order(&self, partons: &Partons, mu_s: f64, dipoles: &[f64], steps: &mut Vec<Dipoles>) -> f64 {
        let exponent = self.exponent(partons, mu_s, |ln_mu2| self.density(partons, ln_mu2), |_| 1.0);
        let count = exponent.fill_steps(steps);
        exponent.ln_z() + steps[..count].iter().map(|step| step.contract(dipoles)).sum::<f64>()
    }

    /// From a leg and ln z to x f(η/z).
    fn density(&self, partons: &Partons, ln_mu2: f64) -> impl Fn(Parton, f64) -> f64 {
        let pdf = self.splittings.pdf.at(ln_mu2);
        move |leg: Parton, ln_z: f64| pdf.xf(partons.in_proton(leg), partons.eta[leg].ln() - ln_z)
    }

    fn exponent<'a, D, C>(&'a self, partons: &'a Partons, mu_s: f64, density: D, coupling: C) -> Exponent<'a, D, C> {
        let Splittings { ordering, kt2_min, .. } = *self.splittings;
        Exponent { partons, density, coupling, ordering, mu_s2: mu_s * mu_s, kt2_min, quadrature: &self.quadrature }
    }
}
