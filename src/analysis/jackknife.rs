//! The error of the difference between two runs that share events.
//!
//! Events fall into groups by their number, so an event that both runs have is in the same group of each. The scatter of
//! the difference, as each group in turn is left out of both, then includes their correlation.

use super::booking::{Booking, Denominator};
use super::estimate::{Estimate, Series};
use super::layout::Layout;
use super::sums::{GROUPS, Sums};

/// The value of a bin without each group of events.
pub type Replicas = [f64; GROUPS];

/// A histogram, or its K, or the denominator of that.
struct Located<'a> {
    booking: &'a Booking,
    start: usize,
    /// For K.
    table: Option<Denominator>,
}

impl Sums {
    fn locate<'a>(&self, layout: &'a Layout, name: &str) -> Option<Located<'a>> {
        let mut bookings = layout.histograms.iter().zip(layout.starts());
        let is_k = |booking: &Booking| booking.has_k() && booking.k_name() == name;
        let is_nlo = |booking: &Booking| booking.computes_nlo && booking.nlo_name() == name;
        let (booking, start) =
            bookings.find(|(booking, _)| booking.name == name || is_k(booking) || is_nlo(booking))?;
        let table = self.nlo(layout, booking, start).filter(|_| is_k(booking));
        Some(Located { booking, start: if is_nlo(booking) { start + booking.bins() } else { start }, table })
    }

    /// For each bin of the histogram or K with this name. `None` if the sums have no groups.
    pub fn replicas(&self, layout: &Layout, name: &str) -> Option<Vec<Replicas>> {
        let groups = self.groups.as_ref()?;
        let located = self.locate(layout, name)?;
        let replica = |bin, group| self.value(layout, &located, bin, 0, Some((group, &groups.sum)));
        Some((0..located.booking.bins()).map(|bin| std::array::from_fn(|group| replica(bin, group))).collect())
    }

    /// What the same events give in LC+, if that is known. Unlike the order 0 of a ratio, it has its own denominator.
    pub fn in_lc_plus(&self, layout: &Layout, name: &str) -> Option<(Series, Vec<Replicas>)> {
        let groups = self.groups.as_ref().filter(|groups| !groups.leading.is_empty())?;
        let column = layout.leading_column()?;
        let located = self.locate(layout, name)?;
        let bin = |bin: usize| {
            let replicas =
                std::array::from_fn(|group| self.value(layout, &located, bin, column, Some((group, &groups.leading))));
            let value = self.value(layout, &located, bin, column, None);
            let estimate = Estimate { value, error: scatter(replicas).unwrap_or(value.abs()) };
            (if value.is_finite() { estimate } else { Estimate::default() }, replicas)
        };
        let (estimates, replicas): (Vec<_>, _) = (0..located.booking.bins()).map(bin).unzip();
        Some((estimates.into_iter().collect(), replicas))
    }

    /// That of a bin in one column. `without` is a group to leave out, and the sums of the column by group.
    fn value(
        &self,
        layout: &Layout,
        located: &Located,
        bin: usize,
        column: usize,
        without: Option<(usize, &[f64])>,
    ) -> f64 {
        let Located { booking, start, table } = located;
        let left_out = |slot: usize| without.map_or(0.0, |(group, sums)| sums[slot * GROUPS + group]);
        let sum = |slot: usize| self.sum[slot * layout.columns.len() + column] - left_out(slot);
        let events_out = without.zip(self.groups.as_ref()).map_or(0, |((group, _), groups)| groups.events[group]);
        let divisor = if booking.is_ratio() {
            sum(start + booking.denominator(bin))
        } else {
            self.events as f64 - events_out as f64
        };
        sum(start + bin) / divisor * booking.factor(bin) / table.as_ref().map_or(1.0, |table| table.value[bin])
    }
}

/// `None` if a ratio has all its entries in one group.
fn scatter(replicas: Replicas) -> Option<f64> {
    let count = GROUPS as f64;
    let mean = replicas.iter().sum::<f64>() / count;
    let variance = (count - 1.0) / count * replicas.iter().map(|replica| (replica - mean).powi(2)).sum::<f64>();
    Some(variance.sqrt()).filter(|error| error.is_finite())
}

pub fn error_of_difference(a: &Replicas, b: &Replicas) -> Option<f64> {
    scatter(std::array::from_fn(|group| a[group] - b[group]))
}

/// That of the mean over the bins of `a`/`b`. It includes the correlation of the bins.
pub fn error_of_mean_ratio(a: &[Replicas], b: &[Replicas]) -> Option<f64> {
    let sum = |group: usize| a.iter().zip(b).map(|(a, b)| a[group] / b[group]).sum::<f64>();
    scatter(std::array::from_fn(|group| sum(group) / a.len() as f64))
}

pub fn error_of_ratio(a: &Replicas, b: &Replicas) -> Option<f64> {
    scatter(std::array::from_fn(|group| a[group] / b[group]))
}
