//! The plain estimator for hadrons.
//!
//! Pythia takes many times as long as a shower. So the partons first play Russian roulette, by what they would add to the
//! histograms, and only the winners get their colour reweighting and their hadrons. No mean changes.

use super::filling::{Filling, HadronLevel};
use super::meter::{Shift, View};
use super::plain::{self, Generated};
use super::selection::{Selection, worth};
use super::weight::ShowerWeight;
use crate::analysis::Amounts;
use crate::event::Hadrons;
use crate::random::Stream;
use crate::shower::{QUIET_IMPORTANCE, Reweighted};

/// Hadrons can take an event into bins that its partons just miss. So the partons are also measured with these shifts,
/// each of which counts with about the share of the events that move so far. A slope lets jets change their order.
const SHIFTS: [(Shift, f64); 10] = [
    (Shift { factor: 0.75, slope: 0.0 }, 0.01),
    (Shift { factor: 0.94, slope: 0.0 }, 0.15),
    (Shift { factor: 1.03, slope: 0.0 }, 0.4),
    (Shift { factor: 1.08, slope: 0.0 }, 0.12),
    (Shift { factor: 1.2, slope: 0.0 }, 0.02),
    (Shift { factor: 1.45, slope: 0.0 }, 0.001),
    (Shift { factor: 1.02, slope: 0.025 }, 0.1),
    (Shift { factor: 1.02, slope: -0.025 }, 0.1),
    (Shift { factor: 1.02, slope: 0.07 }, 0.01),
    (Shift { factor: 1.02, slope: -0.07 }, 0.01),
];
/// Insertions change an LC+ weight by about this share of its usual size.
const SHARE_OF_INSERTIONS: f64 = 0.4;

/// A shower that is ready for Pythia.
pub struct Showered {
    pub weight: ShowerWeight,
    /// If it is to be hadronised: the chance with which it was chosen.
    pub chance: Option<f64>,
    entries: Amounts,
}

impl Filling<'_> {
    /// Showers the Born state of the event, and adds it to the cross section.
    pub fn shower_for_hadrons(&mut self, level: &HadronLevel) -> Showered {
        self.start();
        self.add(&[(0, 1.0)], &ShowerWeight::of_born(&self.event.born));
        let Generated { entries, traces } = plain::generate(self);
        let generated = self.event.cascade.weights();
        let size = match &traces {
            Some(traces) => self.shower.orders.real_part(&traces.nominal).abs(),
            None if self.shower.has_insertions() => generated.leading.hypot(SHARE_OF_INSERTIONS * generated.correction),
            None => generated.leading.abs(),
        };
        let has_choice = level.selection != Selection::All;
        let importance = has_choice.then(|| self.importance_of_hadrons(&entries, size)).flatten();
        let worth = importance.map(|importance| worth(importance, self.shower.sampling.steep_spectrum));
        let chance = level.selection.chance(worth, size);
        let is_chosen = self.request.origin.random(Stream::Handover).uniform() < chance;
        let traces = match traces {
            Some(traces) => traces,
            None if is_chosen || self.request.wants_record => {
                plain::reweight_to_end(self, |filling| match filling.histograms.importance {
                    Some(_) => QUIET_IMPORTANCE * worth.unwrap_or(size).max(1.0),
                    None => filling.plain_importance(&entries),
                })
            }
            None => self.present_traces(&Reweighted::default()),
        };
        let weight = self.weight(traces);
        let of_columns = self.size_of_columns(&weight);
        if !of_columns.is_finite() {
            self.tally.lose_event();
        }
        let is_worth_it = is_chosen && self.event.is_sound() && of_columns.is_normal();
        Showered { weight, chance: is_worth_it.then_some(chance), entries }
    }

    /// `size` is that of the shower's weight. `None` if there was no warm-up.
    fn importance_of_hadrons(&mut self, entries: &Amounts, size: f64) -> Option<f64> {
        self.histograms.importance.as_ref()?;
        let mut square = self.weighted_importance(entries, size).powi(2);
        for (shift, share) in SHIFTS {
            let shifted = self.measure_as(View::Shifted(shift));
            square = square.max(share * self.weighted_importance(&shifted, size).powi(2));
        }
        Some(square.sqrt())
    }

    /// It is 0 if every column of the event is, and not finite if any is not.
    fn size_of_columns(&self, shower: &ShowerWeight) -> f64 {
        let size = |orders: &[f64], variations: &[f64]| orders.iter().chain(variations).map(|w| w.abs()).sum::<f64>();
        let born = &self.event.born.weights;
        let of_shower = size(&shower.by_order, &shower.with_other_couplings) + shower.in_leading_color.abs();
        size(&born.by_order, &born.by_variation) * of_shower
    }

    /// For an event that was chosen with this `chance`. It has no `hadrons` if Pythia has rejected it.
    pub fn add_hadrons(&mut self, level: &HadronLevel, showered: &Showered, chance: f64, hadrons: Option<&Hadrons>) {
        let of_partons =
            showered.entries.iter().filter_map(|&(slot, amount)| Some((level.slots_of_partons[slot]?, amount)));
        let of_hadrons = hadrons.map_or(Vec::new(), |hadrons| self.measure_as(View::Hadrons(hadrons)));
        let entries = of_partons.chain(of_hadrons.into_iter().skip(1));
        let raised: Amounts = entries.map(|(slot, amount)| (slot, amount / chance)).collect();
        self.add(&raised, &showered.weight);
    }
}
