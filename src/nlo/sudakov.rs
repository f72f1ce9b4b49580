//! The Sudakov factor Δ of an H event: the chance that the shower of its underlying Born state has not split above the
//! event's own scale. One trial shower gives an estimate of it, 0 or 1, for all H events of the underlying Born state.

use crate::hard::Born;
use crate::random::Random;
use crate::shower::{Cascade, Shower};

/// The square of the ordering scale at which a trial shower of `underlying` first splits, or 0 if it never does. Δ is 1
/// above it.
///
/// The shower must be one without weights, since only the time of its splitting is used.
pub fn first_scale2(trial_shower: &Shower, underlying: &Born, cascade: &mut Cascade, random: &mut Random) -> f64 {
    cascade.start(trial_shower, underlying, random);
    let first = cascade.next_splitting(trial_shower, random);
    first.map_or(0.0, |step| underlying.scales.start.powi(2) * (-step.elapsed).exp())
}
