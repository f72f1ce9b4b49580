//! Importance sampling of the channels and the unit cube of an [`Integrand`], from a table of cells.
//!
//! At first every slice of the first axis (the hard scale) gets the same share of the events, so that the tail of a
//! spectrum fills as well as its start, and within a slice the cells follow the size of the cross section.
//! [`Sampler::adapt`] then moves events to where they reduce the errors of the histograms.

use super::born::Born;
use super::integrand::{Axis, Integrand};
use crate::random::Random;
use rand::distr::weighted::WeightedIndex;

/// The channel counts as the axis with this number, so that a slice holds all channels.
const CHANNEL_AXIS: usize = 1;
/// The share of each slice that is spread evenly, which bounds the weights where the table is a poor guide.
const EVEN_SHARE: f64 = 0.02;
/// The range of an adapted factor. The lower end keeps events everywhere, for the cross section and the event file.
const FACTOR_RANGE: [f64; 2] = [0.15, 8.0];
/// Each group of cells starts as if it had so many average events, so that a nearly empty one stays as it is.
const PRIOR_EVENTS: f64 = 4.0;
/// A pilot event counts this much in the groups next to its own.
const NEIGHBOR_SHARE: f64 = 0.3;

/// The points of a box, numbered with the last axis running fastest.
struct Grid {
    sizes: Vec<usize>,
    strides: Vec<usize>,
}

impl Grid {
    fn new(sizes: Vec<usize>) -> Self {
        Self { strides: (1..=sizes.len()).map(|next| sizes[next..].iter().product()).collect(), sizes }
    }

    fn len(&self) -> usize {
        self.sizes[0] * self.strides[0]
    }

    fn position(&self, number: usize) -> impl Iterator<Item = usize> {
        self.sizes.iter().zip(&self.strides).map(move |(size, stride)| number / stride % size)
    }

    fn number(&self, position: impl Iterator<Item = usize>) -> usize {
        position.zip(&self.strides).map(|(along, stride)| along * stride).sum()
    }
}

/// Where an event was drawn.
#[derive(Clone, Copy)]
pub struct Draw {
    pub channel: usize,
    cell: usize,
}

pub struct Sampler {
    pub integrand: Box<dyn Integrand>,
    axes: Vec<Axis>,
    cells: Grid,
    base: Vec<f64>,
    /// By axis and group of cells.
    factors: Vec<Vec<f64>>,
    choice: WeightedIndex<f64>,
}

/// The size of the density, summed over the corners of each cell. An axis with one cell is looked at in its middle.
fn cell_sizes(integrand: &dyn Integrand, cells: &Grid) -> Vec<f64> {
    let has_two_ends = |axis: usize| axis != CHANNEL_AXIS && cells.sizes[axis] > 1;
    let axes = 0..cells.sizes.len();
    let nodes = Grid::new(axes.clone().map(|axis| cells.sizes[axis] + usize::from(has_two_ends(axis))).collect());
    let corners = Grid::new(axes.map(|axis| 1 + usize::from(has_two_ends(axis))).collect());
    let size_at = |node: usize| {
        let coordinate = |(axis, along): (usize, usize)| {
            if has_two_ends(axis) { along as f64 / cells.sizes[axis] as f64 } else { 0.5 }
        };
        let point: Vec<f64> =
            nodes.position(node).enumerate().filter(|(axis, _)| *axis != CHANNEL_AXIS).map(coordinate).collect();
        let size = integrand.density(nodes.position(node).nth(CHANNEL_AXIS).unwrap_or(0), &point).abs();
        if size.is_finite() { size } else { 0.0 }
    };
    let sizes: Vec<f64> = (0..nodes.len()).map(size_at).collect();
    let offsets: Vec<usize> = (0..corners.len()).map(|corner| nodes.number(corners.position(corner))).collect();
    let corner_sum = |first: usize| offsets.iter().map(|offset| sizes[first + offset]).sum();
    (0..cells.len()).map(|cell| corner_sum(nodes.number(cells.position(cell)))).collect()
}

fn choice_by(shares: impl Iterator<Item = f64>) -> WeightedIndex<f64> {
    WeightedIndex::new(shares).expect("every cell has a positive, finite share")
}

