//! A value with its error, and a list of them.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    pub value: f64,
    pub error: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Series {
    pub value: Vec<f64>,
    pub error: Vec<f64>,
}

impl FromIterator<Estimate> for Series {
    fn from_iter<I: IntoIterator<Item = Estimate>>(estimates: I) -> Self {
        let (value, error) = estimates.into_iter().map(|estimate| (estimate.value, estimate.error)).unzip();
        Self { value, error }
    }
}

impl Series {
    pub fn bins(&self) -> impl Iterator<Item = Estimate> + Clone {
        self.value.iter().zip(&self.error).map(|(&value, &error)| Estimate { value, error })
    }

    /// Divided bin by bin by numbers without error. Where those vanish the bin is empty.
    pub fn over(&self, divisors: &[f64]) -> Self {
        let divide = |(bin, &by): (Estimate, &f64)| Estimate { value: bin.value / by, error: bin.error / by.abs() };
        self.bins().zip(divisors).map(|pair| if *pair.1 == 0.0 { Estimate::default() } else { divide(pair) }).collect()
    }

    /// Whether anything has entered a bin.
    pub fn is_filled(&self) -> bool {
        self.bins().any(|bin| !bin.is_empty())
    }
}

impl Estimate {
    /// From Σx and Σx². One event gives no error, so it is then put at 100%.
    pub fn of_mean(events: u64, sum: f64, square: f64) -> Self {
        let n = events.max(1) as f64;
        let variance = if n > 1.0 { (square - sum * sum / n).max(0.0) / (n * (n - 1.0)) } else { sum * sum };
        Self { value: sum / n, error: variance.sqrt() }
    }

    pub fn times(self, factor: f64) -> Self {
        Self { value: self.value * factor, error: self.error * factor.abs() }
    }

    /// A bin that nothing has entered is written as 0 ± 0.
    pub fn is_empty(self) -> bool {
        self == Self::default()
    }
}
