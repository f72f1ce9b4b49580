//! What a report and the closing table show of a run.

mod figure;
pub mod figures;
mod hadrons;
mod histograms;
mod lines;
mod means;
mod orders;
mod quantities;
mod rivet;
mod setting;
mod shown;
mod significance;
mod symbols;
mod terminal;
mod truncation;

pub use figure::{Figure, Group, Listing};
pub use orders::figures;
pub use shown::{Measured, Shown};
pub use terminal::{closing_table, with_error};
