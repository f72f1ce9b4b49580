//! Where in phase space the Born states of a built-in process are drawn. Nothing here changes a mean.

mod adaptation;
mod grid;
mod integrand;
mod migration;
mod sampler;

pub use integrand::{Axis, Integrand, Migration};
pub use sampler::{Draw, Sampler};
