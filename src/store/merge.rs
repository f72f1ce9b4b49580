//! Adding up the results of shards and seeds.

use super::comparison::{first_difference, note_mixed_keys};
use super::part::Part;
use super::reading::read_latest;
use super::record::Record;
use super::{documents, file_weights};
use crate::error::{Error, Result};
use crate::text;
use crate::version::VERSION;
use rayon::prelude::*;
use std::path::{Path, PathBuf};

/// Keys that may differ between results that are merged.
const NOT_PHYSICS: [&str; 5] = ["run", "output.directory", "output.events", "output.file", "output.gzip"];
/// Results are read in parallel, so many at a time.
pub const READ_AHEAD: usize = 64;

pub fn merge(paths: &[PathBuf]) -> Result<Record> {
    let mut merged: Option<Record> = None;
    // The result that each part comes from.
    let mut origins: Vec<&Path> = Vec::new();
    for chunk in paths.chunks(READ_AHEAD) {
        for (path, record) in chunk.iter().zip(chunk.par_iter().map(|path| read_latest(path)).collect::<Vec<_>>()) {
            let mut record = record?;
            origins.extend(record.parts.iter().map(|_| path.as_path()));
            let Some(merged) = &mut merged else {
                merged = Some(record);
                continue;
            };
            let both = format!("{} and {}", paths[0].display(), path.display());
            if merged.input_checksum.is_some() && record.input_checksum.is_some() {
                documents::join(merged, &mut record).map_err(|why| {
                    Error::input(format!("{both} cannot be merged: {why}"))
                        .help("merge only runs of this release on different files of one process; histograms of different processes add up")
                })?;
            }
            if let Some(what) = first_difference(merged, &record, &NOT_PHYSICS) {
                return Err(Error::input(format!("{both} differ in {what}"))
                    .help("merge only runs with the same physics settings; `deductor plot` overlays different ones"));
            }
            file_weights::align(merged, &mut record, &both)?;
            add(merged, record);
        }
    }
    let mut merged = merged
        .filter(|merged| merged.sums.events > 0)
        .ok_or_else(|| Error::input("there is no event to merge").help("resume the jobs first"))?;
    sort_parts(&mut merged, origins)?;
    documents::renew_checksum(&mut merged);
    merged.merged = true;
    if merged.version != VERSION {
        merged.note(format!("merged by deductor {VERSION}"));
    }
    Ok(merged)
}

/// Fails if two parts hold the same events. What an unfinished part had yet to make is left to any other that has it.
fn sort_parts(merged: &mut Record, origins: Vec<&Path>) -> Result<()> {
    let mut parts: Vec<(Part, &Path)> = merged.parts.iter().copied().zip(origins).collect();
    parts.sort_by_key(|(part, _)| (merged.stream_of(part), part.events().start));
    let mut kept: Vec<(Part, &Path)> = Vec::new();
    for (part, origin) in parts {
        let start = part.events().start;
        let reaches_it = |last: &Part| merged.stream_of(last) == merged.stream_of(&part) && start < last.plan().end;
        match kept.last_mut().filter(|last| reaches_it(&last.0)) {
            None => kept.push((part, origin)),
            Some(_) if part.done == 0 => {}
            Some(last) if last.0.done == 0 => *last = (part, origin),
            Some((last, first_origin)) if start < last.events().end => {
                return Err(same_events([*first_origin, origin], &part));
            }
            Some((last, _)) => {
                last.planned = start - last.events().start;
                kept.push((part, origin));
            }
        }
    }
    merged.parts = kept.into_iter().map(|(part, _)| part).collect();
    Ok(())
}

fn same_events(origins: [&Path; 2], Part { seed, first, .. }: &Part) -> Error {
    let [a, b] = origins.map(Path::display);
    Error::input(format!("{a} and {b} hold the same events (seed {seed}, from event {first})"))
        .help("leave one of them out; more statistics need other shards, another Les Houches file or, without one, another seed")
}

fn add(merged: &mut Record, mut other: Record) {
    let mut dropped = other.keep_weights_of(&merged.layout);
    dropped.extend(merged.keep_weights_of(&other.layout));
    if !dropped.is_empty() {
        merged.note(format!("these weights are not in every result, and are left out: {}", text::some_of(&dropped)));
    }
    note_mixed_keys(merged, &other);
    merged.parts.extend(other.parts);
    merged.outdated.extend(other.outdated);
    merged.sums.merge(&other.sums);
    merged.cpu_seconds += other.cpu_seconds;
    merged.trajectories.add(&other.trajectories);
    if let Some((ours, theirs)) = merged.hadronization.as_mut().zip(other.hadronization) {
        ours.merge(theirs);
    }
    if let Some((ours, theirs)) = merged.unweighting.as_mut().zip(other.unweighting) {
        ours.merge(&theirs);
    }
    if let Some((ours, theirs)) = merged.rivet.as_mut().zip(other.rivet) {
        ours.pieces.extend(theirs.pieces);
    }
    merged.non_finite += other.non_finite;
    merged.non_finite_events.extend(other.non_finite_events);
    merged.non_finite_events.truncate(Record::LISTED_EVENTS);
    for (histogram, lost) in other.non_finite_entries {
        merged.add_lost_entries(histogram, lost);
    }
    let version =
        (other.version != merged.version).then(|| format!("some events were made by deductor {}", other.version));
    for note in other.notes.into_iter().chain(version) {
        merged.note(note);
    }
}
