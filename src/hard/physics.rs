//! What every hard process takes from the rest of the card.

use super::born::Scales;
use crate::pdf::{Coupling, Pdf};
use crate::qcd::Flavor;
use std::sync::Arc;

pub struct Physics {
    pub pdf: Arc<Pdf>,
    pub coupling: Coupling,
    /// That of the card, or 0 if it has none.
    pub sqrt_s: f64,
    /// μ_s over the hard scale.
    pub mu_s: f64,
    /// Whether Born density matrices keep only their diagonal.
    pub leading_color: bool,
}

impl Physics {
    pub fn beam_energies(&self) -> [f64; 2] {
        [0.5 * self.sqrt_s; 2]
    }

    /// α_s(μ_R)
    pub fn born_coupling(&self, scales: &Scales) -> f64 {
        self.coupling.at(2.0 * scales.renormalization.ln())
    }

    /// x f of every flavour in both beams, at μ_F.
    pub(super) fn born_densities(&self, scales: &Scales, eta: [f64; 2]) -> [[f64; Flavor::COUNT]; 2] {
        let pdf = self.pdf.at(2.0 * scales.factorization.ln());
        eta.map(|eta| pdf.all_xf(eta.ln()))
    }

    /// The embedded set at 13 TeV.
    #[cfg(test)]
    pub fn for_test() -> Self {
        let pdf = Arc::new(crate::pdf::PdfSet::embedded().member(0).unwrap());
        Self { coupling: pdf.coupling.clone(), pdf, sqrt_s: 13000.0, mu_s: 1.0, leading_color: false }
    }
}
