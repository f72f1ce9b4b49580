//! `deductor check`

use super::card_arguments::{CardArguments, Observables};
use crate::error::Result;
use crate::{card, console};

/// Reads every file that the card names, and tries Pythia and Rivet, as a run would. It writes no result.
pub fn execute(arguments: &CardArguments, own: Observables) -> Result<()> {
    let mut job = arguments.load(own)?;
    job.try_libraries()?;
    console::answer(&card::to_toml(&job.card.resolved))
}
