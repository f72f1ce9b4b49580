//! Whether a Les Houches sample fits the rest of its card, and what the run must say about it.

use crate::card::{Card, CardSettings, MAX_EVENTS};
use crate::error::Result;
use crate::hard::lhe::Sample;
use crate::output::EventFormat;
use crate::shower::Scheme;
use crate::text;
use crate::weights::ComparedScheme;

/// The relative difference of two energies that is put down to printing.
const ROUNDING: f64 = 1e-6;

pub fn check(card: &Card, sample: &Sample, notes: &mut Vec<String>) -> Result<()> {
    let sqrt_s = sample.head().beams().sqrt_s();
    if card.settings.beams.sqrt_s.is_some_and(|given| (given / sqrt_s - 1.0).abs() > ROUNDING) {
        let what = format!("the events in {} have sqrt_s = {sqrt_s} GeV", sample.name());
        return Err(card.fault("beams.sqrt_s", what, "remove beams.sqrt_s"));
    }
    let [a, b] = sample.head().beams;
    if card.settings.beams.hadrons.is_some_and(|given| given.codes() != [a, b]) {
        let what = format!("the events in {} have beams with the PDG codes {a} and {b}", sample.name());
        return Err(card.fault("beams.hadrons", what, "remove beams.hadrons"));
    }
    notes.extend(sample.notes.clone());
    notes.extend(losses(sample, &card.settings));
    notes.extend(on_insertions(sample, &card.settings));
    let asked = card.settings.run.events;
    let events = sample.events();
    if asked != events && asked != MAX_EVENTS && !card.settings.output.unweight {
        notes.push(format!("run.events is {asked} and the file has {events} events; each is used at most once"));
    }
    Ok(())
}

/// The interference of two flows is of the order 1/N_c², as the insertions are.
fn on_insertions(sample: &Sample, settings: &CardSettings) -> Vec<String> {
    let color = &settings.color;
    let method = if color.scheme == Scheme::Trajectory || color.compare.contains(&ComparedScheme::Trajectory) {
        "trajectories"
    } else if color.interval.iter().any(|interval| interval.limits().has_insertions()) {
        "insertions"
    } else {
        return Vec::new();
    };
    sample.findings.notes_on_interference(method).collect()
}

/// The notes on all that the file has, and the output will not.
fn losses(sample: &Sample, settings: &CardSettings) -> Vec<String> {
    let mut notes = Vec::new();
    let passed_over: Vec<String> = sample.findings.passed_over.iter().map(|name| text::excerpt(name)).collect();
    if !passed_over.is_empty() {
        notes
            .push(format!("these parts of the events are neither used nor passed on: {}", text::some_of(&passed_over)));
    }
    let lost: Vec<&str> = not_carried(sample, settings).into_iter().filter(|item| item.0).map(|item| item.1).collect();
    if !lost.is_empty() {
        notes.push(format!("the event file does not carry {}", lost.join("; ")));
    }
    notes
}

/// What the format cannot carry, each with whether the sample has it.
fn not_carried(sample: &Sample, settings: &CardSettings) -> Vec<(bool, &'static str)> {
    let found = &sample.findings;
    let head = sample.head();
    let may_split = settings.shower.max_splittings != Some(0);
    let has_text = !head.header.is_empty() || !head.init_rest.is_empty() || found.has_remarks;
    let has_descriptions = sample.declarations().iter().any(|weight| !weight.description().is_empty());
    let mut items = vec![(found.has_parton_resonances, "quarks and gluons that are resonances")];
    match settings.output.events {
        EventFormat::None => items.clear(),
        EventFormat::Lhe => items.extend([
            (may_split && found.has_parton_helicities, "the helicities of partons, in events with a splitting"),
            (may_split && found.loses_resonances(), "resonances whose mass is not kept, in events with a splitting"),
            (sample.identities().count() > 1, "the header of any file but the first"),
        ]),
        EventFormat::Hepmc3 => items.push((has_text, "the file's header and remarks (\"lhe\" does)")),
        EventFormat::Hepmc2 => items.extend([
            (has_text, "the file's header and remarks (\"lhe\" does)"),
            (found.has_parton_helicities || found.has_other_helicities, "helicities (\"hepmc3\" does)"),
            (found.has_lifetimes, "the lifetimes of particles that have not decayed"),
            (has_descriptions, "the descriptions of weights"),
        ]),
    }
    items
}
