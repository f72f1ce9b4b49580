//! The event importance: how much the entries of one event matter to the errors of a run. A warm-up sets the scale of
//! each bin; the Born sampling and colour reweighting then spend their time by it. It changes no mean.
//!
//! The warm-up keeps its events, so what it keeps of one must not grow with the bins. Two kinds of histogram need care.
//! An event enters every bin of a veto scale, of which the warm-up watches only some. And it changes every bin of a
//! shape through the denominator, which is worked out for all bins at once.

use super::booking::{Booking, Normalization};
use super::layout::Layout;
use std::ops::Range;

/// Slots, each with what one event adds to it.
pub type Amounts = Vec<(usize, f64)>;

/// One event's share of a bin is capped, or the few bins that the warm-up barely fills would decide everything.
const LARGEST_SHARE: f64 = 0.1;
/// The relative error of a denominator counts this much, so that a ratio is filled even if the warm-up sees no scatter.
/// It also keeps an event whose own value is near the mean from looking harmless.
const DENOMINATOR_SCALE: f64 = 0.5;
/// The range of the priority of a bin. It keeps a hopeless bin from taking all events.
const PRIORITY_RANGE: [f64; 2] = [0.2, 10.0];
/// A round keeps only this power of a priority. The sampling follows it late and only in part, so without that it would
/// grow from round to round, and starve the other bins.
const PRIORITY_MEMORY: f64 = 0.6;
/// A variance that rests on a few events of the warm-up is mostly too small. It is raised by this times its own error.
const CAUTION: f64 = 6.0;
/// Of a histogram in which an event fills every bin. Such bins are much like their neighbours.
const MOST_WATCHED_BINS: usize = 32;

/// What the warm-up knows of one slot.
#[derive(Clone, Copy)]
struct Slot {
    /// One over the amount against which its error counts. It is infinite if the warm-up did not fill the slot.
    scale: f64,
    /// The factor on its squared error, which is raised while that is above the others.
    priority: f64,
    /// For the denominator of a mean: the slot of its numerator, and the ratio of the two.
    ratio: Option<(usize, f64)>,
    /// For a bin of a shape that the warm-up has filled.
    shape: Option<ShapeBin>,
    is_watched: bool,
}

#[derive(Clone, Copy)]
struct ShapeBin {
    denominator: usize,
    /// The bin over the denominator.
    ratio: f64,
    /// For an event that misses the bin: its share there, over its share in the denominator.
    dilution: f64,
}

pub struct EventImportance {
    slots: Vec<Slot>,
    /// The slots of the bins that histograms show.
    bins: Vec<usize>,
    /// The slots of the bins of each shape. Its denominator follows them.
    shapes: Vec<Range<usize>>,
    /// The mean score of a warm-up event.
    mean_score: f64,
}

/// Adds up the amounts of each slot.
fn gather(amounts: &mut Amounts) {
    amounts.sort_by_key(|entry| entry.0);
    amounts.dedup_by(|later, earlier| {
        let is_same = later.0 == earlier.0;
        if is_same {
            earlier.1 += later.1;
        }
        is_same
    });
}

/// That of one slot, once the amounts are gathered.
fn amount_in(amounts: &Amounts, slot: usize) -> f64 {
    amounts.binary_search_by_key(&slot, |entry| entry.0).map_or(0.0, |position| amounts[position].1)
}

/// Whether the warm-up watches a slot, counted from the histogram's first.
fn is_watched(booking: &Booking, slot: usize) -> bool {
    let stride = if booking.fills_every_bin { booking.bins().div_ceil(MOST_WATCHED_BINS) } else { 1 };
    (slot % booking.bins()).is_multiple_of(stride)
}

impl EventImportance {
    pub fn new(layout: &Layout) -> Self {
        let unknown = Slot { scale: f64::INFINITY, priority: 1.0, ratio: None, shape: None, is_watched: true };
        let mut importance = Self { slots: vec![unknown], bins: Vec::new(), shapes: Vec::new(), mean_score: 1.0 };
        for (booking, start) in layout.histograms.iter().zip(layout.starts()) {
            let slots = (0..booking.slots()).map(|slot| Slot { is_watched: is_watched(booking, slot), ..unknown });
            importance.slots.extend(slots);
            let shown = if booking.is_ratio() { booking.bins() } else { booking.slots() };
            importance.bins.extend(start..start + shown);
            if booking.normalization == Normalization::Shape {
                importance.shapes.push(start..start + shown);
            }
        }
        importance
    }

    /// The part of one event's weighted entries that [`Self::learn`] needs.
    pub fn watched(&self, amounts: &Amounts) -> Amounts {
        let mut watched = amounts.iter().copied().filter(|entry| self.slots[entry.0].is_watched).collect();
        gather(&mut watched);
        watched.retain(|entry| entry.1.is_normal());
        watched.shrink_to_fit();
        watched
    }

    /// Takes the [watched](Self::watched) entries of a round of warm-up events, and returns what each adds to the
    /// squared errors.
    pub fn learn(&mut self, layout: &Layout, events: &mut [Amounts]) -> Vec<f64> {
        self.set_scales(layout, events);
        events.iter_mut().for_each(|event| self.make_shares(event));
        self.favor_worst_bins(&self.feared_variances(events));
        self.weigh_shared_denominators();
        let scores: Vec<f64> = events.iter().map(|shares| self.score(shares)).collect();
        self.mean_score = scores.iter().sum::<f64>() / scores.len() as f64;
        scores
    }

    /// The size of some weighted entries, over that of an average warm-up event.
    pub fn of(&self, mut amounts: Amounts) -> f64 {
        amounts.retain(|entry| self.slots[entry.0].is_watched);
        self.make_shares(&mut amounts);
        let size = (self.score(&amounts) / self.mean_score).sqrt();
        if size.is_finite() { size } else { 1.0 }
    }

