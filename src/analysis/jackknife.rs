//! The error of the difference between two runs that share events.
//!
//! Events fall into groups by their number, so an event that both runs have is in the same group of each. The scatter of
//! the difference, as each group in turn is left out of both, then includes their correlation.

use super::booking::Booking;
use super::layout::Layout;
use super::sums::{GROUPS, Sums};

/// The value of a bin without each group of events.
pub type Replicas = [f64; GROUPS];

impl Sums {
    /// For each bin of the histogram or K with this name. `None` if the sums have no groups.
    pub fn replicas(&self, layout: &Layout, name: &str) -> Option<Vec<Replicas>> {
        let groups = self.groups.as_ref()?;
        let mut bookings = layout.histograms.iter().zip(layout.starts());
        let is_k = |booking: &Booking| booking.has_k() && booking.k_name() == name;
        let is_nlo = |booking: &Booking| booking.computes_nlo && booking.nlo_name() == name;
        let (booking, start) =
            bookings.find(|(booking, _)| booking.name == name || is_k(booking) || is_nlo(booking))?;
        let table = self.nlo(layout, booking, start).filter(|_| is_k(booking));
        let start = if is_nlo(booking) { start + booking.bins() } else { start };
        let without =
            |slot: usize, group: usize| self.sum[slot * layout.columns.len()] - groups.sum[slot * GROUPS + group];
        let replica = |bin: usize, group: usize| {
            let events = self.events as f64 - groups.events[group] as f64;
            let divisor = if booking.is_ratio() { without(start + booking.bins() + bin, group) } else { events };
            without(start + bin, group) / divisor * booking.factor(bin)
                / table.as_ref().map_or(1.0, |table| table.value[bin])
        };
        Some((0..booking.bins()).map(|bin| std::array::from_fn(|group| replica(bin, group))).collect())
    }
}

/// `None` if a ratio has all its entries in one group.
pub fn error_of_difference(a: &Replicas, b: &Replicas) -> Option<f64> {
    let count = GROUPS as f64;
    let differences = a.iter().zip(b).map(|(a, b)| a - b);
    let mean = differences.clone().sum::<f64>() / count;
    let variance = (count - 1.0) / count * differences.map(|difference| (difference - mean).powi(2)).sum::<f64>();
    Some(variance.sqrt()).filter(|error| error.is_finite())
}
