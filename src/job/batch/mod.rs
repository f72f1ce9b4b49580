//! Runs on a cluster: one plan, and one file for each scheduler.

mod plan;
mod slurm;

pub use plan::{BatchPlan, refuse_streams};
pub use slurm::Slurm;
