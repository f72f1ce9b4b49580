//! What Rivet has made of a run: one piece from each process that has worked on it, and `rivet.yoda` from all of them.

use super::package::{self, TIME_LIMIT, failure};
use super::protocol;
use crate::error::{Error, Result};
use crate::outside::{Breakdown, Process, RIVET};
use crate::text;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::fs;
use std::path::{Path, PathBuf};

pub const RIVET_FILE: &str = "rivet.yoda";

/// A YODA file with Rivet's raw sums.
#[derive(Clone)]
pub enum Piece {
    File(PathBuf),
    Text(String),
}

#[derive(Clone, Serialize, Deserialize)]
pub struct RivetResults {
    pub version: String,
    /// That of the `rivet.yoda` which belongs to the result. There is none until Rivet has had an event.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    checksum: Option<String>,
    #[serde(skip)]
    pub pieces: Vec<Piece>,
}

fn checksum_of(yoda: &str) -> String {
    text::checksum(Sha256::new().chain_update(yoda))
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).map_err(|cause| Error::reading(path, cause))
}

impl RivetResults {
    pub(super) fn new(version: String) -> Self {
        Self { version, checksum: None, pieces: Vec::new() }
    }

    /// The path and the text of its `rivet.yoda`, which must lie beside the file of the result.
    pub fn file_beside(&self, result: &Path) -> Result<Option<(PathBuf, String)>> {
        let Some(checksum) = &self.checksum else { return Ok(None) };
        let path = result.with_file_name(RIVET_FILE);
        match read(&path) {
            Ok(yoda) if checksum_of(&yoda) == *checksum => Ok(Some((path, yoda))),
            _ => {
                Err(Error::input(format!("{} is missing, or does not belong to {}", path.display(), result.display()))
                    .help("keep the two files together, as the run wrote them"))
            }
        }
    }

    /// The text of `rivet.yoda`. `notes` gets what a merge has had to leave out of it.
    pub fn finish(&mut self, notes: &mut Vec<String>) -> Result<Option<String>> {
        let yoda = match &self.pieces[..] {
            [] => None,
            [Piece::Text(yoda)] => Some(yoda.clone()),
            [Piece::File(path)] => Some(read(path)?),
            _ => Some(self.merge(notes)?),
        };
        self.checksum = yoda.as_deref().map(checksum_of);
        Ok(yoda)
    }

    fn merge(&self, notes: &mut Vec<String>) -> Result<String> {
        let installation = RIVET.find("merging the results of output.rivet")?;
        if installation.version != self.version {
            notes.push(format!("the results of Rivet {} were merged by Rivet {}", self.version, installation.version));
        }
        let directory = tempfile::tempdir().map_err(|cause| Error::writing(&std::env::temp_dir(), cause))?;
        let as_file = |(number, piece): (usize, &Piece)| match piece {
            Piece::File(path) => Ok(path.clone()),
            Piece::Text(yoda) => {
                let path = directory.path().join(format!("{number}.yoda"));
                fs::write(&path, yoda).map_err(|cause| Error::writing(&path, cause))?;
                Ok(path)
            }
        };
        let files: Vec<PathBuf> = self.pieces.iter().enumerate().map(as_file).collect::<Result<_>>()?;
        let mut process = Process::start(&package::driver(installation)?).map_err(failure)?;
        let limit = TIME_LIMIT * (1 + files.len() as u32 / 100);
        let mut reply = process.ask(protocol::merge(&files), limit).map_err(failure)?;
        let merged = reply.is_done().and_then(|_| reply.text().zip(reply.texts()));
        let (yoda, spoiled) = merged.ok_or_else(|| failure(Breakdown::garbled()))?;
        if !spoiled.is_empty() {
            notes.push(format!(
                "Rivet cannot put these together from shards or from a resumed run, so they are left out: {}",
                text::some_of(&spoiled)
            ));
        }
        Ok(yoda)
    }
}
