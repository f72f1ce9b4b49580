//! The threshold factor Z_a Z_b U_V of Eq. (83), applied once to the Born state.
//!
//! The shower's Sudakov exponent holds a ratio of PDFs that true virtual graphs lack. This factor restores the
//! difference, in the terms that have a soft singularity.

mod evolve;
mod exponent;
mod gauss;
#[cfg(test)]
mod tests;

use crate::color::Dipoles;
use crate::hard::{Born, Scales};
use crate::keys::Kind::Flag;
use crate::keys::{CountOrAll, ORDER, keys};
use crate::qcd::Parton;
use crate::splitting::Splittings;
use exponent::{Exponent, Quadrature};
use std::sync::Arc;

keys! {
    /// The threshold factor Z_a Z_b U_V, for `dijet` and `drell-yan`.
    pub struct ThresholdKeys {
        /// The paper's "Full"; without it, "Std."
        pub enabled: bool = Flag.or(false);
        /// Powers of U_V beyond LC+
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

    /// Multiplies the colour density matrix of `born`, which has two incoming partons. `steps` is working space.
    pub fn apply(&self, born: &mut Born, steps: &mut Vec<Dipoles>) {
        let partons = &born.partons;
        let Scales { start: mu_s, factorization: mu_f, .. } = born.scales;
        let density = |ln_mu2: f64| {
            let pdf = self.splittings.pdf.at(ln_mu2);
            move |leg: Parton, ln_z: f64| pdf.xf(partons.flavors[leg], partons.eta[leg].ln() - ln_z)
        };
        let exponent = Exponent {
            partons,
            density,
            coupling: |kt2| self.splittings.coupling(kt2),
            ordering: self.splittings.ordering,
            mu_s2: mu_s * mu_s,
            kt2_min: self.splittings.kt2_min,
            quadrature: &self.quadrature,
        };
        let [at_start, at_born] = [mu_s, mu_f].map(|mu| density(2.0 * mu.ln()));
        let rescale = |leg| if at_born(leg, 0.0) > 0.0 { at_start(leg, 0.0) / at_born(leg, 0.0) } else { 1.0 };
        let z = rescale(Parton::A) * rescale(Parton::B) * exponent.ln_z().exp();
        let count = exponent.fill_steps(steps);
        born.color.scale(z);
        evolve::apply(&steps[..count], self.n_delta, partons.len(), &mut born.color);
    }
}
