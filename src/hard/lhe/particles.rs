//! What the lines of a Les Houches event mean physically: their momenta, masses and colours.

use crate::kinematics::Momentum;
use crate::lhef::{INCOMING, LheEvent, LheParticle, OUTGOING};
use crate::qcd::Flavor;

/// The relative difference that is put down to the digits printed in the file.
pub const ROUNDING: f64 = 1e-4;
/// How far, relative to the energy, printing may have taken a particle off its mass shell.
const OFF_SHELL: f64 = 1e-5;

/// The flavour that tells the colour of a particle, or `None` if it has none. Tags decide what the PDG code leaves open.
pub fn flavor_of(pdg: i32, tags: [i32; 2]) -> Option<Flavor> {
    let triplet = if pdg > 0 { Flavor::HEAVY } else { Flavor::HEAVY.anti() };
    let heavy = || match (pdg.abs(), tags) {
        (6..=8 | 1_000_001..=1_000_006 | 2_000_001..=2_000_006, _) => Some(triplet),
        (1_000_021, _) => Some(Flavor::GLUON),
        (_, [color, anticolor]) if color == anticolor => None,
        (_, [_, 0]) => Some(Flavor::HEAVY),
        (_, [0, _]) => Some(Flavor::HEAVY.anti()),
        _ => Some(Flavor::GLUON),
    };
    Flavor::from_pdg(pdg.into()).or_else(heavy)
}

impl LheParticle {
    pub fn momentum(&self) -> Momentum {
        let [x, y, z, e] = self.components;
        Momentum::new(e, x, y, z)
    }

    pub fn is_parton(&self) -> bool {
        Flavor::from_pdg(self.pdg.into()).is_some()
    }

    /// A lepton, or a boson of the Standard Model other than the gluon.
    pub fn is_known_singlet(&self) -> bool {
        matches!(self.pdg.unsigned_abs(), 11..=16 | 22..=25)
    }

    /// Whether its PDG code allows that.
    pub fn may_be_sextet(&self) -> bool {
        flavor_of(self.pdg, [0, 0]).is_none() && !self.is_known_singlet()
    }

    /// The mass column if it fits `momentum`, which has far fewer digits of a small mass; otherwise that of `momentum`.
    pub fn mass_with(&self, momentum: Momentum) -> f64 {
        let fits = (self.mass.hypot(momentum.length()) - momentum.e).abs() < OFF_SHELL * momentum.e;
        if fits { self.mass.abs() } else { momentum.mass() }
    }
}

impl LheEvent {
    /// The sum of the momenta of its descendants.
    pub fn products_of(&self, resonance: usize) -> Momentum {
        self.descendants(resonance).map(|line| self.particles[line].momentum()).sum()
    }

    pub fn momentum_with_status(&self, status: i32) -> Momentum {
        self.with_status(status).map(|line| self.particles[line].momentum()).sum()
    }

    pub fn is_balanced(&self) -> bool {
        let total = self.momentum_with_status(INCOMING);
        let missing = total - self.momentum_with_status(OUTGOING);
        missing.e.abs() + missing.length() < ROUNDING * total.e
    }

    /// Some programs write −1 for a colour tag that they do not set.
    pub(super) fn clear_unset_tags(&mut self) {
        for particle in &mut self.particles {
            if particle.tags.iter().all(|tag| *tag <= 0) || !particle.may_be_sextet() {
                particle.tags = particle.tags.map(|tag| if tag == -1 { 0 } else { tag });
            }
        }
    }
}
