//! Four-vectors, the partons of an event, and the momentum maps of a splitting.

mod angular;
mod beams;
mod bystanders;
mod directions;
mod final_map;
mod initial_map;
mod map;
mod massive;
mod mean_angle;
pub mod on_shell;
mod particle;
mod partons;
#[cfg(test)]
mod tests;
mod vector;

pub use angular::AngularFactor;
pub use beams::{Beams, ELECTRON, PROTON};
pub use directions::{Directions, Polarizations};
pub use final_map::{FinalMap, FinalVariables, TransversePlane};
pub use initial_map::InitialMap;
pub use map::{Angles, Map};
pub use massive::{Massive, QuarkMasses};
pub use mean_angle::MeanAngularFactor;
pub use particle::Particle;
pub use partons::Partons;
pub use vector::Momentum;
