//! Which powers of ΔH, ΔV_Re and V_iπ a term has taken in the iteration of Eq. (27), and which it may still take.
//!
//! The limits are fixed for a run, so the bookkeeping is a table: each term carries one small index into it.

use super::limits::{INSERTIONS, Insertion, Limits, Powers};
use std::collections::HashMap;

/// Sampling favours a term by this factor for each insertion, up to [`MOST_BOOSTS`], that it may still take. Larger factors
/// starve the highest order, which has most of the noise.
const BOOST: f64 = 1.4;
const MOST_BOOSTS: usize = 4;

/// A row of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Order(pub(super) u16);

impl Order {
    /// No insertion, in the first interval.
    pub const LEADING: Self = Self(0);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Default)]
struct Position {
    interval: usize,
    /// A + B and C within this interval. One that has no limit is not counted.
    used: [u8; 2],
    /// Their sum, as far as the depth is counted.
    inserted: u8,
    powers: Powers,
}

#[derive(Clone)]
struct State {
    after: [Option<Order>; INSERTIONS.len()],
    in_next_interval: Option<Order>,
    class: usize,
    imaginary: bool,
    boost: f64,
}

#[derive(Clone)]
pub struct Orders {
    states: Vec<State>,
    /// The classes in which weights are reported. Class 0 is LC+.
    pub classes: Vec<Powers>,
    /// Whether the classes are true powers. If some operator comes to all orders, they only tell LC+ from the rest and
    /// real from imaginary.
    pub tracked: bool,
    /// Whether imaginary parts and the parts L, R and I of V_iπ are kept.
    pub detailed: bool,
    /// How far the depth is counted. It is 0 where the powers tell it.
    deepest: u8,
}

impl Orders {
    /// The most states in the table. One interval at N_Δ = 4 needs fewer than 100.
    pub const MAX_STATES: usize = 20_000;

    pub fn leading_only() -> Self {
        let state =
            State { after: INSERTIONS.map(|_| None), in_next_interval: None, class: 0, imaginary: false, boost: 1.0 };
        Self { states: vec![state], classes: vec![Powers::default()], tracked: true, detailed: false, deepest: 0 }
    }

    #[cfg(test)]
    pub fn new(intervals: &[Limits], detailed: bool) -> Option<Self> {
        Self::telling_apart(intervals, detailed, 0)
    }

    /// [`Self::classes_within`] will hold for any N_Δ up to `n_delta`. `None` if the limits allow more combinations of powers
    /// than the table holds.
    pub fn telling_apart(intervals: &[Limits], detailed: bool, n_delta: u8) -> Option<Self> {
        let tracked = intervals.iter().all(|limits| limits.bounded() == [true; 2]);
        let powers_tell = tracked && intervals.iter().filter(|limits| limits.has_insertions()).count() <= 1;
        let deepest = if powers_tell || n_delta == 0 { 0 } else { n_delta + 1 };
        let detailed = detailed && tracked;
        let transitions = Transitions { intervals, tracked, detailed, deepest };
        let mut orders = Self { states: Vec::new(), classes: Vec::new(), tracked, detailed, deepest };
        let mut positions = vec![Position::default()];
        let mut index_of = HashMap::from([(Position::default(), Order::LEADING)]);
        let mut class_of = HashMap::new();
        while let Some(&at) = positions.get(orders.states.len()) {
            if positions.len() > Self::MAX_STATES {
                return None;
            }
            let class = *class_of.entry(at.powers).or_insert_with(|| {
                orders.classes.push(at.powers);
                orders.classes.len() - 1
            });
            // A useless position is still entered, so that its class is reported (as zero), but nothing leads to it.
            let mut enter = |to: Position| {
                let order = *index_of.entry(to).or_insert_with(|| {
                    positions.push(to);
                    Order(positions.len() as u16 - 1)
                });
                transitions.is_useful(to).then_some(order)
            };
            let after = INSERTIONS.map(|insertion| transitions.after(at, insertion).and_then(&mut enter));
            let later = Position { interval: at.interval + 1, used: [0; 2], inserted: 0, ..at };
            let in_next_interval = if at.interval < intervals.len() { enter(later) } else { None };
            let imaginary = at.powers.is_imaginary();
            let boost = transitions.boost(at);
            orders.states.push(State { after, in_next_interval, class, imaginary, boost });
        }
        Some(orders)
    }

    pub fn has_insertions(&self) -> bool {
        self.classes.len() > 1
    }

    /// The real classes that a run has whose intervals allow at most `n_delta` insertions each.
    pub fn classes_within(&self, n_delta: u8) -> Vec<usize> {
        let depth = |powers: Powers| if self.deepest > 0 { powers.depth } else { powers.h + powers.v + powers.ipi };
        let is_within = |powers: Powers| !powers.is_imaginary() && depth(powers) <= n_delta;
        (0..self.classes.len()).filter(|class| is_within(self.classes[*class])).collect()
    }

