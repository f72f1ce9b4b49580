//! Which event of a run one is, and so which random numbers it has.

use crate::hard::lhe::SampleEvent;
use crate::random::{Random, Stream};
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
}

impl EventOrigin<'_> {
    pub fn random(self, stream: Stream) -> Random {
        match self.input {
            Some(input) => Random::new(self.id.seed ^ input.salt, input.number, stream),
            None => Random::new(self.id.seed, self.id.event, stream),
        }
    }
}
