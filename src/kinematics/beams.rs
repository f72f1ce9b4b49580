//! The two beams.

use super::particle::Particle;
use super::vector::Momentum;

pub const PROTON: i32 = 2212;
pub const ELECTRON: i32 = 11;

/// The first runs along +z.
#[derive(Clone, Copy)]
pub struct Beams {
    pub codes: [i32; 2],
    pub energies: [f64; 2],
}

impl Beams {
    #[cfg(any(test, feature = "internals"))]
    pub fn protons(energy: f64) -> Self {
        Self { codes: [PROTON; 2], energies: [energy; 2] }
    }

    pub fn sqrt_s(self) -> f64 {
        2.0 * (self.energies[0] * self.energies[1]).sqrt()
    }

    pub fn is_hadron(self, beam: usize) -> bool {
        self.codes[beam].abs() == PROTON
    }

    pub fn is_antiproton(self, beam: usize) -> bool {
        self.codes[beam] == -PROTON
    }

    pub fn particles(self) -> [Particle; 2] {
        let [a, b] = self.energies;
        let momenta = [Momentum::new(a, 0.0, 0.0, a), Momentum::new(b, 0.0, 0.0, -b)];
        [0, 1].map(|beam| Particle { pdg: self.codes[beam], momentum: momenta[beam] })
    }
}