    /// Errors count as relative ones, but those of a mean or a fraction against its size over the whole histogram.
    fn set_scales(&mut self, layout: &Layout, events: &[Amounts]) {
        let mut sums = vec![0.0; self.slots.len()];
        let mut sizes = sums.clone();
        for &(slot, amount) in events.iter().flatten() {
            sums[slot] += amount;
            sizes[slot] += amount.abs();
        }
        for (slot, size) in self.slots.iter_mut().zip(&sizes) {
            slot.scale = 1.0 / size;
            slot.ratio = None;
            slot.shape = None;
        }
        for (booking, start) in layout.histograms.iter().zip(layout.starts()).filter(|(booking, _)| booking.is_ratio())
        {
            let pairs = (0..booking.bins()).map(|bin| (start + bin, start + booking.denominator(bin)));
            let filled: Vec<_> = pairs.filter(|&(_, denominator)| sums[denominator].is_normal()).collect();
            let squares = filled.iter().map(|&(bin, denominator)| (sizes[bin] / sizes[denominator]).powi(2));
            let usual_ratio = (squares.sum::<f64>() / filled.len() as f64).sqrt();
            for (bin, denominator) in filled {
                let ratio = sums[bin] / sums[denominator];
                self.slots[denominator].scale = 1.0 / sizes[denominator] * DENOMINATOR_SCALE;
                match booking.normalization {
                    Normalization::Mean => {
                        self.slots[denominator].ratio = Some((bin, ratio));
                        self.slots[bin].scale = 1.0 / (usual_ratio * sizes[denominator]);
                    }
                    Normalization::Shape if ratio != 0.0 => {
                        let dilution = ratio.abs() * self.slots[bin].scale / self.slots[denominator].scale;
                        self.slots[bin].shape = Some(ShapeBin { denominator, ratio, dilution });
                    }
                    // A denominator with the Born weight does not cancel the noise of the shower's.
                    _ => {}
                }
            }
        }
    }

    /// Turns each amount into the change that it makes to its bin, to first order, in units of the bin's scale.
    fn make_shares(&self, amounts: &mut Amounts) {
        for position in 0..amounts.len() {
            let (slot, amount) = amounts[position];
            if let Some((numerator, ratio)) = self.slots[slot].ratio {
                amounts.push((numerator, -ratio * amount));
            }
        }
        gather(amounts);
        amounts.retain(|entry| entry.1 != 0.0);
        for position in 0..amounts.len() {
            if let Some(bin) = self.slots[amounts[position].0].shape {
                amounts[position].1 -= bin.ratio * amount_in(amounts, bin.denominator);
            }
        }
        for (slot, amount) in amounts {
            *amount = (amount.abs() * self.slots[*slot].scale).min(LARGEST_SHARE);
        }
    }

    /// The share that an event would have in a slot if it missed that. It vanishes except in the bins of a shape.
    fn share_if_missed(&self, shares: &Amounts, slot: usize) -> f64 {
        self.slots[slot].shape.map_or(0.0, |bin| bin.dilution * amount_in(shares, bin.denominator))
    }

    /// The denominator of a shape counts as if the event missed every bin, so that is taken back for those that it enters.
    fn score(&self, shares: &Amounts) -> f64 {
        let term = |&(slot, share): &(usize, f64)| {
            let priority = self.slots[slot].priority;
            priority * share * share - priority * self.share_if_missed(shares, slot).powi(2)
        };
        shares.iter().map(term).sum()
    }

    /// Lets the denominator of each shape stand for that of every bin, and for the change of every bin by an event that
    /// misses it.
    fn weigh_shared_denominators(&mut self) {
        for bins in &self.shapes {
            let of_bin = |slot: &Slot| 1.0 + slot.shape.map_or(0.0, |bin| slot.priority * bin.dilution.powi(2));
            self.slots[bins.end].priority = self.slots[bins.clone()].iter().map(of_bin).sum();
        }
    }

    /// By slot, from the shares of each event, with [`CAUTION`].
    fn feared_variances(&self, events: &[Amounts]) -> Vec<f64> {
        let [second, fourth] = [2, 4].map(|power| self.moments(events, power));
        second.iter().zip(fourth).map(|(second, fourth)| second + CAUTION * fourth.max(0.0).sqrt()).collect()
    }

    /// By slot, the sum over the events of a power of their shares.
    fn moments(&self, events: &[Amounts], power: i32) -> Vec<f64> {
        let mut moments = vec![0.0; self.slots.len()];
        for shares in events {
            for &(slot, share) in shares {
                moments[slot] += share.powi(power) - self.share_if_missed(shares, slot).powi(power);
            }
        }
        for (slot, known) in self.slots.iter().enumerate() {
            if let Some(bin) = known.shape {
                moments[slot] += bin.dilution.powi(power) * moments[bin.denominator];
            }
        }
        moments
    }

    /// The events of a bin go as the root of its priority, so this brings all bins towards the same error.
    fn favor_worst_bins(&mut self, variances: &[f64]) {
        let filled = self.bins.iter().filter(|bin| variances[**bin] > 0.0);
        let logarithms: Vec<f64> = filled.clone().map(|bin| variances[*bin].ln()).collect();
        let usual = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();
        for &bin in filled {
            let priority = self.slots[bin].priority.powf(PRIORITY_MEMORY) * (variances[bin] / usual).sqrt();
            self.slots[bin].priority = priority.clamp(PRIORITY_RANGE[0], PRIORITY_RANGE[1]);
        }
    }
}
