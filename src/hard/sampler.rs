//! Importance sampling of the unit cube, from a table of cells.
//!
//! At first every slice of the first axis (the hard scale) gets the same share of the events, so that the tail of a
//! spectrum fills as well as its start, and within a slice the cells follow the cross section. [`Sampler::adapt`] then
//! moves events to where they reduce the errors of the histograms.

use super::{Born, Process};
use crate::random::Random;

const CELLS: [usize; 3] = [96, 16, 12];
/// The cells along each axis that share one adapted factor. Finer factors would only follow the noise of the pilot run.
const GROUPED: [usize; 3] = [3, 2, 2];
/// The share of each slice that is spread evenly, which bounds the weights where the table is a poor guide.
const EVEN_SHARE: f64 = 0.02;
/// The range of an adapted factor. The lower end keeps events everywhere, for the cross section and the event file.
const FACTOR_RANGE: [f64; 2] = [0.15, 8.0];

pub struct Sampler {
    process: Box<dyn Process>,
    base: Vec<f64>,
    /// By axis and group of cells.
    factors: [Vec<f64>; 3],
    /// Running sums of the cells' probabilities.
    cumulative: Vec<f64>,
}

fn position(cell: usize, sizes: [usize; 3]) -> [usize; 3] {
    [cell / (sizes[1] * sizes[2]), cell / sizes[2] % sizes[1], cell % sizes[2]]
}

impl Sampler {
    pub fn new(process: Box<dyn Process>) -> Self {
        let sizes = CELLS.map(|cells| cells + 1);
        let corner = |node| process.density(std::array::from_fn(|i| position(node, sizes)[i] as f64 / CELLS[i] as f64));
        let corners: Vec<f64> = (0..sizes.iter().product()).map(corner).collect();
        let corner_sum = |cell: usize| -> f64 {
            let [i, j, k] = position(cell, CELLS);
            (0..8)
                .map(|c| position(c, [2; 3]))
                .map(|[a, b, c]| corners[((i + a) * sizes[1] + j + b) * sizes[2] + k + c])
                .sum()
        };
        let mut base: Vec<f64> = (0..CELLS.iter().product()).map(corner_sum).collect();
        for slice in base.chunks_mut(CELLS[1] * CELLS[2]) {
            let (sum, even) = (slice.iter().sum::<f64>(), EVEN_SHARE / slice.len() as f64);
            slice.iter_mut().for_each(|cell| *cell = even + if sum > 0.0 { *cell / sum } else { 0.0 });
        }
        let factors = std::array::from_fn(|axis| vec![1.0; CELLS[axis] / GROUPED[axis]]);
        let mut sampler = Self { process, base, factors, cumulative: Vec::new() };
        sampler.accumulate();
        sampler
    }

    fn groups(cell: usize) -> [usize; 3] {
        std::array::from_fn(|axis| position(cell, CELLS)[axis] / GROUPED[axis])
    }

    fn accumulate(&mut self) {
        let mut sum = 0.0;
        self.cumulative.clear();
        for (cell, base) in self.base.iter().enumerate() {
            sum += base * Self::groups(cell).iter().zip(&self.factors).map(|(&i, factors)| factors[i]).product::<f64>();
            self.cumulative.push(sum);
        }
        self.cumulative.iter_mut().for_each(|value| *value /= sum);
    }

    pub fn coupling_power(&self) -> i32 {
        self.process.coupling_power()
    }

    /// Fills `born`, whose weight averages to the cross section, and returns its cell.
    pub fn sample(&self, random: &mut Random, born: &mut Born) -> usize {
        let pick = random.uniform();
        let cell = self.cumulative.partition_point(|sum| *sum < pick);
        let probability = self.cumulative[cell] - cell.checked_sub(1).map_or(0.0, |before| self.cumulative[before]);
        let point =
            std::array::from_fn(|axis| (position(cell, CELLS)[axis] as f64 + random.uniform()) / CELLS[axis] as f64);
        self.process.fill(point, random, born);
        born.weight /= probability * self.base.len() as f64;
        cell
    }

    /// Takes the cell of each pilot event and what it added to the variance. As in VEGAS (Lepage, J. Comput. Phys. 27
    /// (1978) 192), the density along each axis moves with the root of the mean variance.
    pub fn adapt(&mut self, scores: &[(usize, f64)]) {
        let mean = scores.iter().map(|score| score.1).sum::<f64>() / scores.len() as f64;
        if !mean.is_normal() {
            return;
        }
        for (axis, factors) in self.factors.iter_mut().enumerate() {
            // Each group starts as if it had a few average events, so that a nearly empty one stays as it is.
            let mut sums = vec![(4.0, 4.0); factors.len()];
            for &(cell, score) in scores {
                let group = Self::groups(cell)[axis];
                for (near, sum) in sums.iter_mut().enumerate().filter(|(near, _)| near.abs_diff(group) <= 1) {
                    let share = if near == group { 1.0 } else { 0.3 };
                    *sum = (sum.0 + share * score / mean, sum.1 + share);
                }
            }
            for (factor, (score, events)) in factors.iter_mut().zip(sums) {
                *factor = (*factor * (score / events).sqrt()).clamp(FACTOR_RANGE[0], FACTOR_RANGE[1]);
            }
        }
        self.accumulate();
    }
}
