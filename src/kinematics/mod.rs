//! Four-vectors, the partons of an event, and the momentum maps of a splitting.

mod angular;
mod beams;
mod bystanders;
mod final_map;
mod initial_map;
mod map;
mod massive;
pub mod on_shell;
mod particle;
mod partons;
#[cfg(test)]
mod tests;
mod vector;

pub use angular::AngularFactor;
pub use beams::{Beams, ELECTRON, PROTON};
pub use final_map::{FinalMap, FinalVariables, TransversePlane};
pub use initial_map::InitialMap;
pub use map::{Angles, Map};
pub use massive::{Massive, QuarkMasses};
pub use particle::Particle;
pub use partons::Partons;
pub use vector::Momentum;
