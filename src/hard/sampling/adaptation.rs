//! The shares of the cells that make the variance of a pilot run least.
//!
//! A cell that would add v to the variance if it had all events adds v/q with the share q. So the best q goes as √v, as in
//! VEGAS (Lepage, J. Comput. Phys. 27 (1978) 192). One cell has far too few events for that. The shares are therefore the
//! first ones times a factor for each axis, and then one for each plane of two axes.

use super::grid::{Cells, Grouping};

/// Each group of cells starts as if it had so many average events, so that a nearly empty one stays as it is.
const PRIOR_EVENTS: f64 = 10.0;
/// A pilot event counts this much in the groups next to its own.
const NEIGHBOR_SHARE: f64 = 0.3;

/// What all rounds of the pilot have found, by cell.
pub struct Findings {
    /// The events that it was due.
    events: Vec<f64>,
    /// The sum of what they added to the variance, each times the square of the cell's share at the time.
    squares: Vec<f64>,
}

impl Findings {
    pub fn new(cells: usize) -> Self {
        Self { events: vec![0.0; cells], squares: vec![0.0; cells] }
    }

    /// Takes the cell of each event of a round, with what it added to the variance.
    pub fn add(&mut self, shares: &[f64], scores: impl ExactSizeIterator<Item = (usize, f64)>) {
        let count = scores.len() as f64;
        for (events, share) in self.events.iter_mut().zip(shares) {
            *events += count * share;
        }
        for (cell, score) in scores {
            self.squares[cell] += score * shares[cell].powi(2);
        }
    }

    /// v/q for each cell.
    fn variances(&self, shares: &[f64]) -> impl Iterator<Item = f64> {
        self.squares.iter().zip(&self.events).zip(shares).map(|((square, events), share)| square / (events * share))
    }

    /// That of one event, for shares that add up to 1.
    pub fn variance(&self, shares: &[f64]) -> f64 {
        self.variances(shares).sum()
    }

    /// Moves the first `shares` to the best ones.
    pub fn fit(&self, cells: &Cells, shares: &mut [f64]) {
        let axes = (0..cells.axes.len()).map(|axis| vec![axis]);
        let planes = cells.sides().zip(cells.sides().skip(1)).map(|(first, second)| vec![first, second]);
        for free in axes.chain(planes) {
            let width = |at: usize| if free.contains(&at) { cells.axes[at].grouped } else { cells.axes[at].cells };
            self.fit_factors(cells, &cells.grouping(width), shares);
        }
    }

    /// Gives each group the best factor, and leaves the sum of the shares at 1.
    fn fit_factors(&self, cells: &Cells, grouping: &Grouping, shares: &mut [f64]) {
        let variance = self.variance(shares);
        let variances = blurred_sums(cells, grouping, self.variances(shares));
        let totals = blurred_sums(cells, grouping, shares.iter().copied());
        let events = blurred_sums(cells, grouping, self.events.iter().copied());
        let factor = |group: usize| {
            let trust = events[group] / (events[group] + PRIOR_EVENTS);
            (trust * variances[group] / (variance * totals[group]) + 1.0 - trust).sqrt()
        };
        let factors: Vec<f64> = (0..totals.len()).map(factor).collect();
        for (share, group) in shares.iter_mut().zip(&grouping.group_of) {
            *share *= factors[*group as usize];
        }
        normalize(shares);
    }
}

pub fn normalize(shares: &mut [f64]) {
    let norm = 1.0 / shares.iter().sum::<f64>();
    shares.iter_mut().for_each(|share| *share *= norm);
}

/// The sum of `values` over the cells of each group, with [`NEIGHBOR_SHARE`].
fn blurred_sums(cells: &Cells, grouping: &Grouping, values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut sums = vec![0.0; grouping.groups.len()];
    for (value, group) in values.zip(&grouping.group_of) {
        sums[*group as usize] += value;
    }
    for axis in cells.sides() {
        let sharp = sums.clone();
        for [first, second] in grouping.groups.neighbors(axis) {
            sums[first] += NEIGHBOR_SHARE * sharp[second];
            sums[second] += NEIGHBOR_SHARE * sharp[first];
        }
    }
    sums
}
