//! Consecutive events that the threads of a pool make in blocks, while the caller does something else.

use crate::error::Error;
use crate::estimate::Request;
use crate::event::{EventId, EventOrigin};
use crate::generator::{Block, Generator, Worker};
use crate::hard::lhe::SampleEvent;
use crate::stop::{GRACE, Stop};
use rayon::ThreadPool;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Events in a block. Each block is compressed by itself.
pub const BLOCK: u64 = 16;
/// Slow events are handed in one by one, so that a stop loses only those under way.
const HAND_IN: Duration = Duration::from_millis(20);

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The threads of a run, each with its memory.
pub struct WorkerPool {
    pub generator: Arc<Generator>,
    pub threads: Arc<ThreadPool>,
    workers: Vec<Arc<Mutex<Worker>>>,
    /// Whether events are recorded for an event file.
    wants_records: bool,
}

struct Work {
    first: EventId,
    count: u64,
    /// The Les Houches events, if there are any.
    inputs: Vec<SampleEvent>,
    blocks: Vec<Mutex<Place>>,
    next_block: AtomicUsize,
    cancelled: AtomicBool,
}

/// Where a block is handed in.
#[derive(Default)]
struct Place {
    block: Block,
    /// Whether a thread is at work on it.
    is_under_way: bool,
}

/// The first events of a batch: all of them, unless the run is stopping.
pub struct Collected {
    pub blocks: Vec<Block>,
    pub threads_are_free: bool,
    /// Whether the next event was begun, and took too long to wait for.
    pub gave_up_event: bool,
    /// With one, the blocks are of no use.
    pub failure: Option<Error>,
}

/// Dropping it cancels the events that have not begun.
pub struct Batch {
    work: Arc<Work>,
    busy_threads: usize,
    finished: Receiver<std::thread::Result<()>>,
}

impl WorkerPool {
    pub fn new(generator: Generator, pool: Arc<ThreadPool>, wants_records: bool) -> Self {
        let workers = (0..pool.current_num_threads()).map(|_| Arc::new(Mutex::new(generator.worker()))).collect();
        Self { generator: Arc::new(generator), threads: pool, workers, wants_records }
    }

    pub fn len(&self) -> u64 {
        self.workers.len() as u64
    }

    pub fn start(&self, first: EventId, count: u64, inputs: Vec<SampleEvent>) -> Batch {
        let blocks = (0..count.div_ceil(BLOCK)).map(|_| Mutex::default()).collect();
        let work = Arc::new(Work { first, count, inputs, blocks, next_block: 0.into(), cancelled: false.into() });
        let (sender, finished) = mpsc::channel();
        for worker in &self.workers {
            let work = work.clone();
            let generator = self.generator.clone();
            let worker = worker.clone();
            let sender = sender.clone();
            let wants_records = self.wants_records;
            self.threads.spawn(move || {
                let outcome =
                    catch_unwind(AssertUnwindSafe(|| work.take_part(&generator, &mut lock(&worker), wants_records)));
                // Nobody listens if the batch has been given up.
                let _ = sender.send(outcome);
            });
        }
        Batch { work, busy_threads: self.workers.len(), finished }
    }
}

impl Work {
    /// Makes blocks until none is left.
    fn take_part(&self, generator: &Generator, worker: &mut Worker, wants_records: bool) {
        while !self.cancelled.load(Ordering::Relaxed) {
            let index = self.next_block.fetch_add(1, Ordering::Relaxed);
            let Some(place) = self.blocks.get(index) else { return };
            lock(place).is_under_way = true;
            let mut made = Block::default();
            let begun = Instant::now();
            for offset in index as u64 * BLOCK..self.count.min((index as u64 + 1) * BLOCK) {
                if self.cancelled.load(Ordering::Relaxed) {
                    break;
                }
                let id = EventId { event: self.first.event + offset, ..self.first };
                let origin = EventOrigin::new(id, self.inputs.get(offset as usize));
                generator.generate(worker, Request { origin, wants_record: wants_records, watch: None }, &mut made);
                if made.failure.is_some() {
                    self.cancelled.store(true, Ordering::Relaxed);
                }
                if begun.elapsed() > HAND_IN {
                    lock(place).block.append(std::mem::take(&mut made));
                }
            }
            let mut place = lock(place);
            place.block.append(made);
            place.is_under_way = false;
        }
    }
}

impl Batch {
    /// Waits for the events. After a stop the batch gets a while to end, and then the events under way get one too. To
    /// drop those would be a bias, since a stop is more likely to come during a slow event than during a quick one.
    pub fn collect(mut self, stop: &Stop) -> Collected {
        self.wait(stop);
        self.work.cancelled.store(true, Ordering::Relaxed);
        self.wait(stop);
        let mut collected = Collected {
            blocks: Vec::new(),
            threads_are_free: self.busy_threads == 0,
            gave_up_event: false,
            failure: None,
        };
        collected.failure = self.work.blocks.iter().find_map(|place| lock(place).block.failure.take());
        for place in &self.work.blocks {
            let Place { block, is_under_way } = std::mem::take(&mut *lock(place));
            let events = block.entries.events();
            if events > 0 {
                collected.blocks.push(block);
            }
            if events < BLOCK {
                collected.gave_up_event = is_under_way;
                break;
            }
        }
        collected
    }

    /// Until the threads are free, or for [`GRACE`] if the stop is due.
    fn wait(&mut self, stop: &Stop) {
        let mut patience = stop.patience(GRACE);
        while self.busy_threads > 0 && patience.receive(&self.finished).is_some() {
            self.busy_threads -= 1;
        }
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        self.work.cancelled.store(true, Ordering::Relaxed);
    }
}
