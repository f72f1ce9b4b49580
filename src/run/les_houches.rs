//! The Les Houches sample of a card, and what the run must say about it.

use crate::card::{Card, MAX_EVENTS, Process};
use crate::error::Result;
use crate::hard::lhe::Sample;

/// `None` if the card has another process.
pub fn read(card: &Card, notes: &mut Vec<String>) -> Result<Option<Sample>> {
    let Process::Lhe { file, choices } = &card.settings.hard.process else { return Ok(None) };
    let sample = Sample::scan(file.all(), choices)?;
    let [a, b] = sample.head().energies;
    let sqrt_s = 2.0 * (a * b).sqrt();
    if card.settings.beams.sqrt_s.is_some_and(|given| (given / sqrt_s - 1.0).abs() > 1e-6) {
        let what = format!("the events in {} have sqrt_s = {sqrt_s} GeV", file.all()[0].display());
        return Err(card.fault("beams.sqrt_s", what, "remove beams.sqrt_s"));
    }
    notes.extend(sample.notes.clone());
    let (asked, events) = (card.settings.run.events, sample.events());
    if asked != events && asked != MAX_EVENTS {
        notes.push(format!("run.events is {asked} and the file has {events} events; each is used at most once"));
    }
    Ok(Some(sample))
}
