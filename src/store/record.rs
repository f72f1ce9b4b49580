//! The stored form of a run, as `results.json` and `checkpoint.json` have it.
//!
//! Files of every released [`FORMAT`] must go on opening. So a new field needs a default, and any other change needs a
//! new format number with a migration and a fixture in `tests/fixtures`. `reading` brings a record up to date.

use super::part::Part;
use crate::analysis::{Layout, Sums};
use crate::error::{Error, Result};
use crate::event::EventId;
use crate::hadrons::Hadronization;
use crate::hard::lhe::Identity;
use crate::pdf::PdfIdentity;
use crate::rivet::RivetResults;
use crate::shower::TrajectoryCounts;
use crate::unweighting::Unweighting;
use crate::version::FORMAT;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

// No run comes near these. They keep the sums of a damaged file from overflowing, and its lists from filling the memory.
const MOST_EVENTS: u64 = 1 << 48;
const MOST_SHARDS: u64 = 1 << 24;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Lost {
    pub events: u64,
    pub first: EventId,
}

/// All that a result follows from.
#[derive(Clone, Serialize, Deserialize)]
pub struct Record {
    pub format: u32,
    pub version: String,
    pub cpu_seconds: f64,
    pub card: Value,
    /// The keys of `card` that the user gave. Older results lack them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub card_given: Option<Value>,
    /// The keys of `card` that did not have one value for all events, with the values that they had.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub mixed_keys: BTreeMap<String, BTreeSet<String>>,
    pub pdf: PdfIdentity,
    /// Of the Les Houches sample.
    pub input_checksum: Option<String>,
    /// The documents of that sample, in order. Older results lack them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub input_documents: Vec<Identity>,
    pub parts: Vec<Part>,
    /// Whether it comes from `merge`, and so is meant to hold every shard.
    pub merged: bool,
    /// What the user was told when the run was set up.
    pub notes: Vec<String>,
    /// Warnings of events that an earlier release made with other physics.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub outdated: BTreeSet<String>,
    /// How many events were not finite and so count as 0, and the first few of them.
    pub non_finite: u64,
    pub non_finite_events: Vec<EventId>,
    /// By histogram, the further events that it alone lacks.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub non_finite_entries: BTreeMap<String, Lost>,
    #[serde(default, skip_serializing_if = "TrajectoryCounts::is_empty")]
    pub trajectories: TrajectoryCounts,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hadronization: Option<Hadronization>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rivet: Option<RivetResults>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unweighting: Option<Unweighting>,
    pub layout: Layout,
    pub sums: Sums,
}

impl Record {
    /// The most events that are listed as not finite.
    pub const LISTED_EVENTS: usize = 100;

    /// With unweighting, those written.
    pub fn events(&self) -> u64 {
        self.unweighting.as_ref().map_or(self.sums.events, Unweighting::events)
    }

    /// Of all that the parts have planned.
    pub fn done(&self) -> u64 {
        self.parts.iter().map(|part| part.done).sum()
    }

