//! The rules by which trials are kept, with the numbers that a warm-up has found for them.

use serde::{Deserialize, Serialize};

/// The relative error that the common weight of a file may have.
pub const WEIGHT_TOLERANCE: f64 = 0.002;
/// The variations of a Born state need not vanish where its weight does, so each keeps this chance.
const LEAST_BORN_CHANCE: f64 = 0.005;
/// A weight that is less than this share above the maximum differs from it by rounding.
const ROUNDING: f64 = 1e-9;

/// All its weights are in pb, times the bias.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Unweighter {
    /// A Born state of this weight is sure to be showered.
    pub born_maximum: f64,
    /// A showered trial of this weight is sure to be written.
    pub maximum: f64,
    /// The w that events get: the maximum times the share of the trials that are written. Their mean is then the cross
    /// section.
    pub weight: f64,
    /// Its relative error.
    pub weight_error: f64,
}

/// `weight` times (`hard_scale`/GeV) to the power `bias`.
pub fn with_bias(weight: f64, hard_scale: f64, bias: f64) -> f64 {
    weight * hard_scale.powf(bias)
}

/// That of being showered, for a Born state of this `weight`. One that is not finite goes on, to be reported.
pub fn born_chance(weight: f64, born_maximum: f64) -> f64 {
    if weight.is_finite() { (weight.abs() / born_maximum).clamp(LEAST_BORN_CHANCE, 1.0) } else { 1.0 }
}

impl Unweighter {
    /// That of being written, for a showered trial of this `weight`.
    pub fn chance(&self, weight: f64) -> f64 {
        (weight.abs() / self.maximum).min(1.0)
    }

    /// What such a trial weighs once it is written, in units of w: ±1, or more if it is above the maximum.
    pub fn written(&self, weight: f64) -> f64 {
        let ratio = weight / self.maximum;
        if ratio.abs() > 1.0 + ROUNDING { ratio } else { ratio.signum() }
    }
}

/// The least of the `weights` that, as the maximum, leaves at most this `share` of the written events above it. `None` if
/// they all vanish.
pub fn maximum_of(weights: impl Iterator<Item = f64>, share: f64) -> Option<f64> {
    let mut sizes: Vec<f64> = weights.map(f64::abs).filter(|size| size.is_normal()).collect();
    sizes.sort_by(f64::total_cmp);
    let mut sum_below = 0.0;
    for (position, size) in sizes.iter().enumerate() {
        sum_below += size;
        let above = (sizes.len() - 1 - position) as f64;
        let written = above + sum_below / size;
        if above <= share * written {
            return Some(*size);
        }
    }
    None
}

#[cfg(test)]
proptest::proptest! {
    #![proptest_config(crate::testing::seeded())]
    #[test]
    fn hit_or_miss_keeps_the_mean_of_any_weight(weight in -30.0..30.0f64, maximum in 0.1..10.0f64) {
        let unweighter = Unweighter { born_maximum: 1.0, maximum, weight: 1.0, weight_error: 0.0 };
        let mean = unweighter.chance(weight) * unweighter.written(weight) * maximum;
        proptest::prop_assert!((mean - weight).abs() < 1e-8 * weight.abs());
        proptest::prop_assert!(unweighter.written(weight).abs() >= 1.0);
    }

    #[test]
    fn the_maximum_is_the_least_that_keeps_events_above_it_rare(
        weights in proptest::collection::vec(-5.0..20.0f64, 1..200),
        share in 0.0..0.2f64,
    ) {
        let is_enough = |maximum: f64| {
            let above = weights.iter().filter(|weight| weight.abs() > maximum).count() as f64;
            above <= share * weights.iter().map(|weight| (weight.abs() / maximum).min(1.0)).sum::<f64>()
        };
        let least = weights.iter().map(|weight| weight.abs()).filter(|size| is_enough(*size)).reduce(f64::min);
        proptest::prop_assert_eq!(maximum_of(weights.iter().copied(), share), least);
    }
}
