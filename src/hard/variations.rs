//! Weights for other scales and PDF members in the Born factor. They do not vary the shower.

use super::born::Born;
use super::physics::Physics;
use crate::pdf::{Coupling, Pdf};
use crate::weights::Variation;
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

impl Variations {
    pub fn list(&self) -> Vec<Variation> {
        let scales = self.scale_factors.iter().map(|&(on_r, on_f)| Variation::Scales(on_r, on_f));
        scales.chain((0..self.members.len()).map(Variation::PdfMember)).collect()
    }

    /// Gives `born`, whose cross section has α_s to the `coupling_power`, one weight for each of [`Self::list`].
    pub fn fill(&self, coupling_power: i32, born: &mut Born) {
        if self.scale_factors.is_empty() && self.members.is_empty() {
            return;
        }
        let Born { partons, scales, weights, .. } = born;
        let Physics { pdf, coupling, .. } = &*self.physics;
        let born_factor = |pdf: &Pdf, coupling: &Coupling, (on_r, on_f): (f64, f64)| {
            let mu_f = if self.has_threshold { scales.start } else { on_f * scales.factorization };
            let pdf = pdf.at(2.0 * mu_f.ln());
            let densities = partons.legs().map(|leg| pdf.xf(partons.flavors[leg], partons.eta[leg].ln()));
            coupling.at(2.0 * (on_r * scales.renormalization).ln()).powi(coupling_power) * densities.product::<f64>()
        };
        let with_scales = |factors: &(f64, f64)| born_factor(pdf, coupling, *factors);
        let with_member = |member: &Pdf| {
            born_factor(member, if self.has_fixed_coupling { coupling } else { &member.coupling }, (1.0, 1.0))
        };
        let nominal = with_scales(&(1.0, 1.0));
        let unit = if nominal > 0.0 { weights.leading() / nominal } else { 0.0 };
        let varied = self.scale_factors.iter().map(with_scales).chain(self.members.iter().map(with_member));
        weights.by_variation.extend(varied.map(|factor| unit * factor));
    }
}
