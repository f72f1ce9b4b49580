//! The Les Houches documents behind stored results: whether two results have the same, and how they are put together.

use super::record::Record;
use super::release_1_0;
use crate::hard::lhe::Identity;
use serde_json::Value;

const COUNTS: &str = "several Les Houches files are merged, and the counts in the notes are not sums over all of them";

fn events_in(documents: &[Identity]) -> u64 {
    documents.iter().map(|document| document.events).sum()
}

/// The events of `all` that stand before `some`, if those are in it in a row.
fn offset_of(some: &[Identity], all: &[Identity]) -> Option<u64> {
    let is_same = |row: &[Identity]| row.iter().zip(some).all(|(a, b)| a.checksum == b.checksum);
    all.windows(some.len()).position(is_same).map(|start| events_in(&all[..start]))
}

/// Gives both records one list of documents, and the numbers that their events have in it. Otherwise says why not.
pub fn join(merged: &mut Record, other: &mut Record) -> Result<(), String> {
    release_1_0::adopt(merged, &other.input_documents);
    release_1_0::adopt(other, &merged.input_documents);
    if merged.input_checksum == other.input_checksum {
        return Ok(());
    }
    if merged.input_documents.is_empty() || other.input_documents.is_empty() {
        return Err(release_1_0::UNKNOWN_PROCESS.into());
    }
    if let Some(offset) = offset_of(&other.input_documents, &merged.input_documents) {
        shift(other, offset);
    } else if let Some(offset) = offset_of(&merged.input_documents, &other.input_documents) {
        shift(merged, offset);
        merged.set_documents(other.input_documents.clone());
        set_files(merged, other.card["hard"]["file"].clone());
    } else {
        check_further(&merged.input_documents, &other.input_documents)?;
        shift(other, events_in(&merged.input_documents));
        append(merged, other);
    }
    other.input_checksum.clone_from(&merged.input_checksum);
    drop_repeated_notes(merged, other);
    Ok(())
}

/// Further documents must be of the same process, and have other events.
fn check_further(ours: &[Identity], further: &[Identity]) -> Result<(), String> {
    for document in further {
        let twin = ours.iter().find(|own| own.kinematics == document.kinematics);
        if let Some(what) = twin.unwrap_or(&ours[0]).difference(document) {
            return Err(what);
        }
        if twin.is_some() {
            return Err(format!("their lists of files differ, but both have the events of {}", document.file));
        }
    }
    Ok(())
}

fn shift(record: &mut Record, offset: u64) {
    for part in &mut record.parts {
        part.offset += offset;
    }
    let lost = record.non_finite_entries.values_mut().map(|lost| &mut lost.first);
    for id in record.non_finite_events.iter_mut().chain(lost) {
        id.event = id.event.saturating_add(offset);
    }
}

/// The checksum stays that of the documents at the head of the list, until [`renew_checksum`].
fn append(merged: &mut Record, other: &Record) {
    let further = into_list(other.card["hard"]["file"].clone());
    for card in merged.card_given.iter_mut().chain([&mut merged.card]) {
        if let Some(file) = card.pointer_mut("/hard/file") {
            let mut files = into_list(file.take());
            files.extend(further.iter().cloned());
            *file = Value::Array(files);
        }
    }
    merged.input_documents.extend(other.input_documents.iter().cloned());
}

fn into_list(files: Value) -> Vec<Value> {
    match files {
        Value::Array(files) => files,
        file => vec![file],
    }
}

/// To be called after the last [`join`]. After each, it would take a time that grows as the square of their number.
pub fn renew_checksum(merged: &mut Record) {
    if !merged.input_documents.is_empty() {
        merged.input_checksum = Some(Identity::checksum_of(&merged.input_documents));
    }
}

fn set_files(record: &mut Record, files: Value) {
    for card in record.card_given.iter_mut().chain([&mut record.card]) {
        if let Some(file) = card.pointer_mut("/hard/file") {
            *file = files.clone();
        }
    }
}

/// Each file has notes that differ from those of the next only in their counts.
fn drop_repeated_notes(merged: &mut Record, other: &mut Record) {
    let words = |note: &String| note.replace(|c: char| c.is_ascii_digit(), "");
    let known: Vec<String> = merged.notes.iter().map(words).collect();
    other.notes.retain(|note| !known.contains(&words(note)));
    merged.note(COUNTS);
}

/// A document of which both results have showered some of the same events.
pub fn shared_by<'a>(a: &'a Record, b: &Record) -> Option<&'a Identity> {
    let in_b = showered(b);
    let overlap = |ours: &[u64; 2], theirs: &[u64; 2]| ours[0] < theirs[1] && theirs[0] < ours[1];
    let is_shared = |(document, range): &(&Identity, [u64; 2])| {
        in_b.iter().any(|other| other.0.kinematics == document.kinematics && overlap(range, &other.1))
    };
    showered(a).into_iter().find(is_shared).map(|found| found.0)
}

/// The stretches of events that a result has showered, each counted within its document.
fn showered(record: &Record) -> Vec<(&Identity, [u64; 2])> {
    let mut stretches = Vec::new();
    let mut start = 0;
    for document in &record.input_documents {
        let within = |event: u64| event.saturating_sub(start).min(document.events);
        let ranges = record.parts.iter().map(|part| [part.events().start, part.events().end].map(within));
        stretches.extend(ranges.filter(|[first, end]| first < end).map(|range| (document, range)));
        start += document.events;
    }
    stretches
}
