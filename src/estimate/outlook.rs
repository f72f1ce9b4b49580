//! The outlook: how much the rest of a dijet shower is likely to matter to the errors of a run. It changes no mean.
//!
//! The warm-up tells how important an event is, per unit of weight, by where its two hardest jets end up. A shower that is
//! under way may still move them, the farther the harder it can radiate. So its outlook is the largest importance of
//! any place, each lowered by about the chance to get there.

use super::prospect::{JetPair, Prospect};
use crate::analysis::{Amounts, EventImportance};

/// The table has cells of this size in the logarithm of the mean P_T in GeV, and in Δy. The cross section changes by about a
/// half within one.
const LN_PT_WIDTH: f64 = 0.03;
const DISTANCE_WIDTH: f64 = 0.125;
/// They reach to 160 TeV, and to Δy = 10. What lies beyond counts in the last.
const PT_CELLS: usize = 400;
const DISTANCE_CELLS: usize = 80;
const CELLS: usize = PT_CELLS * DISTANCE_CELLS;
/// There is one table for each factor √2 in the hardness, from 1 down.
const TABLES: usize = 8;

/// The chance of a move counts as falling by a factor e over these distances in ln P_T and Δy, at a hardness of 1. They are
/// about half those of showers at 13 TeV: a hard shower mostly moves in several steps, and can still branch after each.
const PT_RISE: f64 = 0.03;
const PT_FALL: f64 = 0.085;
const WIDENING: f64 = 0.07;
const NARROWING: f64 = 0.125;
/// They fall to this share with the hardness, which gives about the true ones for a soft shower.
const SOFT_REACH: f64 = 0.4;
/// For jets that touch an edge. For the same reason it is nearer to the square of the chance to cross that, which is 1/4.
const CHANCE_TO_MOVE: f64 = 0.03;
/// Likewise for a third jet to overtake one that is just as hard, and the power with which that falls in the ratio of
/// their P_T, at a hardness of 1.
const CHANCE_TO_OVERTAKE: f64 = 0.1;
const OVERTAKING_POWER: f64 = 6.0;
/// Most third jets are too soft to be worth a look at the table.
const LEAST_CHANCE_TO_OVERTAKE: f64 = 1e-6;

/// Each round of the warm-up judges the bins better, so the one before counts only this much.
const MEMORY: f64 = 0.4;
/// The importance of a heavy event is capped. With its weight times this, it stays in proportion to the weight.
const LIGHTNESS: f64 = 1e-6;

/// Along both axes, in cells.
fn position_of(pair: JetPair) -> [f64; 2] {
    let within = |position: f64, cells: usize| position.clamp(0.0, cells as f64 - 0.5);
    [within(pair.mean_pt.ln() / LN_PT_WIDTH, PT_CELLS), within(pair.distance / DISTANCE_WIDTH, DISTANCE_CELLS)]
}

fn cell_of(pair: JetPair) -> usize {
    let [along_pt, along_distance] = position_of(pair);
    along_pt as usize * DISTANCE_CELLS + along_distance as usize
}

/// Each cell after its neighbour, for a walk through the table: up and down in P_T, then up and down in Δy.
fn steps(direction: usize) -> impl Iterator<Item = [usize; 2]> {
    let stride = if direction < 2 { DISTANCE_CELLS } else { 1 };
    let is_upward = direction.is_multiple_of(2);
    let lower_cells = (0..CELLS - stride).map(move |cell| if is_upward { cell } else { CELLS - stride - 1 - cell });
    let within_table = lower_cells.filter(move |lower| stride > 1 || !(lower + 1).is_multiple_of(DISTANCE_CELLS));
    within_table.map(move |lower| if is_upward { [lower, lower + stride] } else { [lower + stride, lower] })
}

/// An event of the warm-up at the end of its shower.
pub struct Ending {
    pub pair: JetPair,
    pub weight: f64,
}

/// What the rounds of the warm-up have found, by cell.
pub struct Endings {
    events: Vec<f64>,
    /// The sum of their squared importances, per unit of weight.
    squares: Vec<f64>,
}

impl Default for Endings {
    fn default() -> Self {
        Self { events: vec![0.0; CELLS], squares: vec![0.0; CELLS] }
    }
}

impl Endings {
    /// Takes the events of a round, each with its weighted entries.
    pub fn add(&mut self, importance: &EventImportance, events: impl Iterator<Item = (Ending, Amounts)>) {
        self.events.iter_mut().chain(&mut self.squares).for_each(|sum| *sum *= MEMORY);
        for (ending, mut amounts) in events.filter(|(ending, _)| ending.weight.is_normal()) {
            amounts.iter_mut().for_each(|(_, amount)| *amount *= LIGHTNESS);
            let cell = cell_of(ending.pair);
            self.events[cell] += 1.0;
            self.squares[cell] += (importance.of(amounts) / (LIGHTNESS * ending.weight)).powi(2);
        }
    }

