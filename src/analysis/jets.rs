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
#[derive(Clone, Copy, Debug)]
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
    /// Its place in the history of [`Jets`], if it comes from a clustering.
    pub(super) node: usize,
}

impl PartialEq for Jet {
    fn eq(&self, other: &Self) -> bool {
        self.momentum == other.momentum
    }
}

/// What a clustering gives: the jets, and their history. Its nodes are the particles, and then the results of the merges.
#[derive(Default)]
pub struct Jets {
    /// Hardest first.
    pub list: Vec<Jet>,
    particles: usize,
    merges: Vec<[usize; 2]>,
}

pub static NO_JETS: Jets = Jets { list: Vec::new(), particles: 0, merges: Vec::new() };

impl Jets {
    pub(super) fn start(&mut self, particles: usize) {
        self.list.clear();
        self.merges.clear();
        self.particles = particles;
    }

    pub(super) fn merge(&mut self, first: &Jet, second: &Jet) -> Jet {
        let node = self.particles + self.merges.len();
        self.merges.push([first.node, second.node]);
        Jet::at_node(node, first.momentum + second.momentum)
    }

    /// The two nodes that were merged into this one. `None` for a particle.
    pub(super) fn parents(&self, node: usize) -> Option<[usize; 2]> {
        Some(self.merges[node.checked_sub(self.particles)?])
    }

    /// The particles of a node, out of the `momenta` that were clustered.
    pub(super) fn constituents(&self, node: usize, momenta: &[Momentum]) -> Vec<Momentum> {
        let mut found = Vec::new();
        let mut open = vec![node];
        while let Some(node) = open.pop() {
            match self.parents(node) {
                Some(parents) => open.extend(parents),
                None => found.push(momenta[node]),
            }
        }
        found
    }
}

impl Jet {
    #[inline]
    pub(crate) fn new(momentum: Momentum) -> Self {
        Self::at_node(usize::MAX, momentum)
    }

    #[inline]
    pub(super) fn at_node(node: usize, momentum: Momentum) -> Self {
        Self { momentum, pt: momentum.pt(), rapidity: momentum.rapidity(), phi: momentum.phi(), node }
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
