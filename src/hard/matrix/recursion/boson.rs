//! The one colourless boson that an amplitude may have, and how it couples to the partons.

use super::algebra::{Chirality, Vector, longitudinal_polarization};
use crate::hard::matrix::electroweak::{Charges, z_over_photon};
use crate::kinematics::Momentum;
use num_complex::Complex64;

/// With every particle taken as outgoing. Its momentum is what the partons leave.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Boson {
    Absent,
    /// It couples to gluons through the loop of a very heavy top quark.
    Higgs,
    /// These three are summed over their polarisations.
    Photon,
    Z,
    W,
    /// A pair from γ* and Z together, or from a W: the lepton and the antilepton.
    Leptons(LeptonPair, [Momentum; 2]),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LeptonPair {
    Charged,
    Neutrinos,
    Mixed,
}

/// One state of a vector boson, as the quarks see it.
#[derive(Clone, Copy)]
pub struct VectorField {
    pub polarization: Vector,
    /// Those that it has to the electric charge, and to the charge of the Z, in units of e.
    to_charges: [Complex64; 2],
    pub is_w: bool,
}

impl VectorField {
    pub fn coupling(&self, quark: Charges, chirality: Chirality) -> Complex64 {
        let is_left = chirality == Chirality::Left;
        if self.is_w {
            return f64::from(is_left).into();
        }
        self.to_charges[0] * quark.electric + self.to_charges[1] * quark.weak(is_left)
    }
}

impl Boson {
    pub fn is_w(self) -> bool {
        matches!(self, Self::W | Self::Leptons(LeptonPair::Mixed, _))
    }

    pub fn is_vector(self) -> bool {
        !matches!(self, Self::Absent | Self::Higgs)
    }

    /// The states to sum over, if it is a vector. Factors that all of them share are left out: the coupling and the
    /// propagator of a W, and the photon's propagator for a neutral pair.
    pub(super) fn vector_fields(self, momentum: Momentum) -> Vec<VectorField> {
        let field = |polarization, to_charges| VectorField { polarization, to_charges, is_w: self.is_w() };
        let transverse = Chirality::BOTH.map(|helicity| helicity.polarization(momentum));
        match self {
            Self::Absent | Self::Higgs => Vec::new(),
            Self::Photon => transverse.map(|own| field(own, [Complex64::ONE, Complex64::ZERO])).into(),
            Self::Z | Self::W => {
                let all = transverse.into_iter().chain([longitudinal_polarization(momentum)]);
                all.map(|own| field(own, [Complex64::ZERO, Complex64::ONE])).collect()
            }
            Self::Leptons(pair, [lepton, antilepton]) => {
                let (charges, chiralities) = match pair {
                    LeptonPair::Charged => (Charges::ELECTRON, &Chirality::BOTH[..]),
                    LeptonPair::Neutrinos | LeptonPair::Mixed => (Charges::NEUTRINO, &[Chirality::Left][..]),
                };
                let of_chirality = |&own: &Chirality| {
                    let current = own.current(own.spinor(lepton).conj(), own.spinor(antilepton));
                    let through_z = charges.weak(own == Chirality::Left) * z_over_photon(momentum.dot(momentum));
                    field(current, [charges.electric.into(), through_z])
                };
                chiralities.iter().map(of_chirality).collect()
            }
        }
    }
}
