//! The shower: U(t, t₀) of Eq. (6), in the form of Eq. (76).
//!
//! `physics` defines its mean, and `physics/reference.rs` is the whole algorithm without any trick: read that first.
//! `sampling` has the tricks. From those two, `evolve` makes the fast shower, in which an event takes two steps.
//!
//! 1. *Generation*: a [`Cascade`] draws the splittings while it evolves a small density matrix in LC+.
//! 2. *Colour reweighting*: [`Insertions`] follows those same splittings with a large density matrix, and inserts ΔH, ΔV_Re
//!    and V_iπ. It runs only if the card asks for them, and only as far as some result needs.
//!
//! A *trajectory* takes the place of both steps. Its [`Cascade`] carries one pure colour state, which has every order.

mod compared;
mod evolve;
mod keys;
mod physics;
mod sampling;
#[cfg(test)]
mod tests;

pub use evolve::{
    COUPLING_FACTORS, Cascade, GeneratedWeights, Insertions, Reweighted, Shower, Step, Traces, TrajectoryCounts,
};
pub use keys::{ColorKeys, IntervalKeys, LOW_CUTOFF, Scheme, ShowerKeys};
#[cfg(test)]
pub use physics::Strengths;
pub use physics::{FirstSplittingCorrection, OrderBounds, ShowerSettings, soft_gluon};
pub use sampling::QUIET_IMPORTANCE;
pub use sampling::SamplingSettings;
