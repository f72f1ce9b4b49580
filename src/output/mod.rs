//! The files of a run: events, `results.json` and YODA. Nothing here computes physics.

mod atomic;
mod events;
mod hepmc;
mod lhe;
mod record;
mod sink;
mod yoda;

pub use atomic::{unfinished, write_atomically};
pub use events::{Encoder, EventFormat, EventRecord, RunInfo, Stage};
pub use record::{Checkpoint, EventId, FORMAT, Part, PdfIdentity, Record, VERSION, read_versioned};
pub use sink::{Destination, Sink};
pub use yoda::{COPY_OF, SEEDS, to_yoda};
