//! The probabilities of the cells that make the variance of a warm-up least.
//!
//! A cell that would add v to the variance if it had all events adds v/q with the probability q. So the best q goes as
//! √v, as in VEGAS (Lepage, J. Comput. Phys. 27 (1978) 192). One cell has far too few events for that. The
//! probabilities are therefore the first ones times a factor for each axis, and then one for each plane of two axes.

use super::grid::{Grouping, ImportanceGrid};

/// Each group of cells starts as if it had so many average events, so that a nearly empty one stays as it is.
const PRIOR_EVENTS: f64 = 10.0;
/// A warm-up event counts this much in the groups next to its own.
const NEIGHBOR_WEIGHT: f64 = 0.3;

/// What all rounds of the warm-up have found, by cell.
pub struct Findings {
    /// The events that it was due.
    events: Vec<f64>,
    /// The sum of what they added to the variance, each times the square of the cell's probability at the time.
    squares: Vec<f64>,
}

impl Findings {
    pub fn new(cells: usize) -> Self {
        Self { events: vec![0.0; cells], squares: vec![0.0; cells] }
    }

    /// Takes the cell of each event of a round, with what it added to the variance.
    pub fn add(&mut self, probabilities: &[f64], scores: impl ExactSizeIterator<Item = (usize, f64)>) {
        let count = scores.len() as f64;
        for (events, probability) in self.events.iter_mut().zip(probabilities) {
            *events += count * probability;
        }
        for (cell, score) in scores {
            self.squares[cell] += score * probabilities[cell].powi(2);
        }
    }

    /// v/q for each cell.
    fn variances(&self, probabilities: &[f64]) -> impl Iterator<Item = f64> {
        self.squares
            .iter()
            .zip(&self.events)
            .zip(probabilities)
            .map(|((square, events), probability)| square / (events * probability))
    }

    /// That of one event, for probabilities that add up to 1.
    pub fn variance(&self, probabilities: &[f64]) -> f64 {
        self.variances(probabilities).sum()
    }

    /// Moves the first `probabilities` to the best ones.
    pub fn fit(&self, grid: &ImportanceGrid, probabilities: &mut [f64]) {
        let axes = (0..grid.axes.len()).map(|axis| vec![axis]);
        let planes = grid.sides().zip(grid.sides().skip(1)).map(|(first, second)| vec![first, second]);
        for free in axes.chain(planes) {
            let width = |at: usize| if free.contains(&at) { grid.axes[at].grouped } else { grid.axes[at].cells };
            self.fit_factors(grid, &grid.grouping(width), probabilities);
        }
    }

    /// Gives each group the best factor, and leaves the sum of the probabilities at 1.
    fn fit_factors(&self, grid: &ImportanceGrid, grouping: &Grouping, probabilities: &mut [f64]) {
        let variance = self.variance(probabilities);
        let variances = blurred_sums(grid, grouping, self.variances(probabilities));
        let totals = blurred_sums(grid, grouping, probabilities.iter().copied());
        let events = blurred_sums(grid, grouping, self.events.iter().copied());
        let factor = |group: usize| {
            let trust = events[group] / (events[group] + PRIOR_EVENTS);
            (trust * variances[group] / (variance * totals[group]) + 1.0 - trust).sqrt()
        };
        let factors: Vec<f64> = (0..totals.len()).map(factor).collect();
        for (probability, group) in probabilities.iter_mut().zip(&grouping.group_of) {
            *probability *= factors[*group as usize];
        }
        normalize(probabilities);
    }
}

pub fn normalize(probabilities: &mut [f64]) {
    let norm = 1.0 / probabilities.iter().sum::<f64>();
    probabilities.iter_mut().for_each(|probability| *probability *= norm);
}

/// The sum of `values` over the cells of each group, with [`NEIGHBOR_WEIGHT`].
fn blurred_sums(grid: &ImportanceGrid, grouping: &Grouping, values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut sums = vec![0.0; grouping.groups.len()];
    for (value, group) in values.zip(&grouping.group_of) {
        sums[*group as usize] += value;
    }
    for axis in grid.sides() {
        let sharp = sums.clone();
        for [first, second] in grouping.groups.neighbors(axis) {
            sums[first] += NEIGHBOR_WEIGHT * sharp[second];
            sums[second] += NEIGHBOR_WEIGHT * sharp[first];
        }
    }
    sums
}
