//! Hard processes: their phase space, cross sections and Born colour density matrices.
//!
//! A run takes each [`Born`] state from a [`HardSource`]. A built-in process is an `Integrand`, which `sampled` makes
//! into a source. Each process has its keys in its own file, and one line in `keys`.

mod adaptation;
pub mod amplitudes;
mod annihilation;
mod born;
mod cells;
mod contents;
mod decay;
mod dijet;
mod dijet_color;
mod drell_yan;
mod electroweak;
mod file;
mod integrand;
mod keys;
pub mod lhe;
mod physics;
mod point;
mod process;
mod routes;
mod sampled;
mod sampler;
mod source;
mod subprocess;
#[cfg(test)]
mod tests;
mod top_pair;
mod trijet_color;
mod variations;

pub use born::{Born, Lines, Scales};
pub use contents::{Contents, Intake, Species, is_charged_lepton, is_lepton};
pub use decay::Decay;
pub use integrand::{ROUTE_STEPS, Reach};
pub use keys::{BeamKeys, Hadrons, HardKeys, Order, ProcessKeys, ProcessName, UncertaintyKeys};
pub use physics::Physics;
pub use point::PointKeys;
pub use process::{BornFactor, Character, Subject};
pub use routes::ByRoute;
pub use sampler::{Draw, Sampler};
pub use source::HardSource;
pub use variations::{SCALE_FACTORS, Setup, Variations};
#[cfg(test)]
pub use {annihilation::Annihilation, born::ScaleFactors, integrand::Integrand, point::DijetPoint, top_pair::TopPair};
