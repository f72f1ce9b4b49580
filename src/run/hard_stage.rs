//! The first stage of an event: a state from the source, times the threshold factor. That is U_V ρ_hard of Eq. (83).

use crate::color::{ColorMatrix, Dipoles};
use crate::hard::lhe::SampleEvent;
use crate::hard::{Born, HardSource};
use crate::random::{Random, Stream};
use crate::threshold::Threshold;

enum ThresholdFactor {
    None,
    ForEach(Threshold),
    /// The colour matrix, with the factor, of a source that has only one state.
    Known(Box<ColorMatrix>),
}

pub struct HardStage {
    pub source: Box<dyn HardSource>,
    threshold: ThresholdFactor,
    /// The positions of the variations in use, if a resumed run began with fewer or in another order.
    pub kept_variations: Option<Vec<usize>>,
}

impl HardStage {
    pub fn new(source: Box<dyn HardSource>, threshold: Option<Threshold>) -> Self {
        let threshold = match threshold {
            Some(threshold) if source.is_one_state() => {
                let mut born = Born::default();
                source.fill(None, &mut Random::new(0, 0, Stream::Pilot), &mut born);
                threshold.apply(&mut born, &mut Vec::new());
                ThresholdFactor::Known(Box::new(born.color))
            }
            Some(threshold) => ThresholdFactor::ForEach(threshold),
            None => ThresholdFactor::None,
        };
        Self { source, threshold, kept_variations: None }
    }

    /// `steps` is working space.
    pub fn fill(&self, input: Option<&SampleEvent>, random: &mut Random, born: &mut Born, steps: &mut Vec<Dipoles>) {
        self.source.fill(input, random, born);
        match &self.threshold {
            ThresholdFactor::ForEach(threshold) if born.weights.leading() != 0.0 => threshold.apply(born, steps),
            ThresholdFactor::Known(color) => born.color.copy_from(color),
            ThresholdFactor::ForEach(_) | ThresholdFactor::None => {}
        }
        if let Some(kept) = &self.kept_variations {
            born.weights.by_variation = kept.iter().map(|position| born.weights.by_variation[*position]).collect();
        }
    }
}
