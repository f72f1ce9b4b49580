//! What the mean of a shower is. Nothing here knows how it is sampled.

mod correction;
mod order_bounds;
pub mod phase;
mod point;
#[cfg(test)]
pub mod reference;
mod settings;
mod splitting;
mod state;

pub use correction::{FirstSplittingCorrection, Verdict, withdraw};
pub use order_bounds::OrderBounds;
pub use point::{Channel, EmissionRates, SplittingPoint};
pub use settings::ShowerSettings;
#[cfg(test)]
pub use settings::Strengths;
pub use splitting::{ColorChange, Splitting};
pub use state::{OpenInterval, ShowerState};
