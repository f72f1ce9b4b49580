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

    /// Fills the histograms for one state. It may be called after every splitting of an event, so the result must
    /// depend on nothing but `event`.
    fn measure(&self, event: &mut Event, fill: &mut Fill);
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

    /// Sets `entries` to the slots that `event` fills, each with its amount: O_J of Eq. (83). Slot 0 gets 1.
    pub fn measure(&self, event: &mut Event, entries: &mut Vec<(usize, f64)>) {
        entries.clear();
        entries.push((0, 1.0));
        for (observable, own) in &self.list {
            let mut fill = Fill { bookings: &self.bookings[own.clone()], starts: &self.starts[own.clone()], entries };
            observable.measure(event, &mut fill);
        }
    }
}
