//! The products T_e·T_f of two ends, on a [`Vector`]: as an operator, and as expectation values.
//!
//! They are those of U(N), which exceed those of SU(N) by the constant ±1/(2N). For two ends of one kind, T_e·T_f is
//! ½ swap. For a colour end and an anticolour end it is −N/2 if they are linked, and else −½ the swap that links them.

use super::pairings::{pair_count, pair_index, unrolled};
use super::vector::{Vector, plain_product};
use num_complex::Complex64;

/// Σ_(e<f) g_ef T_e·T_f, as a sparse matrix over the pairings.
#[derive(Clone, Default)]
pub struct Exchange {
    diagonal: Vec<Complex64>,
    /// Laid out like the swaps of the pairings.
    of_swaps: Vec<Complex64>,
}

impl Exchange {
    /// For vectors with the links of `like`, of which there must be at least two. `g` is a symmetric matrix over the ends.
    /// The constant `shift` is taken off.
    pub fn set(&mut self, like: &Vector, g: &[Complex64], shift: Complex64) {
        self.diagonal.resize(like.values.len(), Complex64::ZERO);
        self.of_swaps.resize(like.pairings.swaps.len(), Complex64::ZERO);
        unrolled(
            like.links(),
            #[inline(always)]
            |links| {
                let g = |e: usize, f: usize| g[2 * links * e + f];
                let rows = self.diagonal.iter_mut().zip(self.of_swaps.chunks_exact_mut(pair_count(links)));
                for (partners, (diagonal, of_swaps)) in like.pairings.partners.chunks_exact(links).zip(rows) {
                    let partner = |end: usize| links + usize::from(partners[end]);
                    *diagonal = -shift;
                    for i in 0..links {
                        let within_i = g(i, partner(i));
                        *diagonal -= within_i * (0.5 * like.colors);
                        for j in 0..i {
                            let across = g(i, j) + g(partner(i), partner(j));
                            of_swaps[pair_index(i, j)] = (across - within_i - g(j, partner(j))) * 0.5;
                        }
                    }
                }
            },
        );
    }

    pub fn apply(&self, vector: &Vector, result: &mut Vector) {
        result.pairings = vector.pairings;
        result.values.resize(vector.values.len(), Complex64::ZERO);
        unrolled(
            vector.links(),
            #[inline(always)]
            |links| {
                let pairs = pair_count(links);
                let rows = vector.pairings.swaps.chunks_exact(pairs).zip(self.of_swaps.chunks_exact(pairs));
                let diagonal = self.diagonal.iter().zip(&vector.values);
                for ((result, (factor, value)), (swaps, factors)) in result.values.iter_mut().zip(diagonal).zip(rows) {
                    // With the real and the imaginary factors apart, each product is one vector instruction.
                    let mut by_real = value * factor.re;
                    let mut by_imaginary = value * factor.im;
                    for (swapped, factor) in swaps.iter().zip(factors) {
                        let value = vector.values[*swapped as usize];
                        by_real += value * factor.re;
                        by_imaginary += value * factor.im;
                    }
                    *result = Complex64::new(by_real.re - by_imaginary.im, by_real.im + by_imaginary.re);
                }
            },
        );
    }
}

/// Returns the squared norm of `vector`, and sets the matrix `sums` over its ends so that the elements (e, f) and (f, e) add
/// up to ⟨ψ|T_e·T_f|ψ⟩, for e ≠ f.
pub fn sum_products(vector: &Vector, sums: &mut Vec<f64>) -> f64 {
    let dual = vector.dual();
    sums.clear();
    sums.resize(4 * vector.links() * vector.links(), 0.0);
    if vector.links() == 0 {
        return plain_product(&dual, &vector.values);
    }
    unrolled(
        vector.links(),
        #[inline(always)]
        |links| {
            let pairs = pair_count(links);
            let rows = vector.pairings.partners.chunks_exact(links).zip(&dual);
            for (pairing, (partners, bra)) in rows.enumerate() {
                let swaps = &vector.pairings.swaps[pairing * pairs..][..pairs];
                let partner = |end: usize| links + usize::from(partners[end]);
                let half_product = |ket: Complex64| 0.5 * (bra.re * ket.re + bra.im * ket.im);
                let diagonal = vector.colors * half_product(vector.values[pairing]);
                let mut within = [diagonal; super::MOST_LINKS + 1];
                for i in 0..links {
                    for j in 0..i {
                        let swapped = half_product(vector.values[swaps[pair_index(i, j)] as usize]);
                        sums[2 * links * i + j] += swapped;
                        sums[2 * links * partner(i) + partner(j)] += swapped;
                        within[i] += swapped;
                        within[j] += swapped;
                    }
                }
                for i in 0..links {
                    sums[2 * links * i + partner(i)] -= within[i];
                }
            }
        },
    );
    plain_product(&dual, &vector.values)
}
