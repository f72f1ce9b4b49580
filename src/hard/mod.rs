//! Hard processes: their phase space, cross sections and Born colour density matrices.
//!
//! A run takes each [`Born`] state from a [`HardSource`]. A built-in process is an `Integrand`, which `processes::sampled`
//! makes into a source. Each process has its keys in its own file, and one line in `keys`.

mod keys;
pub mod lhe;
mod matrix;
mod processes;
mod sampling;
mod source;
mod state;
#[cfg(test)]
mod tests;

pub use keys::{BeamKeys, HardKeys, Order, ProcessKeys, ProcessName, UncertaintyKeys};
#[cfg(feature = "internals")]
pub use matrix::LeptonPair;
pub use matrix::{
    Amplitudes, BornDipoles, Boson, ColorLevel, Invariants, MOST_BORN_PARTONS, MOST_PARTONS, Tree, born_color_of,
};
#[cfg(test)]
pub use processes::{Annihilation, DijetPoint, TopPair};
pub use processes::{BornFactor, Character, PointKeys, Subject};
#[cfg(test)]
pub use sampling::Integrand;
pub use sampling::{Draw, Sampler};
pub use source::HardSource;
#[cfg(test)]
pub use state::ScaleFactors;
pub use state::{
    Born, ByMigration, Contents, Decay, Hadrons, Intake, Lines, MIGRATION_STEPS, Physics, Reach, SCALE_FACTORS, Scales,
    Setup, Species, Variations, is_charged_lepton, is_lepton,
};
