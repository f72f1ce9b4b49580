//! Draws the channel and the point of an [`Integrand`] from an importance grid, in which each cell has its probability.
//!
//! At first every slice of the first axis (the hard scale) is equally likely, so that the tail of a spectrum fills as well
//! as its start. Within a slice, the probabilities follow the size of the cross section. The warm-up then calls
//! [`Sampler::adapt`], which moves events to where they reduce the errors of the histograms.

use super::adaptation::{Findings, normalize};
use super::grid::{CHANNEL_AXIS, ImportanceGrid};
use super::integrand::Integrand;
use super::migration::MigrationMap;
use crate::hard::state::Born;
use crate::random::{Random, Stream};
use rand::distr::weighted::WeightedIndex;

/// The fraction of each slice that is spread evenly. It bounds the weights where the grid follows the integrand poorly.
const EVEN_FRACTION: f64 = 0.02;
/// No cell falls below this fraction of its first probability. The cross section and the event file need events everywhere.
const LEAST_FRACTION: f64 = 0.05;
/// Radiation moves events into a bin from the cells around it, too rarely for the warm-up to see. So a cell has at least
/// these times the probability of the cells before and after it. The pairs are for the hard scale, the rapidity distance,
/// and any further axis. They are about the rates at which the cross section falls that way.
const STEEPEST_FALL: [[f64; 2]; 3] = [[0.6, 0.8], [0.3, 0.55], [0.3, 0.3]];
/// A cell also has at least this fraction of the probability of any cell to which the [`MigrationMap`] leads from it.
const FRACTION_OF_DESTINATION: f64 = 0.01;

/// Where an event was drawn.
#[derive(Clone, Copy)]
pub struct Draw {
    pub channel: usize,
    cell: usize,
}

/// The probabilities of the cells, and what follows from them.
struct Table {
    probabilities: Vec<f64>,
    choice: WeightedIndex<f64>,
    migration_map: MigrationMap,
}

impl Table {
    /// Raises `probabilities` to their floors: [`STEEPEST_FALL`], [`FRACTION_OF_DESTINATION`] and [`LEAST_FRACTION`].
    fn new(
        integrand: &dyn Integrand,
        grid: &ImportanceGrid,
        first_probabilities: &[f64],
        mut probabilities: Vec<f64>,
    ) -> Self {
        for (side, axis) in grid.sides().enumerate() {
            limit_fall(
                &mut probabilities,
                grid.cells.neighbors(axis),
                STEEPEST_FALL[side.min(STEEPEST_FALL.len() - 1)],
            );
        }
        let migration_map = MigrationMap::new(integrand, grid, &probabilities);
        for (cell, probability) in probabilities.iter_mut().enumerate() {
            let at_end = migration_map.ends_from(cell).as_flattened().iter().copied().fold(0.0, f32::max);
            *probability = probability
                .max(FRACTION_OF_DESTINATION * f64::from(at_end))
                .max(LEAST_FRACTION * first_probabilities[cell]);
        }
        normalize(&mut probabilities);
        let choice = WeightedIndex::new(&probabilities).expect("every cell has a positive, finite probability");
        Self { probabilities, choice, migration_map }
    }
}

/// Raises probabilities until the second of each pair is at least `of_first` times the first, and the reverse.
fn limit_fall(
    probabilities: &mut [f64],
    pairs: impl DoubleEndedIterator<Item = [usize; 2]> + Clone,
    [of_first, of_second]: [f64; 2],
) {
    for [first, second] in pairs.clone() {
        probabilities[second] = probabilities[second].max(of_first * probabilities[first]);
    }
    for [first, second] in pairs.rev() {
        probabilities[first] = probabilities[first].max(of_second * probabilities[second]);
    }
}

pub struct Sampler {
    pub integrand: Box<dyn Integrand>,
    grid: ImportanceGrid,
    first_probabilities: Vec<f64>,
    findings: Findings,
    table: Table,
}

