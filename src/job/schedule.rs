//! Which events come next, and how many at a time.

use super::pool::{BLOCK, Batch, WorkerPool};
use crate::error::Result;
use crate::event::EventId;
use crate::hard::lhe::Cursor;
use crate::stop::Stop;
use crate::store::Part;
use std::time::{Duration, Instant};

/// The time to aim at for a batch: short enough to answer a signal, long enough to keep threads busy.
const BATCH_TIME: Duration = Duration::from_millis(200);
/// With hadrons a block takes a tenth of a second, and a batch needs several for each thread.
const BATCH_TIME_WITH_HADRONS: Duration = Duration::from_secs(2);
/// Bounds the memory of a batch.
const MAX_BLOCKS_PER_THREAD: u64 = 128;
/// A batch is at most this many times as long as the one before.
const MAX_GROWTH: f64 = 4.0;
/// The precision is first looked at here; with fewer events, errors are too rough to stop on.
const FIRST_PRECISION_CHECK: u64 = 256 * BLOCK;

/// The first number of events, from `done` on, at which the precision is looked at. It depends on nothing else.
pub fn precision_check_from(done: u64) -> u64 {
    let checks = std::iter::successors(Some(FIRST_PRECISION_CHECK), |at| Some((at + at / 20).next_multiple_of(BLOCK)));
    checks.into_iter().find(|at| *at >= done).unwrap_or(u64::MAX)
}

/// The events of one part that have not been started.
pub struct Schedule {
    part: Part,
    /// Whether batches must end at the checks of the precision.
    has_checks: bool,
    inputs: Option<Cursor>,
    batch_time: Duration,
    /// When the last batch started, and its events.
    last: Option<(Instant, u64)>,
}

impl Schedule {
    /// `None` if the stop comes while a Les Houches file is being wound forward.
    pub fn new(pool: &WorkerPool, part: Part, has_checks: bool, stop: &Stop) -> Result<Option<Self>> {
        let mut inputs = None;
        if let Some(sample) = pool.generator.source.sample().cloned() {
            let Some(events) = stop.wait_for(move || Cursor::new(sample, part.events().end)) else {
                return Ok(None);
            };
            inputs = Some(events?);
        }
        let batch_time = if pool.generator.pythia.is_some() { BATCH_TIME_WITH_HADRONS } else { BATCH_TIME };
        Ok(Some(Self { part, has_checks, inputs, batch_time, last: None }))
    }

    fn blocks(&self, threads: u64) -> u64 {
        let Some((started, events)) = self.last else { return threads };
        let growth = (self.batch_time.as_secs_f64() / started.elapsed().as_secs_f64()).min(MAX_GROWTH);
        ((events.div_ceil(BLOCK) as f64 * growth) as u64).clamp(threads, threads * MAX_BLOCKS_PER_THREAD)
    }

    /// `None` once every event has been started. The batch has at `most` so many.
    pub fn start_next(&mut self, pool: &WorkerPool, most: u64) -> Result<Option<Batch>> {
        let Part { seed, planned, done, .. } = self.part;
        let first = EventId { seed, event: self.part.events().end };
        let end = if self.has_checks { planned.min(precision_check_from(done + 1)) } else { planned };
        let count = (self.blocks(pool.len()) * BLOCK).min(end - done).min(most);
        if count == 0 {
            return Ok(None);
        }
        self.last = Some((Instant::now(), count));
        self.part.done += count;
        let inputs = self.inputs.as_mut().map_or(Ok(Vec::new()), |inputs| inputs.take(count))?;
        Ok(Some(pool.start(first, count, inputs)))
    }
}
