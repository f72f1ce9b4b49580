//! A figure of the paper as our runs have it.

use crate::analysis::Estimate;
use crate::report::content::with_error;
use crate::report::draw::Plot;

pub struct Finding {
    pub plot: Plot,
    /// What we find. Every number in them is from the runs.
    pub sentences: Vec<String>,
}

impl Finding {
    /// Whether a bin lies outside this range by more than twice its error.
    pub fn exceeds(&self, [low, high]: [f64; 2]) -> bool {
        let mut estimates = self.plot.main.traces.iter().flat_map(|trace| &trace.bins).map(|bin| bin.estimate);
        estimates.any(|Estimate { value, error }| value + 2.0 * error < low || value - 2.0 * error > high)
    }
}

pub fn in_per_cent(estimate: Estimate) -> String {
    format!("({})%", with_error(estimate.times(100.0)).replace('-', "−"))
}
