//! The shower: U(t, t₀) of Eq. (6), in the form of Eq. (76). An event takes two passes.
//!
//! 1. [`Cascade`] draws the splittings while it evolves a small LC+ density matrix, which gives the LC+ weight.
//! 2. [`Insertions`] follows those same splittings with a large density matrix, and inserts ΔH, ΔV_Re and V_iπ. It runs
//!    only if the card asks for them, and only as far as some result needs.
//!
//! A long shower with plain weights lets generation take over the terms of the second after the last interval; see
//! [`Cascade::join`].

mod evolve;
mod keys;
mod physics;
mod sampling;
#[cfg(test)]
mod tests;

pub use evolve::{COUPLING_FACTORS, Cascade, GeneratedWeights, Insertions, Shower, Step};
pub use keys::{ColorKeys, IntervalKeys, LOW_CUTOFF, Scheme, ShowerKeys};
#[cfg(test)]
pub use physics::Strengths;
pub use physics::{FirstSplittingCorrection, ShowerSettings};
