//! Lets the events of a process that show their mediator decide for those that do not.

use super::treatment::{Treatment, Treatments};
use std::collections::{BTreeMap, BTreeSet};

/// What holds the partons of an event together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mediator {
    Gluon,
    /// A weak boson, a photon or a resonance.
    Other,
    Unknown,
}

/// The mediators that events have shown, each with the number of its process.
#[derive(Default)]
pub struct Witnesses(BTreeSet<(i32, Mediator)>);

impl Witnesses {
    pub fn add(&mut self, process: i32, mediator: Mediator) {
        self.0.insert((process, mediator));
    }

    /// It is known if all witnesses agree.
    pub fn verdict(&self, process: i32) -> Mediator {
        match [Mediator::Gluon, Mediator::Other].map(|mediator| self.0.contains(&(process, mediator))) {
            [true, false] => Mediator::Gluon,
            [false, true] => Mediator::Other,
            _ => Mediator::Unknown,
        }
    }
}

/// Counts the treatments of a document, of which some depend on a verdict that only its end gives.
#[derive(Default)]
pub struct Ballot {
    /// The key is `None` for those that depend on none. Otherwise it has the process, and the verdict that they need.
    counts: BTreeMap<(Option<(i32, Mediator)>, Treatment), u64>,
}

impl Ballot {
    pub fn add(&mut self, needs: Option<(i32, Mediator)>, treatments: impl Iterator<Item = Treatment>) {
        for treatment in treatments {
            *self.counts.entry((needs, treatment)).or_default() += 1;
        }
    }

    pub fn close(&self, witnesses: &Witnesses) -> Treatments {
        let mut treatments = Treatments::new();
        for (&(needs, treatment), count) in &self.counts {
            if needs.is_none_or(|(process, verdict)| witnesses.verdict(process) == verdict) {
                *treatments.entry(treatment).or_default() += count;
            }
        }
        treatments
    }
}
