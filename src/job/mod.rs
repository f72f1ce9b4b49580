//! A card made ready to run: which events it is to make, where they go, and the threads that make them.

mod batch;
mod command_file;
mod driver;
mod libraries;
mod paper;
mod pool;
mod precision;
mod progress;
mod results;
mod schedule;
mod start;
mod unweighting;

pub use batch::{BatchPlan, BatchRequest, Condor, Extras, Scheduler, Slurm, refuse_streams};
pub use paper::make_paper;
pub use results::write_results;
pub use start::{Options, stopped_before_start};

use crate::analysis::{Layout, Observable, Sums};
use crate::card::{self, Card, MAX_EVENTS, Override};
use crate::error::Result;
use crate::generator::Generator;
use crate::hadrons::Pythia;
use crate::hard::lhe::Identity;
use crate::output::{Destination, EventFormat};
use crate::rivet::Rivet;
use crate::setup;
use crate::store::{Inputs, Part, Quota, Record, read_result, release_1_0};
use crate::tables::{is_results, results_file};
use crate::version::{FORMAT, VERSION};
use serde_json::Value;
use std::path::{Path, PathBuf};

/// Part I of N, counted from 0.
#[derive(Clone, Copy, Debug)]
pub struct Shard([u64; 2]);

impl Shard {
    pub const MAX_COUNT: u64 = 1_000_000;
}

impl std::str::FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers = text
            .split_once('/')
            .and_then(|(index, count)| Some([index.trim().parse().ok()?, count.trim().parse().ok()?]));
        let valid = numbers.filter(|[index, count]| index < count && *count <= Self::MAX_COUNT);
        valid
            .map(Self)
            .ok_or(format!("write I/N with I from 0 to N-1 and N up to {}, for example 0/10", Self::MAX_COUNT))
    }
}

/// A card with everything that it names read and checked.
pub struct Job {
    pub card: Card,
    pub generator: Generator,
    pub inputs: Inputs,
    /// It is there once the libraries are started, if the card asks for it.
    rivet: Option<Rivet>,
    /// The parts of the result that is being rerun.
    stored_parts: Option<Vec<Part>>,
    /// The CPU time that this process has spent on other things.
    cpu_before: f64,
}

impl Job {
    /// `path` is a card, or a result to run again. `check` may refuse the card before its inputs are read.
    pub fn load(
        path: &Path,
        overrides: &[Override],
        own: Vec<Box<dyn Observable>>,
        check: fn(&Card) -> Result<()>,
    ) -> Result<Self> {
        let stored = is_results(path).then(|| read_result(&results_file(path))).transpose()?;
        let card = match &stored {
            Some(record) => card_of_result(&results_file(path), record, overrides)?,
            None => Card::with_overrides(card::CardText::read(path)?, overrides)?,
        };
        check(&card)?;
        let with_same_analyses = stored.as_ref().filter(|record| record.card["analysis"] == card.resolved["analysis"]);
        let layout = with_same_analyses.map(|record| &record.layout);
        let mut job = Self::new(card, Inputs::new([results_file(path)]), own, layout)?;
        if let Some(record) = stored {
            job.take_up(record)?;
        }
        Ok(job)
    }

    /// `inputs` are those that the card does not name. `stored` is the layout of a result that is run again.
    fn new(card: Card, inputs: Inputs, own: Vec<Box<dyn Observable>>, stored: Option<&Layout>) -> Result<Self> {
        let cpu_before = driver::cpu_seconds_of_process();
        let generator = setup::generator(&card, own, stored)?;
        let inputs = inputs.with_card(&card.resolved);
        Ok(Self { stored_parts: None, rivet: None, cpu_before, inputs, generator, card })
    }

    /// Checks that the inputs of a result are still what they were, unless others have been named.
    fn take_up(&mut self, mut record: Record) -> Result<()> {
        let is_from_first_release = release_1_0::adopt(&mut record, &self.input_documents());
        let same = |pointer: &str| record.card.pointer(pointer) == self.card.resolved.pointer(pointer);
        if same("/pdf") && same("/uncertainty") && !record.pdf.agrees_with(&self.generator.pdf) {
            return Err(self.card.fault(
                "pdf.set",
                "the PDF data here differ from those that made this result",
                "get the original set, and name it with --set pdf.set=DIR",
            ));
        }
        let has_same_input = record.input_checksum == self.input_checksum();
        // That release read only the first of several joined files.
        if same("/hard/file") && !has_same_input && !is_from_first_release {
            return Err(self.card.fault(
                "hard.file",
                "the Les Houches file differs from the one that made this result",
                "get the original, and name it with --set hard.file=FILE",
            ));
        }
        self.generator.notes.extend(record.mixed_keys_warning());
        if !record.outdated.is_empty() {
            let note =
                "an earlier deductor made events of the stored result with other physics, so this run may differ";
            self.generator.notes.push(note.into());
        }
        self.stored_parts = (same("/run") && has_same_input).then_some(record.parts);
        Ok(())
    }

