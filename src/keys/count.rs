//! A limit that may be lifted.

use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum CountOrAll {
    All,
    #[serde(untagged)]
    Count(u16),
}

impl CountOrAll {
    /// For a key of the kind [`ORDER`](super::ORDER). `None` is all.
    pub fn order(self) -> Option<u8> {
        match self {
            Self::Count(count) => Some(count as u8),
            Self::All => None,
        }
    }
}

impl fmt::Display for CountOrAll {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Count(count) => count.fmt(f),
            Self::All => f.write_str("all"),
        }
    }
}
