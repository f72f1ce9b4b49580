//! Analyses of Rivet 4, run on the events as they are made, and Rivet's reference data for the report.

mod analyses;
mod labels;
mod package;
mod protocol;
mod reference;
mod results;
mod tex;

pub use analyses::Rivet;
pub use reference::Reference;
pub use results::{Piece, RIVET_FILE, RivetResults};
