//! Importance sampling of the channels and the unit cube of an [`Integrand`], from a table of cells.
//!
//! At first every slice of the first axis (the hard scale) gets the same share of the events, so that the tail of a
//! spectrum fills as well as its start, and within a slice the cells follow the size of the cross section.
//! [`Sampler::adapt`] then moves events to where they reduce the errors of the histograms.

use super::born::{Born, Sampling};
use super::integrand::{Axis, Integrand};
use crate::random::Random;
use rand::distr::weighted::WeightedIndex;

/// The channel counts as the axis with this number, so that a slice holds all channels.
const CHANNEL_AXIS: usize = 1;
/// The share of each slice that is spread evenly, which bounds the weights where the table is a poor guide.
const EVEN_SHARE: f64 = 0.02;
/// The range of an adapted factor.
const FACTOR_RANGE: [f64; 2] = [0.1, 300.0];
/// No cell gets less than this of its first share. That keeps events everywhere: for the cross section, for the event
/// file, and for ways into a bin that are too rare for the pilot to see.
const LEAST_SHARE: f64 = 0.1;
/// From the fringes of a slice, where the cross section is small, radiation reaches the extreme bins most easily. So no
/// cell gets less than if a share of its slice went by a power of the cross section. These are the share and the power: for
/// a slice that the pilot has left about as it was, and for one in which its factors differ by more than [`STEEP_CONTRAST`].
const FRINGE_RULES: [(f64, f64); 2] = [(0.4, 0.5), (0.8, 0.2)];
const STEEP_CONTRAST: f64 = 200.0;
/// A factor is at least this times that of the next group, along the hard scale and along the other axes. The pilot sees
/// too few of the events that radiation moves, and would leave holes beside a bin.
const STEEPEST_FALL: [f64; 2] = [0.75, 0.3];
/// Each group of cells starts as if it had so many average events, so that a nearly empty one stays as it is.
const PRIOR_EVENTS: f64 = 20.0;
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
    /// By slice.
    least_rarities: Vec<f64>,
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

