//! Which events get colour reweighting, and with how many terms. Nothing here changes a mean.
//!
//! Generation has already told what an event adds to each bin. So the time can go to the events whose noise would show.

use super::filling::Filling;
use crate::event::EventState;
use crate::random::Stream;
use crate::shower::{QUIET_IMPORTANCE, Reweighted};

/// Reweighting has a cost however few its terms are. An event of less importance than this gets it only now and then.
const IMPORTANCE_WORTH_THE_COST: f64 = 2.0;
/// The warm-up may have misjudged a bin, so every event keeps this chance.
const LEAST_CHANCE: f64 = 0.02;
/// A plain weight may go to an event file, and there into other histograms than the card's.
const LEAST_PLAIN_IMPORTANCE: f64 = 0.3;
/// A plain weight has all the noise of a shower, and so is worth more terms.
const PLAIN_FACTOR: f64 = 2.0;

impl Filling<'_> {
    /// How much these entries matter, with the weight of the Born state. It is about 1 for an average event.
    fn importance(&self, entries: &[(usize, f64)]) -> f64 {
        let weight = self.event.born.weights.leading().abs();
        let weighted = entries.iter().map(|&(slot, amount)| (slot, weight * amount));
        self.histograms.importance.as_ref().map_or(QUIET_IMPORTANCE, |importance| importance.of(weighted.collect()))
    }

    /// The same with a `weight` from the shower. An importance is capped, so a tiny shower weight must meet a huge Born
    /// weight before that, not after.
    pub(super) fn weighted_importance(&self, entries: &[(usize, f64)], weight: f64) -> f64 {
        let weighted: Vec<_> = entries.iter().map(|&(slot, amount)| (slot, weight * amount)).collect();
        self.importance(&weighted)
    }

    /// That for colour reweighting, whose traces get the `correction` of generation.
    pub(super) fn importance_of_insertions(&self, entries: &[(usize, f64)], correction: f64) -> f64 {
        match self.histograms.importance {
            Some(_) => self.weighted_importance(entries, correction),
            None => QUIET_IMPORTANCE * correction.abs(),
        }
    }

    /// The same for entries that take the weight at the end of the shower.
    pub(super) fn plain_importance(&self, entries: &[(usize, f64)]) -> f64 {
        let correction = self.event.cascade.weights().correction;
        let least = LEAST_PLAIN_IMPORTANCE * correction.abs();
        PLAIN_FACTOR * self.importance_of_insertions(entries, correction).max(least)
    }

    /// Through one splitting for each of `importances`, and with one more to the end of the shower.
    pub(super) fn reweight(&mut self, importances: &[f64]) -> Reweighted {
        let EventState { born, cascade, .. } = &*self.event;
        let random = self.request.origin.random(Stream::Insertions);
        self.space.insertions.reweight(self.shower, born, cascade, importances, &random)
    }

    /// The same after a Russian roulette, which spares most events of little importance.
    pub(super) fn reweight_by_chance(&mut self, mut importances: Vec<f64>) -> Reweighted {
        let chance = match self.histograms.importance {
            Some(_) => (importances[0] / IMPORTANCE_WORTH_THE_COST).clamp(LEAST_CHANCE, 1.0),
            None => 1.0,
        };
        let is_chosen = self.request.origin.random(Stream::Roulette).uniform() < chance;
        if !is_chosen {
            return Reweighted::default();
        }
        importances.iter_mut().for_each(|importance| *importance /= chance);
        let mut reweighted = self.reweight(&importances);
        reweighted.factor = 1.0 / chance;
        reweighted
    }
}
