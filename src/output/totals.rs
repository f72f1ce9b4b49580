//! The sums of the weights in one event file. Its readers scale by the cross section that it states over the sum of its
//! weights, so that cross section must be their mean, and not the better estimate of the run.

use super::run_info::RunInfo;
use crate::analysis::Estimate;
use crate::event::EventRecord;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Moments {
    sum: f64,
    square: f64,
    largest: f64,
}

impl Moments {
    fn add(&mut self, weight: f64) {
        self.sum += weight;
        self.square += weight * weight;
        self.largest = self.largest.max(weight.abs());
    }

    fn scale(&mut self, factor: f64) {
        self.sum *= factor;
        self.square *= factor * factor;
        self.largest *= factor;
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Totals {
    pub events: u64,
    weights: Vec<Moments>,
    /// Of the first weight, by the Les Houches process number.
    processes: BTreeMap<i32, Moments>,
    /// Of an unweighted file; see [`Unweighted`](crate::event::Unweighted).
    #[serde(default, skip_serializing_if = "Option::is_none")]
    correction: Option<(f64, f64)>,
}

/// What a checkpoint knows of its event file, beyond the length.
#[derive(Clone, Serialize, Deserialize)]
pub struct FileState {
    pub totals: Totals,
    /// The length of a header that is rewritten at the end, or 0.
    pub header_bytes: u64,
    pub tail_checksum: String,
}

impl Totals {
    pub fn add_event(&mut self, info: &RunInfo, event: &EventRecord) {
        self.add(&info.weights_of(event), event.hard.process);
        self.correction = event.unweighted.map(|unweighted| unweighted.correction);
    }

    pub fn add(&mut self, weights: &[f64], process: i32) {
        self.events += 1;
        self.weights.resize(weights.len(), Moments::default());
        self.weights.iter_mut().zip(weights).for_each(|(moments, weight)| moments.add(*weight));
        self.processes.entry(process).or_default().add(weights[0]);
    }

    /// For a file whose weights have all been corrected by this `factor`.
    pub fn rescale(&mut self, factor: f64) {
        self.weights.iter_mut().chain(self.processes.values_mut()).for_each(|moments| moments.scale(factor));
        self.correction = self.correction.map(|(_, error)| (1.0, error));
    }

    fn mean(&self, moments: &Moments) -> Estimate {
        let mean = Estimate::of_mean(self.events, moments.sum, moments.square);
        let Some((factor, error)) = self.correction else { return mean };
        Estimate { value: factor * mean.value, error: factor * mean.error.hypot(error * mean.value) }
    }

    /// What a process adds to the cross section, and the largest size of its weights.
    pub fn of_process(&self, process: i32) -> (Estimate, f64) {
        let moments = self.processes.get(&process).copied().unwrap_or_default();
        (self.mean(&moments), moments.largest)
    }

    /// How many weights each event has; 0 before the first.
    pub fn columns(&self) -> usize {
        self.weights.len()
    }

    /// For each weight, whether it has been 0 in every event.
    pub fn are_zero(&self) -> impl Iterator<Item = bool> {
        self.weights.iter().map(|moments| moments.largest == 0.0)
    }

    /// One for each weight.
    pub fn cross_sections(&self) -> impl Iterator<Item = Estimate> {
        self.weights.iter().map(|moments| self.mean(moments))
    }
}