    /// Re Tr ψ, from its traces by class. Classes that they lack are 0.
    #[inline]
    pub fn real_part(&self, traces: &[f64]) -> f64 {
        self.classes.iter().zip(traces).filter(|(powers, _)| !powers.is_imaginary()).map(|(_, trace)| trace).sum()
    }

    /// The class with these powers, and the nearest depth that goes with them.
    fn class_like(&self, wanted: Powers) -> Option<usize> {
        let alike = (0..self.classes.len()).filter(|at| Powers { depth: wanted.depth, ..self.classes[*at] } == wanted);
        alike.min_by_key(|at| self.classes[*at].depth.abs_diff(wanted.depth))
    }

    /// Multiplies two series of traces by class, of which `other` is real, and keeps the classes that there are. Classes
    /// that a series lacks are 0.
    pub fn multiply(&self, traces: &mut Vec<f64>, other: &[f64]) {
        let mut product = vec![0.0; if other.len() > 1 { self.classes.len() } else { traces.len() }];
        for (powers, factor) in self.classes.iter().zip(other).filter(|(powers, _)| !powers.is_imaginary()) {
            for (own, trace) in self.classes.iter().zip(traces.iter()) {
                if let Some(class) = self.class_like(self.sum_of(*own, *powers)) {
                    product[class] += trace * factor;
                }
            }
        }
        *traces = product;
    }

    fn sum_of(&self, a: Powers, b: Powers) -> Powers {
        let (ipi, h, v) = (a.ipi + b.ipi, a.h + b.h, a.v + b.v);
        let depth = a.depth + b.depth;
        if !self.tracked {
            return Powers { h: h.min(1), ipi, depth, ..Powers::default() };
        }
        let changed = if h + v == 0 { [0, 1].map(|side| a.changed[side] + b.changed[side]) } else { [0; 2] };
        Powers { ipi, h, v, changed, depth }
    }

    #[inline]
    fn state(&self, order: Order) -> &State {
        &self.states[usize::from(order.0)]
    }

    /// `None` if the insertion is not allowed, or could never add to a result.
    #[inline]
    pub(super) fn after(&self, order: Order, insertion: Insertion) -> Option<Order> {
        self.state(order).after[insertion as usize]
    }

    pub(super) fn in_next_interval(&self, order: Order) -> Option<Order> {
        self.state(order).in_next_interval
    }

    #[inline]
    pub(super) fn class(&self, order: Order) -> usize {
        self.state(order).class
    }

    /// Coefficients are stored as real numbers. This tells whether a factor i is understood.
    #[inline]
    pub(super) fn is_imaginary(&self, order: Order) -> bool {
        self.state(order).imaginary
    }

    /// How much sampling favours a term for the insertions that it may still take.
    #[inline]
    pub(super) fn boost(&self, order: Order) -> f64 {
        self.state(order).boost
    }
}

struct Transitions<'a> {
    intervals: &'a [Limits],
    tracked: bool,
    detailed: bool,
    deepest: u8,
}

impl Transitions<'_> {
    fn after(&self, mut at: Position, insertion: Insertion) -> Option<Position> {
        let limits = *self.intervals.get(at.interval)?;
        let is_phase = !matches!(insertion, Insertion::DeltaH | Insertion::DeltaV);
        at.used[usize::from(is_phase)] += u8::from(limits.bounded()[usize::from(is_phase)]);
        at.inserted = (at.inserted + 1).min(self.deepest);
        let powers = &mut at.powers;
        powers.depth = powers.depth.max(at.inserted);
        if !self.tracked {
            *powers = Powers { h: 1, ipi: powers.ipi ^ u8::from(is_phase), depth: powers.depth, ..Powers::default() };
        } else if is_phase {
            powers.ipi += 1;
            if self.detailed && powers.h + powers.v == 0 && insertion != Insertion::PhaseDiagonal {
                powers.changed[usize::from(insertion == Insertion::PhaseBra)] += 1;
            }
        } else {
            *(if insertion == Insertion::DeltaH { &mut powers.h } else { &mut powers.v }) += 1;
            powers.changed = [0; 2];
        }
        limits.allow(at.used[0], at.used[1]).then_some(at)
    }

    /// An odd power of V_iπ adds to the real weight only through a further V_iπ. And LC+ terms are only sources of
    /// insertions here, since the shower has their weight already.
    fn is_useful(&self, at: Position) -> bool {
        let later = self.intervals.get(at.interval + 1..).unwrap_or_default();
        if at.powers.is_imaginary() && !self.detailed {
            return self.after(at, Insertion::PhaseKet).is_some() || later.iter().any(|limits| limits.has_phase());
        }
        at.powers != Powers::default() || at.interval < self.intervals.len()
    }

    fn boost(&self, at: Position) -> f64 {
        let chain = |insertion| {
            let step = move |at: &Position| self.after(*at, insertion);
            std::iter::successors(step(&at), step).take(MOST_BOOSTS).count()
        };
        let later = self.intervals.iter().skip(at.interval + 1).any(|limits| limits.has_real() || limits.has_phase());
        let left = chain(Insertion::DeltaH).max(chain(Insertion::PhaseKet)).max(usize::from(later));
        BOOST.powi(left as i32)
    }
}
