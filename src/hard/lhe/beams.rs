//! The beams of a file. The shower takes them as massless, which a fixed target is not.

use super::treatment::particle_name;
use crate::error::{Error, Result};
use crate::kinematics::{Beams, Momentum, PROTON, Particle};
use crate::lhef::Head;

/// Files round a mass up by at most this factor.
const ROUNDED_MASS: f64 = 1.007;
/// Neglecting the mass of a beam changes momentum fractions by m²/4E², which is 1% for this E/m.
const LEAST_BOOST: f64 = 5.0;

/// In GeV.
fn mass_of(pdg: i32) -> f64 {
    match pdg.abs() {
        PROTON => 0.938_27,
        11 => 0.000_511,
        13 => 0.105_658,
        _ => 0.0,
    }
}

impl Head {
    pub(super) fn check_beams(&self, file: &str) -> Result<()> {
        if (0..2).any(|beam| self.energies[beam] == 0.0 && self.beams[beam].abs() != PROTON) {
            return Err(Error::at_line(file, self.line, "the beam energies must be positive")
                .help("only a proton, as a target at rest, may have the energy 0"));
        }
        if self.beams.iter().all(|code| matches!(code.abs(), PROTON | 11..=16 | 22)) {
            return Ok(());
        }
        let [a, b] = self.beams.map(particle_name);
        Err(Error::at_line(file, self.line, format!("the beams {a} and {b} are not supported"))
            .help("each beam must be a proton, an antiproton, a lepton or a photon"))
    }

    fn is_slow(&self, beam: usize) -> bool {
        self.energies[beam] < LEAST_BOOST * mass_of(self.beams[beam])
    }

    /// E and |p|. Generators give a particle at rest its mass as its energy, or half of that, or 0.
    fn motion(&self, beam: usize) -> [f64; 2] {
        let energy = self.energies[beam];
        let mass = mass_of(self.beams[beam]);
        if !self.is_slow(beam) {
            [energy, energy]
        } else if energy < ROUNDED_MASS * mass {
            [mass, 0.0]
        } else {
            [energy, (energy * energy - mass * mass).sqrt()]
        }
    }

    /// As the shower sees them. A slow beam stands as the massless one with its light-cone momentum E + |p|, so that
    /// momentum fractions are right, and s but for the squared masses.
    pub fn beams(&self) -> Beams {
        let energies = [0, 1].map(|beam| self.motion(beam)).map(|[energy, momentum]| 0.5 * (energy + momentum));
        Beams { codes: self.beams, energies }
    }

    /// As an event file has them.
    pub fn beam_particles(&self) -> [Particle; 2] {
        [(0, 1.0), (1, -1.0)].map(|(beam, direction)| {
            let [energy, momentum] = self.motion(beam);
            Particle { pdg: self.beams[beam], momentum: Momentum::new(energy, 0.0, 0.0, direction * momentum) }
        })
    }

    pub(super) fn note_on_beams(&self) -> Option<String> {
        let target = (0..2).find(|beam| self.motion(*beam)[1] == 0.0)?;
        Some(format!("beam {} is taken as a target at rest, so sqrt_s is {:.2} GeV", target + 1, self.beams().sqrt_s()))
    }
}
