//! Which event of a run one is, and so which random numbers it has.

use crate::hard::lhe::SampleEvent;
use crate::random::{Random, Stream, mix};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct EventId {
    pub seed: u64,
    pub event: u64,
}

/// All that sets one event apart from the others of its run.
#[derive(Clone, Copy)]
pub struct EventOrigin<'a> {
    pub id: EventId,
    pub input: Option<&'a SampleEvent>,
    /// An unweighted event has as many trials as it takes. They count from 0.
    pub trial: u64,
}

impl<'a> EventOrigin<'a> {
    pub fn new(id: EventId, input: Option<&'a SampleEvent>) -> Self {
        Self { id, input, trial: 0 }
    }

    pub fn random(self, stream: Stream) -> Random {
        let seed = self.id.seed ^ mix(self.trial) ^ mix(0);
        match self.input {
            Some(input) => Random::new(seed ^ input.salt, input.number, stream),
            None => Random::new(seed, self.id.event, stream),
        }
    }
}
