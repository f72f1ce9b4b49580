//! What an observable is, and all those of a run, each with its place among the sums.

use super::booking::{Booking, Fill};
use super::event::Event;
use super::layout::Layout;
use std::ops::Range;

/// Something to histogram. The run supplies weights, errors, colour orders, merging and plots.
///
/// `examples/01_own_observable.rs` shows one in use.
pub trait Observable: Send + Sync {
    /// Its histograms. [`Fill`] refers to them by their position in this list.
    fn book(&self) -> Vec<Booking>;

    /// Fills the histograms for one state. It may be called after every splitting of an event, and for its hadrons, so
    /// the result must depend on nothing but `event`.
    fn measure(&self, event: &mut Event, fill: &mut Fill);

    /// Whether its entries stay the same if a parton splits collinearly, or emits a very soft gluon. Only then can it be
    /// computed at fixed order.
    fn is_infrared_safe(&self) -> bool {
        false
    }
}

pub struct Observables {
    /// Each with the positions of its histograms.
    list: Vec<(Box<dyn Observable>, Range<usize>)>,
    pub bookings: Vec<Booking>,
    /// The first slot of each histogram.
    starts: Vec<usize>,
}

impl Observables {
    pub fn book(observables: impl Iterator<Item = Box<dyn Observable>>) -> Self {
        let mut list = Vec::new();
        let mut bookings = Vec::new();
        for observable in observables {
            let first = bookings.len();
            bookings.extend(observable.book());
            list.push((observable, first..bookings.len()));
        }
        Self { list, starts: Layout::starts_of(&bookings), bookings }
    }

    /// The same observables, each with one histogram, filling the slots of the denominators of K in `layout`.
    pub fn into_denominators(self, layout: &Layout) -> Self {
        let computed = layout.histograms.iter().zip(layout.starts()).filter(|(booking, _)| booking.computes_nlo);
        Self { starts: computed.map(|(booking, start)| start + booking.bins()).collect(), ..self }
    }

    /// Sets `entries` to the slots that `event` fills, each with its amount: O_J of Eq. (83). Slot 0 gets 1.
    #[inline]
    pub fn measure(&self, event: &mut Event, entries: &mut Vec<(usize, f64)>) {
        self.measure_with_positions(event, entries, None);
    }

    /// Also sets `positions` to the x of each entry. That of slot 0 is the hard scale.
    pub fn measure_with_positions(
        &self,
        event: &mut Event,
        entries: &mut Vec<(usize, f64)>,
        mut positions: Option<&mut Vec<f64>>,
    ) {
        entries.clear();
        entries.push((0, 1.0));
        if let Some(positions) = &mut positions {
            positions.clear();
            positions.push(event.hard_scale);
        }
        for (observable, own) in &self.list {
            let bookings = &self.bookings[own.clone()];
            let starts = &self.starts[own.clone()];
            observable.measure(event, &mut Fill { bookings, starts, entries, positions: positions.as_deref_mut() });
        }
    }
}
