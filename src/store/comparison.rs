//! Whether two results are of the same set-up, and whether they have events in common.

use super::part::Part;
use super::record::Record;
use super::{documents, release_1_0};
use crate::card;

/// Keys that change only the noise, so that their defaults are free to change between releases.
const ONLY_NOISE: [&str; 4] = ["color.max_terms", "color.effort", "color.xi", "hadronization.select"];
/// Keys that only decide when to give up. Earlier releases showered matched files without the first.
const TOLERANCES: [&str; 2] = ["hard.allow_matched", "hadronization.timeout"];

/// The first thing in which the set-ups of two records differ, leaving out the keys in `ignored`. Labels do not count,
/// nor do paths, which may differ between machines: what the files hold is compared in their place.
pub fn first_difference(a: &Record, b: &Record, ignored: &[&str]) -> Option<String> {
    let is_ignored = |key: &str| {
        ignored.contains(&key) || TOLERANCES.contains(&key) || ONLY_NOISE.contains(&key) || card::names_input(key)
    };
    if let Some(key) = card::differences(&a.card, &b.card, &is_ignored).into_iter().next() {
        return Some(key);
    }
    if !a.pdf.agrees_with(&b.pdf) {
        return Some("the PDF data".into());
    }
    if a.input_checksum != b.input_checksum {
        return Some("the Les Houches events".into());
    }
    if let Some(what) = difference_in_libraries(a, b) {
        return Some(what);
    }
    (!a.layout.fits(&b.layout)).then(|| "their histograms, weights or reference tables".into())
}

fn difference_in_libraries(a: &Record, b: &Record) -> Option<String> {
    let pythia = [a, b].map(|record| record.hadronization.as_ref().map(|own| &own.pythia_version));
    let rivet = [a, b].map(|record| record.rivet.as_ref().map(|own| &own.version));
    [("Pythia", pythia), ("Rivet", rivet)].into_iter().find_map(|(name, [a, b])| {
        a.zip(b).filter(|(a, b)| a != b).map(|(a, b)| format!("the version of {name} ({a} and {b})"))
    })
}

/// The first key that changes only the noise and differs between two records, with its values.
pub fn difference_in_noise(a: &Record, b: &Record) -> Option<String> {
    differences_in_noise(a, b).next().map(|(key, [a, b])| format!("{key} ({a} and {b})"))
}

fn differences_in_noise(a: &Record, b: &Record) -> impl Iterator<Item = (&'static str, [String; 2])> + use<> {
    let value = |record: &Record, key: &str| key.split('.').fold(&record.card, |table, name| &table[name]).to_string();
    let values = ONLY_NOISE.map(|key| (key, [value(a, key), value(b, key)]));
    values.into_iter().filter(|(_, [a, b])| a != b)
}

/// Has `record` remember the keys in which `other`, whose events it is going to get, was run differently.
pub fn note_mixed_keys(record: &mut Record, other: &Record) {
    for (key, values) in differences_in_noise(record, other) {
        record.mixed_keys.entry(key.into()).or_default().extend(values);
    }
    for (key, values) in &other.mixed_keys {
        record.mixed_keys.entry(key.clone()).or_default().extend(values.iter().cloned());
    }
}

/// What two results have in common that makes them correlated, if anything.
pub fn shared_events(a: &Record, b: &Record) -> Option<String> {
    if !a.input_documents.is_empty() && !b.input_documents.is_empty() {
        return documents::shared_by(a, b).map(|document| format!("the same events of {}", document.file));
    }
    let has_same_checksum = a.input_checksum.is_some() && a.input_checksum == b.input_checksum;
    let has_same_file = has_same_checksum || release_1_0::has_file_of(a, b) || release_1_0::has_file_of(b, a);
    let overlap = |a: &Part, b: &Part| {
        (has_same_file || a.seed == b.seed) && a.first < b.first + b.done && b.first < a.first + a.done
    };
    let part = a.parts.iter().find(|part| b.parts.iter().any(|other| overlap(part, other)))?;
    Some(if has_same_file { "the same Les Houches events".into() } else { format!("the same seed, {}", part.seed) })
}
