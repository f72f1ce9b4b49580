//! The arguments of every subcommand that writes batch jobs.

use super::card_arguments::{CardArguments, Observables};
use crate::console;
use crate::error::Result;
use crate::job::{BatchPlan, BatchRequest, Scheduler, Shard, refuse_streams};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct BatchArguments {
    #[command(flatten)]
    card: CardArguments,
    /// Number of jobs; each makes one shard
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=Shard::MAX_COUNT))]
    jobs: u64,
    /// Submit the jobs as well
    #[arg(long)]
    submit: bool,
    /// Directory for the scripts, logs, shards and the merged result, in place of output.directory
    #[arg(long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// CPUs, and so threads, of each job
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    cpus_per_task: u16,
    /// Memory of each job, in place of what the card needs; 0 leaves it to the site
    #[arg(long, value_name = "MB")]
    memory: Option<u64>,
}

impl BatchArguments {
    pub fn execute(self, own: Observables, scheduler: &dyn Scheduler) -> Result<()> {
        let Self { card, jobs, submit, output, cpus_per_task, memory } = self;
        let job = card.load_if(own, refuse_streams)?;
        let plan = BatchPlan::write(job, BatchRequest { jobs, cpus: cpus_per_task, memory, output }, scheduler)?;
        if submit {
            return scheduler.submit(&plan);
        }
        console::answer(&format!("wrote the scripts; submit them with\n  {}\n", plan.submit_command()?))
    }
}
