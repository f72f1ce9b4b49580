//! Hard processes: their phase space, cross sections and Born colour density matrices.

mod dijet;
mod dijet_color;
mod electroweak;
pub mod lhe;
mod sampler;
#[cfg(test)]
mod tests;
mod variations;

pub use dijet::{Dijet, DijetPoint};
pub use dijet_color::is_qcd_channel;
pub use electroweak::{Annihilation, DrellYan, Z_MASS};
pub use sampler::Sampler;
pub use variations::{SCALE_FACTORS, Variations};

use crate::color::ColorMatrix;
use crate::kinematics::Partons;
use crate::pdf::{Coupling, Pdf};
use crate::qcd::Flavor;
use crate::random::Random;
use std::sync::Arc;

/// The inputs that the hard process, the threshold factor and the shower share.
pub struct Physics {
    pub pdf: Arc<Pdf>,
    pub coupling: Coupling,
    pub beam_energies: [f64; 2],
    /// μ_R and μ_F over the hard scale.
    pub mu_r: f64,
    pub mu_f: f64,
    /// Whether Born density matrices keep only their diagonal.
    pub leading_color: bool,
}

impl Physics {
    /// `fixed_coupling` replaces the running coupling of the set. `scales` are μ_R and μ_F over the hard scale.
    pub fn new(
        pdf: Pdf,
        fixed_coupling: Option<f64>,
        beam_energies: [f64; 2],
        [mu_r, mu_f]: [f64; 2],
        leading_color: bool,
    ) -> Self {
        let coupling = fixed_coupling.map_or_else(|| pdf.coupling.clone(), Coupling::fixed);
        Self { coupling, pdf: Arc::new(pdf), beam_energies, mu_r, mu_f, leading_color }
    }

    pub fn sqrt_s(&self) -> f64 {
        2.0 * (self.beam_energies[0] * self.beam_energies[1]).sqrt()
    }

    /// α_s at the renormalisation scale that belongs to a hard scale.
    pub fn born_coupling(&self, scale: f64) -> f64 {
        self.coupling.at(2.0 * (self.mu_r * scale).ln())
    }

    /// x f of every flavour in both beams, at the factorisation scale that belongs to a hard scale.
    fn born_densities(&self, scale: f64, eta: [f64; 2]) -> [[f64; Flavor::COUNT]; 2] {
        let pdf = self.pdf.at(2.0 * (self.mu_f * scale).ln());
        eta.map(|eta| pdf.all_xf(eta.ln()))
    }
}

/// The state from which a shower starts.
#[derive(Default)]
pub struct Born {
    pub partons: Partons,
    /// Its trace is 1, until the threshold factor multiplies it.
    pub color: ColorMatrix,
    /// In pb.
    pub weight: f64,
    /// The Born P_T, or what stands in for it.
    pub scale: f64,
    /// The other weights of the event, in pb.
    pub variations: Vec<f64>,
}

/// A 2 → 2 process, as a function on the unit cube.
pub trait Process: Send + Sync {
    /// The cross section in pb per unit volume, summed over flavours.
    fn density(&self, point: [f64; 3]) -> f64;

    /// Draws flavours, signs and the azimuth, and fills `born`. Its weight is the density.
    fn fill(&self, point: [f64; 3], random: &mut Random, born: &mut Born);

    /// The power of α_s in the cross section.
    fn coupling_power(&self) -> i32;
}

#[cfg(test)]
impl Physics {
    /// The embedded set at 13 TeV, with the default scales.
    pub fn for_test() -> Self {
        let pdf = crate::pdf::PdfSet::embedded().member(0).unwrap();
        Self::new(pdf, None, [6500.0; 2], [0.5f64.sqrt(); 2], false)
    }
}
