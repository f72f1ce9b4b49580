//! Ending a run early, on a signal or at a time limit.
//!
//! Work that cannot be interrupted, such as one slow event or a write to a full pipe, runs on another thread. Whoever
//! waits for it gives up shortly after the stop, and leaves that thread behind.

use crate::error::{Error, Result};
use signal_hook::consts::signal;
use std::io::IsTerminal;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

const POLL: Duration = Duration::from_millis(20);
/// How long work may go on after a stop before it is given up.
pub const GRACE: Duration = Duration::from_millis(400);
/// `timeout` sends its signal twice at once. Only a later Ctrl-C is a second one.
const ECHO: Duration = Duration::from_millis(100);

#[cfg(unix)]
const SIGNALS: &[i32] = &[signal::SIGTERM, signal::SIGINT, signal::SIGUSR1, signal::SIGUSR2, signal::SIGXCPU];
#[cfg(not(unix))]
const SIGNALS: &[i32] = &[signal::SIGTERM, signal::SIGINT];

#[derive(Clone, Default)]
pub struct Stop {
    signalled: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

impl Stop {
    /// A stop that the signals set off. After the first, SIGINT kills the process.
    pub fn on_signals() -> Result<Self> {
        Self::register().map_err(|cause| Error::failed(format!("cannot catch signals: {cause}")))
    }

    fn register() -> std::io::Result<Self> {
        let stop = Self::default();
        let kills = Arc::new(AtomicBool::new(false));
        signal_hook::flag::register_conditional_default(signal::SIGINT, kills.clone())?;
        for signal in SIGNALS {
            signal_hook::flag::register(*signal, stop.signalled.clone())?;
        }
        #[cfg(unix)]
        {
            if !is_under_nohup() {
                signal_hook::flag::register(signal::SIGHUP, stop.signalled.clone())?;
            }
            // Left alone, a limit on the size of files would kill the process; caught, it is a write error with a message.
            signal_hook::flag::register(signal::SIGXFSZ, Arc::default())?;
        }
        let mut patience = stop.patience(ECHO);
        std::thread::Builder::new().spawn(move || {
            while !patience.has_run_out() {
                std::thread::sleep(POLL);
            }
            kills.store(true, Ordering::Relaxed);
        })?;
        Ok(stop)
    }

    pub fn or_at(&self, deadline: Option<Instant>) -> Self {
        Self { signalled: self.signalled.clone(), deadline }
    }

    pub fn is_due(&self) -> bool {
        self.signalled.load(Ordering::Relaxed) || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub fn patience(&self, length: Duration) -> Patience {
        Patience { stop: self.clone(), length, noticed: None }
    }

    /// Does `work` on another thread. `None` if it has not ended within [`GRACE`] of a stop.
    pub fn wait_for<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Option<T> {
        let outcome = Arc::new(Mutex::new(None));
        let place = outcome.clone();
        let keep = move |value| *place.lock().unwrap_or_else(PoisonError::into_inner) = Some(value);
        self.wait_for_end(Box::new(move || keep(work())));
        outcome.lock().unwrap_or_else(PoisonError::into_inner).take()
    }

    /// This is apart so that threads and channels are compiled once, and not for each type of outcome.
    fn wait_for_end(&self, work: Box<dyn FnOnce() + Send>) {
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || sender.send(catch_unwind(AssertUnwindSafe(work))));
        self.patience(GRACE).receive(&receiver);
    }
}

/// It runs out some time after it has first noticed the stop.
pub struct Patience {
    stop: Stop,
    length: Duration,
    noticed: Option<Instant>,
}

impl Patience {
    pub fn has_run_out(&mut self) -> bool {
        self.stop.is_due() && self.noticed.get_or_insert_with(Instant::now).elapsed() >= self.length
    }

    /// The next outcome of another thread, whose panic goes on here.
    pub fn receive<T>(&mut self, receiver: &Receiver<std::thread::Result<T>>) -> Option<T> {
        loop {
            match receiver.recv_timeout(POLL) {
                Ok(outcome) => return Some(outcome.unwrap_or_else(|panic| resume_unwind(panic))),
                Err(RecvTimeoutError::Timeout) if !self.has_run_out() => {}
                Err(_) => return None,
            }
        }
    }
}

/// Whether SIGHUP was ignored from the start, which catching it would undo. Where `/proc` does not say, the sign is that
/// `nohup` leaves no terminal to write to.
#[cfg(unix)]
fn is_under_nohup() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    ignored.map_or_else(|| !std::io::stderr().is_terminal(), |mask| mask & 1 << (signal::SIGHUP - 1) != 0)
}
