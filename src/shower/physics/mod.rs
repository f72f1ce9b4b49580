//! What the mean of a shower is. Nothing here knows how it is sampled.

mod correction;
pub mod phase;
mod point;
mod settings;
mod splitting;

pub use correction::{FirstSplittingCorrection, withdraw};
pub use point::{Channel, EmissionRates, SplittingPoint};
#[cfg(test)]
pub use settings::Strengths;
pub use settings::{Length, ShowerSettings};
pub use splitting::{ColorChange, Splitting};
