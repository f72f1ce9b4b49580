//! `deductor paper`

use super::card_arguments::overrides_of;
use crate::console;
use crate::error::Result;
use crate::job::make_paper;
use crate::report::PAPER_FIGURES;
use crate::stop::Stop;
use rayon::ThreadPool;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(clap::Args)]
pub struct Arguments {
    /// Make only this figure, from 5 to 19; may be repeated
    #[arg(long, value_name = "N", value_delimiter = ',', value_parser = figure)]
    figure: Vec<u8>,
    /// Number of events in each run; 5000 give a quick look
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    events: Option<String>,
    /// Random seed
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    seed: Option<String>,
    /// Threads; by default those of the batch allocation, or all cores
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Directory for the page, its plots and its runs
    #[arg(long, value_name = "DIR", default_value = "paper")]
    output: PathBuf,
}

fn figure(text: &str) -> Result<u8, &'static str> {
    let is_known = |number: &u8| PAPER_FIGURES.iter().any(|figure| figure.number == *number);
    text.parse().ok().filter(is_known).ok_or("write a number from 5 to 19; Figs. 1 to 4 of the paper show no results")
}

pub fn execute(arguments: Arguments, pool: ThreadPool) -> Result<()> {
    let Arguments { figure: wanted, events, seed, output, .. } = arguments;
    let figures: Vec<_> =
        PAPER_FIGURES.iter().filter(|own| wanted.is_empty() || wanted.contains(&own.number)).collect();
    let overrides = overrides_of(&[("run.events", &events), ("run.seed", &seed)]);
    let signals = Stop::on_signals()?;
    let page = make_paper(&figures, &overrides, &output, &Arc::new(pool), &signals)?;
    console::answer(&format!("the figures are in {}\n", page.display()))
}
