//! Les Houches event files (hep-ph/0609017; LHEF 3 in arXiv:1405.1067) as the source of Born states.
//!
//! A [`Sample`] is one or more *documents* of one process, each an `<init>` with its events. `markup`, `numbers`, `head`,
//! `event` and `reader` read them; `convert`, with `masses` and `color`, makes a Born state of an event; `scan` checks a
//! document and has `normalization` give its weights their unit; `cursor` reads the good events again.

mod color;
mod convert;
mod cursor;
mod event;
mod findings;
mod head;
mod identity;
mod input;
mod markup;
mod masses;
mod normalization;
mod numbers;
mod reader;
mod sample;
mod scan;
#[cfg(test)]
mod tests;
mod treatment;
mod weights;

pub use convert::Lines;
pub use cursor::{Cursor, SampleEvent};
pub use event::{INCOMING, LheEvent, NO_HELICITY, OUTGOING, RESONANCE};
pub use head::{Attributes, Declaration};
pub use identity::Identity;
pub use input::is_stream;
pub use sample::Sample;

use serde::Deserialize;

/// The keys of `[hard]` that say how a file is to be taken.
#[derive(Clone, Default, Deserialize)]
pub struct Choices {
    color: color::ColorChoice,
    shower_scale: convert::ScaleChoice,
    cross_section: Option<f64>,
    /// The id of the weight that takes the place of XWGTUP.
    weight: Option<String>,
}

impl Choices {
    /// The weight that is showered, in the unit of the file.
    fn nominal(&self, event: &LheEvent) -> Option<f64> {
        let Some(id) = &self.weight else { return Some(event.weight) };
        event.weights.iter().find(|weight| weight.0 == *id).map(|weight| weight.1).filter(|weight| weight.is_finite())
    }
}
