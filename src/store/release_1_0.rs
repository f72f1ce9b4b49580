//! What release 1.0.0 stored in another way, or not at all. Fields that it lacks take their serde defaults.
//!
//! Later results carry what is needed to meet its Les Houches results, which `hard/lhe/release_1_0.rs` works out while a file
//! is read.

use super::record::Record;
use crate::card::{Card, is_list_of_tables, stored_settings};
use crate::error::{Error, Result};
use crate::hard::lhe::Identity;
use crate::output::{Claim, EventFile, RunInfo, Totals};
use crate::weights::{Column, OrderTerm};
use crate::{card, text};
use serde_json::Value;
use std::collections::HashMap;
use std::io::BufRead;
use std::path::Path;

const MISREAD: &str = "deductor 1.0.0 made some of these events, and gave them another scale, colour or weight than \
                       this release does; run those again";
const MASSES_LOST: &str = "an earlier deductor made some of these events, and did not keep the masses of their resonances; \
                           run those again";
pub(super) const UNKNOWN_PROCESS: &str =
    "they come from different Les Houches files, and deductor 1.0.0 did not store their process";

/// It stored only the resolved card, and not which keys the user gave. `read` makes a card of some keys.
pub fn card_of(record: &Record, read: impl Fn(&Value) -> Result<Card>) -> Result<Card> {
    let mut card = read(&infer_given(&record.card))?;
    let followed = read(&record.card).map(|pinned| card::differences(&pinned.resolved, &card.resolved, &|_| false));
    if let Some(followed) = followed.ok().filter(|followed| !followed.is_empty()) {
        card.warnings.push(format!(
            "this result does not say which keys its card gave, so those that had their default follow the change: {}; \
             use --set to keep one",
            followed.join(", ")
        ));
    }
    Ok(card)
}

/// For a result that has only its resolved card: that card without the keys that have their default.
fn infer_given(card: &Value) -> Value {
    let mut given = without_former_cap(card);
    let target = resolved(&given);
    let mut places = Vec::new();
    list_keys(&given, "", &mut places);
    for (table, key) in places {
        let mut fewer = given.clone();
        if let Some(Value::Object(table)) = fewer.pointer_mut(&table) {
            table.shift_remove(&key);
        }
        if target.is_some() && resolved(&fewer) == target {
            given = fewer;
        }
    }
    given
}

fn resolved(card: &Value) -> Option<Value> {
    Some(stored_settings(card)?.to_json())
}

/// It had lower defaults for `color.max_terms` with insertions. They were no choice of the user's.
pub fn has_former_cap(card: &Value) -> bool {
    const FORMER_CAPS: [u64; 2] = [300, 1000];
    let has_intervals = card["color"]["interval"].as_array().is_some_and(|list| !list.is_empty());
    has_intervals && card["color"]["max_terms"].as_u64().is_some_and(|cap| FORMER_CAPS.contains(&cap))
}

fn without_former_cap(card: &Value) -> Value {
    let is_former = has_former_cap(card);
    let mut card = card.clone();
    if let Some(Value::Object(color)) = card.get_mut("color").filter(|_| is_former) {
        color.shift_remove("max_terms");
    }
    card
}

/// Each key with the JSON pointer of its table. The analyses, which can be very many, count as one key.
fn list_keys(value: &Value, pointer: &str, places: &mut Vec<(String, String)>) {
    for (key, inner) in value.as_object().into_iter().flatten() {
        match inner {
            Value::Object(_) => list_keys(inner, &format!("{pointer}/{key}"), places),
            Value::Array(list) if is_list_of_tables(list) && key != "analysis" => {
                for (index, table) in list.iter().enumerate() {
                    list_keys(table, &format!("{pointer}/{key}/{index}"), places);
                }
            }
            _ => places.push((pointer.into(), key.clone())),
        }
    }
}

/// It stored only the name of an order, from which this finds its term. A result has a column for each power up to its
/// highest, which bounds the search.
pub(super) fn restore_terms(columns: &mut [Column]) {
    for power in (0..=u8::MAX).take(columns.len()) {
        if !columns.iter().any(Column::lacks_term) {
            return;
        }
        let terms: HashMap<String, OrderTerm> =
            OrderTerm::all_with_power(power).map(|term| (term.to_string(), term)).collect();
        for column in columns.iter_mut().filter(|column| column.lacks_term()) {
            column.term = terms.get(&column.name).copied();
        }
    }
}

/// It stored only a checksum of a Les Houches file. If that is of one of `known`, the record gets that document.
/// Returns whether it did.
///
/// The record also gets a note if `known` shows that its events were showered wrongly.
pub fn adopt(record: &mut Record, known: &[Identity]) -> bool {
    let is_earlier = record.input_documents.iter().any(|document| document.has_decays.is_none());
    if is_earlier && known.iter().any(|document| document.has_decays == Some(true)) {
        record.note(MASSES_LOST);
    }
    let is_its_own = |document: &&Identity| record.input_checksum.as_ref() == Some(&document.first_checksum);
    let Some(document) = known.iter().find(is_its_own) else { return false };
    record.set_documents(vec![document.clone()]);
    if document.was_misread {
        record.note(MISREAD);
    }
    true
}

/// Whether `old` is of that release, and was made from one of the Les Houches files of `new`.
pub(super) fn has_file_of(old: &Record, new: &Record) -> bool {
    new.input_documents.iter().any(|document| old.input_checksum.as_ref() == Some(&document.first_checksum))
}

/// Its checkpoints have no totals of the event file, so they are read from there. `None` if we did not write that file.
pub(super) fn recount(file: &mut EventFile, path: &Path) -> Result<Option<Totals>> {
    let mut totals = Totals::default();
    let mut is_ours = false;
    for line in text::unpack(Box::new(file.read_from(0)?), path)?.lines() {
        let line = line.map_err(|cause| Error::reading(path, cause))?;
        is_ours |= line.starts_with("HepMC::Version") || line.starts_with("<generator name=\"deductor\"");
        if let Some(weights) = weights_on(&line) {
            totals.add(&weights, 1);
        }
    }
    Ok(is_ours.then_some(totals))
}

/// The weights of an event, if this line of HepMC3 or HepMC2 has them.
fn weights_on(line: &str) -> Option<Vec<f64>> {
    let words: Vec<&str> = line.split(' ').collect();
    let weights = match &words[..] {
        ["W", weights @ ..] => weights,
        // In HepMC2 they follow ten numbers, an empty list of random states, and their own count.
        ["E", _, _, _, _, _, _, _, _, _, _, "0", _, weights @ ..] => weights,
        _ => return None,
    };
    weights.iter().map(|word| word.parse().ok()).collect::<Option<Vec<f64>>>().filter(|weights| !weights.is_empty())
}

/// The header of its Les Houches output is never rewritten, and has only the process 1.
pub(super) fn fit_to_event_file(info: &mut RunInfo, claim: &Claim) {
    if claim.has_header() && !claim.rewrites_header() {
        info.cross_sections.clear();
    }
}
