//! The event loop. Threads make blocks of events in any order, and the blocks are added up and written in sequence, so
//! the outcome does not depend on the threads, or on where a run was interrupted.

use super::directory::Directory;
use super::generator::{Block, Generator, Source, Worker};
use super::progress::Progress;
use crate::error::{Error, Result};
use crate::hard::lhe::{LheEvent, Reader};
use crate::output::{Checkpoint, Encoder, EventId, Part, Record, Sink};
use rayon::prelude::*;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Events in a block. A run can stop only between blocks, and each is compressed by itself.
const BLOCK: u64 = 16;
/// The time to aim at for a batch of blocks: short enough to answer a signal, long enough to keep threads busy.
const BATCH_TIME: Duration = Duration::from_millis(250);
/// Bounds the memory of a batch.
const MAX_BLOCKS_PER_THREAD: u64 = 256;
const MAX_CHECKPOINT_INTERVAL: Duration = Duration::from_secs(60);
/// The precision is first looked at here; with fewer events, errors are too rough to stop on.
const FIRST_PRECISION_CHECK: u64 = 256 * BLOCK;

pub struct Driver<'a> {
    pub generator: &'a Generator,
    pub directory: &'a Directory,
    pub state: Checkpoint,
    pub events: Option<(Encoder, Sink)>,
    pub precision: Option<f64>,
    /// The CPU time of the run so far.
    pub cpu_seconds: &'a (dyn Fn() -> f64 + Sync),
    pub should_stop: &'a (dyn Fn() -> bool + Sync),
}

/// The next number of events at which the precision is looked at. It depends on nothing but `done`.
fn next_precision_check(done: u64) -> u64 {
    let checks = std::iter::successors(Some(FIRST_PRECISION_CHECK), |at| Some((at + at / 20).next_multiple_of(BLOCK)));
    checks.into_iter().find(|at| *at > done).unwrap_or(u64::MAX)
}

