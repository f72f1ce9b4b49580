//! A figure of the paper as our runs have it.

use crate::analysis::Estimate;
use crate::report::content::with_error;
use crate::report::draw::Plot;

/// With fewer, a bin may have one event, and its error then means nothing.
pub const ENOUGH_EVENTS: u64 = 1000;

pub struct Finding {
    pub plot: Plot,
    /// What we find. Every number in them is from the runs.
    pub sentences: Vec<String>,
}

impl Finding {
    /// For runs without [`ENOUGH_EVENTS`].
    pub fn withheld(self) -> Self {
        Self { sentences: vec![format!("With fewer than {ENOUGH_EVENTS} events, nothing can be said.")], ..self }
    }

    /// It says so if its curves do not fit the paper's vertical axis.
    pub fn beside_axis(mut self, [low, high]: [f64; 2]) -> Self {
        if self.exceeds([low, high]) {
            let sentence = format!("Our curves go beyond the paper's axis, which runs from {low} to {high}.");
            self.sentences.push(sentence.replace('-', "−"));
        }
        self
    }

    /// Whether a bin lies outside this range by more than twice its error.
    fn exceeds(&self, [low, high]: [f64; 2]) -> bool {
        let mut estimates = self.plot.main.traces.iter().flat_map(|trace| &trace.bins).map(|bin| bin.estimate);
        estimates.any(|Estimate { value, error }| value + 2.0 * error < low || value - 2.0 * error > high)
    }
}

pub fn in_per_cent(estimate: Estimate) -> String {
    format!("({})%", with_error(estimate.times(100.0)).replace('-', "−"))
}
