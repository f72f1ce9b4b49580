//! The event loop. Threads make blocks of events in any order, and the blocks are written and added up in sequence, so
//! the outcome does not depend on the threads, or on where a run was interrupted.

use super::pool::{Collected, WorkerPool};
use super::precision::{note_precision, say_what_is_lacking};
use super::progress::Progress;
use super::results::write_results;
use super::schedule::{Schedule, precision_check_from};
use super::unweighting::{correct_weights, state_corrections};
use crate::error::Result;
use crate::generator::Block;
use crate::hadrons::Pythia;
use crate::output::EventWriter;
use crate::rivet::Rivet;
use crate::stop::Stop;
use crate::store::{Checkpoint, Directory, Lost, Quota, Record};
use crate::{console, text};
use std::time::{Duration, Instant};

const FIRST_CHECKPOINT: Duration = Duration::from_secs(1);
const MAX_CHECKPOINT_INTERVAL: Duration = Duration::from_secs(60);
/// With so many lost events their share is known well enough to give up on it.
const ENOUGH_LOSSES: u64 = 100;

pub fn cpu_seconds_of_process() -> f64 {
    cpu_time::ProcessTime::try_now().map_or(0.0, |time| time.as_duration().as_secs_f64())
}

/// Where the events go, beside the histograms.
pub struct Outlets {
    pub events: Option<EventWriter>,
    pub rivet: Option<Rivet>,
}

pub struct Driver<'a> {
    pool: WorkerPool,
    directory: &'a Directory,
    state: Checkpoint,
    events: Option<EventWriter>,
    rivet: Option<Rivet>,
    /// How many of Rivet's pieces in the checkpoint are from earlier processes.
    earlier_pieces: usize,
    precision: Option<f64>,
    stop: Stop,
    /// The CPU time of the processes that worked on this run before.
    earlier_cpu: f64,
    /// That which this process has spent on other things.
    cpu_before: f64,
    started: Instant,
    next_checkpoint: Duration,
    progress: Progress,
    /// The events that `precision` is expected to take.
    expected_events: u64,
    /// The bin that needs the most of them.
    worst_bin: Option<String>,
    has_named_zero_bins: bool,
}

impl<'a> Driver<'a> {
    pub fn new(
        pool: WorkerPool,
        directory: &'a Directory,
        state: Checkpoint,
        Outlets { events, rivet }: Outlets,
        precision: Option<f64>,
        stop: Stop,
        cpu_before: f64,
    ) -> Self {
        Self {
            cpu_before,
            earlier_cpu: state.record.cpu_seconds,
            earlier_pieces: state.rivet.len(),
            started: Instant::now(),
            next_checkpoint: FIRST_CHECKPOINT,
            progress: Progress::new(state.record.done()),
            expected_events: u64::MAX,
            worst_bin: None,
            has_named_zero_bins: false,
            pool,
            directory,
            state,
            events,
            rivet,
            precision,
            stop,
        }
    }

    /// Generates until the run is done or has to stop. Returns false if the `setup_stop` came while a Les Houches file
    /// was being wound forward.
    pub fn run(&mut self, setup_stop: &Stop) -> Result<bool> {
        for part in 0..self.state.record.parts.len() {
            if self.is_done(part) {
                continue;
            }
            let schedule =
                Schedule::new(&self.pool, self.state.record.parts[part], self.precision.is_some(), setup_stop)?;
            let Some(schedule) = schedule else { return Ok(false) };
            self.run_part(part, schedule)?;
            if self.must_stop() {
                break;
            }
        }
        Ok(true)
    }

    fn is_done(&self, part: usize) -> bool {
        let part = self.state.record.parts[part];
        part.done == part.planned
    }

    fn must_stop(&self) -> bool {
        let record = &self.state.record;
        let rejected = record.hadronization.as_ref().map_or(0, |counts| counts.rejected);
        let has_failed = record.lost_events().max(rejected) >= ENOUGH_LOSSES && record.check_losses().is_err();
        self.stop.is_due() || has_failed || self.events.as_ref().is_some_and(|events| !events.is_open())
    }

    /// While one batch is written and added up, the threads make the next.
    fn run_part(&mut self, part: usize, mut schedule: Schedule) -> Result<()> {
        let mut next = schedule.start_next(&self.pool, self.room(part, &[]))?;
        while let Some(batch) = next.take() {
            let Collected { mut blocks, threads_are_free, gave_up_event, failure } = batch.collect(&self.stop);
            if let Some(failure) = failure {
                self.checkpoint()?;
                return Err(failure);
            }
            if let Some(unweighting) = &self.state.record.unweighting {
                state_corrections(unweighting, &mut blocks);
            }
            let pieces = self.encode(&blocks, threads_are_free);
            if !self.stop.is_due() {
                next = schedule.start_next(&self.pool, self.room(part, &blocks))?;
            }
            if let Some(events) = &mut self.events {
                blocks.truncate(events.write(pieces, &self.stop)?);
            }
            for block in blocks {
                if let Some(rivet) = &mut self.rivet {
                    rivet.analyze(&block.for_rivet, block.entries.trials())?;
                }
                self.accumulate(part, block);
            }
            self.check_precision(part);
            self.show_progress();
            let is_over = self.is_done(part) || self.must_stop();
            // A checkpoint from the middle of a run is read only after a kill, which drops the events under way.
            self.state.record.parts[part].dropped_event = gave_up_event || !is_over;
            if is_over {
                break;
            }
            if self.started.elapsed() >= self.next_checkpoint {
                self.checkpoint()?;
            }
        }
        Ok(())
    }

