//! The weights of an event, by order of colour and by variation, and the columns in which they are reported.

mod column;
mod combination;
mod order_term;
mod scheme;

pub use column::{Column, ColumnKind, Variation};
pub use combination::Combination;
pub use order_term::OrderTerm;
pub use scheme::ComparedScheme;

/// In pb. A hard state has them, the shower multiplies them, and histograms and event files take them.
#[derive(Clone, Default)]
pub struct Weights {
    /// The nominal weight, by the class of [`Orders`](crate::color::Orders). Classes that it lacks are 0: a hard state
    /// has only the first, which is LC+.
    pub by_order: Vec<f64>,
    /// For each [`Variation`] of the run, the real total over all orders.
    pub by_variation: Vec<f64>,
}

/// The place of a variation in [`Weights`]. It can be had only from the variation's name.
#[derive(Clone, Copy)]
pub struct VariationIndex(usize);

impl VariationIndex {
    /// `columns` are those of the run.
    pub fn find(columns: &[Column], name: &str) -> Option<Self> {
        columns.iter().filter(|column| column.kind.is_variation()).position(|column| column.name == name).map(Self)
    }
}

impl Weights {
    /// Those of a hard state, as yet without variations.
    pub fn hard(weight: f64) -> Self {
        Self { by_order: vec![weight], by_variation: Vec::new() }
    }

    pub fn zero(classes: usize, variations: usize) -> Self {
        Self { by_order: vec![0.0; classes], by_variation: vec![0.0; variations] }
    }

    /// Makes them those of a hard state, as yet without variations.
    pub fn set_hard(&mut self, weight: f64) {
        self.by_order.clear();
        self.by_order.push(weight);
        self.by_variation.clear();
    }

    /// The nominal weight in LC+.
    pub fn leading(&self) -> f64 {
        self.by_order[0]
    }

    /// One that has not been set is 0.
    pub fn variation(&self, VariationIndex(index): VariationIndex) -> f64 {
        self.by_variation.get(index).copied().unwrap_or(0.0)
    }

    pub fn set_variation(&mut self, VariationIndex(index): VariationIndex, weight: f64) {
        self.by_variation.resize(self.by_variation.len().max(index + 1), 0.0);
        self.by_variation[index] = weight;
    }

    /// Those of a hard state times Tr ψ, which has the `traces` by class and the real part `total`.
    pub fn showered(&self, traces: &[f64], total: f64) -> Self {
        Self {
            by_order: traces.iter().map(|trace| self.leading() * trace).collect(),
            by_variation: self.by_variation.iter().map(|weight| weight * total).collect(),
        }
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

    pub fn scale(&mut self, factor: f64) {
        self.by_order.iter_mut().chain(&mut self.by_variation).for_each(|weight| *weight *= factor);
    }

    pub fn scaled(mut self, factor: f64) -> Self {
        self.scale(factor);
        self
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
