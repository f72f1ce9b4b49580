//! `deductor slurm`

use super::batch_arguments::BatchArguments;
use super::card_arguments::Observables;
use crate::error::Result;
use crate::job::Slurm;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    batch: BatchArguments,
    /// Passed to sbatch
    #[arg(long, value_parser = word)]
    partition: Option<String>,
    /// Time limit of each task, passed to sbatch
    #[arg(long, value_parser = word)]
    time: Option<String>,
    /// Passed to sbatch
    #[arg(long, value_parser = word)]
    account: Option<String>,
}

/// An #SBATCH line has no safe way to quote, so only plain words may go there.
fn word(text: &str) -> Result<String, &'static str> {
    let plain = !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || "_-.,:@+/".contains(c));
    plain.then(|| text.into()).ok_or("use only letters, digits and _ - . , : @ + /")
}

pub fn execute(arguments: Arguments, own: Observables) -> Result<()> {
    let Arguments { batch, partition, time, account } = arguments;
    batch.execute(own, &Slurm { partition, time, account })
}
