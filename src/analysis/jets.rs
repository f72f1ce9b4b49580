//! The kT family of jet algorithms (Cacciari, Salam and Soyez, arXiv:0802.1189), with E-scheme recombination.

use crate::kinematics::Momentum;
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;

/// The power of P_T in the distance measure.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum JetAlgorithm {
    /// Anti-kT.
    AntiKt,
    /// Inclusive kT.
    Kt,
    /// Cambridge/Aachen.
    Cambridge,
}

/// An algorithm and its radius.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
pub struct JetDefinition {
    pub(crate) algorithm: JetAlgorithm,
    pub(crate) radius: f64,
}

impl JetDefinition {
    /// The radius is measured in rapidity and azimuth.
    pub const fn new(algorithm: JetAlgorithm, radius: f64) -> Self {
        Self { algorithm, radius }
    }

    /// The factor of a jet in the distances d_iB and d_ij.
    pub(super) fn strength(self, jet: &Jet) -> f64 {
        match self.algorithm {
            JetAlgorithm::AntiKt => 1.0 / (jet.pt * jet.pt),
            JetAlgorithm::Kt => jet.pt * jet.pt,
            JetAlgorithm::Cambridge => 1.0,
        }
    }
}

/// A jet, with the numbers that most cuts need.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Jet {
    /// The sum of its partons' momenta.
    pub momentum: Momentum,
    /// The transverse momentum in GeV.
    pub pt: f64,
    /// The rapidity.
    pub rapidity: f64,
    /// The azimuth, from −π to π.
    pub phi: f64,
}

impl Jet {
    #[inline]
    pub(crate) fn new(momentum: Momentum) -> Self {
        Self { momentum, pt: momentum.pt(), rapidity: momentum.rapidity(), phi: momentum.phi() }
    }

    /// The azimuthal angle to another jet, from 0 to π.
    #[inline]
    pub fn delta_phi(&self, other: &Self) -> f64 {
        let difference = (self.phi - other.phi).abs();
        difference.min(TAU - difference)
    }

    #[inline]
    pub(crate) fn distance2(&self, other: &Self) -> f64 {
        (self.rapidity - other.rapidity).powi(2) + self.delta_phi(other).powi(2)
    }
}
