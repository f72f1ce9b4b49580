//! Les Houches events as the source of Born states. `lhef` has read them.
//!
//! A [`Sample`] is one or more documents of one process, and is read twice.
//!
//! | step | files |
//! |---|---|
//! | check each document, and give its weights their unit | `scan`, `normalization` |
//! | find what is not as it seems | `ancestry`, `beams`, `conservation`, `matching`, `meaning`, `order` |
//! | read the good events again | `cursor` |
//! | make a Born state of each | `convert`, with `stages`, `masses`, `scales` and `bystanders` |
//! | choose its colour state | `color`, with `flow` and `boson`; `mediator`, `couplings` and `verdicts` tell whether it is QCD |

mod ancestry;
mod beams;
mod boson;
mod bystanders;
mod choices;
mod color;
mod conservation;
mod contents;
mod convert;
mod couplings;
mod cursor;
mod findings;
mod flow;
mod identity;
mod masses;
mod matching;
mod meaning;
mod mediator;
mod normalization;
mod order;
mod particles;
mod release_1_0;
mod sample;
mod scales;
mod scan;
mod stages;
#[cfg(test)]
mod tests;
mod treatment;
mod verdicts;
mod weights;

pub use choices::Choices;
pub use cursor::Cursor;
pub use identity::Identity;
pub use meaning::{Label, Match, matches};
pub use sample::{Sample, SampleEvent};
