//! The raw sums of a run. They simply add, which is what makes runs mergeable.

use super::booking::Normalization;
use super::layout::Layout;
use super::tally::Entries;
use serde::{Deserialize, Serialize};

/// The bins of the distribution of shower weights: the first edge, the width and the number. The outer bins also take
/// whatever lies beyond.
pub const WEIGHT_EDGES: (f64, f64, usize) = (-5.125, 0.25, 49);

/// So many groups give the error of a difference to 9%.
pub(super) const GROUPS: usize = 64;
/// Beyond so many slots, groups would make a result too large, and there are none.
const MOST_GROUPED_SLOTS: usize = 20_000;

/// What the error of a difference between the total and a scheme needs. With n for a slot and d for its denominator, if it
/// has one, they are Σ n n′, Σ n d′ and Σ d n′, where the prime marks the scheme.
pub(super) const PRODUCTS: usize = 3;

/// The events and the totals by the event's number modulo [`GROUPS`]; see `jackknife`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Groups {
    pub events: Vec<u64>,
    /// By slot and then group.
    pub sum: Vec<f64>,
    /// The same for [`Layout::leading_column`]. It is empty if there is none, or if some events are from before it was kept.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub leading: Vec<f64>,
}

impl Groups {
    fn new(layout: &Layout) -> Self {
        let sum = vec![0.0; layout.slots() * GROUPS];
        let leading = if layout.leading_column().is_some() { sum.clone() } else { Vec::new() };
        Self { events: vec![0; GROUPS], sum, leading }
    }

