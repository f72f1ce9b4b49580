//! The threshold factor Z_a Z_b U_V, applied once to the Born state.
//!
//! The shower's Sudakov exponent holds a ratio of PDFs that true virtual graphs lack. This factor restores the
//! difference, in the terms that have a soft singularity.

mod evolve;
mod exponent;
#[cfg(test)]
mod tests;

use crate::color::Dipoles;
use crate::hard::{Born, Ordering, Physics};
use exponent::{Exponent, Quadrature};
use std::sync::Arc;

pub struct Threshold {
    physics: Arc<Physics>,
    ordering: Ordering,
    /// μ_s over the hard scale.
    mu_s: f64,
    kt_min: f64,
    /// The powers kept of the part of U_V beyond LC+; `None` is all.
    n_delta: Option<u8>,
    quadrature: Quadrature,
}

impl Threshold {
    pub fn new(physics: Arc<Physics>, ordering: Ordering, mu_s: f64, kt_min: f64, n_delta: Option<u8>) -> Self {
        Self { physics, ordering, mu_s, kt_min, n_delta, quadrature: Quadrature::new(1) }
    }

    /// Multiplies the colour density matrix of `born`, which has two incoming partons. `steps` is working space.
    pub fn apply(&self, born: &mut Born, steps: &mut Vec<Dipoles>) {
        let (partons, physics) = (&born.partons, &self.physics);
        let density = |ln_mu2: f64| {
            let pdf = physics.pdf.at(ln_mu2);
            move |leg: usize, ln_z: f64| pdf.xf(partons.flavors[leg], partons.eta[leg].ln() - ln_z)
        };
        let exponent = Exponent {
            partons,
            density,
            coupling: |kt2| physics.splitting_coupling(kt2),
            ordering: self.ordering,
            mu_s2: (self.mu_s * born.scale).powi(2),
            kt2_min: self.kt_min * self.kt_min,
            quadrature: &self.quadrature,
        };
        let [at_start, at_born] = [self.mu_s, physics.mu_f].map(|mu| density(2.0 * (mu * born.scale).ln()));
        let rescale = |leg| if at_born(leg, 0.0) > 0.0 { at_start(leg, 0.0) / at_born(leg, 0.0) } else { 1.0 };
        let z = rescale(0) * rescale(1) * exponent.ln_z().exp();
        let count = exponent.fill_steps(steps);
        born.color.scale(z);
        evolve::apply(&steps[..count], self.n_delta, partons.len(), &mut born.color);
    }
}
