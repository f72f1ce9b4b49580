//! What the mean of a shower is. Nothing here knows how it is sampled.

mod correction;
mod order_bounds;
pub mod phase;
mod point;
#[cfg(test)]
pub mod reference;
mod settings;
pub mod soft_gluon;
mod splitting;
mod state;

pub use correction::{FirstSplittingCorrection, Verdict, withdraw};
pub use order_bounds::OrderBounds;
pub use point::{Channel, EmissionRates, SplittingPoint};
#[cfg(test)]
pub use settings::Strengths;
pub use settings::{ShowerSettings, TrajectorySettings};
pub use splitting::{ColorChange, Splitting};
pub use state::{OpenInterval, ShowerState};
