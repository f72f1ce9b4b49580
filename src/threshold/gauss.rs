//! Gauss-Legendre rules.

use std::f64::consts::PI;

/// From its first guess, Newton's method reaches a root to rounding in fewer steps.
const NEWTON_STEPS: usize = 8;

/// A rule on (0, 1), in ascending order.
pub struct Rule(Vec<(f64, f64)>);

/// The Legendre polynomial P_n(x) and its slope, by Bonnet's recursion.
fn legendre(degree: usize, x: f64) -> (f64, f64) {
    let mut lower = 0.0;
    let mut value = 1.0;
    for n in (0..degree).map(|n| n as f64) {
        let higher = ((2.0 * n + 1.0) * x * value - n * lower) / (n + 1.0);
        lower = std::mem::replace(&mut value, higher);
    }
    (value, degree as f64 * (x * value - lower) / (x * x - 1.0))
}

impl Rule {
    /// The nodes are the roots of P_n, and the weights 2/((1 − x²) P_n′²).
    pub fn new(points: usize) -> Self {
        let node = |index: usize| {
            let mut x = -(PI * (index as f64 + 0.75) / (points as f64 + 0.5)).cos();
            for _ in 0..NEWTON_STEPS {
                let (value, slope) = legendre(points, x);
                x -= value / slope;
            }
            let (_, slope) = legendre(points, x);
            (0.5 * (1.0 + x), 1.0 / ((1.0 - x * x) * slope * slope))
        };
        Self((0..points).map(node).collect())
    }

    /// Nodes and weights on a range, or none if it is empty.
    pub fn on(&self, low: f64, high: f64) -> impl Iterator<Item = (f64, f64)> {
        self.0.iter().filter(move |_| low < high).map(move |(x, w)| (low + x * (high - low), w * (high - low)))
    }

    /// Nodes ζ and weights for dζ/ζ, spaced in ln ζ.
    pub fn logarithmic(&self, low: f64, high: f64) -> impl Iterator<Item = (f64, f64)> {
        self.on(low.ln(), high.ln()).map(|(x, w)| (x.exp(), w))
    }

    /// Nodes ζ and weights for dζ/ζ, spaced in ζ^(1/4), for an integrand that vanishes with ζ.
    pub fn fourth_root(&self, low: f64, high: f64) -> impl Iterator<Item = (f64, f64)> {
        self.on(low.sqrt().sqrt(), high.sqrt().sqrt()).map(|(x, w)| (x.powi(4), 4.0 * w / x))
    }
}

#[cfg(test)]
#[test]
fn a_rule_of_n_points_is_exact_for_powers_below_2n() {
    for points in [1, 4, 7, 24, 480] {
        let rule = Rule::new(points);
        assert!(rule.0.is_sorted_by(|a, b| a.0 < b.0));
        for power in 0..2 * points as i32 {
            let integral: f64 = rule.on(0.0, 1.0).map(|(x, weight)| weight * x.powi(power)).sum();
            crate::testing::assert_near(integral, 1.0 / f64::from(power + 1), 1e-11);
        }
    }
}
