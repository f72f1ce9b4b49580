//! Other scales and PDF members for the hard process. They do not vary the shower.

use super::born::{Born, Scales};
use super::physics::Physics;
use crate::pdf::{Coupling, Pdf};
use crate::weights::{Variation, Weights};
use std::sync::Arc;

/// The factors on (μ_R, μ_F) which, with (1, 1), make the seven-point variation.
pub const SCALE_FACTORS: [(f64, f64); 6] = [(0.5, 0.5), (0.5, 1.0), (1.0, 0.5), (1.0, 2.0), (2.0, 1.0), (2.0, 2.0)];

pub struct Variations {
    pub physics: Arc<Physics>,
    /// [`SCALE_FACTORS`], or none.
    pub scale_factors: &'static [(f64, f64)],
    /// Every member of the set, from 0, or none.
    pub members: Vec<Pdf>,
    /// Whether the card fixes α_s, so that it does not change with the member.
    pub has_fixed_coupling: bool,
    /// The threshold factor takes the densities from μ_F to μ_s, so with it μ_F drops out.
    pub has_threshold: bool,
}

/// What one weight takes for the densities and the coupling.
#[derive(Clone, Copy)]
pub struct Setup<'a> {
    pub pdf: &'a Pdf,
    pub coupling: &'a Coupling,
    /// On μ_R and μ_F.
    pub factors: (f64, f64),
}

impl Setup<'_> {
    /// ln μ_R² and ln μ_F², with its factors.
    #[inline]
    pub fn ln_scales2(&self, scales: &Scales) -> [f64; 2] {
        let mu_r = self.factors.0 * scales.renormalization;
        let mu_f = self.factors.1 * scales.factorization;
        let ln_mu_r2 = 2.0 * mu_r.ln();
        [ln_mu_r2, if mu_f == mu_r { ln_mu_r2 } else { 2.0 * mu_f.ln() }]
    }
}

impl Variations {
    pub fn none(physics: Arc<Physics>) -> Self {
        Self { physics, scale_factors: &[], members: Vec::new(), has_fixed_coupling: false, has_threshold: false }
    }

    pub fn nominal(&self) -> Setup<'_> {
        Setup { pdf: &self.physics.pdf, coupling: &self.physics.coupling, factors: (1.0, 1.0) }
    }

    /// One for each of [`Self::list`].
    pub fn setups(&self) -> impl Iterator<Item = Setup<'_>> {
        let nominal = self.nominal();
        let scales = self.scale_factors.iter().map(move |&factors| Setup { factors, ..nominal });
        scales.chain(self.members.iter().map(move |pdf| {
            let coupling = if self.has_fixed_coupling { nominal.coupling } else { &pdf.coupling };
            Setup { pdf, coupling, ..nominal }
        }))
    }

    pub fn list(&self) -> Vec<Variation> {
        let scales = self.scale_factors.iter().map(|&(on_r, on_f)| Variation::Scales(on_r, on_f));
        scales.chain((0..self.members.len()).map(Variation::PdfMember)).collect()
    }

    /// Makes `weights` those of a hard state whose weight is a known function of the set-up.
    pub fn set_weights(&self, weights: &mut Weights, weight: impl Fn(Setup) -> f64) {
        weights.set_hard(weight(self.nominal()));
        weights.by_variation.extend(self.setups().map(weight));
    }

    /// Gives `born`, whose cross section has α_s to the `coupling_power`, one weight for each of [`Self::list`].
    pub fn fill(&self, coupling_power: i32, born: &mut Born) {
        if self.scale_factors.is_empty() && self.members.is_empty() {
            return;
        }
        let Born { partons, scales, weights, .. } = born;
        let born_factor = |Setup { pdf, coupling, factors: (on_r, on_f) }: Setup| {
            let mu_f = if self.has_threshold { scales.start } else { on_f * scales.factorization };
            let pdf = pdf.at(2.0 * mu_f.ln());
            let densities = partons.legs().map(|leg| pdf.xf(partons.in_proton(leg), partons.eta[leg].ln()));
            coupling.at(2.0 * (on_r * scales.renormalization).ln()).powi(coupling_power) * densities.product::<f64>()
        };
        let nominal = born_factor(self.nominal());
        let unit = if nominal > 0.0 { weights.leading() / nominal } else { 0.0 };
        weights.by_variation.extend(self.setups().map(|setup| unit * born_factor(setup)));
    }
}
