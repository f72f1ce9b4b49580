//! A run from end to end: setting up, generating events on many threads, checkpoints, results and merging.

mod batch;
mod directory;
mod documents;
mod driver;
mod file_weights;
mod hadronization;
mod inputs;
mod job;
pub mod merge;
mod progress;
mod releases;
mod schedule;
mod start;
pub mod stored;

pub use directory::{CHECKPOINT, Directory, RESULTS};
pub use inputs::Inputs;
pub use job::{Job, Shard};
pub use merge::merge;
pub use start::{Options, stopped_before_start};
