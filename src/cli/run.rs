//! `deductor run`

use super::card_arguments::{CardArguments, Observables};
use crate::error::Result;
use crate::job::{Options, Shard, stopped_before_start};
use crate::stop::Stop;
use crate::{console, report};
use rayon::ThreadPool;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Setting up gets this long whatever the time limit, so that a very short one still gives the first events.
const LEAST_SETUP_TIME: Duration = Duration::from_secs(1);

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
    /// Exit with this status, and not with 0, if the result is partial; for batch systems that then restart the job
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(3..))]
    partial_status: Option<u8>,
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

pub fn execute(arguments: Arguments, own: Observables, pool: ThreadPool) -> Result<ExitCode> {
    let Arguments { card, output, shard, max_seconds, partial_status, resume, force, .. } = arguments;
    let deadline =
        max_seconds.and_then(|seconds| Instant::now().checked_add(Duration::try_from_secs_f64(seconds).ok()?));
    let setup_deadline = deadline.map(|deadline| deadline.max(Instant::now() + LEAST_SETUP_TIME));
    let signals = Stop::on_signals()?;
    let pool = Arc::new(pool);
    let loading_pool = pool.clone();
    let load = move || {
        let mut job = loading_pool.install(|| card.load(own))?;
        job.start_libraries().map(|()| job)
    };
    let loaded = signals.or_at(setup_deadline).wait_for(load);
    let job = loaded.ok_or_else(|| stopped_before_start(&signals))??;
    let directory = job.directory(output.as_deref());
    let events_on_stdout = job.writes_to_standard_output();
    let threads = pool.current_num_threads();
    let told = job.generator.notes.clone();
    console::say(&format!(
        "running on {threads} thread{}, into {}",
        if threads == 1 { "" } else { "s" },
        directory.display()
    ));
    let must_advance = partial_status.is_some();
    let options = Options { output, shard, deadline, setup_deadline, must_advance, resume, force };
    let record = job.run(&options, pool, &signals)?;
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
    record.check_losses()?;
    Ok(partial_status.filter(|_| record.is_partial()).map_or(ExitCode::SUCCESS, ExitCode::from))
}
