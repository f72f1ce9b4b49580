//! Gauss-Legendre rules, in the variables that the integrals over splittings need.

use gauss_quad::GaussLegendre;
use std::num::NonZeroUsize;

/// A rule on (0, 1), in ascending order.
pub struct Rule(Vec<(f64, f64)>);

impl Rule {
    pub fn new(points: usize) -> Self {
        let rule = GaussLegendre::new(NonZeroUsize::new(points).expect("every rule has a point"));
        let mut nodes: Vec<(f64, f64)> = rule.iter().map(|(x, weight)| (0.5 * (1.0 + x), 0.5 * weight)).collect();
        nodes.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self(nodes)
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
