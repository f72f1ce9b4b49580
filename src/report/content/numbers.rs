//! Numbers as people read them.

use super::significance::is_random;
use crate::analysis::Estimate;

/// A value and its error, rounded to two digits of the error.
pub fn with_error(Estimate { value, error }: Estimate) -> String {
    let error = if is_random(Estimate { value, error }, value) { error } else { 0.0 };
    let power = |x: f64| if x > 0.0 { x.log10().floor() as i32 } else { 0 };
    let leading = power(value.abs().max(error));
    let last = if error > 0.0 { (power(error) - 1).max(leading - 6) } else { leading - 4 };
    if (-3..5).contains(&leading) {
        return format!("{value:.0$} ± {error:.0$}", (-last).max(0) as usize);
    }
    let unit = 10f64.powi(leading);
    format!("({1:.0$} ± {2:.0$})e{leading}", (leading - last) as usize, value / unit, error / unit)
}
