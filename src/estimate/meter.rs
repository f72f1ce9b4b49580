//! The observables of an event as it stands.

use crate::analysis::{Amounts, Event, JetCache, Observables};
use crate::event::{Decayed, EventState};

/// Working space.
#[derive(Default)]
pub struct Meter {
    jets: JetCache,
    decayed: Decayed,
    /// The most entries that a state has had.
    capacity: usize,
}

impl Meter {
    /// The slots that the event fills, each with its amount: O_J of Eq. (83).
    pub fn measure(&mut self, observables: &Observables, event: &EventState) -> Amounts {
        let has_decays = !event.born.decays.is_empty();
        if has_decays {
            self.decayed.set(event);
        }
        let mut seen = Event {
            partons: if has_decays { &self.decayed.partons } else { &event.cascade.state.partons },
            resonances: if has_decays { &self.decayed.resonances } else { &[] },
            born: &event.born.partons,
            hard_scale: event.born.scales.hard,
            start_time: event.cascade.start_time(),
            splittings: event.splittings(),
            cache: &mut self.jets,
            cached: 0,
        };
        let mut entries = Vec::with_capacity(self.capacity);
        observables.measure(&mut seen, &mut entries);
        self.capacity = self.capacity.max(entries.len());
        entries
    }
}
