//! The Les Houches event file format (hep-ph/0609017; LHEF 3 in arXiv:1405.1067): from bytes to records, and back.
//!
//! A *document* is a [`Head`] with its [`LheEvent`]s. Nothing here knows what their numbers mean; `hard::lhe` does.

mod event;
mod head;
mod input;
mod markup;
mod numbers;
mod reader;
mod writer;

pub use event::{FileScales, INCOMING, LheEvent, LheParticle, MAX_WEIGHTS, NO_HELICITY, OUTGOING, RESONANCE};
pub use head::{Declaration, EventNorm, Head, ProcessLine, setting_on, without_remark};
pub use input::{Input, is_stream};
pub use markup::pieces;
pub use reader::Reader;
pub use writer::FOOTER;
