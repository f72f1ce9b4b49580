//! What the mean of a shower is. Nothing here knows how it is sampled.

mod correction;
pub mod phase;
mod settings;

pub use correction::{FirstSplittingCorrection, withdraw};
#[cfg(test)]
pub use settings::Strengths;
pub use settings::{Length, ShowerSettings};
