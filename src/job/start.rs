//! Taking up a job in its directory: afresh, or from a checkpoint.

use super::driver::{Driver, Outlets};
use super::pool::WorkerPool;
use super::{Job, Shard};
use crate::console;
use crate::error::{Error, Result};
use crate::output::{Claim, Destination, Encoder, EventWriter, Replace};
use crate::setup::make_ready;
use crate::stop::Stop;
use crate::store::{
    CHECKPOINT, Checkpoint, Directory, RESULTS, Record, difference_in_noise, first_difference, fit_to_event_file,
    note_mixed_keys, read_checkpoint, read_result, release_1_0,
};
use crate::version::{FORMAT, VERSION};
use rayon::ThreadPool;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

#[derive(Default)]
pub struct Options {
    pub output: Option<PathBuf>,
    pub shard: Option<Shard>,
    pub deadline: Option<Instant>,
    /// That of the warm-up, which is no earlier.
    pub setup_deadline: Option<Instant>,
    /// Whether it is an error to reach the deadline with no new event. A job that is restarted would never end.
    pub must_advance: bool,
    pub resume: bool,
    pub force: bool,
}

const SETUP_TOO_LONG: &str = "--max-seconds ran out while the run was being set up";
const SETUP_CURE: &str = "allow more time, since a resumed run is set up anew";

/// The error for a stop that comes while a run is still being set up. It is the time limit unless the `signals` are due.
pub fn stopped_before_start(signals: &Stop) -> Error {
    if signals.is_due() {
        Error::failed("stopped before the first event").help("run the same command again, with --resume")
    } else {
        Error::failed(SETUP_TOO_LONG).help(SETUP_CURE)
    }
}

impl Job {
    /// `signals` end it early, with a partial result.
    pub fn run(mut self, options: &Options, pool: Arc<ThreadPool>, signals: &Stop) -> Result<Record> {
        let stop = signals.or_at(options.deadline);
        let fresh = self.empty_record(options.shard)?;
        let directory = Directory::for_record(&self.directory(options.output.as_deref()), &fresh)?;
        let destination = self.destination(&directory.path);
        if let Some(Destination::File(path) | Destination::Stream(path)) = &destination {
            self.inputs.protect(path)?;
            if directory.holds_in_result(path) {
                return Err(self.card.fault(
                    "output.file",
                    "the run writes its result to this file",
                    "choose another name",
                ));
            }
        }
        let (mut state, claim) = if options.resume && directory.path.join(CHECKPOINT).exists() {
            self.resume(&directory, destination.as_ref(), fresh, &stop)?
        } else if options.resume && directory.path.join(RESULTS).exists() {
            return completed(&directory, &fresh);
        } else {
            self.begin(&directory, destination.as_ref(), fresh, options.force, &stop)?
        };
        let commands = match &destination {
            Some(events) => self.write_pythia_commands(events, &directory.path, &state.record, options.force)?,
            None => None,
        };

        let Self { card, mut generator, rivet, cpu_before, .. } = self;
        generator.unweighter = state.record.unweighting.as_ref().and_then(|stored| stored.warm_up);
        let warm_up_pool = pool.clone();
        let time_limit = Stop::default().or_at(options.setup_deadline);
        let adapted = signals.wait_for(move || {
            let is_ready = warm_up_pool.install(|| make_ready(&card, &mut generator, &time_limit));
            (card, generator, is_ready)
        });
        let (card, generator, is_ready) = adapted.ok_or_else(|| stopped_before_start(signals))?;
        let is_ready = is_ready?;
        if let Some((unweighting, unweighter)) = state.record.unweighting.as_mut().zip(generator.unweighter) {
            unweighting.begin(unweighter);
        }
        let output = &card.settings.output;
        let events = claim.map(|claim| {
            let mut info = generator.run_info();
            fit_to_event_file(&mut info, &claim);
            EventWriter::new(Encoder { format: output.events, gzip: output.gzip, info }, claim)
        });
        // A merged result is rerun with the numbers of events that its parts had.
        let precision = card.settings.run.precision.filter(|_| !state.record.merged);
        let done_before = state.record.done();
        let pool = WorkerPool::new(generator, pool, events.is_some());
        let mut driver = Driver::new(pool, &directory, state, Outlets { events, rivet }, precision, stop, cpu_before);
        let is_set_up = is_ready && driver.run(&signals.or_at(options.setup_deadline))?;
        if !is_set_up && !signals.is_due() {
            console::warn(&format!("{SETUP_TOO_LONG}; {SETUP_CURE}"));
        }
        let record = driver.finish()?;
        if let Some(commands) = commands {
            commands.finish(&record)?;
        }
        if options.must_advance && record.is_partial() && record.done() == done_before && !signals.is_due() {
            return Err(Error::failed("--max-seconds ran out before any new event was made").help(SETUP_CURE));
        }
        Ok(record)
    }

