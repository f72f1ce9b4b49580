//! The fast shower, made of `physics` and `sampling`.

mod cascade;
mod couplings;
mod exchanges;
mod history;
mod insertions;
mod shower;
mod veto;

pub use cascade::{Cascade, GeneratedWeights, Step};
pub use couplings::COUPLING_FACTORS;
pub use insertions::Insertions;
pub use shower::Shower;
