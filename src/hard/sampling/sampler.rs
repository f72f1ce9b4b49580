//! Importance sampling of the channels and the unit cube of an [`Integrand`], from a table of cells.
//!
//! At first every slice of the first axis (the hard scale) gets the same share of the events, so that the tail of a
//! spectrum fills as well as its start, and within a slice the cells follow the size of the cross section.
//! [`Sampler::adapt`] then moves events to where they reduce the errors of the histograms.

use super::adaptation::{Findings, normalize};
use super::grid::{CHANNEL_AXIS, Cells};
use super::integrand::Integrand;
use super::migration::Routes;
use crate::hard::state::Born;
use crate::random::Random;
use rand::distr::weighted::WeightedIndex;

/// The share of each slice that is spread evenly, which bounds the weights where the table is a poor guide.
const EVEN_SHARE: f64 = 0.02;
/// No cell gets less than this of its first share. That keeps events everywhere: for the cross section, for the event
/// file, and for ways into a bin that are too rare for the pilot to see.
const LEAST_SHARE: f64 = 0.05;
/// The pilot sees too few of the events that radiation moves, and would leave holes beside a bin. So a cell has at least
/// these times the share of the cells before and after it. Radiation carries a state up the hard scale, or to a larger
/// rapidity distance, at about the rate at which the cross section falls that way. Further sides are like the last.
const STEEPEST_FALL: [[f64; 2]; 3] = [[0.6, 0.8], [0.3, 0.55], [0.3, 0.3]];
/// A cell also has at least this times the share at the end of each of its [`Routes`].
const SHARE_OF_ROUTE: f64 = 0.02;

/// Where an event was drawn.
#[derive(Clone, Copy)]
pub struct Draw {
    pub channel: usize,
    cell: usize,
}

/// The shares of the cells, and what follows from them.
struct Table {
    shares: Vec<f64>,
    choice: WeightedIndex<f64>,
    routes: Routes,
}

impl Table {
    /// Raises `shares` to their floors: [`STEEPEST_FALL`], [`SHARE_OF_ROUTE`] and [`LEAST_SHARE`].
    fn new(integrand: &dyn Integrand, cells: &Cells, first_shares: &[f64], mut shares: Vec<f64>) -> Self {
        for (side, axis) in cells.sides().enumerate() {
            limit_fall(&mut shares, cells.grid.neighbors(axis), STEEPEST_FALL[side.min(STEEPEST_FALL.len() - 1)]);
        }
        let routes = Routes::new(integrand, cells, &shares);
        for (cell, share) in shares.iter_mut().enumerate() {
            let at_end = routes.ends_from(cell).as_flattened().iter().copied().fold(0.0, f32::max);
            *share = share.max(SHARE_OF_ROUTE * f64::from(at_end)).max(LEAST_SHARE * first_shares[cell]);
        }
        normalize(&mut shares);
        let choice = WeightedIndex::new(&shares).expect("every cell has a positive, finite share");
        Self { shares, choice, routes }
    }
}

/// Raises shares until the second of each pair is at least `of_first` times the first, and the reverse.
fn limit_fall(
    shares: &mut [f64],
    pairs: impl DoubleEndedIterator<Item = [usize; 2]> + Clone,
    [of_first, of_second]: [f64; 2],
) {
    for [first, second] in pairs.clone() {
        shares[second] = shares[second].max(of_first * shares[first]);
    }
    for [first, second] in pairs.rev() {
        shares[first] = shares[first].max(of_second * shares[second]);
    }
}

pub struct Sampler {
    pub integrand: Box<dyn Integrand>,
    cells: Cells,
    first_shares: Vec<f64>,
    findings: Findings,
    table: Table,
}

impl Sampler {
    pub fn new(integrand: Box<dyn Integrand>) -> Self {
        let cells = Cells::new(&*integrand);
        let mut first_shares = cells.sizes(&*integrand);
        for slice in first_shares.chunks_mut(cells.grid.strides[0]) {
            let sum: f64 = slice.iter().sum();
            let even = EVEN_SHARE / slice.len() as f64;
            slice.iter_mut().for_each(|cell| *cell = even + if sum.is_normal() { *cell / sum } else { 0.0 });
        }
        normalize(&mut first_shares);
        let table = Table::new(&*integrand, &cells, &first_shares, first_shares.clone());
        Self { findings: Findings::new(first_shares.len()), integrand, cells, first_shares, table }
    }

    /// Gives each cell of the hard scale its own adapted factor.
    pub fn ungroup_hard_scale(&mut self) {
        self.cells.axes[0].grouped = 1;
    }

    /// Fills `born`, without variations. Its weight averages to the cross section.
    pub fn sample(&self, random: &mut Random, born: &mut Born) -> Draw {
        let grid = &self.cells.grid;
        let cell = random.sample(&self.table.choice);
        let share = self.table.shares[cell];
        let channel = grid.along(cell, CHANNEL_AXIS);
        let coordinate = |axis: usize| (grid.along(cell, axis) as f64 + random.uniform()) / grid.sizes[axis] as f64;
        let point: Vec<f64> = self.cells.sides().map(coordinate).collect();
        let density = self.integrand.fill(channel, &point, random, born);
        let cells_per_channel = grid.len() / grid.sizes[CHANNEL_AXIS];
        born.weights.set_hard(density / (share * cells_per_channel as f64));
        born.appeal = *self.table.routes.ends_from(cell);
        born.appeal.as_flattened_mut().iter_mut().for_each(|appeal| *appeal /= share as f32);
        Draw { channel, cell }
    }

    /// Takes each event of a round of the pilot with what it added to the variance. Returns the factor by which the new
    /// shares promise to lower that.
    pub fn adapt(&mut self, scores: &[(Draw, f64)]) -> f64 {
        if !scores.iter().map(|score| score.1).sum::<f64>().is_normal() {
            return 1.0;
        }
        self.findings.add(&self.table.shares, scores.iter().map(|(draw, score)| (draw.cell, *score)));
        let before = self.findings.variance(&self.table.shares);
        let mut shares = self.first_shares.clone();
        self.findings.fit(&self.cells, &mut shares);
        self.table = Table::new(&*self.integrand, &self.cells, &self.first_shares, shares);
        before / self.findings.variance(&self.table.shares)
    }
}