    fn fit(&self, layout: &Layout) -> bool {
        let sizes = [self.events.len(), self.sum.len()];
        sizes == [GROUPS, layout.slots() * GROUPS] && [0, self.sum.len()].contains(&self.leading.len())
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sums {
    /// With unweighting, the trials.
    pub events: u64,
    /// Σw and Σw², by slot and then column.
    pub(super) sum: Vec<f64>,
    pub(super) square: Vec<f64>,
    /// Σ numerator × denominator, laid out like `sum`; empty if there is no ratio.
    pub(super) cross: Vec<f64>,
    /// By slot and then scheme of `color.compare`, so many sums as [`PRODUCTS`] has.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) products: Vec<f64>,
    /// Σw⁴ of the total, by slot. It shows when a few events make up the variance.
    pub(super) fourth: Vec<f64>,
    /// Events by their weight over the Born weight, if they have one.
    pub weight_counts: Vec<u64>,
    /// Σw and Σw² of the event weights.
    pub(super) weight_moments: [f64; 2],
    /// The events with a negative weight, before the shower and after it. Older results lack them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    negative_events: Option<[u64; 2]>,
    /// Older results lack them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) groups: Option<Groups>,
}

/// The shares of the events that have a negative weight.
#[derive(Clone, Copy, Serialize)]
pub struct NegativeShares {
    /// Before the shower.
    pub hard: f64,
    pub showered: f64,
}

impl Sums {
    pub fn new(layout: &Layout) -> Self {
        let zeros = vec![0.0; layout.slots() * layout.columns.len()];
        Self {
            events: 0,
            sum: zeros.clone(),
            square: zeros.clone(),
            cross: if layout.has_ratios() { zeros } else { Vec::new() },
            products: vec![0.0; layout.slots() * layout.schemes().len() * PRODUCTS],
            fourth: vec![0.0; layout.slots()],
            weight_counts: vec![0; WEIGHT_EDGES.2],
            weight_moments: [0.0; 2],
            negative_events: Some([0; 2]),
            groups: (layout.slots() <= MOST_GROUPED_SLOTS).then(|| Groups::new(layout)),
        }
    }

    /// Whether stored sums have the sizes that their layout calls for.
    pub fn fit(&self, layout: &Layout) -> bool {
        let size = layout.slots() * layout.columns.len();
        let sizes = [self.sum.len(), self.square.len(), self.cross.len(), self.fourth.len(), self.weight_counts.len()];
        self.groups.as_ref().is_none_or(|groups| groups.fit(layout))
            && self.negative_events.is_none_or(|counts| counts.iter().all(|count| *count <= self.events))
            && self.products.len() == layout.slots() * layout.schemes().len() * PRODUCTS
            && sizes == [size, size, if layout.has_ratios() { size } else { 0 }, layout.slots(), WEIGHT_EDGES.2]
    }

    /// Adds events one by one, so that the sums do not depend on how events were batched. `first` is the number of the
    /// first.
    pub fn add_events(&mut self, layout: &Layout, entries: &Entries, first: u64) {
        let columns = layout.columns.len();
        let leading_column = layout.leading_column();
        let schemes = layout.schemes();
        let mut slots = entries.slots.iter();
        let mut rows = entries.values.chunks(columns);
        let mut number = first;
        for event in &entries.events {
            let group = (number % GROUPS as u64) as usize;
            number += u64::from(!event.is_retried);
            for &(slot, is_numerator) in slots.by_ref().take(event.entries) {
                let row = rows.next().unwrap_or_default();
                let at = slot * columns;
                for ((sum, square), value) in self.sum[at..].iter_mut().zip(&mut self.square[at..]).zip(row) {
                    *sum += value;
                    *square += value * value;
                }
                self.fourth[slot] += row[0].powi(4);
                if let Some(groups) = &mut self.groups {
                    groups.sum[slot * GROUPS + group] += row[0];
                    if let Some((sum, column)) = groups.leading.get_mut(slot * GROUPS + group).zip(leading_column) {
                        *sum += row[column];
                    }
                }
                let denominator = is_numerator.then(|| rows.next()).flatten();
                let products = self.products[slot * schemes.len() * PRODUCTS..].chunks_mut(PRODUCTS);
                for (&(_, column), products) in schemes.iter().zip(products) {
                    products[0] += row[0] * row[column];
                    if let Some(denominator) = denominator {
                        products[1] += row[0] * denominator[column];
                        products[2] += denominator[0] * row[column];
                    }
                }
                if let Some(denominator) = denominator {
                    (0..columns).for_each(|c| self.cross[at + c] += row[c] * denominator[layout.denominator_column(c)]);
                }
            }
            let weight = event.born_weight * event.shower_weight;
            self.weight_moments = [self.weight_moments[0] + weight, self.weight_moments[1] + weight * weight];
            let bin = ((event.shower_weight - WEIGHT_EDGES.0) / WEIGHT_EDGES.1) as usize;
            self.weight_counts[bin.min(WEIGHT_EDGES.2 - 1)] += u64::from(event.born_weight != 0.0);
            if let Some([hard, showered]) = &mut self.negative_events {
                *hard += u64::from(event.born_weight < 0.0);
                *showered += u64::from(weight < 0.0);
            }
            self.events += 1;
            if let Some(groups) = &mut self.groups {
                groups.events[group] += 1;
            }
        }
    }

    /// Events fill one denominator for all bins of a shape, and stored sums have it once for each bin. This makes the
    /// copies.
    pub fn repeat_shared_denominators(&mut self, layout: &Layout) {
        let slots = layout.slots();
        let mut lists = vec![&mut self.sum, &mut self.square, &mut self.fourth, &mut self.products];
        lists.extend(self.groups.iter_mut().flat_map(|groups| [&mut groups.sum, &mut groups.leading]));
        let histograms = layout.histograms.iter().zip(layout.starts());
        for (booking, start) in histograms.filter(|(booking, _)| booking.normalization == Normalization::Shape) {
            let shared = start + booking.denominator(0);
            for list in &mut lists {
                let width = list.len() / slots;
                for copy in shared + 1..start + booking.slots() {
                    list.copy_within(shared * width..(shared + 1) * width, copy * width);
                }
            }
        }
    }

    /// `layout` is the one that they have had so far.
    pub fn keep_columns(&mut self, layout: &Layout, kept: &[usize]) {
        for list in [&mut self.sum, &mut self.square, &mut self.cross] {
            let rows = list.chunks(layout.columns.len());
            *list = rows.flat_map(|row| kept.iter().map(|column| row[*column])).collect();
        }
    }

    /// Needs sums of the same layout.
    pub fn merge(&mut self, other: &Self) {
        let add = |into: &mut [f64], from: &[f64]| into.iter_mut().zip(from).for_each(|(sum, value)| *sum += value);
        add(&mut self.sum, &other.sum);
        add(&mut self.square, &other.square);
        add(&mut self.cross, &other.cross);
        add(&mut self.products, &other.products);
        add(&mut self.fourth, &other.fourth);
        add(&mut self.weight_moments, &other.weight_moments);
        let count = |into: &mut [u64], from: &[u64]| into.iter_mut().zip(from).for_each(|(sum, value)| *sum += value);
        count(&mut self.weight_counts, &other.weight_counts);
        match (&mut self.negative_events, &other.negative_events) {
            (Some(ours), Some(theirs)) => count(ours, theirs),
            _ => self.negative_events = None,
        }
        self.events += other.events;
        match (&mut self.groups, &other.groups) {
            (Some(ours), Some(theirs)) => {
                add(&mut ours.sum, &theirs.sum);
                ours.leading.truncate(theirs.leading.len());
                add(&mut ours.leading, &theirs.leading);
                count(&mut ours.events, &theirs.events);
            }
            _ => self.groups = None,
        }
    }

    /// `None` if they were not counted.
    pub fn negative_shares(&self) -> Option<NegativeShares> {
        let [hard, showered] = self.negative_events?.map(|count| count as f64 / self.events.max(1) as f64);
        Some(NegativeShares { hard, showered })
    }

    /// (Σw)²/Σw² over the event weights.
    pub fn effective_events(&self) -> f64 {
        if self.weight_moments[1] > 0.0 { self.weight_moments[0].powi(2) / self.weight_moments[1] } else { 0.0 }
    }
}
