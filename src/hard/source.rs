//! What a run needs from anything that gives it starting states: a sampled process, one point, or a file.

use super::lhe::{Sample, SampleEvent};
use super::sampling::Sampler;
use super::state::{Born, Reach};
use crate::kinematics::Beams;
use crate::random::Random;
use crate::weights::Variation;
use std::sync::Arc;

pub trait HardSource: Send + Sync {
    fn beams(&self) -> Beams;

    /// `None` if it needs no parton densities.
    fn reach(&self) -> Option<Reach>;

    /// What the elements of `Weights::by_variation` are.
    fn variations(&self) -> Vec<Variation>;

    /// Fills all of `born`. Its weight averages to the cross section. `input` is the event of [`Self::sample`], if there
    /// is one.
    fn fill(&self, input: Option<&SampleEvent>, random: &mut Random, born: &mut Born);

    /// Whether all its states are the same up to their azimuth.
    fn is_one_state(&self) -> bool {
        false
    }

    /// Whether its states follow a steeply falling spectrum in P_T. That changes only how the shower samples.
    fn has_steep_spectrum(&self) -> bool {
        false
    }

    /// The sampler that a warm-up may adapt.
    fn sampler_mut(&mut self) -> Option<&mut Sampler> {
        None
    }

    /// The events that the run must read for it, in order.
    fn sample(&self) -> Option<&Arc<Sample>> {
        None
    }
}
