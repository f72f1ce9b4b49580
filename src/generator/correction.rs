//! What is done to a state from the source before it showers: the threshold factor, or the matching to NLO. The outcome is
//! U_V ρ_hard of Eq. (83).

use crate::color::{ColorMatrix, Dipoles};
use crate::hard::{Born, HardSource};
use crate::nlo::{Matching, MatchingSpace};
use crate::random::{Random, Stream};
use crate::threshold::Threshold;

pub enum Correction {
    None,
    Threshold(Threshold),
    /// The colour matrix, with the threshold factor, of a source that has only one state.
    Known(Box<ColorMatrix>),
    Matching(Box<Matching>),
}

/// Working space.
#[derive(Default)]
pub struct CorrectionSpace {
    threshold_steps: Vec<Dipoles>,
    matching: MatchingSpace,
}

impl Correction {
    /// `start_factor` and `drops_interference` are those of its shower variant.
    pub fn at_leading_order(
        source: &dyn HardSource,
        start_factor: f64,
        drops_interference: bool,
        threshold: Option<Threshold>,
    ) -> Self {
        match threshold {
            Some(threshold) if source.is_one_state() => {
                let mut born = Born::default();
                source.fill(None, &mut Random::new(0, 0, Stream::WarmUp), &mut born);
                born.scales.start *= start_factor;
                if drops_interference {
                    born.keep_leading_color();
                }
                threshold.apply(&mut born, &mut Vec::new());
                Self::Known(Box::new(born.color))
            }
            Some(threshold) => Self::Threshold(threshold),
            None => Self::None,
        }
    }

    pub fn apply(&self, born: &mut Born, random: &mut Random, space: &mut CorrectionSpace) {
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
