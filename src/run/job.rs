//! One invocation of `run`: which events it is to make, where they go, and whether it starts afresh or resumes.

use super::directory::{CHECKPOINT, Directory, RESULTS};
use super::driver::Driver;
use super::generator::{Generator, Source};
use super::stored::{self, first_difference};
use crate::analysis::{Observable, Sums};
use crate::card::{self, Card, Override};
use crate::console;
use crate::error::{Error, Result};
use crate::output::{Checkpoint, Destination, Encoder, EventFormat, FORMAT, Part, Record, Sink, VERSION};
use crate::tables::{is_results, results_file};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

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

#[derive(Default)]
pub struct Options {
    pub output: Option<PathBuf>,
    pub shard: Option<Shard>,
    pub max_seconds: Option<f64>,
    pub resume: bool,
    pub force: bool,
}

/// A card with everything that it names read and checked.
pub struct Job {
    pub card: Card,
    pub generator: Generator,
    /// The parts of the result that is being rerun.
    stored_parts: Option<Vec<Part>>,
    started: Instant,
}

impl Job {
    /// `path` is a card, or a result to run again.
    pub fn load(path: &Path, overrides: &[Override], own: Vec<Box<dyn Observable>>) -> Result<Self> {
        let started = Instant::now();
        let stored = is_results(path).then(|| stored::read_result(&results_file(path))).transpose()?;
        let card = match &stored {
            Some(record) => card_of_result(&results_file(path), record, overrides)?,
            None => with_overrides(card::Source::read(path)?, overrides)?,
        };
        let unchanged = |section: &str| stored.as_ref().filter(|record| record.card[section] == card.resolved[section]);
        let generator = Generator::new(&card, own, unchanged("analysis").map(|record| &record.layout))?;
        let job = Self { stored_parts: unchanged("run").map(|record| record.parts.clone()), started, generator, card };
        if let Some(record) = &stored {
            let same = |section: &str| record.card[section] == job.card.resolved[section];
            if same("pdf") && same("uncertainty") && !record.pdf.agrees_with(&job.generator.pdf) {
                return Err(job.card.fault(
                    "pdf.set",
                    "the PDF data here differ from those that made this result",
                    "get the original set, and name it with --set pdf.set=DIR",
                ));
            }
            if same("hard") && record.input_checksum != job.input_checksum() {
                return Err(job.card.fault(
                    "hard.file",
                    "the Les Houches file differs from the one that made this result",
                    "get the original, and name it with --set hard.file=FILE",
                ));
            }
        }
        Ok(job)
    }

    fn input_checksum(&self) -> Option<String> {
        if let Source::File(file) = &self.generator.source { Some(file.checksum.clone()) } else { None }
    }

    /// The events of the whole run, over all shards.
    pub fn events(&self) -> u64 {
        let available = if let Source::File(file) = &self.generator.source { file.events } else { u64::MAX };
        self.card.settings.run.events.min(available)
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
        if count > self.events() {
            return Err(self.card.fault(
                "run.events",
                format!("{} events cannot fill {count} shards", self.events()),
                "use fewer shards, or more events",
            ));
        }
        Ok(())
    }

    fn parts(&self, shard: Option<Shard>) -> Result<Vec<Part>> {
        if let Some(parts) = self.stored_parts.as_ref().filter(|_| shard.is_none()) {
            return Ok(parts.iter().map(|part| Part { done: 0, ..*part }).collect());
        }
        let (Shard([index, count]), run_events) = (shard.unwrap_or(Shard([0, 1])), self.events());
        self.check_shards(count)?;
        let [first, end] = [index, index + 1].map(|at| at * run_events / count);
        Ok(vec![Part {
            seed: self.card.settings.run.seed,
            shard: [index, count],
            run_events,
            first,
            planned: end - first,
            done: 0,
        }])
    }

    pub fn directory(&self, given: Option<&Path>) -> PathBuf {
        given.map_or_else(
            || self.card.source.base_of("output.directory").join(&self.card.settings.output.directory),
            Path::to_path_buf,
        )
    }

    fn destination(&self, directory: &Path) -> Option<Destination> {
        let output = &self.card.settings.output;
        (output.events != EventFormat::None).then(|| match &output.file {
            Some(file) if file.as_os_str() == "-" => Destination::StandardOutput,
            Some(file) => Destination::at(self.card.source.base_of("output.file").join(file)),
            None => Destination::at(directory.join(output.events.file_name(output.gzip))),
        })
    }

    pub fn writes_to_standard_output(&self) -> bool {
        let is_stdout = |file: &Path| ["-", "/dev/stdout", "/dev/fd/1"].iter().any(|name| file.as_os_str() == *name);
        self.card.settings.output.file.as_deref().is_some_and(is_stdout)
    }

    pub(super) fn empty_record(&self, shard: Option<Shard>) -> Result<Record> {
        let parts = self.parts(shard)?;
        Ok(Record {
            format: FORMAT,
            version: VERSION.into(),
            cpu_seconds: 0.0,
            card: self.card.resolved.clone(),
            card_given: Some(self.card.given.clone()),
            pdf: self.generator.pdf.clone(),
            input_checksum: self.input_checksum(),
            merged: parts.len() > 1,
            parts,
            notes: self.generator.notes.clone(),
            non_finite: 0,
            non_finite_events: Vec::new(),
            layout: self.generator.layout.clone(),
            sums: Sums::new(&self.generator.layout),
        })
    }

