//! The sums of the weights in one event file. Its readers scale by the cross section that it states over the sum of its
//! weights, so that cross section must be their mean, and not the better estimate of the run.

use crate::analysis::Estimate;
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
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Totals {
    pub events: u64,
    weights: Vec<Moments>,
    /// Of the first weight, by the Les Houches process number.
    processes: BTreeMap<i32, Moments>,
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
    pub fn add(&mut self, weights: &[f64], process: i32) {
        self.events += 1;
        self.weights.resize(weights.len(), Moments::default());
        self.weights.iter_mut().zip(weights).for_each(|(moments, weight)| moments.add(*weight));
        self.processes.entry(process).or_default().add(weights[0]);
    }

    fn mean(&self, moments: &Moments) -> Estimate {
        Estimate::of_mean(self.events, moments.sum, moments.square)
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
