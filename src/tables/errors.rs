//! One error from a list of sources.

/// Each source is the shifts of the value under its two variations, with their signs. The shifts down and the shifts up
/// add in quadrature apart, as in YODA, and the two totals are averaged.
pub fn total_error(sources: impl IntoIterator<Item = [f64; 2]>) -> f64 {
    let mut down = 0.0f64;
    let mut up = 0.0f64;
    for [first, second] in sources {
        // `min` and `max` pass over a shift that is not a number.
        down += first.min(second).min(0.0).powi(2);
        up += first.max(second).max(0.0).powi(2);
    }
    0.5 * (down.sqrt() + up.sqrt())
}
