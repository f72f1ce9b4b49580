//! A run from end to end: setting up, generating events on many threads, checkpoints, results and merging.

mod batch;
mod block;
mod chain;
mod correction;
mod coverage;
mod decays;
mod densities;
mod directory;
mod documents;
mod driver;
mod estimators;
mod event_record;
mod file_weights;
mod fixed_order;
mod generator;
mod hadronization;
mod inheritance;
mod inputs;
mod job;
mod les_houches;
pub mod merge;
mod nlo_setup;
mod progress;
mod reference_tables;
mod releases;
mod run_info;
mod schedule;
mod second_pass;
mod setup;
mod start;
pub mod stored;
#[cfg(test)]
mod tests;
mod unfolding;
mod warm_up;
mod worker;

pub use block::Block;
pub use directory::{CHECKPOINT, Directory, RESULTS};
pub use generator::{EventOrigin, Generator, Request};
pub use inputs::Inputs;
pub use job::{Job, Shard};
pub use merge::merge;
pub use start::{Options, stopped_before_start};