    fn input_documents(&self) -> Vec<Identity> {
        self.generator.source.sample().map_or(Vec::new(), |sample| sample.identities().cloned().collect())
    }

    fn input_checksum(&self) -> Option<String> {
        self.generator.source.sample().map(|sample| Identity::checksum_of(sample.identities()))
    }

    /// The events of the whole run, over all shards.
    pub fn events(&self) -> u64 {
        let available = self.generator.source.sample().map_or(u64::MAX, |sample| sample.events());
        if self.events_to_write().is_some() { available } else { self.card.settings.run.events.min(available) }
    }

    /// If the run is to read a Les Houches file only until it has written so many unweighted events.
    fn events_to_write(&self) -> Option<u64> {
        let settings = &self.card.settings;
        let has_quota = settings.output.unweight && self.generator.source.sample().is_some();
        Some(settings.run.events).filter(|events| has_quota && *events != MAX_EVENTS)
    }

    /// Refuses a number of shards that the run cannot be cut into.
    pub fn check_shards(&self, count: u64) -> Result<()> {
        if count > 1 && self.card.settings.run.precision.is_some() {
            return Err(self.card.fault(
                "run.precision",
                "a shard cannot know the precision of the whole run",
                "set run.events in its place",
            ));
        }
        let events = self.events().min(self.card.settings.run.events);
        if count > events {
            return Err(self.card.fault(
                "run.events",
                format!("{events} events cannot fill {count} shards"),
                "use fewer shards, or more events",
            ));
        }
        Ok(())
    }

    fn parts(&self, shard: Option<Shard>) -> Result<Vec<Part>> {
        if let Some(parts) = self.stored_parts.as_ref().filter(|_| shard.is_none()) {
            let unused = |part: &Part| part.quota.map(|quota| Quota { written: 0, ..quota });
            let afresh = |part: &Part| Part { done: 0, dropped_event: false, quota: unused(part), ..*part };
            return Ok(parts.iter().map(afresh).collect());
        }
        let Shard([index, count]) = shard.unwrap_or(Shard([0, 1]));
        let run_events = self.events();
        self.check_shards(count)?;
        let share_of =
            |all: u64| Part::start_of_shard([index + 1, count], all) - Part::start_of_shard([index, count], all);
        Ok(vec![Part {
            quota: self.events_to_write().map(|all| Quota { wanted: share_of(all), written: 0 }),
            seed: self.card.settings.run.seed,
            shard: [index, count],
            run_events,
            first: Part::start_of_shard([index, count], run_events),
            planned: share_of(run_events),
            ..Part::default()
        }])
    }

    pub fn directory(&self, given: Option<&Path>) -> PathBuf {
        given.map_or_else(
            || self.card.text.base_of("output.directory").join(&self.card.settings.output.directory),
            Path::to_path_buf,
        )
    }

    pub(super) fn destination(&self, directory: &Path) -> Option<Destination> {
        let output = &self.card.settings.output;
        (output.events != EventFormat::None).then(|| match &output.file {
            Some(file) if file.as_os_str() == "-" => Destination::StandardOutput,
            Some(file) => Destination::at(self.card.text.base_of("output.file").join(file)),
            None => Destination::at(directory.join(output.events.file_name(output.gzip))),
        })
    }

    pub fn writes_to_standard_output(&self) -> bool {
        self.destination("".as_ref()) == Some(Destination::StandardOutput)
    }

    pub(super) fn empty_record(&self, shard: Option<Shard>) -> Result<Record> {
        let parts = self.parts(shard)?;
        Ok(Record {
            format: FORMAT,
            version: VERSION.into(),
            cpu_seconds: 0.0,
            card: self.card.resolved.clone(),
            card_given: Some(self.card.given.clone()),
            mixed_keys: Default::default(),
            pdf: self.generator.pdf.clone(),
            input_checksum: self.input_checksum(),
            input_documents: self.input_documents(),
            merged: parts.len() > 1,
            parts,
            notes: self.generator.notes.clone(),
            outdated: Default::default(),
            non_finite: 0,
            non_finite_events: Vec::new(),
            non_finite_entries: Default::default(),
            trajectories: Default::default(),
            hadronization: self.generator.pythia.as_ref().map(Pythia::counts),
            rivet: self.rivet.as_ref().map(Rivet::results),
            unweighting: self.card.settings.output.unweight.then(Default::default),
            layout: self.generator.layout.clone(),
            sums: Sums::new(&self.generator.layout),
        })
    }
}

/// The card that a result was made with, changed by `overrides` as the card itself would be.
fn card_of_result(path: &Path, record: &Record, overrides: &[Override]) -> Result<Card> {
    let read =
        |keys: &Value| Card::with_overrides(card::CardText::stored(&path.display().to_string(), keys)?, overrides);
    match &record.card_given {
        Some(given) => read(given),
        None => release_1_0::card_of(record, read),
    }
}
