//! In deep inelastic scattering the incoming parton pays for the virtuality of an outgoing one: its η grows. The rate of
//! that splitting then has the ratio of its densities, which also closes it at η = 1.

use crate::kinematics::{FinalVariables, Momentum, Partons};
use crate::pdf::Pdf;
use crate::qcd::{Flavor, Parton};

/// What the splittings of one outgoing parton do to the leg.
#[derive(Clone, Copy)]
pub struct BeamRecoil {
    /// The flavour that has the density of the leg in a proton.
    flavor: Flavor,
    ln_eta: f64,
    /// 2 Q·r/Q² from the part of the stand-in r along p_l, and from that along n.
    shares: [f64; 2],
}

impl BeamRecoil {
    /// For the light-like p_l of an emitter with a = Q²/(2 p_l·Q).
    pub(super) fn new(partons: &Partons, stand_in: Momentum, p: Momentum, a: f64) -> Self {
        let total = partons.radiating_total();
        let n = total * (1.0 / a) - p;
        Self {
            flavor: partons.in_proton(Parton::A),
            ln_eta: partons.eta[Parton::A].ln(),
            shares: [n, p].map(|other| 2.0 * a * stand_in.dot(other) / total.dot(total)),
        }
    }

    /// η̂/η = 1 + 2 Q·(r − r̂)/Q², where r̂ is the stand-in after the boost of the final-state map.
    pub fn growth(&self, variables: &FinalVariables) -> f64 {
        let boost = variables.boost();
        1.0 + self.shares[0] * (1.0 - 1.0 / boost) + self.shares[1] * (1.0 - boost)
    }

    /// f(η̂)/f(η) at the `virtuality`, but at most 1, which keeps the rate below its trial density.
    #[inline(never)]
    pub(super) fn density_ratio(&self, pdf: &Pdf, variables: &FinalVariables, virtuality: f64) -> f64 {
        let growth = self.growth(variables);
        let ln_new_eta = self.ln_eta + growth.ln();
        if ln_new_eta >= 0.0 {
            return 0.0;
        }
        let pdf = pdf.at(virtuality.ln());
        let [old, new] = [self.ln_eta, ln_new_eta].map(|ln_eta| pdf.xf(self.flavor, ln_eta));
        if old > 0.0 { (new / (growth * old)).min(1.0) } else { 1.0 }
    }
}
