//! `deductor condor`

use super::batch_arguments::BatchArguments;
use super::card_arguments::Observables;
use crate::error::Result;
use crate::job::{Condor, Extras};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    batch: BatchArguments,
    /// Seconds after which a job hands in a checkpoint; an eviction loses no more than that
    #[arg(long, value_name = "T", default_value_t = 3600, value_parser = clap::value_parser!(u32).range(1..))]
    checkpoint_seconds: u32,
    /// A bash script that each job sources first, for example to set up Pythia and Rivet
    #[arg(long, value_name = "FILE")]
    setup: Option<PathBuf>,
    /// A further file for each job, which finds it under its bare name; may be repeated
    #[arg(long, value_name = "FILE")]
    send: Vec<PathBuf>,
    /// A further line for the submit files, such as '+JobFlavour = "tomorrow"'; may be repeated
    #[arg(long, value_name = "LINE", value_parser = assignment)]
    append: Vec<String>,
}

/// Anything else could queue further jobs, or swallow the line after it.
fn assignment(text: &str) -> Result<String, &'static str> {
    let is_name = |name: &str| !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "+_.".contains(c));
    let has_name = text.split_once('=').is_some_and(|(name, _)| is_name(name.trim()));
    let is_one_line = !text.contains(char::is_control) && !text.trim_end().ends_with('\\');
    (has_name && is_one_line).then(|| text.into()).ok_or("write one line of the form NAME = VALUE")
}

pub fn execute(arguments: Arguments, own: Observables) -> Result<()> {
    let Arguments { batch, checkpoint_seconds, setup, send, append } = arguments;
    let extras = Extras::new(setup.as_deref(), &send)?;
    batch.execute(own, &Condor { checkpoint_seconds, extras, further_lines: append })
}
