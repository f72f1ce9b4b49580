//! Whether the events of a document are in random order. If they are not, no part of it stands for the whole.

use crate::hard::state::Born;
use crate::lhef::{INCOMING, LheEvent, LheParticle, OUTGOING, RESONANCE};
use crate::random::mix;

/// What the events may be ordered by.
const QUANTITIES: [&str; 9] = [
    "process numbers",
    "incoming particles",
    "outgoing particles",
    "weights",
    "weights",
    "scales",
    "masses",
    "transverse momenta",
    "rapidities",
];
type Values = [f64; QUANTITIES.len()];

/// The running sums are kept at no more than so many places.
const MOST_MARKS: usize = 256;
/// In random order, the running sum of N values strays from a straight line by more than λ √N standard deviations with
/// the probability 2 exp(−2λ²) (Kolmogorov). That is 10⁻⁴ for this λ.
const LARGEST_STRAY: f64 = 2.2;
/// Two rare events that happen to be neighbours give this correlation, however long the file is.
const CHANCE_CORRELATION: f64 = 0.5;
/// A quantity with a smaller standard deviation is constant for any purpose.
const LEAST_SPREAD: f64 = 1e-3;

#[derive(Default)]
pub struct Order {
    events: u64,
    /// The first weight that is not 0, as the unit of the others.
    unit: Option<f64>,
    /// The values are counted from those of the first event, so that a constant one is exactly 0.
    first: Values,
    last: Values,
    sums: Values,
    squares: Values,
    /// Of the differences between neighbours.
    step_squares: Values,
    /// Numbers of events, evenly spaced, with `sums` as they were there.
    marks: Vec<(u64, Values)>,
}

/// A number between 0 and 1 that stands for a set of codes.
fn label(codes: impl Iterator<Item = i32>) -> f64 {
    codes.map(|code| mix(code as u64)).fold(0, u64::wrapping_add) as f64 / u64::MAX as f64
}

/// In the order of [`QUANTITIES`]. The logarithm of the weight shows what a few large weights would hide.
fn values_of(event: &LheEvent, born: &Born, weight: f64) -> Values {
    let particles = |status| event.with_status(status).map(|line| &event.particles[line]);
    let total = born.partons.total;
    let pt_sum: f64 = particles(OUTGOING).map(|particle| particle.momentum().pt()).sum();
    // Which beam gives which particle matters to an asymmetry.
    let with_beam = |particle: &LheParticle| particle.pdg.wrapping_mul(2) + i32::from(particle.momentum().z < 0.0);
    let values = [
        label([event.process].into_iter()),
        label(particles(INCOMING).map(with_beam)),
        label(particles(OUTGOING).chain(particles(RESONANCE)).map(|particle| particle.pdg)),
        weight,
        weight.abs().ln(),
        born.scales.kt_max.ln(),
        total.mass().ln(),
        pt_sum.ln_1p(),
        total.rapidity(),
    ];
    values.map(|value| if value.is_finite() { value } else { 0.0 })
}

impl Order {
    pub fn add(&mut self, event: &LheEvent, born: &Born, weight: f64) {
        self.unit = self.unit.or(Some(weight.abs()).filter(|size| *size > 0.0));
        let values = values_of(event, born, weight / self.unit.unwrap_or(1.0));
        if self.events == 0 {
            self.first = values;
        }
        self.events += 1;
        for (index, value) in values.into_iter().enumerate() {
            let value = value - self.first[index];
            self.sums[index] += value;
            self.squares[index] += value * value;
            self.step_squares[index] += (value - self.last[index]).powi(2);
            self.last[index] = value;
        }
        self.mark();
    }

    fn mark(&mut self) {
        let spacing = self.marks.first().map_or(1, |mark| mark.0);
        if self.events.is_multiple_of(spacing) {
            self.marks.push((self.events, self.sums));
        }
        if self.marks.len() == MOST_MARKS {
            self.marks.retain(|mark| mark.0.is_multiple_of(2 * spacing));
        }
    }

    /// The first quantity that is not in random order.
    pub fn ordered_by(&self) -> Option<&'static str> {
        (0..QUANTITIES.len()).find(|index| self.is_ordered(*index)).map(|index| QUANTITIES[index])
    }

    /// A drift over the file shows in the running sum. Many short stretches of like events show only in how much
    /// neighbours resemble each other.
    fn is_ordered(&self, index: usize) -> bool {
        let events = self.events as f64;
        let mean = self.sums[index] / events;
        let variance = self.squares[index] / events - mean * mean;
        let strays = self.marks.iter().map(|(count, sums)| (sums[index] - *count as f64 * mean).abs());
        let drifts = strays.fold(0.0, f64::max) > LARGEST_STRAY * (events * variance).sqrt();
        // The last event counts as a neighbour of the first.
        let step_square = (self.step_squares[index] + self.last[index].powi(2)) / events;
        let correlation = 1.0 - step_square / (2.0 * variance);
        let has_stretches = correlation > CHANCE_CORRELATION + 3.0 / events.sqrt();
        variance > LEAST_SPREAD.powi(2) && (drifts || has_stretches)
    }
}