impl Sampler {
    pub fn new(integrand: Box<dyn Integrand>) -> Self {
        let grid = ImportanceGrid::new(&*integrand);
        let mut first_probabilities = grid.sizes(&*integrand);
        for slice in first_probabilities.chunks_mut(grid.cells.strides[0]) {
            let sum: f64 = slice.iter().sum();
            let even = EVEN_FRACTION / slice.len() as f64;
            slice.iter_mut().for_each(|cell| *cell = even + if sum.is_normal() { *cell / sum } else { 0.0 });
        }
        normalize(&mut first_probabilities);
        let table = Table::new(&*integrand, &grid, &first_probabilities, first_probabilities.clone());
        Self { findings: Findings::new(first_probabilities.len()), integrand, grid, first_probabilities, table }
    }

    /// Makes the probabilities follow the cross section times the hard scale to the power `bias`, as unweighting needs.
    pub fn follow_cross_section(&mut self, bias: f64) {
        let mut probabilities = self.grid.sizes(&*self.integrand);
        let slices = self.grid.cells.sizes[0];
        let mut point = vec![0.5; self.grid.sides().count()];
        let mut born = Born::default();
        for (number, slice) in probabilities.chunks_mut(self.grid.cells.strides[0]).enumerate() {
            point[0] = (number as f64 + 0.5) / slices as f64;
            self.integrand.fill(0, &point, &mut Random::new(0, 0, Stream::WarmUp), &mut born);
            let factor = born.scales.hard.powf(bias);
            slice.iter_mut().for_each(|cell| *cell *= factor);
        }
        let sum: f64 = probabilities.iter().sum();
        if sum.is_normal() {
            let even = EVEN_FRACTION / probabilities.len() as f64;
            probabilities.iter_mut().for_each(|cell| *cell = even + *cell / sum);
            self.table = Table::new(&*self.integrand, &self.grid, &probabilities, probabilities.clone());
        }
    }

    /// Gives each cell of the hard scale its own adapted factor.
    pub fn ungroup_hard_scale(&mut self) {
        self.grid.axes[0].grouped = 1;
    }

    /// Fills `born`, without variations. Its weight averages to the cross section.
    pub fn sample(&self, random: &mut Random, born: &mut Born) -> Draw {
        let cells = &self.grid.cells;
        let cell = random.sample(&self.table.choice);
        let probability = self.table.probabilities[cell];
        let channel = cells.along(cell, CHANNEL_AXIS);
        let coordinate = |axis: usize| (cells.along(cell, axis) as f64 + random.uniform()) / cells.sizes[axis] as f64;
        let point: Vec<f64> = self.grid.sides().map(coordinate).collect();
        let density = self.integrand.fill(channel, &point, random, born);
        let cells_per_channel = cells.len() / cells.sizes[CHANNEL_AXIS];
        born.weights.set_hard(density / (probability * cells_per_channel as f64));
        born.migration_map = *self.table.migration_map.ends_from(cell);
        born.migration_map.as_flattened_mut().iter_mut().for_each(|ratio| *ratio /= probability as f32);
        Draw { channel, cell }
    }

    /// Takes each event of a round of the warm-up with what it added to the variance. Returns the factor by which the new
    /// probabilities promise to lower that.
    pub fn adapt(&mut self, scores: &[(Draw, f64)]) -> f64 {
        if !scores.iter().map(|score| score.1).sum::<f64>().is_normal() {
            return 1.0;
        }
        self.findings.add(&self.table.probabilities, scores.iter().map(|(draw, score)| (draw.cell, *score)));
        let before = self.findings.variance(&self.table.probabilities);
        let mut probabilities = self.first_probabilities.clone();
        self.findings.fit(&self.grid, &mut probabilities);
        self.table = Table::new(&*self.integrand, &self.grid, &self.first_probabilities, probabilities);
        before / self.findings.variance(&self.table.probabilities)
    }
}
