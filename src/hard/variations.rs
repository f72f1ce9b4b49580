//! Weights for other scales and PDF members in the Born factor. They do not vary the shower.

use super::{Born, Physics};
use crate::pdf::{Coupling, Pdf};

/// The factors on (μ_R, μ_F) which, with (1, 1), make the seven-point variation.
pub const SCALE_FACTORS: [(f64, f64); 6] = [(0.5, 0.5), (0.5, 1.0), (1.0, 0.5), (1.0, 2.0), (2.0, 1.0), (2.0, 2.0)];

pub struct Variations {
    pub scales: bool,
    /// Every member of the set, from 0, or none.
    pub members: Vec<Pdf>,
    /// Whether the card fixes α_s, so that it does not change with the member.
    pub fixed_coupling: bool,
    pub coupling_power: i32,
    /// With the threshold factor, μ_s over the hard scale: Z takes the densities from μ_F to μ_s, so μ_F drops out.
    pub threshold_scale: Option<f64>,
}

impl Variations {
    pub fn fill(&self, physics: &Physics, born: &mut Born) {
        born.variations.clear();
        if !self.scales && self.members.is_empty() {
            return;
        }
        let (partons, scale) = (&born.partons, born.scale);
        let factor = |pdf: &Pdf, coupling: &Coupling, (on_r, on_f): (f64, f64)| {
            let pdf = pdf.at(2.0 * (scale * self.threshold_scale.unwrap_or(on_f * physics.mu_f)).ln());
            let densities = (0..partons.incoming).map(|leg| pdf.xf(partons.flavors[leg], partons.eta[leg].ln()));
            coupling.at(2.0 * (scale * on_r * physics.mu_r).ln()).powi(self.coupling_power) * densities.product::<f64>()
        };
        let nominal = factor(&physics.pdf, &physics.coupling, (1.0, 1.0));
        let scales =
            SCALE_FACTORS.iter().filter(|_| self.scales).map(|on| factor(&physics.pdf, &physics.coupling, *on));
        let member =
            |pdf: &Pdf| factor(pdf, if self.fixed_coupling { &physics.coupling } else { &pdf.coupling }, (1.0, 1.0));
        let unit = if nominal > 0.0 { born.weight / nominal } else { 0.0 };
        born.variations.extend(scales.chain(self.members.iter().map(member)).map(|varied| unit * varied));
    }
}