impl Sampler {
    pub fn new(integrand: Box<dyn Integrand>) -> Self {
        let mut axes = integrand.axes();
        axes.insert(CHANNEL_AXIS, Axis { cells: integrand.channels(), grouped: 1 });
        let cells = Grid::new(axes.iter().map(|axis| axis.cells).collect());
        let mut base = cell_sizes(&*integrand, &cells);
        for slice in base.chunks_mut(cells.strides[0]) {
            let sum: f64 = slice.iter().sum();
            let even = EVEN_SHARE / slice.len() as f64;
            slice.iter_mut().for_each(|cell| *cell = even + if sum.is_normal() { *cell / sum } else { 0.0 });
        }
        let factors = axes.iter().map(|axis| vec![1.0; axis.cells.div_ceil(axis.grouped)]).collect();
        Self { integrand, axes, cells, choice: choice_by(base.iter().copied()), base, factors }
    }

    /// Gives each cell of the hard scale its own adapted factor.
    pub fn ungroup_hard_scale(&mut self) {
        self.axes[0].grouped = 1;
        self.factors[0] = vec![1.0; self.axes[0].cells];
    }

    /// The group of a cell along each axis.
    fn groups(&self, cell: usize) -> impl Iterator<Item = usize> {
        self.cells.position(cell).zip(&self.axes).map(|(along, axis)| along / axis.grouped)
    }

    fn adapted_share(&self, cell: usize) -> f64 {
        self.base[cell] * self.groups(cell).zip(&self.factors).map(|(group, factors)| factors[group]).product::<f64>()
    }

    /// Fills `born`, without variations. Its weight averages to the cross section.
    pub fn sample(&self, random: &mut Random, born: &mut Born) -> Draw {
        let cell = random.sample(&self.choice);
        let probability = self.choice.weight(cell).unwrap_or_default() / self.choice.total_weight();
        let mut channel = 0;
        let mut point = Vec::with_capacity(self.axes.len());
        for (axis, along) in self.cells.position(cell).enumerate() {
            match axis {
                CHANNEL_AXIS => channel = along,
                _ => point.push((along as f64 + random.uniform()) / self.axes[axis].cells as f64),
            }
        }
        let density = self.integrand.fill(channel, &point, random, born);
        let cells_per_channel = self.base.len() / self.axes[CHANNEL_AXIS].cells;
        born.weights.set_hard(density / (probability * cells_per_channel as f64));
        Draw { channel, cell }
    }

    /// Takes each pilot event with what it added to the variance. As in VEGAS (Lepage, J. Comput. Phys. 27 (1978) 192),
    /// the density along each axis moves with the root of the mean variance.
    pub fn adapt(&mut self, scores: &[(Draw, f64)]) {
        let mean = scores.iter().map(|score| score.1).sum::<f64>() / scores.len() as f64;
        if !mean.is_normal() {
            return;
        }
        for axis in 0..self.axes.len() {
            let variances = self.relative_variances(axis, scores, mean);
            for (factor, variance) in self.factors[axis].iter_mut().zip(variances) {
                *factor = (*factor * variance.sqrt()).clamp(FACTOR_RANGE[0], FACTOR_RANGE[1]);
            }
        }
        self.choice = choice_by((0..self.base.len()).map(|cell| self.adapted_share(cell)));
    }

    /// The mean score of each group along an axis, over the `mean` of all.
    fn relative_variances(&self, axis: usize, scores: &[(Draw, f64)], mean: f64) -> Vec<f64> {
        let reach = usize::from(axis != CHANNEL_AXIS);
        let mut sums = vec![PRIOR_EVENTS; self.factors[axis].len()];
        let mut events = sums.clone();
        for (draw, score) in scores {
            let group = self.groups(draw.cell).nth(axis).unwrap_or(0);
            for near in group.saturating_sub(reach)..sums.len().min(group + reach + 1) {
                let share = if near == group { 1.0 } else { NEIGHBOR_SHARE };
                sums[near] += share * score / mean;
                events[near] += share;
            }
        }
        sums.iter().zip(events).map(|(sum, events)| sum / events).collect()
    }
}
