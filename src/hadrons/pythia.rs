//! The Pythia processes of a run, and what is done when one fails.

use super::counts::{Hadronization, Handover};
use super::protocol::{self, Accepted, Started};
use crate::error::{Error, Result};
use crate::event::{EventOrigin, EventRecord, Hadrons};
use crate::output::{RunInfo, head_of_unit_weights, of_unit_weight};
use crate::outside::{Breakdown, Driver, Installation, Message, Process};
use crate::random::Stream;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// The greatest that Pythia takes.
const LAST_SEED: usize = 900_000_000;
/// For each attempt at an event, which of its seeds it has. A process that was killed from outside must not change the
/// event, so a breakdown leads to the next attempt, and a rejection to the next seed.
const ATTEMPTS: [usize; 4] = [0, 0, 1, 2];
/// If Pythia breaks down in every attempt at so many events in a row, the fault is not in the events.
const HOPELESS_EVENTS: u32 = 2;
const START_LIMIT: Duration = Duration::from_secs(600);
const ROUNDING: f64 = 1e-6;

pub struct PythiaSetup {
    pub settings: Vec<String>,
    pub info: RunInfo,
    pub wants_history: bool,
    pub timeout: Duration,
}

pub struct Pythia {
    driver: Driver,
    setup: PythiaSetup,
    start_request: Message,
    shared: Mutex<Shared>,
}

#[derive(Default)]
struct Shared {
    /// A thread takes one for each event, and starts another if there is none.
    idle: Vec<Process>,
    cpu_seconds: f64,
    hopeless_events: u32,
}

enum Attempt {
    Accepted(Box<Accepted>),
    Rejected(String),
    Broken(Breakdown),
}

fn cannot_go_on(breakdown: &Breakdown) -> Error {
    Error::failed(format!("Pythia {breakdown}"))
        .help("check its installation, the free memory and hadronization.timeout; --resume then goes on with the run")
}

impl Pythia {
    /// Starts a first process, to try the settings. `refusal` makes the error if Pythia will not have them.
    pub fn new(installation: Installation, setup: PythiaSetup, refusal: impl Fn(String) -> Error) -> Result<Self> {
        let data = installation.data("share/Pythia8/xmldoc", "--xmldoc");
        let mut driver = Driver::new(installation, include_str!("driver.cc"))?;
        driver.environment.extend(data.map(|directory| ("PYTHIA8DATA", directory)));
        let start_request = protocol::start_request(&setup.settings, &head_of_unit_weights(&setup.info).to_text());
        let pythia = Self { driver, setup, start_request, shared: Mutex::default() };
        let process = pythia.start().map_err(|breakdown| cannot_go_on(&breakdown))?.map_err(refusal)?;
        pythia.put_back(process);
        Ok(pythia)
    }

    /// As yet without events.
    pub fn counts(&self) -> Hadronization {
        Hadronization::new(self.driver.installation.version.clone(), self.setup.settings.clone())
    }

    /// That of all its processes.
    pub fn cpu_seconds(&self) -> f64 {
        self.shared().cpu_seconds
    }

    fn shared(&self) -> MutexGuard<'_, Shared> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The inner error says why Pythia refuses to start.
    fn start(&self) -> Result<Result<Process, String>, Breakdown> {
        let mut process = Process::start(&self.driver)?;
        let reply = process.ask(self.start_request.clone(), START_LIMIT.max(self.setup.timeout))?;
        Ok(match protocol::read_start(reply).ok_or_else(Breakdown::garbled)? {
            Started::Ready => Ok(process),
            Started::Refused { complaint, setting } => match setting.and_then(|index| self.setup.settings.get(index)) {
                Some(setting) => Err(format!("Pythia refuses `{setting}`: {complaint}")),
                None => Err(format!("Pythia cannot start with these settings and beams: {complaint}")),
            },
        })
    }

    fn put_back(&self, mut process: Process) {
        let mut shared = self.shared();
        shared.cpu_seconds += process.take_cpu_seconds();
        shared.idle.push(process);
    }

    /// A process that breaks down as it starts gets one more try. Beyond that, no event is to blame.
    fn take_process(&self) -> Result<Process> {
        if let Some(process) = self.shared().idle.pop() {
            return Ok(process);
        }
        self.start().or_else(|_| self.start()).map_err(|breakdown| cannot_go_on(&breakdown))?.map_err(Error::failed)
    }

    /// A breakdown also ends the idle processes, which may have met the same fate.
    fn attempt(&self, seed: u32, event: &str) -> Result<Attempt> {
        let PythiaSetup { wants_history, timeout, .. } = self.setup;
        let mut process = self.take_process()?;
        let reply = process.ask(protocol::event_request(seed, wants_history, event), timeout);
        match reply.and_then(|reply| protocol::read_event(reply, wants_history).ok_or_else(Breakdown::garbled)) {
            Ok(outcome) => {
                self.put_back(process);
                Ok(outcome.map_or_else(Attempt::Rejected, |accepted| Attempt::Accepted(Box::new(accepted))))
            }
            Err(breakdown) => {
                self.shared().idle.clear();
                Ok(Attempt::Broken(breakdown))
            }
        }
    }

    /// `weight` is that of the event in the histograms. An error means that the run cannot go on.
    pub fn hadronize(
        &self,
        record: &EventRecord,
        origin: EventOrigin,
        weight: f64,
    ) -> Result<(Option<Hadrons>, Handover)> {
        let mut event = String::new();
        of_unit_weight(&self.setup.info, record).write(&mut event);
        let mut random = origin.random(Stream::Hadrons);
        let seeds = ATTEMPTS.map(|_| 1 + random.below(LAST_SEED) as u32);
        let mut handover = Handover { id: origin.id, weight, rejection: None, restarts: 0, is_showered_twice: false };
        let mut rejected_seed = None;
        for seed in ATTEMPTS.map(|index| seeds[index]) {
            if rejected_seed == Some(seed) {
                continue;
            }
            match self.attempt(seed, &event)? {
                Attempt::Accepted(accepted) => return self.accept(*accepted, handover),
                Attempt::Rejected(reason) => {
                    rejected_seed = Some(seed);
                    handover.rejection = Some(reason);
                }
                Attempt::Broken(breakdown) => {
                    handover.restarts += 1;
                    handover.rejection = Some(format!("it {breakdown}"));
                    self.check_hope(&handover, &breakdown)?;
                }
            }
        }
        Ok((None, handover))
    }

    fn check_hope(&self, handover: &Handover, breakdown: &Breakdown) -> Result<()> {
        let mut shared = self.shared();
        shared.hopeless_events += u32::from(handover.restarts == ATTEMPTS.len() as u64);
        if shared.hopeless_events >= HOPELESS_EVENTS { Err(cannot_go_on(breakdown)) } else { Ok(()) }
    }

    fn accept(&self, accepted: Accepted, handover: Handover) -> Result<(Option<Hadrons>, Handover)> {
        if (accepted.weight - 1.0).abs() > ROUNDING {
            return Err(Error::input(
                "hadronization.settings makes Pythia weight the events, and its weights are not used",
            )
            .help("remove the settings that enhance or bias anything"));
        }
        self.shared().hopeless_events = 0;
        let is_showered_twice = accepted.hardest_emission > 1.0 + ROUNDING;
        Ok((Some(accepted.hadrons), Handover { rejection: None, is_showered_twice, ..handover }))
    }
}