    /// Adds a note, unless it is there already.
    pub fn note(&mut self, note: impl Into<String>) {
        let note = note.into();
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    pub(super) fn set_documents(&mut self, documents: Vec<Identity>) {
        self.input_checksum = Some(Identity::checksum_of(&documents));
        self.input_documents = documents;
    }

    pub fn add_lost_entries(&mut self, histogram: String, lost: Lost) {
        self.non_finite_entries.entry(histogram).and_modify(|earlier| earlier.events += lost.events).or_insert(lost);
    }

    /// Keeps only the weights that `other` has too, in its order.
    /// Returns the names of those that it had beyond them.
    pub fn keep_weights_of(&mut self, other: &Layout) -> Vec<String> {
        let kept = self.layout.positions_of(&other.columns);
        let dropped = self.layout.columns.iter().enumerate().filter(|(position, _)| !kept.contains(position));
        let dropped = dropped.map(|(_, column)| column.name.clone()).collect();
        if !kept.iter().copied().eq(0..self.layout.columns.len()) {
            self.sums.keep_columns(&self.layout, &kept);
            self.layout.keep_columns(&kept);
        }
        dropped
    }

    /// Checks that all that was read from `path` fits together.
    pub(super) fn check(&self, path: &Path) -> Result<()> {
        let sane = |part: &Part| {
            let within = part
                .first
                .checked_add(part.planned)
                .is_some_and(|end| end <= part.run_events && part.run_events.max(part.offset) < MOST_EVENTS);
            within && part.done <= part.planned && part.shard[0] < part.shard[1] && part.shard[1] <= MOST_SHARDS
        };
        let counted = !self.parts.is_empty()
            && self.parts.iter().all(sane)
            && self.input_documents.iter().all(|document| document.events.max(document.skipped) < MOST_EVENTS)
            && self.unweighting.as_ref().map_or(self.done(), Unweighting::trials) == self.sums.events
            && self.events() <= self.done();
        match self.layout.defect() {
            None if counted && self.sums.fit(&self.layout) && self.card.is_object() => Ok(()),
            defect => Err(Error::reading(path, defect.unwrap_or("its sums, parts and layout do not agree".into()))),
        }
    }

    /// The text of `rivet.yoda`, if there is to be one. Several pieces need Rivet to merge them.
    pub fn finish_rivet(&mut self) -> Result<Option<String>> {
        let mut notes = Vec::new();
        let yoda = self.rivet.as_mut().map_or(Ok(None), |rivet| rivet.finish(&mut notes))?;
        notes.into_iter().for_each(|note| self.note(note));
        Ok(yoda)
    }

    pub fn seeds(&self) -> BTreeSet<u64> {
        self.parts.iter().map(|part| part.seed).collect()
    }

    /// The text of `results.json`: the numbers for users first, then the record itself.
    pub fn to_results_json(&self) -> String {
        let histograms = self.sums.curves(&self.layout).into_iter().map(|(name, curve)| (name, json!(curve)));
        let mut results = json!({
            "format": FORMAT,
            "events": self.events(),
            "cpu_seconds": self.cpu_seconds,
            "partial": self.is_partial(),
            "seed": self.parts[0].seed,
            "warnings": self.warnings(),
            "cross_section": self.sums.cross_section(0),
            "effective_events": self.sums.effective_events(),
            "histograms": histograms.collect::<serde_json::Map<_, _>>(),
        });
        let variations = self.layout.columns.iter().enumerate().filter(|(_, column)| column.kind.is_variation());
        for (index, column) in variations {
            let variation = &mut results["cross_section"]["variations"][&column.name];
            *variation = json!(self.sums.cross_section(index));
            if !column.description.is_empty() {
                variation["description"] = json!(column.description);
            }
        }
        if let Some(shares) = self.sums.negative_shares() {
            results["negative_weights"] = json!(shares);
        }
        if !self.input_documents.is_empty() {
            results["skipped_events"] =
                json!(self.input_documents.iter().map(|document| document.skipped).sum::<u64>());
        }
        for (key, value) in json!(self).as_object_mut().map(std::mem::take).into_iter().flatten() {
            results[key] = value;
        }
        if !self.trajectories.is_empty() {
            results["trajectories"]["wide_per_event"] = json!(self.trajectories.wide_per_event());
            results["trajectories"]["moved_rate"] = json!(self.trajectories.moved_rate());
        }
        if let Some(unweighting) = &self.unweighting {
            unweighting.add_figures(&mut results["unweighting"]);
        }
        if let Some(hadronization) = &self.hadronization {
            results["hadronization"]["rejected_share"] = json!(hadronization.rejected_share());
        }
        let line = |(key, value): (&String, &Value)| format!("  {}: {value}", json!(key));
        format!("{{\n{}\n}}\n", results.as_object().into_iter().flatten().map(line).collect::<Vec<_>>().join(",\n"))
    }
}
