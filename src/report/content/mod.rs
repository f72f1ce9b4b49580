//! What a report and the closing table show of a run.

mod figure;
pub mod figures;
mod hadrons;
mod histograms;
mod lines;
mod means;
mod numbers;
mod orders;
mod quantities;
mod rivet;
mod schemes;
mod setting;
mod shown;
mod significance;
mod symbols;
mod terminal;
mod truncation;

pub use figure::{Figure, Group, Listing, trace};
pub use numbers::with_error;
pub use orders::figures;
pub use shown::{Measured, Shown};
pub use significance::resolved;
pub use symbols::explain;
pub use terminal::closing_table;