    /// The most events that can be started after these `blocks`, without writing more than the part's quota.
    fn room(&self, part: usize, blocks: &[Block]) -> u64 {
        let left = |quota: Quota| quota.left() - blocks.iter().map(Block::written).sum::<u64>();
        self.state.record.parts[part].quota.map_or(u64::MAX, left)
    }

    fn encode(&mut self, blocks: &[Block], threads_are_free: bool) -> Vec<Vec<u8>> {
        let Some(events) = &mut self.events else { return Vec::new() };
        let records: Vec<_> = blocks.iter().map(|block| &block.records[..]).collect();
        events.encode(&records, threads_are_free.then_some(&self.pool.threads))
    }

    fn accumulate(&mut self, part: usize, mut block: Block) {
        let record = &mut self.state.record;
        let part = &mut record.parts[part];
        record.sums.add_events(&record.layout, &block.entries, part.first + part.done);
        part.done += block.entries.events();
        if let Some(quota) = &mut part.quota {
            quota.written += block.written();
            if quota.left() == 0 {
                part.planned = part.done;
            }
        }
        if let Some(unweighting) = &mut record.unweighting {
            block.searches.iter().for_each(|search| unweighting.add(search));
        }
        record.trajectories.add(&block.trajectories);
        if let Some(counts) = &mut record.hadronization {
            block.handovers.into_iter().for_each(|handover| counts.add(handover));
        }
        record.non_finite += block.non_finite.len() as u64;
        record.non_finite_events.append(&mut block.non_finite);
        record.non_finite_events.truncate(Record::LISTED_EVENTS);
        for (first, histogram) in block.spoiled {
            record.add_lost_entries(record.layout.histograms[histogram].name.clone(), Lost { events: 1, first });
        }
    }

    /// Ends the part here if the precision is due for a look, and suffices.
    fn check_precision(&mut self, part: usize) {
        let record = &mut self.state.record;
        let part = &mut record.parts[part];
        let Some(target) = self.precision.filter(|_| precision_check_from(part.done) == part.done) else { return };
        let precision = record.sums.precision(&record.layout, target);
        self.expected_events = precision.events_needed() as u64;
        if precision.allows_stop() {
            part.planned = part.done;
        } else if precision.is_reached() && !std::mem::replace(&mut self.has_named_zero_bins, true) {
            let bins = text::some_of(&precision.zero_bins());
            console::say(&format!("only bins that may be zero lack run.precision; going on a while for them: {bins}"));
        }
        self.worst_bin = if precision.is_reached() { None } else { precision.worst_bin };
    }

    fn show_progress(&mut self) {
        let record = &self.state.record;
        let done = record.done();
        let planned: u64 = record.parts.iter().map(|part| part.planned).sum();
        self.progress.update(done, planned.min(self.expected_events).max(done), self.worst_bin.as_deref());
    }

    /// That of this process and of its libraries.
    fn cpu_seconds(&self) -> f64 {
        let own = cpu_seconds_of_process() - self.cpu_before;
        let of_pythia = self.pool.generator.pythia.as_ref().map_or(0.0, Pythia::cpu_seconds);
        own + of_pythia + self.rivet.as_ref().map_or(0.0, Rivet::cpu_seconds)
    }

    fn checkpoint(&mut self) -> Result<()> {
        if let Some(events) = &mut self.events {
            (self.state.event_bytes, self.state.event_file) = events.sync()?;
        }
        if let Some(rivet) = &mut self.rivet {
            self.state.rivet.truncate(self.earlier_pieces);
            self.state.rivet.extend(rivet.finalize()?);
        }
        self.state.record.cpu_seconds = self.earlier_cpu + self.cpu_seconds();
        self.state.record.sums.repeat_shared_denominators(&self.state.record.layout);
        self.next_checkpoint = self.started.elapsed() + self.started.elapsed().min(MAX_CHECKPOINT_INTERVAL);
        self.directory.write_checkpoint(&self.state)
    }

    /// Writes the results of the events so far.
    pub fn finish(mut self) -> Result<Record> {
        self.checkpoint()?;
        let complete = self.state.record.parts.iter().all(|part| part.done == part.planned);
        if complete && correct_weights(&mut self.state, self.events.as_mut())? {
            self.directory.write_checkpoint(&self.state)?;
        }
        drop(self.progress);
        if let Some(events) = self.events {
            events.finish(&self.stop)?;
        }
        let mut record = self.state.into_record();
        let of_rivet = record.finish_rivet()?;
        match self.precision {
            Some(target) if complete => note_precision(&mut record, target),
            Some(target) => say_what_is_lacking(&record, target),
            None => {}
        }
        write_results(self.directory, &record, of_rivet.as_deref())?;
        if complete {
            self.directory.remove_checkpoint()?;
        }
        Ok(record)
    }
}
