//! Coloured particles that have a mass.

use super::Momentum;
use crate::qcd::{Flavor, Parton, TOP};

/// What a parton with a mass has beside its momentum and its colour.
#[derive(Clone, Copy, Debug)]
pub struct Massive {
    pub parton: Parton,
    pub pdg: i32,
    pub mass: f64,
}

impl Massive {
    /// Whether it is a quark that forms jets, and not a top quark or a new particle.
    pub fn is_light(&self) -> bool {
        Flavor::from_pdg(self.pdg.into()).is_some()
    }

    /// Quarks of any generation, the gluino, excited quarks and Kaluza-Klein quarks. A PDG code tells the spin of no others.
    pub fn is_fermion(&self) -> bool {
        matches!(self.pdg.abs(), 1..=8 | 1_000_021 | 4_000_001..=4_000_006 | 5_100_001..=5_100_006 | 6_100_001..=6_100_006)
    }

    pub fn is_quark(&self) -> bool {
        self.pdg.abs() <= TOP
    }

    /// v_ij, the velocity of one of two particles in the rest frame of the other. `momenta` are by parton.
    pub fn velocity_against(&self, other: &Self, momenta: &[Momentum]) -> f64 {
        let inverse_gamma = self.mass * other.mass / momenta[self.parton].dot(momenta[other.parton]);
        (1.0 - inverse_gamma * inverse_gamma).max(0.0).sqrt()
    }
}

/// The masses of c and b in the final state. One that is 0 leaves its quark massless.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct QuarkMasses {
    pub charm: f64,
    pub bottom: f64,
}

impl QuarkMasses {
    #[inline]
    pub fn is_none(self) -> bool {
        self == Self::default()
    }

    /// Whether a pair of these flavours can be made at this energy in its rest frame.
    pub fn fit(self, [first, second]: [Flavor; 2], energy: f64) -> bool {
        self.of(first) + self.of(second) < energy
    }

    #[inline]
    pub fn of(self, flavor: Flavor) -> f64 {
        match flavor.pdg().abs() {
            4 => self.charm,
            5 => self.bottom,
            _ => 0.0,
        }
    }
}
