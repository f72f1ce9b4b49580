//! `deductor slurm`

use super::card_arguments::{CardArguments, Observables};
use crate::console;
use crate::error::Result;
use crate::job::{BatchPlan, Shard, Slurm, refuse_streams};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    card: CardArguments,
    /// Number of tasks in the array; each makes one shard
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=Shard::MAX_COUNT))]
    jobs: u64,
    /// Submit the jobs as well
    #[arg(long)]
    submit: bool,
    /// Directory for the scripts, logs, shards and the merged result, in place of output.directory
    #[arg(long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Passed to sbatch
    #[arg(long, value_parser = word)]
    partition: Option<String>,
    /// Time limit of each task, passed to sbatch
    #[arg(long, value_parser = word)]
    time: Option<String>,
    /// Passed to sbatch
    #[arg(long, value_parser = word)]
    account: Option<String>,
    /// CPUs, and so threads, of each task
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    cpus_per_task: u16,
}

/// An #SBATCH line has no safe way to quote, so only plain words may go there.
fn word(text: &str) -> Result<String, &'static str> {
    let plain = !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || "_-.,:@+/".contains(c));
    plain.then(|| text.into()).ok_or("use only letters, digits and _ - . , : @ + /")
}

pub fn execute(arguments: Arguments, own: Observables) -> Result<()> {
    let Arguments { card, jobs, submit, output, partition, time, account, cpus_per_task } = arguments;
    let job = card.load_if(own, refuse_streams)?;
    let slurm = Slurm { partition, time, account, cpus_per_task };
    let plan = BatchPlan::write(job, jobs, output.as_deref(), &slurm)?;
    if submit {
        return slurm.submit(&plan);
    }
    console::answer(&format!("wrote the scripts; submit them with\n  {}\n", plan.submit_command()?))
}