    /// Nothing old is removed until the place for the events is certain too.
    fn begin(
        &self,
        directory: &Directory,
        destination: Option<&Destination>,
        record: Record,
        force: bool,
        stop: &Stop,
    ) -> Result<(Checkpoint, Option<Claim>)> {
        directory.check_room(force, &self.inputs)?;
        let replace = if force { Replace::Anything } else { Replace::Nothing };
        let claim = destination.map(|destination| Claim::new(destination, replace, stop)).transpose()?;
        let event_file = if let Some(Destination::File(path)) = destination { Some(path.as_path()) } else { None };
        directory.clear(event_file, &self.inputs)?;
        let mut state = Checkpoint { format: FORMAT, event_bytes: 0, event_file: None, record, rivet: Vec::new() };
        // This checkpoint is read only after a kill, which may have come during a slow first event.
        state.record.parts[0].dropped_event = true;
        directory.write_checkpoint(&state)?;
        state.record.parts[0].dropped_event = false;
        Ok((state, claim))
    }

    fn resume(
        &mut self,
        directory: &Directory,
        destination: Option<&Destination>,
        fresh: Record,
        stop: &Stop,
    ) -> Result<(Checkpoint, Option<Claim>)> {
        let path = directory.path.join(CHECKPOINT);
        let mut state = read_checkpoint(&path)?;
        check_same_run(&path, &mut state.record, &fresh)?;
        self.continue_record(&path, &mut state.record, fresh)?;
        console::say(&format!("resuming after {} events", state.record.events()));
        state.record.outdated.iter().for_each(|warning| console::warn(warning));
        if !matches!(destination, None | Some(Destination::File(_))) {
            console::warn(
                "a pipe gets only the events after the checkpoint; after a kill, it may have had some of them already",
            );
        }
        let claim = destination.map(|destination| state.claim_events(destination, stop)).transpose()?;
        Ok((state, claim))
    }

    /// Makes a stored record and the generator fit each other, whichever release began the record.
    fn continue_record(&mut self, path: &Path, record: &mut Record, fresh: Record) -> Result<()> {
        let kept = fresh.layout.positions_of(&record.layout.columns);
        if kept.len() < record.layout.columns.len() {
            return Err(Error::input(format!("{} has weights that this run does not make", path.display()))
                .help("resume with the same input files, or start afresh with --force"));
        }
        if kept.len() < fresh.layout.columns.len() {
            record.note("the run goes on with the weights that it began with; a new run would have more");
        }
        if record.sums.events == 0 {
            record.version = VERSION.into();
        } else {
            note_mixed_keys(record, &fresh);
        }
        if record.version != VERSION {
            record.note(format!("begun by deductor {}, and resumed by deductor {VERSION}", record.version));
        }
        self.generator.keep_columns(&kept);
        record.layout = self.generator.layout.clone();
        record.card = fresh.card;
        record.card_given = fresh.card_given;
        Ok(())
    }
}

fn completed(directory: &Directory, fresh: &Record) -> Result<Record> {
    let path = directory.path.join(RESULTS);
    let mut record = read_result(&path)?;
    check_same_run(&path, &mut record, fresh)?;
    if record.parts.iter().any(|part| part.done < part.planned) {
        return Err(Error::input(format!("{} is missing", directory.path.join(CHECKPOINT).display()))
            .help("put it back, or start afresh with --force"));
    }
    console::say("this run is complete already");
    Ok(record)
}

fn check_same_run(path: &Path, stored: &mut Record, fresh: &Record) -> Result<()> {
    release_1_0::adopt(stored, &fresh.input_documents);
    let events =
        |record: &Record| record.parts.iter().map(|part| (part.seed, part.shard, part.run_events)).collect::<Vec<_>>();
    // Another release may have had other defaults for the keys that change only the noise.
    let difference = first_difference(stored, fresh, &["output.directory"])
        .or_else(|| difference_in_noise(stored, fresh).filter(|_| stored.version == VERSION))
        .or_else(|| (events(stored) != events(fresh)).then(|| "the shard".into()));
    match difference {
        Some(what) => Err(Error::input(format!("{} belongs to another run: they differ in {what}", path.display()))
            .help("resume with the same card and arguments, or choose another --output")),
        None => Ok(()),
    }
}
