//! One event: its state while it is made, and its finished record. Nothing here knows a histogram or a card.

mod decays;
mod entry;
mod hadrons;
mod history;
mod inheritance;
mod origin;
mod record;
mod recorder;
mod state;
mod unfolding;

pub use decays::DecayShower;
pub use entry::Entry;
pub use hadrons::Hadrons;
pub use history::{History, Line, Vertex};
pub use origin::{EventId, EventOrigin};
pub use record::{EventRecord, HardInfo, PdfPoint, Stage, Unweighted};
pub use recorder::Recorder;
pub use state::{Decayed, EventState};
