//! A run from end to end: setting up, generating events on many threads, checkpoints, results and merging.

mod columns;
mod coverage;
mod densities;
mod directory;
mod driver;
mod event_record;
mod generator;
mod job;
mod merge;
mod pilot;
mod progress;
mod reference_tables;
mod setup;
pub mod stored;
#[cfg(test)]
mod tests;

pub use directory::{CHECKPOINT, Directory, RESULTS};
pub use generator::{Block, Source};
pub use job::{Job, Options, Shard};
pub use merge::merge;
