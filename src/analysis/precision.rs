//! How well the bins of a run are known, for `run.precision`.
//!
//! A bin that is zero never gets a relative error, however long the run. Such bins are waited for only for a while.

use super::booking::{BinNames, Booking, Normalization};
use super::estimate::Estimate;
use super::layout::Layout;
use super::sums::Sums;

/// With fewer effective entries, (Σw)²/Σw², the error of a bin says nothing.
const FEWEST_ENTRIES: f64 = 30.0;
/// What has not happened in n entries can still have a share of this over n, at 95% confidence.
const UNSEEN_SHARE: f64 = 3.0;
/// A relative error below this is rounding: all entries of the bin are alike.
const NO_SCATTER: f64 = 1e-6;
/// A bin within so many errors of 0 may be 0. [`FEWEST_ENTRIES`] of one sign are more than 5 errors away.
const ZERO_WITHIN: f64 = 3.0;
/// A bin may look like zero because it is rare or small, or because it is zero. It is given up only after so many events,
/// and once the other bins are this much better than asked, which takes nine times their events.
const PATIENCE: (u64, f64) = (100_000, 3.0);

/// Bins are named as `"NAME" from LOW to HIGH`.
#[derive(Default)]
pub struct Precision {
    events: u64,
    /// The factor on the events that the worst bin needs, of those that are not zero.
    growth: f64,
    /// The same for the bins that cancel, until their errors are small against the size of their entries.
    growth_of_cancelling: f64,
    pub worst_bin: Option<String>,
    pub empty_bins: Vec<String>,
    /// Those that are zero within their errors, since their many entries have both signs.
    pub cancelling_bins: Vec<String>,
}

impl Precision {
    /// Whether all bins that are not zero have the precision.
    pub fn is_reached(&self) -> bool {
        self.growth <= 1.0
    }

    pub fn zero_bins(&self) -> Vec<String> {
        [&self.empty_bins[..], &self.cancelling_bins].concat()
    }

    /// An estimate of the events that the run needs; at most those that it has if it may stop.
    pub fn events_needed(&self) -> f64 {
        let events = self.events as f64;
        if self.empty_bins.is_empty() && self.cancelling_bins.is_empty() {
            return events * self.growth;
        }
        let growth = self.growth_of_cancelling.max(self.growth * PATIENCE.1.powi(2));
        (events * growth).max(PATIENCE.0 as f64)
    }

    pub fn allows_stop(&self) -> bool {
        self.events_needed() <= self.events as f64
    }

    /// Takes a bin in which each of the `measured` numbers adds to the relative error.
    fn judge(&mut self, measured: &[Measured], target: f64, name: impl Fn() -> String) {
        let mut variance = 0.0;
        let mut growth: f64 = 0.0;
        for number in measured {
            if number.estimate.is_empty() {
                return self.empty_bins.push(name());
            }
            if number.cancels() {
                let growth = (number.unsigned_entries * target.powi(2)).recip();
                self.growth_of_cancelling = self.growth_of_cancelling.max(growth);
                return self.cancelling_bins.push(name());
            }
            variance += number.uncertainty().powi(2);
            growth = growth.max(FEWEST_ENTRIES / number.entries);
        }
        growth = growth.max(variance / target.powi(2));
        if growth > self.growth {
            self.growth = growth;
            self.worst_bin = Some(name());
        }
    }
}

/// A bin, or its computed NLO.
struct Measured {
    estimate: Estimate,
    /// (Σw)²/Σw².
    entries: f64,
    /// (Σw²)²/Σw⁴, which counts entries whatever their signs.
    unsigned_entries: f64,
}

impl Measured {
    fn cancels(&self) -> bool {
        self.unsigned_entries >= FEWEST_ENTRIES && self.estimate.value.abs() < ZERO_WITHIN * self.estimate.error
    }

    /// The relative error, or more where so few entries cannot show it.
    fn uncertainty(&self) -> f64 {
        let relative = self.estimate.error / self.estimate.value.abs();
        if relative < NO_SCATTER { self.entries.sqrt().recip() } else { relative.max(UNSEEN_SHARE / self.entries) }
    }
}

impl Sums {
    fn effective_entries(&self, layout: &Layout, slot: usize) -> f64 {
        let at = slot * layout.columns.len();
        if self.square[at] > 0.0 { self.sum[at].powi(2) / self.square[at] } else { 0.0 }
    }

    /// (Σw)²/Σw² for each filled bin of each histogram. That of a mean counts all its entries.
    pub fn entries_by_bin<'a>(&self, layout: &'a Layout) -> Vec<(&'a Booking, Vec<f64>)> {
        let of_histogram = |(booking, start): (&'a Booking, usize)| {
            let first = if booking.normalization == Normalization::Mean { start + booking.bins() } else { start };
            let entries = (first..first + booking.bins()).map(|slot| self.effective_entries(layout, slot));
            (booking, entries.filter(|entries| *entries > 0.0).collect())
        };
        layout.histograms.iter().zip(layout.starts()).map(of_histogram).collect()
    }

    fn measured(&self, layout: &Layout, slot: usize, estimate: Estimate) -> Measured {
        let square = self.square[slot * layout.columns.len()];
        let unsigned_entries = if self.fourth[slot] > 0.0 { square.powi(2) / self.fourth[slot] } else { 0.0 };
        Measured { estimate, entries: self.effective_entries(layout, slot), unsigned_entries }
    }

    /// Against a relative error of `target`. The error of a computed NLO counts, but not that of a table, nor that
    /// of the partons beside hadrons. Without histograms, it is that of the cross section.
    pub fn precision(&self, layout: &Layout, target: f64) -> Precision {
        let mut precision = Precision { events: self.events, ..Precision::default() };
        if layout.histograms.is_empty() {
            let measured = self.measured(layout, 0, self.cross_section(0));
            precision.judge(&[measured], target, || "the cross section".into());
        }
        for (booking, start) in layout.histograms.iter().zip(layout.starts()).filter(|own| !own.0.is_of_partons) {
            let names = BinNames::new(&booking.edges, &booking.x_label);
            let computed = booking.computes_nlo.then(|| self.series(layout, booking, start + booking.bins(), 0));
            let mut nlo_bins = computed.iter().flat_map(|nlo| nlo.bins());
            for (bin, estimate) in self.series(layout, booking, start, 0).bins().enumerate() {
                let mut measured = vec![self.measured(layout, start + bin, estimate)];
                let nlo_slot = start + booking.denominator(bin);
                measured.extend(nlo_bins.next().map(|nlo| self.measured(layout, nlo_slot, nlo)));
                precision.judge(&measured, target, || format!("\"{}\" {}", booking.name, names.place(&[bin])));
            }
        }
        precision
    }
}
