//! The fast shower, made of `physics` and `sampling`.

mod cascade;
mod couplings;
mod density_engine;
mod engine;
mod exchanges;
mod handover;
mod history;
mod insertions;
mod progress;
mod shower;
mod splitter;
mod traces;
mod trajectory;
mod veto;

pub use cascade::Cascade;
pub use engine::GeneratedWeights;
pub use insertions::Insertions;
pub use shower::{COUPLING_FACTORS, Shower};
pub use splitter::Step;
pub use traces::{Reweighted, Traces};
pub use trajectory::TrajectoryCounts;
