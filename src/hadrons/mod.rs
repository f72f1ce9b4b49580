//! From showered partons to hadrons, by Pythia 8.
//!
//! Pythia gets the same Les Houches events and the same settings as from a file. Each event has a seed of its own, so it
//! does not matter which process makes it, or what that has made before.

mod counts;
mod dressing;
mod protocol;
mod pythia;

pub use counts::{Hadronization, Handover};
pub use pythia::{Pythia, PythiaSetup};
