//! The share of the trials that are written. It is taken from their chances, which have less noise than their fates.

use crate::analysis::Estimate;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Moments {
    pub count: u64,
    sum: f64,
    square: f64,
}

impl Moments {
    pub fn add(&mut self, value: f64) {
        self.merge(&Self { count: 1, sum: value, square: value * value });
    }

    pub fn merge(&mut self, other: &Self) {
        self.count = self.count.saturating_add(other.count);
        self.sum += other.sum;
        self.square += other.square;
    }

    pub fn mean(&self) -> Estimate {
        Estimate::of_mean(self.count, self.sum, self.square)
    }

    /// (Σx)²/(N Σx²)
    pub fn effective_share(&self) -> f64 {
        if self.square > 0.0 { self.sum * self.sum / (self.count as f64 * self.square) } else { 0.0 }
    }
}

impl FromIterator<f64> for Moments {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        let mut moments = Self::default();
        values.into_iter().for_each(|value| moments.add(value));
        moments
    }
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Trials {
    /// Of all trials: the chance to be showered.
    pub born_chances: Moments,
    /// Of those that were: the chance to be written.
    pub chances: Moments,
}

impl Trials {
    pub fn merge(&mut self, other: &Self) {
        self.born_chances.merge(&other.born_chances);
        self.chances.merge(&other.chances);
    }

    /// The share that is written, and its relative error. A few trials may all happen to have one chance, so that error
    /// is at least one over their number.
    pub(super) fn efficiency(&self) -> (f64, f64) {
        let [born, showered] = [self.born_chances, self.chances].map(|chances| chances.mean());
        let error = f64::hypot(born.error / born.value, showered.error / showered.value);
        (born.value * showered.value, error.max(1.0 / self.chances.count as f64))
    }
}
