//! Reads the results and checkpoints of any release, and brings them up to date.

use super::checkpoint::Checkpoint;
use super::directory::{CHECKPOINT, RESULTS};
use super::record::Record;
use super::{release_1_0, release_1_1};
use crate::card;
use crate::error::Result;
use crate::rivet::Piece;
use crate::setup::renew_embedded;
use crate::version::read_versioned;
use std::path::{Path, PathBuf};

/// A result as it was stored. It still needs an [`upgrade`].
pub fn read_as_stored(path: &Path) -> Result<Record> {
    let mut record = read_versioned(path)?;
    complete(&mut record, path)?;
    Ok(record)
}

fn complete(record: &mut Record, path: &Path) -> Result<()> {
    release_1_0::restore_terms(&mut record.layout.columns);
    record.check(path)
}

pub fn read_result(path: &Path) -> Result<Record> {
    let mut record = read_as_stored(path)?;
    upgrade(&mut record);
    Ok(record)
}

pub fn read_checkpoint(path: &Path) -> Result<Checkpoint> {
    let mut checkpoint: Checkpoint = read_versioned(path)?;
    complete(&mut checkpoint.record, path)?;
    upgrade(&mut checkpoint.record);
    Ok(checkpoint)
}

/// The file with the sums of a directory. A job that was killed has left a checkpoint, which is a valid partial result
/// and never older than its `results.json`.
pub fn latest_file(path: &Path) -> PathBuf {
    match path.is_dir() {
        true if path.join(CHECKPOINT).exists() => path.join(CHECKPOINT),
        true => path.join(RESULTS),
        false => path.into(),
    }
}

/// With the pieces of Rivet's results.
pub fn read_latest(path: &Path) -> Result<Record> {
    let file = latest_file(path);
    if file.ends_with(CHECKPOINT) {
        return Ok(read_checkpoint(&file)?.into_record());
    }
    let mut record = read_result(&file)?;
    if let Some(results) = &mut record.rivet {
        results.pieces.extend(results.file_beside(&file)?.map(|(path, _)| Piece::File(path)));
    }
    Ok(record)
}

pub fn upgrade(record: &mut Record) {
    let Some(settings) = card::stored_settings(&record.card) else { return };
    card::add_new_keys(&mut record.card, &settings);
    release_1_1::mark_outdated(record, &settings);
    if renew_embedded(&settings, &mut record.layout) {
        record.note("K is divided by the embedded NLO table of this release, in place of the stored one");
    }
}
