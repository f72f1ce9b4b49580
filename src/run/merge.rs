//! Adding up the results of shards and seeds.

use super::directory::{CHECKPOINT, RESULTS};
use crate::error::{Error, Result};
use crate::output::{Checkpoint, Part, Record, VERSION};
use rayon::prelude::*;
use serde_json::Value;
use std::path::{Path, PathBuf};

/// Keys that may differ between results that are merged.
const NOT_PHYSICS: [&str; 5] = ["run", "output.directory", "output.events", "output.file", "output.gzip"];
/// Paths, which may differ between machines. What the files hold is compared in their place.
const PATHS: [&str; 4] = ["set", "file", "nlo", "factor_file"];
/// Results are read in parallel, so many at a time.
const READ_AHEAD: usize = 64;

/// The first thing in which the set-ups of two records differ, leaving out the keys in `ignored`.
pub(super) fn first_difference(a: &Record, b: &Record, ignored: &[&str]) -> Option<String> {
    let checks = [
        (!a.pdf.agrees_with(&b.pdf), "the PDF data"),
        (a.input_checksum != b.input_checksum, "the Les Houches events"),
        (a.layout != b.layout, "their histograms, weights or reference tables"),
    ];
    differing_key("", &a.card, &b.card, ignored)
        .or_else(|| checks.iter().find(|check| check.0).map(|check| check.1.into()))
}

fn differing_key(path: &str, a: &Value, b: &Value, ignored: &[&str]) -> Option<String> {
    let name = path.rsplit('.').next().unwrap_or_default();
    if a == b || ignored.contains(&path) || (PATHS.contains(&name) && path != "output.file") {
        return None;
    }
    let inner =
        |key: &str, a: &Value, b: &Value| differing_key(format!("{path}.{key}").trim_start_matches('.'), a, b, ignored);
    match (a, b) {
        (Value::Object(first), Value::Object(second)) => {
            first.keys().chain(second.keys()).find_map(|key| inner(key, &a[key], &b[key]))
        }
        (Value::Array(a), Value::Array(b)) if a.len() == b.len() && a[0].is_object() => {
            (0..a.len()).find_map(|i| inner(&i.to_string(), &a[i], &b[i]))
        }
        _ => {
            let [a, b] = [a, b]
                .map(|value| if value.is_null() { "not set".into() } else { crate::text::excerpt(&value.to_string()) });
            Some(format!("{path} ({a} and {b})"))
        }
    }
}

/// A job that was killed has left a checkpoint, which is a valid partial result and never older than its `results.json`.
fn read(path: &Path) -> Result<Record> {
    let file = if path.is_dir() {
        path.join(if path.join(CHECKPOINT).exists() { CHECKPOINT } else { RESULTS })
    } else {
        path.into()
    };
    if file.ends_with(CHECKPOINT) {
        Checkpoint::read(&file).map(|checkpoint| checkpoint.record)
    } else {
        Record::read(&file)
    }
}

pub fn merge(paths: &[PathBuf]) -> Result<Record> {
    let mut merged: Option<Record> = None;
    let mut parts: Vec<(Part, &Path)> = Vec::new();
    for chunk in paths.chunks(READ_AHEAD) {
        for (path, record) in chunk.iter().zip(chunk.par_iter().map(|path| read(path)).collect::<Vec<_>>()) {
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
        merged.notes.push(format!("merged by deductor {VERSION}"));
    }
    Ok(merged)
}

fn add(merged: &mut Record, other: Record) {
    merged.sums.merge(&other.sums);
    merged.cpu_seconds += other.cpu_seconds;
    merged.non_finite += other.non_finite;
    merged.non_finite_events.extend(other.non_finite_events);
    merged.non_finite_events.truncate(Record::LISTED_EVENTS);
    let version =
        (other.version != merged.version).then(|| format!("some events were made by deductor {}", other.version));
    for note in other.notes.into_iter().chain(version) {
        if !merged.notes.contains(&note) {
            merged.notes.push(note);
        }
    }
}
