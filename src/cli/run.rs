//! `deductor run`

use super::{CardArguments, Observables};
use crate::error::{Error, Result};
use crate::run::{Options, Shard};
use crate::{console, report};
use signal_hook::consts::signal;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    card: CardArguments,
    /// Threads; by default those of the batch allocation, or all cores
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Output directory, in place of output.directory
    #[arg(long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Generate only part I of N, counted from 0
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Stop after this much wall time, with a partial result
    #[arg(long, value_name = "T", value_parser = seconds)]
    max_seconds: Option<f64>,
    /// Go on from the checkpoint in the output directory, if there is one
    #[arg(long, conflicts_with = "force")]
    resume: bool,
    /// Replace an existing result
    #[arg(long)]
    force: bool,
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|seconds| *seconds >= 0.0).ok_or("write a number of seconds, for example 3600")
}

#[cfg(unix)]
const STOP_SIGNALS: &[i32] = &[signal::SIGTERM, signal::SIGINT, signal::SIGUSR1];
#[cfg(not(unix))]
const STOP_SIGNALS: &[i32] = &[signal::SIGTERM, signal::SIGINT];

pub fn execute(arguments: &Arguments, own: Observables) -> Result<()> {
    let stop = catch_signals().map_err(|cause| Error::failed(format!("cannot catch signals: {cause}")))?;
    let job = arguments.card.load(own)?;
    let Arguments { shard, max_seconds, resume, force, .. } = *arguments;
    let (directory, events_on_stdout) = (job.directory(arguments.output.as_deref()), job.writes_to_standard_output());
    let (threads, told) = (rayon::current_num_threads(), job.generator.notes.clone());
    console::say(&format!(
        "running on {threads} thread{}, into {}",
        if threads == 1 { "" } else { "s" },
        directory.display()
    ));
    let record = job.run(&Options { output: arguments.output.clone(), shard, max_seconds, resume, force }, &stop)?;
    let table = report::closing_table(&record);
    if events_on_stdout {
        console::say(&table)
    } else {
        console::answer(&table)?
    }
    record
        .notes
        .iter()
        .filter(|note| !told.contains(note))
        .chain(&record.warnings())
        .for_each(|warning| console::warn(warning));
    Ok(())
}

/// A flag that the stop signals set.
fn catch_signals() -> std::io::Result<Arc<AtomicBool>> {
    let stop = Arc::new(AtomicBool::new(false));
    for signal in STOP_SIGNALS {
        signal_hook::flag::register(*signal, stop.clone())?;
    }
    // Left alone, a limit on the size of files would kill the process; caught, it is a write error with a message.
    #[cfg(unix)]
    signal_hook::flag::register(signal::SIGXFSZ, Arc::default())?;
    Ok(stop)
}
