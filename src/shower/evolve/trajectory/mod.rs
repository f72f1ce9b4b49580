//! The colour engine of trajectories: one pure state, evolved with every order of colour, which gives no weight.
//! `docs/trajectories.md` has the method, and `color/pure` the algebra.

mod counts;
mod engine;
mod jumps;
mod rates;
mod steps;
#[cfg(test)]
mod tests;

pub use counts::TrajectoryCounts;
pub use engine::TrajectoryEngine;
