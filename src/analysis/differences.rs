//! The total of a histogram less that of another scheme of colour, with the error that their common events leave.

use super::booking::Booking;
use super::estimate::{Estimate, Series};
use super::layout::Layout;
use super::sums::{PRODUCTS, Sums};

/// One scheme in the sums of a run.
struct Pair<'a> {
    sums: &'a Sums,
    columns: usize,
    /// That of the scheme.
    column: usize,
    /// Its position among the schemes, and their number.
    position: usize,
    schemes: usize,
}

impl Pair<'_> {
    /// The entries of `list` for a slot: of the total, and of the scheme.
    fn both(&self, list: &[f64], slot: usize) -> [f64; 2] {
        [0, self.column].map(|column| list[slot * self.columns + column])
    }

    fn products(&self, slot: usize) -> &[f64] {
        &self.sums.products[(slot * self.schemes + self.position) * PRODUCTS..][..PRODUCTS]
    }

    fn of_means(&self, slot: usize) -> Estimate {
        let sums = self.both(&self.sums.sum, slot);
        let squares = self.both(&self.sums.square, slot);
        Estimate::of_mean(self.sums.events, sums[0] - sums[1], squares[0] + squares[1] - 2.0 * self.products(slot)[0])
    }

    /// To first order, an event moves a ratio R = N/D by (n − R d)/D. The variance is the sum of the squared differences
    /// of those two moves.
    fn of_ratios(&self, slot: usize, denominator: usize) -> Estimate {
        let Sums { events, sum, square, cross, .. } = self.sums;
        let totals = self.both(sum, denominator);
        if totals.contains(&0.0) {
            return Estimate::default();
        }
        let ratios = [0, 1].map(|which| self.both(sum, slot)[which] / totals[which]);
        let variance = |which: usize| {
            let ratio = ratios[which];
            let [nn, nd, dd] = [self.both(square, slot), self.both(cross, slot), self.both(square, denominator)];
            (nn[which] - 2.0 * ratio * nd[which] + ratio * ratio * dd[which]) / totals[which].powi(2)
        };
        let products = self.products(slot);
        let of_denominators = ratios[0] * ratios[1] * self.products(denominator)[0];
        let mixed = products[0] - ratios[1] * products[1] - ratios[0] * products[2] + of_denominators;
        let scatter = variance(0) + variance(1) - 2.0 * mixed / (totals[0] * totals[1]);
        let value = ratios[0] - ratios[1];
        let n = *events as f64;
        Estimate { value, error: if n > 1.0 { (scatter.max(0.0) * n / (n - 1.0)).sqrt() } else { value.abs() } }
    }
}

impl Sums {
    /// For the histogram whose slots begin at `start`, and the scheme with this `position` in [`Layout::schemes`].
    pub(super) fn difference(&self, layout: &Layout, booking: &Booking, start: usize, position: usize) -> Series {
        let schemes = layout.schemes();
        let columns = layout.columns.len();
        let pair = Pair { sums: self, columns, column: schemes[position].1, position, schemes: schemes.len() };
        let bin = |bin: usize| {
            let raw = match booking.is_ratio() {
                true => pair.of_ratios(start + bin, start + booking.denominator(bin)),
                false => pair.of_means(start + bin),
            };
            raw.times(booking.factor(bin))
        };
        (0..booking.bins()).map(bin).collect()
    }
}

/// The jackknife leaves out one event at a time, and needs no formula for a ratio.
#[cfg(test)]
#[test]
fn the_error_of_a_difference_of_ratios_is_that_of_the_jackknife() {
    use super::tally::{Entries, Tally};
    use crate::weights::{Column, Combination, ComparedScheme, Weights};

    const EVENTS: usize = 4000;
    let total = Combination::for_events(&crate::color::Orders::leading_only()).swap_remove(0);
    let columns = vec![total.column.clone(), Column::of_scheme(ComparedScheme::Lc, true)];
    let layout = Layout { histograms: vec![Booking::mean("a", &[0.0, 1.0])], columns, ..Layout::default() };
    let random = &mut crate::random::Random::for_test(1);
    let mut draw = |_| {
        let amount = random.uniform();
        let weight = random.exponential();
        [amount, weight, weight * (2.0 + amount + random.uniform())]
    };
    let events: Vec<[f64; 3]> = (0..EVENTS).map(&mut draw).collect();
    let mut tally = Tally::new(&layout, vec![total], 1);
    let mut entries = Entries::default();
    for &[amount, own, other] in &events {
        let weights = Weights { by_order: vec![own], by_variation: vec![other] };
        tally.add(&[(1, amount), (2, 1.0)], &weights, &weights);
        tally.finish(own, 1.0, &mut entries);
    }
    let mut sums = Sums::new(&layout);
    sums.add_events(&layout, &entries, 0);
    let found = sums.difference(&layout, &layout.histograms[0], 1, 0);

    let terms = |&[amount, own, other]: &[f64; 3]| [amount * own, own, amount * other, other];
    let all: [f64; 4] = std::array::from_fn(|term| events.iter().map(|event| terms(event)[term]).sum());
    let without = |out: [f64; 4]| (all[0] - out[0]) / (all[1] - out[1]) - (all[2] - out[2]) / (all[3] - out[3]);
    let value = without([0.0; 4]);
    let error = events.iter().map(|event| (without(terms(event)) - value).powi(2)).sum::<f64>().sqrt();
    assert!((found.value[0] - value).abs() < 1e-12);
    assert!((found.error[0] / error - 1.0).abs() < 0.005, "{found:?} against {error}");
}
