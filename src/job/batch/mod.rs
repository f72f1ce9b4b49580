//! Runs on a cluster: one plan, and one module for each scheduler.

mod condor;
mod needs;
mod plan;
mod slurm;

pub use condor::{Condor, Extras};
pub use plan::{BatchPlan, BatchRequest, Scheduler, refuse_streams};
pub use slurm::Slurm;
