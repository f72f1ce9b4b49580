//! Which events of a run a result has.

use serde::{Deserialize, Serialize};
use std::ops::Range;

/// A run of consecutive events with one seed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Part {
    pub seed: u64,
    /// I and N of `--shard`.
    pub shard: [u64; 2],
    /// The events of all N shards together.
    pub run_events: u64,
    /// The number of its first event in its run.
    pub first: u64,
    pub planned: u64,
    pub done: u64,
    /// In a merged result, the events of the Les Houches files that stand before those of its run.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub offset: u64,
    /// Whether it was stopped or killed in the middle of an event. It tells nothing once the part is done.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub dropped_event: bool,
    /// For unweighted events from a Les Houches file, where `planned` counts the events that it may read.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub quota: Option<Quota>,
}

/// A part ends once it has written the events that are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Quota {
    pub wanted: u64,
    pub written: u64,
}

impl Quota {
    pub fn left(self) -> u64 {
        self.wanted.saturating_sub(self.written)
    }
}

fn is_zero(number: &u64) -> bool {
    *number == 0
}

impl Part {
    /// The numbers, in the whole result, of the events that are done.
    pub fn events(&self) -> Range<u64> {
        self.offset + self.first..self.offset + self.first + self.done
    }
}