    /// Makes a stored record and the generator fit each other, whichever release began the record.
    fn continue_record(&mut self, record: &mut Record, fresh: Record) -> Result<()> {
        let kept = fresh.layout.positions_of(&record.layout.columns);
        if kept.len() < record.layout.columns.len() {
            return Err(Error::input("the checkpoint has weights that this run does not make")
                .help("resume with the same input files, or start afresh with --force"));
        }
        if kept.len() < fresh.layout.columns.len() {
            record.note("the run goes on with the weights that it began with; a new run would have more");
        }
        if record.version != VERSION {
            record.note(format!("begun by deductor {}, and resumed by deductor {VERSION}", record.version));
        }
        self.generator.keep_columns(&kept);
        record.layout = self.generator.layout.clone();
        record.card_given = fresh.card_given;
        Ok(())
    }

    /// Runs on the present rayon pool. `stop` asks it to end early, with a partial result.
    pub fn run(mut self, options: &Options, stop: &AtomicBool) -> Result<Record> {
        let fresh = self.empty_record(options.shard)?;
        let directory = Directory::open(&self.directory(options.output.as_deref()))?;
        let destination = self.destination(&directory.path);
        let (checkpoint, results) = (directory.path.join(CHECKPOINT), directory.path.join(RESULTS));
        let state = if options.resume && checkpoint.exists() {
            let mut state = stored::read_checkpoint(&checkpoint)?;
            check_same_run(&checkpoint, &state.record, &fresh)?;
            self.continue_record(&mut state.record, fresh)?;
            console::say(&format!("resuming after {} events", state.record.sums.events));
            if !matches!(destination, None | Some(Destination::File(_))) {
                console::warn(
                    "a pipe gets only the events after the checkpoint; after a kill, it may have had some of them already",
                );
            }
            state
        } else if options.resume && results.exists() {
            let record = stored::read_result(&results)?;
            check_same_run(&results, &record, &fresh)?;
            if record.parts.iter().any(|part| part.done < part.planned) {
                return Err(Error::input(format!("{} is missing", checkpoint.display()))
                    .help("put it back, or start afresh with --force"));
            }
            console::say("this run is complete already");
            return Ok(record);
        } else {
            let events = if let Some(Destination::File(path)) = &destination { Some(path.as_path()) } else { None };
            let input = if let Source::File(file) = &self.generator.source { Some(file.path.as_path()) } else { None };
            directory.clear(options.force, events, input)?;
            let state = Checkpoint { format: FORMAT, event_bytes: 0, record: fresh };
            directory.write_checkpoint(&state).map(|()| state)?
        };
        self.generator.adapt();
        let (settings, earlier_cpu) = (&self.card.settings, state.record.cpu_seconds);
        let out_of_time = || options.max_seconds.is_some_and(|limit| self.started.elapsed().as_secs_f64() >= limit);
        let should_stop = &|| stop.load(Ordering::Relaxed) || out_of_time();
        let open = |destination: Destination| {
            let encoder = Encoder {
                format: settings.output.events,
                gzip: settings.output.gzip,
                info: self.generator.run_info(&settings.hard.process),
            };
            Sink::open(destination, &encoder.header(), state.event_bytes, should_stop).map(|sink| (encoder, sink))
        };
        let events = destination.map(open).transpose()?;
        let driver = Driver {
            generator: &self.generator,
            directory: &directory,
            // A merged result is rerun with the numbers of events that its parts had.
            precision: settings.run.precision.filter(|_| !state.record.merged),
            state,
            events,
            cpu_seconds: &|| {
                earlier_cpu + cpu_time::ProcessTime::try_now().map_or(0.0, |time| time.as_duration().as_secs_f64())
            },
            should_stop,
        };
        driver.run()
    }
}

fn check_same_run(path: &Path, stored: &Record, fresh: &Record) -> Result<()> {
    let events =
        |record: &Record| record.parts.iter().map(|part| (part.seed, part.shard, part.run_events)).collect::<Vec<_>>();
    let difference = first_difference(stored, fresh, &["output.directory"])
        .or_else(|| (events(stored) != events(fresh)).then(|| "the shard".into()));
    match difference {
        Some(what) => Err(Error::input(format!("{} belongs to another run: they differ in {what}", path.display()))
            .help("resume with the same card and arguments, or choose another --output")),
        None => Ok(()),
    }
}

fn with_overrides(mut source: card::Source, overrides: &[Override]) -> Result<Card> {
    overrides.iter().try_for_each(|item| source.set(item))?;
    Card::new(source)
}

/// The card that a result was made with, changed by `overrides` as the card itself would be.
fn card_of_result(path: &Path, record: &Record, overrides: &[Override]) -> Result<Card> {
    let read = |keys: &Value| with_overrides(card::Source::stored(&path.display().to_string(), keys)?, overrides);
    if let Some(given) = &record.card_given {
        return read(given);
    }
    let mut card = read(&card::infer_given(&record.card))?;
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