    /// The mean of the squares. A cell without events has that of the nearest with some, on the side where it is larger.
    fn means(&self) -> Vec<f64> {
        let mean = |(square, events): (&f64, &f64)| (*events > 0.0).then(|| square / events);
        let mut means: Vec<Option<f64>> = self.squares.iter().zip(&self.events).map(mean).collect();
        for directions in [[0, 1], [2, 3]] {
            let [upward, downward] = directions.map(|direction| {
                let mut filled = means.clone();
                steps(direction).for_each(|[from, to]| filled[to] = filled[to].or(filled[from]));
                filled
            });
            means = upward.into_iter().zip(downward).map(|(up, down)| if up > down { up } else { down }).collect();
        }
        means.into_iter().map(|mean| mean.unwrap_or(0.0)).collect()
    }
}

pub struct Outlook {
    /// By cell: the squared importance of an event that ends there, per unit of weight.
    means: Vec<f64>,
    /// By hardness and cell: the largest of the means, each lowered for the way to it.
    within_reach: Vec<Vec<f64>>,
}

impl Outlook {
    pub fn new(endings: &Endings) -> Self {
        let means = endings.means();
        let table = |number: usize| spread(&means, 0.5f64.powf(0.5 * number as f64));
        Self { within_reach: (0..TABLES).map(table).collect(), means }
    }

    /// The importance that an event can expect, per unit of its present weight.
    pub fn of(&self, prospect: &Prospect) -> f64 {
        let hardness = prospect.hardness;
        let mut square = self.square_of(prospect.pair, hardness);
        for &(pair, pt_ratio) in prospect.rivals.iter().flatten() {
            let chance = CHANCE_TO_OVERTAKE * pt_ratio.powf(OVERTAKING_POWER / hardness);
            if chance > LEAST_CHANCE_TO_OVERTAKE {
                square = square.max(chance * self.square_of(pair, hardness));
            }
        }
        square.sqrt()
    }

    /// A soft shower moves its jets by far less than a cell, so it matters how near they are to the next ones.
    fn square_of(&self, pair: JetPair, hardness: f64) -> f64 {
        let number = (-2.0 * hardness.log2()).round() as usize;
        let table = &self.within_reach[number.min(TABLES - 1)];
        let [pt_fall, pt_rise, narrowing, widening] = lengths(hardness);
        let [along_pt, along_distance] = position_of(pair);
        let columns = cells_around(along_distance, DISTANCE_CELLS, [narrowing, widening]);
        let mut largest: f64 = 0.0;
        for (row, for_row) in cells_around(along_pt, PT_CELLS, [pt_fall, pt_rise]) {
            for (column, for_column) in columns {
                largest = largest.max(for_row * for_column * table[row * DISTANCE_CELLS + column]);
            }
        }
        self.means[cell_of(pair)].max(CHANCE_TO_MOVE * largest)
    }
}

/// In cells: those of a fall and a rise of P_T, and of a fall and a rise of Δy.
fn lengths(hardness: f64) -> [f64; 4] {
    let factor = SOFT_REACH + (1.0 - SOFT_REACH) * hardness;
    let of_hardest =
        [PT_FALL / LN_PT_WIDTH, PT_RISE / LN_PT_WIDTH, NARROWING / DISTANCE_WIDTH, WIDENING / DISTANCE_WIDTH];
    of_hardest.map(|length| factor * length)
}

/// Along an axis with so many `cells`: that of a `position` and its neighbours, each with the factor for the way to it.
fn cells_around(position: f64, cells: usize, [fall, rise]: [f64; 2]) -> [(usize, f64); 3] {
    let own = position as usize;
    let below = (own.saturating_sub(1), (-position.fract() / fall).exp());
    let above = ((own + 1).min(cells - 1), ((position.fract() - 1.0) / rise).exp());
    [below, (own, 1.0), above]
}

/// An importance spreads against the direction of a move: upward for a fall.
fn spread(means: &[f64], hardness: f64) -> Vec<f64> {
    let mut table = means.to_vec();
    for (direction, length) in lengths(hardness).into_iter().enumerate() {
        let factor = (-1.0 / length).exp();
        steps(direction).for_each(|[from, to]| table[to] = table[to].max(factor * table[from]));
    }
    table
}
