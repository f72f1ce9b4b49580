//! Les Houches files as a source of hard states.

use super::born::{Born, ScaleFactors};
use super::integrand::Reach;
use super::lhe::{Sample, SampleEvent};
use super::physics::Physics;
use super::source::HardSource;
use crate::kinematics::Beams;
use crate::random::Random;
use crate::weights::Variation;
use std::sync::Arc;

pub struct FileSource {
    pub sample: Arc<Sample>,
    pub physics: Arc<Physics>,
}

impl HardSource for FileSource {
    fn beams(&self) -> Beams {
        Beams { codes: self.sample.head().beams, energies: self.sample.head().energies }
    }

    /// The file has its own Born factor, so only the shower needs densities.
    fn reach(&self) -> Option<Reach> {
        let found = &self.sample.findings;
        let hardest = ScaleFactors { start: self.physics.mu_s, ..ScaleFactors::ONE }.at(found.scale_max);
        Some(Reach { x_min: found.eta_min?, softest: None, hardest, keys: ["hard.file"; 2] })
    }

    fn variations(&self) -> Vec<Variation> {
        let declarations = self.sample.declarations().into_iter();
        declarations.map(|weight| Variation::FromFile { description: weight.description(), id: weight.id }).collect()
    }

    fn fill(&self, input: Option<&SampleEvent>, _: &mut Random, born: &mut Born) {
        let Some(event) = input else { return born.weights.set_hard(f64::NAN) };
        self.sample.fill(event, self.physics.leading_color, born);
        born.scales.start *= self.physics.mu_s;
    }

    fn sample(&self) -> Option<&Arc<Sample>> {
        Some(&self.sample)
    }
}
