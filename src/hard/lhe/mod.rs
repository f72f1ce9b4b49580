//! Les Houches event files (hep-ph/0609017; LHEF 3 in arXiv:1405.1067) as the source of Born states.
//!
//! A [`Sample`] is one or more *documents* of one process, each an `<init>` with its events. `markup`, `numbers`, `head`,
//! `event` and `reader` read them; `convert`, with `stages`, `masses`, `color`, `scales` and `bystanders`, makes a Born state;
//! `scan` checks a document and has `normalization` give its weights their unit; `cursor` reads the good events again.
//! `ancestry`, `beams`, `conservation`, `matching`, `meaning` and `order` find what is not as it seems.

mod ancestry;
mod beams;
mod bystanders;
mod choices;
mod color;
mod conservation;
mod contents;
mod convert;
mod cursor;
mod event;
mod findings;
mod head;
mod identity;
mod input;
mod markup;
mod masses;
mod matching;
mod meaning;
mod normalization;
mod numbers;
mod order;
mod reader;
mod sample;
mod scales;
mod scan;
mod stages;
#[cfg(test)]
mod tests;
mod treatment;
mod weights;

pub use choices::Choices;
pub use cursor::Cursor;
pub use event::{INCOMING, LheEvent, NO_HELICITY, OUTGOING, RESONANCE};
pub use head::{Attributes, Declaration};
pub use identity::Identity;
pub use input::is_stream;
pub use meaning::{Label, Match, matches};
pub use sample::{Sample, SampleEvent};
