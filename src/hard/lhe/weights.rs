//! The further weights of a document, which its events may list in any order, or not at all.

use super::treatment::is_rare;
use crate::lhef::MAX_WEIGHTS;
use crate::text::{self, excerpt};
use std::collections::{BTreeSet, HashMap};

/// A weight that is 0 throughout a document of so many events has not been computed there.
const TELLING_ZEROS: u64 = 20;

/// A list of ids, in which one may stand more than once.
#[derive(Clone, Default)]
pub struct Ids {
    pub list: Vec<String>,
    places: HashMap<String, Vec<usize>>,
}

impl Ids {
    pub fn push(&mut self, id: &str) {
        self.places.entry(id.into()).or_default().push(self.list.len());
        self.list.push(id.into());
    }

    /// The place in the list of each of `ids`. The second of two equal ids goes with the second in the list.
    pub fn places_of<'a>(&self, ids: impl Iterator<Item = &'a String> + Clone) -> Vec<Option<usize>> {
        if ids.clone().eq(&self.list) {
            return (0..self.list.len()).map(Some).collect();
        }
        let mut seen: HashMap<&String, usize> = HashMap::new();
        let place = |id: &'a String| {
            let earlier = *seen.entry(id).and_modify(|count| *count += 1).or_insert(0);
            self.places.get(id)?.get(earlier).copied()
        };
        ids.map(place).collect()
    }

    /// One value for each id of the list. `fallback` stands in for any that is missing or NaN.
    pub fn arrange(&self, weights: &[(String, f64)], fallback: f64, values: &mut Vec<f64>) {
        values.clear();
        values.resize(self.list.len(), fallback);
        for (place, (_, value)) in self.places_of(weights.iter().map(|weight| &weight.0)).into_iter().zip(weights) {
            if let Some(place) = place.filter(|_| value.is_finite()) {
                values[place] = *value;
            }
        }
    }
}

/// The ids met so far, in the order of their first appearance, each with the number of events that gave it a value.
#[derive(Default)]
pub struct Census {
    pub ids: Ids,
    pub events: Vec<u64>,
}

impl Census {
    /// Counts `events` for each of the ids.
    pub fn add<'a>(&mut self, counts: impl Iterator<Item = (&'a String, u64)> + Clone) {
        for (place, (id, events)) in self.ids.places_of(counts.clone().map(|count| count.0)).into_iter().zip(counts) {
            match place {
                Some(place) => self.events[place] += events,
                None if self.events.len() < MAX_WEIGHTS => {
                    self.ids.push(id);
                    self.events.push(events);
                }
                None => {}
            }
        }
    }

    pub fn counts(&self) -> impl Iterator<Item = (&String, u64)> + Clone {
        self.ids.list.iter().zip(self.events.iter().copied())
    }
}

/// The further weights of all documents of a sample.
#[derive(Default)]
pub struct Selection {
    finite: Census,
    not_zero: BTreeSet<String>,
    not_computed: BTreeSet<String>,
}

impl Selection {
    /// Takes the counts of a document: the events in which each weight is `finite`, and those in which it is not 0 either.
    pub fn add(&mut self, finite: Census, filled: Census) {
        self.finite.add(finite.counts());
        for ((id, finite), (_, filled)) in finite.counts().zip(filled.counts()) {
            if filled > 0 {
                self.not_zero.insert(id.clone());
            } else if finite >= TELLING_ZEROS {
                self.not_computed.insert(id.clone());
            }
        }
    }

    /// Those that nearly all of the `events` have, and that are not always 0.
    pub fn choose(&self, events: u64, notes: &mut Vec<String>) -> Ids {
        let mut ids = Ids::default();
        let [mut mended, mut dropped, mut zero] = [const { Vec::new() }; 3];
        for (id, count) in self.finite.counts() {
            let lacking = events - count;
            let entry = format!("\"{}\" ({lacking} of {events} events)", excerpt(id));
            if !is_rare(lacking, events) {
                dropped.push(entry);
            } else if self.not_computed.contains(id) || !self.not_zero.contains(id) {
                zero.push(format!("\"{}\"", excerpt(id)));
            } else {
                ids.push(id);
                mended.extend((lacking > 0).then_some(entry));
            }
        }
        for (list, fault, fate) in [
            (mended, "missing, NaN or infinite", "there the nominal weight stands in"),
            (dropped, "missing, NaN or infinite", "that is too often, so they are left out"),
            (zero, "zero in every event of a file", "they are left out"),
        ] {
            if !list.is_empty() {
                notes.push(format!("these weights are {fault}: {}; {fate}", text::some_of(&list)));
            }
        }
        ids
    }
}
