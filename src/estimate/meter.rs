//! The observables of an event as it stands.

use crate::analysis::{Amounts, Event, JetCache, Observables};
use crate::event::{Decayed, EventState, Hadrons};
use crate::kinematics::{Momentum, Partons};

/// Working space.
#[derive(Default)]
pub struct Meter {
    jets: JetCache,
    decayed: Decayed,
    shifted: Partons,
    /// The most entries that a state has had.
    capacity: usize,
}

/// Multiplies the momentum of each parton by `factor` × exp(`slope` × its rapidity).
#[derive(Clone, Copy)]
pub struct Shift {
    pub factor: f64,
    pub slope: f64,
}

impl Shift {
    fn of(self, momentum: Momentum) -> Momentum {
        let tilt = if self.slope == 0.0 { 1.0 } else { (self.slope * momentum.rapidity()).exp() };
        momentum * (self.factor * tilt)
    }
}

/// What the observables are to take as the final state.
#[derive(Clone, Copy)]
pub enum View<'a> {
    Partons,
    Shifted(Shift),
    Hadrons(&'a Hadrons),
}

impl Meter {
    /// The slots that the event fills, each with its amount: O_J of Eq. (83).
    pub fn measure(&mut self, observables: &Observables, event: &EventState, view: View) -> Amounts {
        let mut partons = &event.cascade.state.partons;
        let mut resonances = &[][..];
        let mut hadrons = None;
        if !event.born.decays.is_empty() {
            self.decayed.set(event);
            partons = &self.decayed.partons;
            resonances = &self.decayed.resonances;
        }
        match view {
            View::Partons => {}
            View::Shifted(shift) => {
                self.shifted.copy_from(partons);
                self.shifted.momenta[partons.incoming..]
                    .iter_mut()
                    .for_each(|momentum| *momentum = shift.of(*momentum));
                partons = &self.shifted;
            }
            View::Hadrons(own) => {
                hadrons = Some(own);
                resonances = &own.top_quarks;
            }
        }
        let mut seen = Event {
            partons,
            resonances,
            hadrons,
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
