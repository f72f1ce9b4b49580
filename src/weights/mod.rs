//! The weights of an event, by order of colour and by variation, and the columns in which they are reported.

mod column;
mod combination;
mod order_term;

pub use column::{Column, ColumnKind, Variation};
pub use combination::Combination;
pub use order_term::OrderTerm;

/// In pb. A hard state has them, the shower multiplies them, and histograms and event files take them.
#[derive(Clone, Default)]
pub struct Weights {
    /// The nominal weight, by the class of [`Orders`](crate::color::Orders). Classes that it lacks are 0: a hard state
    /// has only the first, which is LC+.
    pub by_order: Vec<f64>,
    /// For each [`Variation`] of the run, the real total over all orders.
    pub by_variation: Vec<f64>,
}

impl Weights {
    pub fn zero(classes: usize, variations: usize) -> Self {
        Self { by_order: vec![0.0; classes], by_variation: vec![0.0; variations] }
    }

    /// Makes them those of a hard state, as yet without variations.
    pub fn set_hard(&mut self, weight: f64) {
        self.by_order.clear();
        self.by_order.push(weight);
        self.by_variation.clear();
    }

    /// Makes the nominal weight that of the variation at this position, and all others 0.
    pub fn move_to_variation(&mut self, position: usize) {
        let weight = self.leading();
        self.set_hard(0.0);
        self.by_variation.resize(position, 0.0);
        self.by_variation.push(weight);
    }

    /// The nominal weight in LC+.
    pub fn leading(&self) -> f64 {
        self.by_order[0]
    }

    /// The size of a hard state's weight, also after [`Self::move_to_variation`].
    pub fn size(&self) -> f64 {
        let weight = if self.leading() == 0.0 { self.by_variation.last().copied() } else { Some(self.leading()) };
        weight.unwrap_or_default().abs()
    }

    /// Makes them those of the `hard` state times Tr ψ, which has the `traces` by class and the real part `total`.
    pub fn set_showered(&mut self, hard: &Self, traces: &[f64], total: f64) {
        self.by_order.clear();
        self.by_order.extend(traces.iter().map(|trace| hard.leading() * trace));
        self.by_variation.clear();
        self.by_variation.extend(hard.by_variation.iter().map(|weight| weight * total));
    }

    /// For the last variations, which have `totals` of their own in place of the nominal Re Tr ψ.
    pub fn set_last_variations(&mut self, hard: &Self, totals: &[f64]) {
        let first = self.by_variation.len() - totals.len();
        for (position, total) in (first..).zip(totals) {
            self.by_variation[position] = hard.by_variation[position] * total;
        }
    }

    pub fn replace_last_variations(&mut self, weights: &[f64]) {
        let first = self.by_variation.len() - weights.len();
        self.by_variation[first..].copy_from_slice(weights);
    }

    /// `other` must not have more classes or variations.
    #[inline]
    pub fn add_scaled(&mut self, factor: f64, other: &Self) {
        let add = |sums: &mut [f64], weights: &[f64]| {
            sums.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += factor * weight)
        };
        add(&mut self.by_order, &other.by_order);
        add(&mut self.by_variation, &other.by_variation);
    }

    pub fn set_zero(&mut self) {
        self.by_order.fill(0.0);
        self.by_variation.fill(0.0);
    }

    /// The value of each of the `combinations`, and then of each variation.
    pub fn columns(&self, combinations: &[Combination]) -> impl Iterator<Item = f64> {
        let orders = combinations.iter().map(|combination| combination.of(&self.by_order));
        orders.chain(self.by_variation.iter().copied())
    }
}
