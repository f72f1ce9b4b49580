//! A particle of a finished event.

use crate::kinematics::Particle;

/// A momentum whose mass is below this share of its energy is massless, but for rounding.
const ROUNDING: f64 = 1e-6;

/// A particle, with all that a file can say of it.
#[derive(Clone, Copy, Default)]
pub struct Entry {
    pub particle: Particle,
    pub mass: f64,
    /// The colour and the anticolour tag. For Les Houches output only.
    pub tags: [usize; 2],
    /// Whether it decays in the event.
    pub is_resonance: bool,
    /// The position of the resonance that it comes from, among the outgoing particles.
    pub mother: Option<usize>,
    /// In mm.
    pub lifetime: f64,
    pub helicity: Option<f64>,
}

impl From<Particle> for Entry {
    fn from(particle: Particle) -> Self {
        let is_parton = particle.pdg == 21 || particle.pdg.abs() <= 5;
        let mass = if is_parton { 0.0 } else { particle.momentum.mass() };
        let mass = if mass > ROUNDING * particle.momentum.e { mass } else { 0.0 };
        Self { particle, mass, ..Self::default() }
    }
}
