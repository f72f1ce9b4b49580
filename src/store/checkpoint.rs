//! `checkpoint.json`: a record, and how much of the event file goes with it.

use super::record::Record;
use super::{release_1_0, release_1_1};
use crate::error::Result;
use crate::output::{Claim, Destination, FileState, RunInfo};
use crate::rivet::Piece;
use crate::stop::Stop;
use serde::{Deserialize, Serialize};
use serde_json::json;

#[derive(Serialize, Deserialize)]
pub struct Checkpoint {
    pub format: u32,
    /// The length of the event file that goes with the record.
    pub event_bytes: u64,
    /// Older checkpoints lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub event_file: Option<FileState>,
    pub record: Record,
    /// Rivet's YODA file from each process that has worked on the run.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rivet: Vec<String>,
}

impl Checkpoint {
    pub fn to_json(&self) -> String {
        json!(self).to_string()
    }

    /// With the pieces of Rivet's results.
    pub fn into_record(mut self) -> Record {
        if let Some(results) = &mut self.record.rivet {
            results.pieces = self.rivet.into_iter().map(Piece::Text).collect();
        }
        self.record
    }

    /// Takes up its event file again.
    pub fn claim_events(&mut self, destination: &Destination, stop: &Stop) -> Result<Claim> {
        Claim::resume(destination, self.event_bytes, stop, |file, path| {
            let Some(FileState { totals, header_bytes, tail_checksum }) = self.event_file.take() else {
                return Ok(release_1_0::recount(file, path)?.map(|totals| (totals, 0)));
            };
            let is_ours = file.tail_checksum(header_bytes)? == tail_checksum;
            Ok(is_ours.then_some((totals, header_bytes)))
        })
    }
}

/// Makes further events fit those that any release has written to a claimed file.
pub fn fit_to_event_file(info: &mut RunInfo, claim: &Claim) {
    release_1_0::fit_to_event_file(info, claim);
    release_1_1::fit_to_event_file(info, claim);
}
