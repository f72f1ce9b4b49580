//! The files that other programs read: events, YODA, and the commands for Pythia. Nothing here computes physics.

mod atomic;
mod event_file;
mod events;
mod graph;
mod hepmc2;
mod hepmc3;
mod keys;
mod lhe;
mod pythia;
mod rescaling;
mod run_info;
mod stream;
mod totals;
mod writer;
mod yoda;

pub use atomic::{unfinished, write_atomically};
pub use event_file::{EventFile, Replace};
pub use events::{Encoder, EventFormat};
pub use graph::Graph;
pub use keys::{Estimator, OutputKeys};
pub use lhe::{head_of_unit_weights, of_unit_weight};
pub use pythia::{HadronizationKeys, PythiaCommands, PythiaInput, commands_path};
pub use run_info::RunInfo;
pub use totals::{FileState, Totals};
pub use writer::{Claim, Destination, EventWriter};
pub use yoda::{COPY_OF, OWN_PATH, SEEDS, to_yoda};