impl Driver<'_> {
    /// Generates until the run is done or has to stop, and then writes its results.
    pub fn run(mut self) -> Result<Record> {
        let threads = rayon::current_num_threads();
        let workers: Vec<Mutex<Worker>> = (0..threads).map(|_| Mutex::new(self.generator.worker())).collect();
        let (mut blocks, mut unwritten) = (threads as u64, Vec::new());
        let (started, mut next_checkpoint) = (Instant::now(), Duration::from_secs(1));
        let (mut progress, mut expected) = (Progress::new(self.state.record.sums.events), u64::MAX);
        'parts: for index in 0..self.state.record.parts.len() {
            let part = |driver: &Self| driver.state.record.parts[index];
            let mut reader = match &self.generator.source {
                Source::File(file) if part(&self).done < part(&self).planned => {
                    Some(file.open_at(part(&self).first + part(&self).done)?)
                }
                _ => None,
            };
            while part(&self).done < part(&self).planned {
                let (batch_started, Part { seed, first, planned, done, .. }) = (Instant::now(), part(&self));
                let check = self.precision.map_or(u64::MAX, |_| next_precision_check(done));
                let count = (blocks * BLOCK).min(planned.min(check) - done);
                let inputs = read_inputs(reader.as_mut(), count)?;
                let (id, sink) =
                    (EventId { seed, event: first + done }, self.events.as_mut().map(|events| &mut events.1));
                let complete = sink.is_some();
                // One thread writes the last batch while the others start on this one.
                let (written, finished) = rayon::join(
                    || write(sink, &mut unwritten),
                    || generate(self.generator, &workers, id, count, &inputs, complete),
                );
                written?;
                unwritten = self.accumulate(index, finished);
                if let Some((target, reached)) = self.precision.zip(self.worst_precision(done + count == check)) {
                    expected = (check as f64 * (reached / target).powi(2)) as u64;
                    self.state.record.parts[index].planned = if reached <= target { check } else { planned };
                }
                let total: u64 = self.state.record.parts.iter().map(|part| part.planned).sum();
                progress.update(self.state.record.sums.events, total.min(expected).max(self.state.record.sums.events));
                if (self.should_stop)() {
                    break 'parts;
                }
                if started.elapsed() >= next_checkpoint {
                    self.checkpoint(&mut unwritten)?;
                    next_checkpoint = started.elapsed() + started.elapsed().min(MAX_CHECKPOINT_INTERVAL);
                }
                let growth = (BATCH_TIME.as_secs_f64() / batch_started.elapsed().as_secs_f64()).min(4.0);
                blocks = (((count.div_ceil(BLOCK) as f64) * growth) as u64)
                    .clamp(threads as u64, threads as u64 * MAX_BLOCKS_PER_THREAD);
            }
        }
        drop(progress);
        self.finish(&mut unwritten)
    }

    fn worst_precision(&self, now: bool) -> Option<f64> {
        let record = &self.state.record;
        now.then(|| record.sums.worst_precision(&record.layout).unwrap_or(1.0))
    }

    /// Adds blocks to the sums, and returns the bytes of their events.
    fn accumulate(&mut self, part: usize, mut blocks: Vec<Block>) -> Vec<Vec<u8>> {
        let record = &mut self.state.record;
        for block in &mut blocks {
            let (before, mut records) = (record.sums.events, block.records.iter_mut());
            record.sums.add_events(&record.layout, &block.entries, |sums| {
                records.next().into_iter().for_each(|event| event.cross_section = (sums.cross_section(0), sums.events));
            });
            record.parts[part].done += record.sums.events - before;
            record.non_finite += block.non_finite.len() as u64;
            record.non_finite_events.append(&mut block.non_finite);
            record.non_finite_events.truncate(Record::LISTED_EVENTS);
        }
        match &self.events {
            Some((encoder, _)) => blocks.into_par_iter().map(|block| encoder.events(&block.records)).collect(),
            None => Vec::new(),
        }
    }

    fn checkpoint(&mut self, unwritten: &mut Vec<Vec<u8>>) -> Result<()> {
        write(self.events.as_mut().map(|events| &mut events.1), unwritten)?;
        self.state.event_bytes = self.events.as_mut().map_or(Ok(0), |(_, sink)| sink.sync())?;
        self.state.record.cpu_seconds = (self.cpu_seconds)();
        self.directory.write_checkpoint(&self.state)
    }

    fn finish(mut self, unwritten: &mut Vec<Vec<u8>>) -> Result<Record> {
        self.checkpoint(unwritten)?;
        if let Some((encoder, sink)) = self.events {
            sink.finish(&encoder.footer())?;
        }
        let mut record = self.state.record;
        let complete = record.parts.iter().all(|part| part.done == part.planned);
        let missed = self.precision.filter(|target| {
            complete && record.sums.worst_precision(&record.layout).is_none_or(|worst| worst > *target)
        });
        record.notes.extend(
            missed.map(|target| format!("the events ran out before every bin reached run.precision = {target}")),
        );
        self.directory.write_results(&record)?;
        if complete {
            self.directory.remove_checkpoint()?;
        }
        Ok(record)
    }
}

fn write(sink: Option<&mut Sink>, unwritten: &mut Vec<Vec<u8>>) -> Result<()> {
    sink.map_or(Ok(()), |sink| unwritten.drain(..).try_for_each(|bytes| sink.write(&bytes)))
}

fn read_inputs(reader: Option<&mut Reader>, count: u64) -> Result<Vec<LheEvent>> {
    let Some(reader) = reader else { return Ok(Vec::new()) };
    let name = reader.name.clone();
    let changed = || {
        Error::failed(format!("{name} has become shorter during the run"))
            .help("leave the file alone until the run has ended")
    };
    (0..count).map(|_| reader.next_event()?.ok_or_else(changed)).collect()
}

/// Generates `count` events from `first` on. `inputs` are their Les Houches events, if there are any.
fn generate(
    generator: &Generator,
    workers: &[Mutex<Worker>],
    first: EventId,
    count: u64,
    inputs: &[LheEvent],
    complete: bool,
) -> Vec<Block> {
    let block = |index: usize| {
        let mut worker =
            workers[rayon::current_thread_index().unwrap_or(0)].lock().unwrap_or_else(PoisonError::into_inner);
        let mut block = Block::default();
        for offset in index as u64 * BLOCK..count.min((index as u64 + 1) * BLOCK) {
            let id = EventId { event: first.event + offset, ..first };
            generator.generate(&mut worker, (id, inputs.get(offset as usize)), complete, &mut block, |_, _| {});
        }
        block
    };
    (0..count.div_ceil(BLOCK) as usize).into_par_iter().with_max_len(1).map(block).collect()
}
