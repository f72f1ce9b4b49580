//! Which of many estimates differ from zero by more than noise.

use crate::analysis::Estimate;

/// Those of the `bins` that are resolved. Noise alone gives one in fewer than 3 of 1000 runs, however the bins are
/// correlated.
pub fn resolved(bins: &[(usize, Estimate)]) -> Vec<(usize, Estimate)> {
    let threshold = (9.0 + 2.0 * (bins.len() as f64).ln()).sqrt();
    bins.iter().copied().filter(|(_, estimate)| estimate.value.abs() > threshold * estimate.error).collect()
}

/// Whether the error is more than the rounding of an exact result of this `size`.
pub fn is_random(estimate: Estimate, size: f64) -> bool {
    estimate.error > 1e-9 * size.abs()
}
