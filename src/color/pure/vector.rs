//! A vector over the pairings of K links. The product of two pairings is N to the number of their loops.
//!
//! Where a list has one element for each end, the K colour ends come first.

use super::pairings::{Pairings, number_of, pair_count, unrolled};
use crate::qcd::N_C;
use num_complex::Complex64;
use std::f64::consts::FRAC_1_SQRT_2;

/// A vector of norm 1 with no null part has a [`Vector::plain_length2`] below 4. At this one, 12 digits are still good.
const LONGEST: f64 = 1e4;
/// The metric has at most 10 different eigenvalues, and conjugate gradients need one round for each, but for rounding.
const MOST_ROUNDS: usize = 40;
const RESIDUAL: f64 = 1e-24;

#[derive(Clone)]
pub struct Vector {
    pub pairings: &'static Pairings,
    /// N
    pub colors: f64,
    pub values: Vec<Complex64>,
}

impl Default for Vector {
    /// The state without links.
    fn default() -> Self {
        Self { pairings: Pairings::of(0), colors: N_C, values: vec![Complex64::ONE] }
    }
}

/// Re Σ a* b, with no metric.
pub fn plain_product(a: &[Complex64], b: &[Complex64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a.re * b.re + a.im * b.im).sum()
}

impl Vector {
    pub fn zero(links: usize, colors: f64) -> Self {
        let pairings = Pairings::of(links);
        Self { pairings, colors, values: vec![Complex64::ZERO; pairings.count] }
    }

    #[inline]
    pub fn links(&self) -> usize {
        self.pairings.links
    }

    /// Adds the pairing in which each colour end has these `partners`.
    pub fn add_pairing(&mut self, partners: &[u8], coefficient: Complex64) {
        self.values[number_of(partners)] += coefficient;
    }

    pub fn scale(&mut self, factor: f64) {
        self.values.iter_mut().for_each(|value| *value *= factor);
    }

    pub fn add_scaled(&mut self, factor: f64, other: &[Complex64]) {
        self.values.iter_mut().zip(other).for_each(|(value, other)| *value += other * factor);
    }

    /// The metric times the vector. As a product of Jucys-Murphy elements, the metric is
    /// Π_i [N + Σ_(j<i) swap(i, j)], which takes K² K! operations.
    pub fn dual(&self) -> Vec<Complex64> {
        let first_factor = if self.links() == 0 { 1.0 } else { self.colors };
        let mut dual: Vec<Complex64> = self.values.iter().map(|value| value * first_factor).collect();
        let mut next = dual.clone();
        unrolled(
            self.links(),
            #[inline(always)]
            |links| {
                for link in 1..links {
                    let rows = self.pairings.swaps.chunks_exact(pair_count(links));
                    for ((next, own), swaps) in next.iter_mut().zip(&dual).zip(rows) {
                        let swaps = &swaps[pair_count(link)..][..link];
                        *next = swaps.iter().fold(own * self.colors, |sum, swapped| sum + dual[*swapped as usize]);
                    }
                    std::mem::swap(&mut dual, &mut next);
                }
            },
        );
        dual
    }

    pub fn norm2(&self) -> f64 {
        plain_product(&self.dual(), &self.values)
    }

    /// The squared norm that it would have if the pairings were orthogonal.
    pub fn plain_length2(&self) -> f64 {
        plain_product(&self.values, &self.values) * self.colors.powi(self.links() as i32)
    }

    /// Its product with a link between these two `ends`. The other ends keep their order.
    pub fn contracted(&self, ends: [usize; 2]) -> Self {
        let contract = |&pairing: &u32| {
            let pairing = pairing as usize;
            let others = (0..self.links()).filter(|other| *other != ends[0]);
            let swapped = others.map(|other| self.values[self.pairings.swapped(pairing, ends[0], other)]);
            self.values[pairing] * self.colors + swapped.sum::<Complex64>()
        };
        let values = self.pairings.with_link(ends).iter().map(contract).collect();
        Self { pairings: Pairings::of(self.links() - 1), colors: self.colors, values }
    }

    /// Adds `factor` times the vector that has a link between these `ends`, and the state `rest` of the others.
    pub fn add_with_link(&mut self, factor: f64, ends: [usize; 2], rest: &Self) {
        for (pairing, value) in self.pairings.with_link(ends).iter().zip(&rest.values) {
            self.values[*pairing as usize] += value * factor;
        }
    }

    /// Multiplies by `factor` the part in which these two `ends` are a singlet.
    pub fn scale_singlet(&mut self, ends: [usize; 2], factor: f64) {
        let rest = self.contracted(ends);
        self.add_with_link((factor - 1.0) / self.colors, ends, &rest);
    }

    /// Σ_e u_e T_e^a times the vector, with the `currents` u by end. The two ends of the gluon a come last.
    ///
    /// By the Fierz identity, the gluon goes into each link, less 1/N times a gluon that is linked to itself.
    pub fn with_gluon(&self, currents: &[f64]) -> Self {
        let links = self.links();
        let mut result = Self::zero(links + 1, self.colors);
        let of_self_link = result.pairings.with_link([links, links]);
        let rows = self.pairings.partners.chunks_exact(links).zip(of_self_link);
        for (value, (partners, &self_linked)) in self.values.iter().zip(rows) {
            let self_linked = self_linked as usize;
            for (end, partner) in partners.iter().enumerate() {
                let inserted = value * (FRAC_1_SQRT_2 * (currents[end] - currents[links + usize::from(*partner)]));
                result.values[result.pairings.swapped(self_linked, end, links)] = inserted;
                result.values[self_linked] -= inserted / self.colors;
            }
        }
        result
    }

    /// With more than N links, some sums of pairings are zero. Each renormalisation lets them grow, until rounding would
    /// spoil the rest. This removes them once they are large. The norm must be about 1.
    pub fn keep_precision(&mut self) {
        if self.plain_length2() > LONGEST {
            self.remove_null_part();
        }
    }

    /// Solves G x = G ψ by conjugate gradients, which never leave the range of the metric G.
    pub fn remove_null_part(&mut self) {
        let mut residual = Self { values: self.dual(), ..*self };
        let mut direction = residual.clone();
        let mut size = plain_product(&residual.values, &residual.values);
        let goal = RESIDUAL * size;
        self.scale(0.0);
        for _ in 0..MOST_ROUNDS {
            let image = direction.dual();
            let length = size / plain_product(&direction.values, &image);
            self.add_scaled(length, &direction.values);
            residual.add_scaled(-length, &image);
            let new_size = plain_product(&residual.values, &residual.values);
            if new_size < goal {
                return;
            }
            direction.scale(new_size / size);
            direction.add_scaled(1.0, &residual.values);
            size = new_size;
        }
    }
}
