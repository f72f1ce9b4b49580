//! A built-in process as a source of hard states.

use crate::hard::lhe::SampleEvent;
use crate::hard::sampling::{Integrand, Sampler};
use crate::hard::source::HardSource;
use crate::hard::state::{Born, Reach, Variations};
use crate::kinematics::Beams;
use crate::random::Random;
use crate::weights::Variation;

pub struct Sampled {
    sampler: Sampler,
    variations: Variations,
}

impl Sampled {
    pub fn new(integrand: impl Integrand + 'static, variations: Variations) -> Self {
        Self { sampler: Sampler::new(Box::new(integrand)), variations }
    }
}

impl HardSource for Sampled {
    fn beams(&self) -> Beams {
        self.sampler.integrand.beams()
    }

    fn reach(&self) -> Option<Reach> {
        self.sampler.integrand.reach()
    }

    fn variations(&self) -> Vec<Variation> {
        self.variations.list()
    }

    fn fill(&self, _: Option<&SampleEvent>, random: &mut Random, born: &mut Born) {
        let draw = self.sampler.sample(random, born);
        self.variations.fill(self.sampler.integrand.coupling_power(draw.channel), born);
    }

    fn has_steep_spectrum(&self) -> bool {
        self.sampler.integrand.has_steep_spectrum()
    }

    fn sampler_mut(&mut self) -> Option<&mut Sampler> {
        Some(&mut self.sampler)
    }
}
