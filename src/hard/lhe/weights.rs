//! The further weights of a document, which its events may list in any order, or not at all.

use super::event::MAX_WEIGHTS;
use std::collections::HashMap;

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
