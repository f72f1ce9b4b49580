//! Accepting or vetoing a trial point whose rate is known.

/// Where a decision gives a weight, its probability stays below this, or a veto would bring a large one.
const MAX_PROBABILITY: f64 = 0.7;
/// An enhancement adds at most this times the true rate, so that no shower is spent where that all but vanishes. It must
/// stay above what a splitting from η = 0.01 to 0.5 needs, which makes a jet far forward.
const LARGEST_ENHANCEMENT: f64 = 20_000.0;

/// The probability to accept a trial point, from its rate and that of the enhancement, both over g.
#[inline]
pub fn enhanced(ratio: f64, extra: f64) -> f64 {
    (ratio + extra.min(LARGEST_ENHANCEMENT * ratio)).min(MAX_PROBABILITY)
}

pub struct Decision {
    pub is_accepted: bool,
    /// The factor on the weight of the event, if it gets one.
    pub weight: Option<f64>,
}

impl Decision {
    /// For the rate `ratio` × g. Only an `extra` rate, or a ratio above 1, brings a weight.
    #[inline]
    pub fn new(ratio: f64, extra: f64, uniform: f64) -> Self {
        if extra > 0.0 && ratio < MAX_PROBABILITY {
            let probability = enhanced(ratio, extra);
            let is_accepted = uniform < probability;
            let weight = if is_accepted { ratio / probability } else { (1.0 - ratio) / (1.0 - probability) };
            return Self { is_accepted, weight: Some(weight) };
        }
        if ratio <= 1.0 {
            return Self { is_accepted: uniform < ratio, weight: None };
        }
        let size = 2.0 * ratio - 1.0;
        let is_accepted = uniform * size < ratio;
        Self { is_accepted, weight: Some(if is_accepted { size } else { -size }) }
    }
}
