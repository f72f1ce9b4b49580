//! The first stage of an event: a state from the source, times the threshold factor or matched to NLO. That is
//! U_V ρ_hard of Eq. (83).

use crate::color::{ColorMatrix, Dipoles};
use crate::hard::lhe::SampleEvent;
use crate::hard::{Born, HardSource};
use crate::nlo::{Matching, MatchingSpace};
use crate::random::{Random, Stream};
use crate::threshold::Threshold;
use crate::weights::Variation;

/// What is done to a state from the source.
pub enum Correction {
    None,
    Threshold(Threshold),
    /// The colour matrix, with the threshold factor, of a source that has only one state.
    Known(Box<ColorMatrix>),
    Matching(Box<Matching>),
}

/// Working space.
#[derive(Default)]
pub struct HardSpace {
    threshold_steps: Vec<Dipoles>,
    matching: MatchingSpace,
}

pub struct HardStage {
    pub source: Box<dyn HardSource>,
    pub correction: Correction,
    /// Those of the hard process.
    pub variations: Vec<Variation>,
    /// The positions of the variations in use, if a resumed run began with fewer or in another order.
    pub kept_variations: Option<Vec<usize>>,
}

impl Correction {
    pub fn at_leading_order(source: &dyn HardSource, threshold: Option<Threshold>) -> Self {
        match threshold {
            Some(threshold) if source.is_one_state() => {
                let mut born = Born::default();
                source.fill(None, &mut Random::new(0, 0, Stream::Pilot), &mut born);
                threshold.apply(&mut born, &mut Vec::new());
                Self::Known(Box::new(born.color))
            }
            Some(threshold) => Self::Threshold(threshold),
            None => Self::None,
        }
    }

    fn apply(&self, born: &mut Born, random: &mut Random, space: &mut HardSpace) {
        match self {
            Self::Threshold(threshold) if born.weights.leading() != 0.0 => {
                threshold.apply(born, &mut space.threshold_steps)
            }
            Self::Known(color) => born.color.copy_from(color),
            Self::Matching(matching) => matching.apply(born, random, &mut space.matching),
            Self::Threshold(_) | Self::None => {}
        }
    }
}

impl HardStage {
    pub fn fill(&self, input: Option<&SampleEvent>, random: &mut Random, born: &mut Born, space: &mut HardSpace) {
        self.source.fill(input, random, born);
        self.correction.apply(born, random, space);
        if let Some(kept) = &self.kept_variations {
            born.weights.by_variation = kept.iter().map(|position| born.weights.by_variation[*position]).collect();
        }
    }
}
