//! The arguments of every subcommand that takes a card.

use crate::analysis::Observable;
use crate::card::{Card, Override};
use crate::console;
use crate::error::Result;
use crate::job::Job;
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct CardArguments {
    /// A run card, or a result (its directory or results.json) to run again
    card: PathBuf,
    /// Number of events over all shards, in place of run.events
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    events: Option<String>,
    /// Random seed, in place of run.seed
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    seed: Option<String>,
    /// Schemes of colour to set beside the card's, such as lc,lc+,2, in place of color.compare
    #[arg(long, value_name = "SCHEMES")]
    compare: Option<String>,
    /// Set any key, such as shower.kt_min=2 or color.interval.0.n_delta=4
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<Override>,
}

pub type Observables = Vec<Box<dyn Observable>>;

/// Each flag comes with the key that it stands for. One that is not given changes nothing.
pub fn overrides_of(flags: &[(&str, &Option<String>)]) -> Vec<Override> {
    flags.iter().filter_map(|&(key, value)| Some(Override { key: key.into(), value: value.clone()? })).collect()
}

impl CardArguments {
    /// Reads and checks everything, and tells the user what they should know.
    pub fn load(&self, own: Observables) -> Result<Job> {
        self.load_if(own, |_| Ok(()))
    }

    /// `check` sees the card before any file that it names is read.
    pub fn load_if(&self, own: Observables, check: fn(&Card) -> Result<()>) -> Result<Job> {
        let flags = [("run.events", &self.events), ("run.seed", &self.seed), ("color.compare", &self.compare)];
        let job = Job::load(&self.card, &[self.set.clone(), overrides_of(&flags)].concat(), own, check)?;
        job.generator.notes.iter().for_each(|note| console::warn(note));
        Ok(job)
    }
}
