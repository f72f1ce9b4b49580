//! What the unit tests share.

/// Property tests draw the same cases every time.
pub fn seeded() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { rng_seed, failure_persistence: None, ..Default::default() }
}

pub fn mean_and_error(samples: impl Iterator<Item = f64>) -> (f64, f64) {
    let (n, sum, square) = samples.fold((0.0, 0.0, 0.0), |(n, sum, square), x| (n + 1.0, sum + x, square + x * x));
    (sum / n, ((square - sum * sum / n).max(0.0) / (n * (n - 1.0))).sqrt())
}

/// Fails unless `value` is within the fraction `tolerance` of `expected`.
#[track_caller]
pub fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!((value - expected).abs() <= tolerance * expected.abs(), "{value} is not within {tolerance} of {expected}");
}
