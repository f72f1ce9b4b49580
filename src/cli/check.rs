//! `deductor check`

use super::card_arguments::{CardArguments, Observables};
use crate::error::Result;
use crate::{card, console};

/// Reads every file that the card names, as a run would, but writes nothing.
pub fn execute(arguments: &CardArguments, own: Observables) -> Result<()> {
    console::answer(&card::to_toml(&arguments.load(own)?.card.resolved, false))
}
