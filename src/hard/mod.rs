//! Hard processes: their phase space, cross sections and Born colour density matrices.
//!
//! A run takes each [`Born`] state from a [`HardSource`]. A built-in process is an [`Integrand`], which [`Sampled`] makes
//! into a source.

mod annihilation;
mod born;
mod dijet;
mod dijet_color;
mod drell_yan;
mod electroweak;
mod file;
mod integrand;
pub mod lhe;
mod physics;
mod point;
mod sampled;
mod sampler;
mod source;
#[cfg(test)]
mod tests;
mod variations;

pub use annihilation::Annihilation;
pub use born::{Born, ScaleFactors, Scales};
pub use dijet::Dijet;
pub use dijet_color::is_qcd_channel;
pub use drell_yan::DrellYan;
pub use electroweak::Z_MASS;
pub use file::FileSource;
pub use integrand::{Integrand, Reach};
pub use physics::Physics;
pub use point::{DijetPoint, PointSource};
pub use sampled::Sampled;
pub use sampler::{Draw, Sampler};
pub use source::HardSource;
pub use variations::{SCALE_FACTORS, Variations};
