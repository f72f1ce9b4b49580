//! What one event adds to each slot. An event's entries are summed before they are squared, so errors treat them as
//! correlated.

use super::layout::{Layout, Role};
use crate::weights::{Combination, Weights};

/// An amount beyond this is taken as not finite.
const LARGEST_AMOUNT: f64 = 1e40;
/// The sums hold fourth powers of weights, which must be finite as well.
const LARGEST_WEIGHT: f64 = 1e70;

/// The finished entries of some events, waiting to be added to the [`Sums`](super::Sums) in order.
#[derive(Default)]
pub struct Entries {
    /// Each entry's slot, and whether it is a numerator.
    pub(super) slots: Vec<(usize, bool)>,
    /// For each entry its columns, and for a numerator then those of its denominator.
    pub(super) values: Vec<f64>,
    pub(super) events: Vec<EventEnd>,
}

pub(super) struct EventEnd {
    pub entries: usize,
    pub born_weight: f64,
    pub shower_weight: f64,
    /// Whether it is a trial of an unweighted event that has further ones.
    pub is_retried: bool,
}

impl Entries {
    pub fn append(&mut self, mut later: Self) {
        self.slots.append(&mut later.slots);
        self.values.append(&mut later.values);
        self.events.append(&mut later.events);
    }

    /// All trials of an unweighted event count as one.
    pub fn events(&self) -> u64 {
        self.events.iter().filter(|event| !event.is_retried).count() as u64
    }

    pub fn trials(&self) -> u64 {
        self.events.len() as u64
    }

    /// Says that the next entries are of another trial of the last event.
    pub fn retry(&mut self) {
        if let Some(last) = self.events.last_mut() {
            last.is_retried = true;
        }
    }

    /// Adds an event that contributes nothing.
    pub fn push_empty(&mut self) {
        self.events.push(EventEnd { entries: 0, born_weight: 0.0, shower_weight: 0.0, is_retried: false });
    }
}

/// Working space for one event.
#[derive(Default)]
pub struct Tally {
    roles: Vec<Role>,
    /// The first slot of each histogram.
    starts: Vec<usize>,
    /// The histograms to which this event gave an entry that is not finite. They get nothing from it.
    spoiled: Vec<usize>,
    /// Those of the columns that are not variations.
    combinations: Vec<Combination>,
    /// By slot.
    amounts: Vec<Weights>,
    touched: Vec<usize>,
    is_touched: Vec<bool>,
    /// By slot; zero between calls.
    difference: Vec<f64>,
}

impl Tally {
    pub fn new(layout: &Layout, combinations: Vec<Combination>, classes: usize) -> Self {
        let slots = layout.slots();
        Self {
            roles: layout.roles(),
            starts: layout.starts(),
            spoiled: Vec::new(),
            amounts: vec![Weights::zero(classes, layout.columns.len() - combinations.len()); slots],
            combinations,
            touched: Vec::new(),
            is_touched: vec![false; slots],
            difference: vec![0.0; slots],
        }
    }

    /// Appends `after − before` to `change`, without the slots in which they agree.
    pub fn difference(&mut self, before: &[(usize, f64)], after: &[(usize, f64)], change: &mut Vec<(usize, f64)>) {
        if before == after {
            return;
        }
        after.iter().for_each(|&(slot, amount)| self.difference[slot] += amount);
        before.iter().for_each(|&(slot, amount)| self.difference[slot] -= amount);
        let taken = before.iter().chain(after).map(|&(slot, _)| (slot, std::mem::take(&mut self.difference[slot])));
        change.extend(taken.filter(|entry| entry.1 != 0.0));
    }

    /// Adds `entries` with the `showered` weights or, to the denominator of Eq. (81), with those of the `born` state.
    pub fn add(&mut self, entries: &[(usize, f64)], showered: &Weights, born: &Weights) {
        for &(slot, amount) in entries {
            if amount.is_nan() || amount.abs() > LARGEST_AMOUNT {
                self.spoil(slot);
                continue;
            }
            if !std::mem::replace(&mut self.is_touched[slot], true) {
                self.touched.push(slot);
            }
            let weights = if self.roles[slot] == Role::BornDenominator { born } else { showered };
            self.amounts[slot].add_scaled(amount, weights);
        }
    }

    /// Adds those of `entries` that go into the numerator or denominator of a ratio with showered weights.
    pub fn add_to_ratios(&mut self, entries: &[(usize, f64)], weights: &Weights) {
        for entry in entries {
            if matches!(self.roles[entry.0], Role::Numerator(_) | Role::Denominator) {
                self.add(&[*entry], weights, weights);
            }
        }
    }

    /// Makes the event one that is not finite.
    pub fn lose_event(&mut self) {
        let lost = Weights::hard(f64::NAN);
        self.add(&[(0, 1.0)], &lost, &lost);
    }

    fn histogram_of(&self, slot: usize) -> Option<usize> {
        self.starts.partition_point(|start| *start <= slot).checked_sub(1)
    }

    #[cold]
    fn spoil(&mut self, slot: usize) {
        if let Some(histogram) = self.histogram_of(slot).filter(|histogram| !self.spoiled.contains(histogram)) {
            self.spoiled.push(histogram);
        }
    }

    fn is_spoiled(&self, slot: usize) -> bool {
        !self.spoiled.is_empty() && self.histogram_of(slot).is_some_and(|histogram| self.spoiled.contains(&histogram))
    }

    /// Ends the event, and returns the histograms that it is left out of. If a weight is not finite, it adds nothing to
    /// any, and the result is `None`.
    pub fn finish(&mut self, born_weight: f64, shower_weight: f64, into: &mut Entries) -> Option<Vec<usize>> {
        let first_slot = into.slots.len();
        let first_value = into.values.len();
        for &slot in self.touched.iter().filter(|slot| !self.is_spoiled(**slot)) {
            let denominator =
                if let Role::Numerator(denominator) = self.roles[slot] { Some(denominator) } else { None };
            into.slots.push((slot, denominator.is_some()));
            for slot in [slot].into_iter().chain(denominator) {
                into.values.extend(self.amounts[slot].columns(&self.combinations));
            }
        }
        for slot in self.touched.drain(..) {
            self.is_touched[slot] = false;
            self.amounts[slot].set_zero();
        }
        let finite = into.values[first_value..]
            .iter()
            .chain([&(born_weight * shower_weight)])
            .all(|value| value.abs() < LARGEST_WEIGHT);
        if finite {
            let entries = into.slots.len() - first_slot;
            into.events.push(EventEnd { entries, born_weight, shower_weight, is_retried: false });
        } else {
            into.slots.truncate(first_slot);
            into.values.truncate(first_value);
            into.push_empty();
        }
        let spoiled = std::mem::take(&mut self.spoiled);
        finite.then_some(spoiled)
    }
}
