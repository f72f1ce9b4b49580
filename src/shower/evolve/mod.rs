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
mod traces;
mod veto;

pub use cascade::{Cascade, Step};
pub use density_engine::GeneratedWeights;
pub use insertions::Insertions;
pub use shower::{COUPLING_FACTORS, Shower};
pub use traces::{Reweighted, Traces};
