//! Adding up the results of shards and seeds.

use super::stored::{first_difference, read_latest};
use crate::error::{Error, Result};
use crate::output::{Part, Record, VERSION};
use crate::text;
use rayon::prelude::*;
use std::path::{Path, PathBuf};

/// Keys that may differ between results that are merged.
const NOT_PHYSICS: [&str; 5] = ["run", "output.directory", "output.events", "output.file", "output.gzip"];
/// Results are read in parallel, so many at a time.
const READ_AHEAD: usize = 64;

pub fn merge(paths: &[PathBuf]) -> Result<Record> {
    let mut merged: Option<Record> = None;
    let mut parts: Vec<(Part, &Path)> = Vec::new();
    for chunk in paths.chunks(READ_AHEAD) {
        for (path, record) in chunk.iter().zip(chunk.par_iter().map(|path| read_latest(path)).collect::<Vec<_>>()) {
            let record = record?;
            parts.extend(record.parts.iter().map(|part| (*part, path.as_path())));
            let Some(merged) = &mut merged else {
                merged = Some(record);
                continue;
            };
            if let Some(what) = first_difference(merged, &record, &NOT_PHYSICS) {
                return Err(Error::input(format!("{} and {} differ in {what}", paths[0].display(), path.display()))
                    .help("merge only runs with the same physics settings; `deductor plot` overlays different ones"));
            }
            add(merged, record);
        }
    }
    let mut merged = merged
        .filter(|merged| merged.sums.events > 0)
        .ok_or_else(|| Error::input("there is no event to merge").help("resume the jobs first"))?;
    // The events of a Les Houches file are the same whatever the seed.
    let stream = |part: &Part| if merged.input_checksum.is_some() { 0 } else { part.seed };
    parts.sort_by_key(|(part, _)| (stream(part), part.first));
    let filled: Vec<_> = parts.iter().filter(|(part, _)| part.done > 0).collect();
    let overlap = |a: &Part, b: &Part| stream(a) == stream(b) && b.first < a.first + a.done;
    if let Some([(_, a), (part, b)]) = filled.windows(2).find(|pair| overlap(&pair[0].0, &pair[1].0)) {
        return Err(Error::input(format!(
            "{} and {} hold the same events (seed {}, from event {})",
            a.display(),
            b.display(),
            part.seed,
            part.first
        ))
        .help(
            "leave one of them out; more statistics need other shards or, without a Les Houches file, another seed",
        ));
    }
    (merged.parts, merged.merged) = (parts.into_iter().map(|(part, _)| part).collect(), true);
    if merged.version != VERSION {
        merged.note(format!("merged by deductor {VERSION}"));
    }
    Ok(merged)
}

fn add(merged: &mut Record, mut other: Record) {
    let mut dropped = other.keep_weights_of(&merged.layout);
    dropped.extend(merged.keep_weights_of(&other.layout));
    if !dropped.is_empty() {
        merged.note(format!("these weights are not in every result, and are left out: {}", text::some_of(&dropped)));
    }
    merged.sums.merge(&other.sums);
    merged.cpu_seconds += other.cpu_seconds;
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
