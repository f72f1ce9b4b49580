//! Results and checkpoints: their form, their directory, and how they are read again and merged.
//!
//! What an earlier release stored in another way is in the one file with its name.

mod checkpoint;
mod comparison;
mod directory;
mod documents;
mod file_weights;
mod inputs;
pub mod merge;
mod missing;
mod part;
mod reading;
mod record;
pub mod release_1_0;
mod release_1_1;
mod warnings;

pub use checkpoint::{Checkpoint, fit_to_event_file};
pub use comparison::{difference_in_noise, first_difference, note_mixed_keys, shared_events};
pub use directory::{CHECKPOINT, Directory, PLOTS, REPORT, RESULTS};
pub use inputs::Inputs;
pub use merge::{READ_AHEAD, merge};
pub use part::{Part, Quota};
pub use reading::{latest_file, read_as_stored, read_checkpoint, read_result, upgrade};
pub use record::{Lost, Record};