/// Raises the factors until each is at least `ratio` times either neighbour.
fn limit_fall(factors: &mut [f64], ratio: f64) {
    for later in 1..factors.len() {
        factors[later] = factors[later].max(ratio * factors[later - 1]);
    }
    for later in (1..factors.len()).rev() {
        factors[later - 1] = factors[later - 1].max(ratio * factors[later]);
    }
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
        let least_rarities = vec![1.0; cells.sizes[0]];
        Self { integrand, axes, cells, choice: choice_by(base.iter().copied()), base, factors, least_rarities }
    }

    /// Gives each cell of the hard scale its own adapted factor.
    pub fn ungroup_hard_scale(&mut self) {
        self.axes[0].grouped = 1;
        self.factors[0] = vec![1.0; self.axes[0].cells];
    }

    fn group(&self, cell: usize, axis: usize) -> usize {
        cell / self.cells.strides[axis] % self.cells.sizes[axis] / self.axes[axis].grouped
    }

    fn adapted_share(&self, cell: usize) -> f64 {
        let factors = self.factors.iter().enumerate().map(|(axis, factors)| factors[self.group(cell, axis)]);
        self.base[cell] * factors.product::<f64>()
    }

    fn probability(&self, cell: usize) -> f64 {
        self.choice.weight(cell).unwrap_or_default() / self.choice.total_weight()
    }

    /// Its first probability over its present one.
    fn rarity(&self, cell: usize) -> f64 {
        self.base[cell] / (self.cells.sizes[0] as f64 * self.probability(cell))
    }

    /// Fills `born`, without variations. Its weight averages to the cross section.
    pub fn sample(&self, random: &mut Random, born: &mut Born) -> Draw {
        let cell = random.sample(&self.choice);
        let probability = self.probability(cell);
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
        let rarity = self.rarity(cell);
        born.sampling = Sampling { rarity, contrast: rarity / self.least_rarities[cell / self.cells.strides[0]] };
        Draw { channel, cell }
    }

    /// Takes each pilot event with what it added to the variance. As in VEGAS (Lepage, J. Comput. Phys. 27 (1978) 192),
    /// the density along each axis moves with the root of the mean variance. Returns the factor by which that promises to
    /// lower the variance.
    pub fn adapt(&mut self, scores: &[(Draw, f64)]) -> f64 {
        let mean = scores.iter().map(|score| score.1).sum::<f64>() / scores.len() as f64;
        if !mean.is_normal() {
            return 1.0;
        }
        let gain = (0..self.axes.len()).map(|axis| self.adapt_axis(axis, scores, mean)).product();
        self.choice = choice_by(self.guarded_shares().into_iter());
        let slice = self.cells.strides[0];
        let least_rarity = |first| (first..first + slice).map(|cell| self.rarity(cell)).fold(f64::INFINITY, f64::min);
        self.least_rarities = (0..self.base.len()).step_by(slice).map(least_rarity).collect();
        gain
    }

    /// The adapted shares, with [`LEAST_SHARE`] and [`FRINGE_RULES`].
    fn guarded_shares(&self) -> Vec<f64> {
        let mut shares: Vec<f64> = (0..self.base.len()).map(|cell| self.adapted_share(cell)).collect();
        let least = LEAST_SHARE * shares.iter().sum::<f64>() / self.base.iter().sum::<f64>();
        for (shares, base) in shares.chunks_mut(self.cells.strides[0]).zip(self.base.chunks(self.cells.strides[0])) {
            let factors = shares.iter().zip(base).map(|(share, base)| share / base);
            let contrast = factors.clone().fold(0.0, f64::max) / factors.fold(f64::INFINITY, f64::min);
            let (fringe_share, power) = FRINGE_RULES[usize::from(contrast > STEEP_CONTRAST)];
            let powers: Vec<f64> = base.iter().map(|base| base.powf(power)).collect();
            let fringe = fringe_share * shares.iter().sum::<f64>() / powers.iter().sum::<f64>();
            for ((share, base), power) in shares.iter_mut().zip(base).zip(powers) {
                *share = share.max(least * base).max(fringe * power);
            }
        }
        shares
    }

    /// Returns its part of the gain.
    fn adapt_axis(&mut self, axis: usize, scores: &[(Draw, f64)], mean: f64) -> f64 {
        let groups: Vec<usize> = scores.iter().map(|(draw, _)| self.group(draw.cell, axis)).collect();
        let variances = self.relative_variances(axis, &groups, scores.iter().map(|score| score.1 / mean));
        let mean_change = groups.iter().map(|group| variances[*group].sqrt()).sum::<f64>() / groups.len() as f64;
        let factors = &mut self.factors[axis];
        for (factor, variance) in factors.iter_mut().zip(variances) {
            *factor = (*factor * variance.sqrt() / mean_change).clamp(FACTOR_RANGE[0], FACTOR_RANGE[1]);
        }
        if axis != CHANNEL_AXIS {
            limit_fall(factors, STEEPEST_FALL[usize::from(axis > 0)]);
        }
        mean_change.powi(-2)
    }

    /// The mean score of each group along an axis. Each event is in one of `groups`, and the `scores` have mean 1.
    fn relative_variances(&self, axis: usize, groups: &[usize], scores: impl Iterator<Item = f64>) -> Vec<f64> {
        let reach = usize::from(axis != CHANNEL_AXIS);
        let mut sums = vec![PRIOR_EVENTS; self.factors[axis].len()];
        let mut events = sums.clone();
        for (&group, score) in groups.iter().zip(scores) {
            for near in group.saturating_sub(reach)..sums.len().min(group + reach + 1) {
                let share = if near == group { 1.0 } else { NEIGHBOR_SHARE };
                sums[near] += share * score;
                events[near] += share;
            }
        }
        sums.iter().zip(events).map(|(sum, events)| sum / events).collect()
    }
}
