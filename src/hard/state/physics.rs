//! What every hard process takes from the rest of the card.

use super::born::Scales;
use crate::kinematics::{Beams, PROTON, QuarkMasses};
use crate::pdf::{Coupling, Pdf};
use crate::qcd::Flavor;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// See [`Physics::born_densities`]. It is about what a gluon gives to one quark flavour at order α_s.
const BORROWED_SHARE: f64 = 0.02;

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum Hadrons {
    #[default]
    #[serde(rename = "pp")]
    Protons,
    #[serde(rename = "ppbar")]
    ProtonAntiproton,
}

impl Hadrons {
    pub fn codes(self) -> [i32; 2] {
        match self {
            Self::Protons => [PROTON, PROTON],
            Self::ProtonAntiproton => [PROTON, -PROTON],
        }
    }
}

#[derive(Clone)]
pub struct Physics {
    pub pdf: Arc<Pdf>,
    pub coupling: Coupling,
    /// That of the card, or 0 if it has none.
    pub sqrt_s: f64,
    pub hadrons: Hadrons,
    /// μ_s over the hard scale.
    pub mu_s: f64,
    pub quark_masses: QuarkMasses,
    /// Whether Born density matrices keep only their diagonal.
    pub leading_color: bool,
    /// Whether Born states only underlie NLO events, which take their weights from `nlo`.
    pub underlies_nlo: bool,
}

impl Physics {
    /// For a built-in process with hadron beams.
    pub fn beams(&self) -> Beams {
        Beams { codes: self.hadrons.codes(), energies: [0.5 * self.sqrt_s; 2] }
    }

    /// α_s(μ_R)
    pub fn born_coupling(&self, scales: &Scales) -> f64 {
        self.coupling.at(2.0 * scales.renormalization.ln())
    }

    /// x f of every flavour in both beams, at μ_F.
    ///
    /// At NLO a flavour counts even where its density vanishes, since another can turn into it. So there, quarks
    /// borrow from the gluon and the gluon from the quarks, which `nlo` divides out again.
    pub fn born_densities(&self, scales: &Scales, eta: [f64; 2]) -> [[f64; Flavor::COUNT]; 2] {
        let pdf = self.pdf.at(2.0 * scales.factorization.ln());
        let mut densities = [pdf.all_xf(eta[0].ln()), pdf.all_xf(eta[1].ln())];
        if self.hadrons == Hadrons::ProtonAntiproton {
            // By `Flavor::index`, that exchanges quarks and antiquarks.
            densities[1].reverse();
        }
        if self.underlies_nlo { densities.map(with_borrowed) } else { densities }
    }

    /// The embedded set at 13 TeV.
    #[cfg(test)]
    pub fn for_test() -> Self {
        let pdf = Arc::new(crate::pdf::PdfSet::embedded().member(0).unwrap());
        Self {
            coupling: pdf.coupling.clone(),
            pdf,
            sqrt_s: 13000.0,
            hadrons: Hadrons::Protons,
            mu_s: 1.0,
            quark_masses: QuarkMasses::default(),
            leading_color: false,
            underlies_nlo: false,
        }
    }
}

fn with_borrowed(own: [f64; Flavor::COUNT]) -> [f64; Flavor::COUNT] {
    let gluon = own[Flavor::GLUON.index()] + BORROWED_SHARE * own.iter().sum::<f64>();
    let mut densities = own.map(|density| density + BORROWED_SHARE * gluon);
    densities[Flavor::GLUON.index()] = gluon;
    densities
}
