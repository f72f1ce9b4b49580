//! The command line, with one file for each subcommand.

mod batch_arguments;
mod card_arguments;
mod check;
mod compare;
mod condor;
mod help_files;
mod merge;
mod paper;
mod plot;
mod replay;
mod run;
mod slurm;

use crate::analysis::Observable;
use crate::card::{self};
use crate::console;
use crate::error::{Error, Result};
use card_arguments::{CardArguments, Observables};
use clap::{CommandFactory, Parser, Subcommand};
use std::ffi::OsString;
use std::process::ExitCode;

/// A parton shower with QCD colour beyond the LC+ approximation
///
/// An independent implementation of the method of Z. Nagy and D. E. Soper, arXiv:1902.02105.
/// Start with `deductor init quick-gap > card.toml` and `deductor run card.toml`.
#[derive(Parser)]
#[command(name = "deductor", version, after_help = "Exit status: 0 done, 1 failed, 2 bad card or arguments.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Generate events and histograms from a card
    Run(run::Arguments),
    /// Add up the results of shards or seeds
    Merge(merge::Arguments),
    /// Test a result against a stored result or a table; exit 0 if they agree, 1 if not
    Compare(compare::Arguments),
    /// Make one report with several runs, and any measured data, overlaid
    Plot(plot::Arguments),
    /// Validate a card, and print it with all defaults filled in
    Check(CardArguments),
    /// Print a commented card
    Init {
        #[arg(default_value = "default", ignore_case = true, value_parser = card::PRESETS.map(|preset| preset.0))]
        preset: String,
    },
    /// Write, and optionally submit, a Slurm job array with a dependent merge
    Slurm(slurm::Arguments),
    /// Write, and optionally submit, HTCondor jobs that take their inputs along, and a last one that merges
    Condor(condor::Arguments),
    /// Make the figures of the paper, on one page; after a stop, the same command goes on
    Paper(paper::Arguments),
    /// Generate one event again, and print it step by step
    Replay(replay::Arguments),
    /// Print every key of the card, with its range and default
    Keys,
    /// Print the completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    Man,
}

/// The threads that a batch system has granted, or else all cores.
fn allocated_threads() -> usize {
    // Slurm sets the first only with --cpus-per-task; HTCondor sets the last.
    let names = ["SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE", "OMP_NUM_THREADS"];
    let granted =
        names.iter().find_map(|name| std::env::var(name).ok()?.trim().parse().ok().filter(|count| *count > 0));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    granted.map_or(cores, |granted: usize| granted.min(cores))
}

fn dispatch(command: Command, own: Observables) -> Result<ExitCode> {
    let threads = match &command {
        Command::Run(arguments) => arguments.threads.map(usize::from),
        Command::Paper(arguments) => arguments.threads.map(usize::from),
        _ => None,
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or_else(allocated_threads)).build();
    let pool = pool.map_err(|cause| {
        Error::failed(format!("cannot start the threads: {cause}")).help("ask for fewer with --threads")
    })?;
    match command {
        // A run must be free to leave its threads behind, so it stays outside the pool.
        Command::Run(arguments) => return run::execute(arguments, own, pool),
        Command::Paper(arguments) => paper::execute(arguments, pool),
        Command::Merge(arguments) => pool.install(|| merge::execute(&arguments)),
        Command::Compare(arguments) => return compare::execute(&arguments),
        Command::Plot(arguments) => plot::execute(&arguments),
        Command::Check(arguments) => pool.install(|| check::execute(&arguments, own)),
        Command::Init { preset } => console::answer(&card::preset(&preset)?),
        Command::Slurm(arguments) => pool.install(|| slurm::execute(arguments, own)),
        Command::Condor(arguments) => pool.install(|| condor::execute(arguments, own)),
        Command::Replay(arguments) => pool.install(|| replay::execute(&arguments, own)),
        Command::Completions { shell } => console::answer(&help_files::completions(Cli::command(), shell)),
        Command::Keys => console::answer(card::reference().trim_start()),
        Command::Man => console::answer(&help_files::manual(Cli::command())),
    }
    .map(|()| ExitCode::SUCCESS)
}

/// The whole `deductor` program, with further observables of your own.
///
/// `arguments` start with the program's name, as [`std::env::args_os`] does. The observables are filled in every run,
/// beside the analyses of the card. Messages go to standard error.
pub fn main_with(
    arguments: impl IntoIterator<Item = impl Into<OsString>>,
    observables: Vec<Box<dyn Observable>>,
) -> ExitCode {
    match Cli::try_parse_from(arguments.into_iter().map(Into::into)) {
        Ok(cli) => dispatch(cli.command, observables).unwrap_or_else(|error| {
            console::say(&format!("error: {error}"));
            error.exit_status().into()
        }),
        Err(usage) => {
            let _ = usage.print();
            (usage.exit_code() as u8).into()
        }
    }
}
