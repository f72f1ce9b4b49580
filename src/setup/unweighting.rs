//! The warm-up of an unweighted run: trials that find its two maxima, and the weight w of its events.
//!
//! Their random numbers are fixed, so all shards and seeds of a card agree on them.

use crate::analysis::Estimate;
use crate::card::Card;
use crate::error::Result;
use crate::event::{EventId, EventOrigin};
use crate::generator::{Generator, Worker};
use crate::hard::lhe::{Cursor, Sample, SampleEvent};
use crate::random::Stream;
use crate::stop::Stop;
use crate::unweighting::{Moments, Unweighter, WEIGHT_TOLERANCE, born_chance, maximum_of};
use rayon::prelude::*;
use std::ops::Range;
use std::sync::Arc;

/// No card can have this seed.
const SEED: u64 = u64::MAX;
/// The shares of the events that may be above the maximum, before the shower and after it. A trial that is only a Born
/// state costs little, so that maximum can be the higher.
const BORN_SHARE_ABOVE: f64 = 0.002;
const SHARE_ABOVE: f64 = 0.015;
/// Weights with insertions are wide, and their showers slow. This saves a fifth of them, for half a point of effective share.
const SHARE_ABOVE_WITH_INSERTIONS: f64 = 0.03;
/// The Born states and the showers each aim at this relative error of w.
const GOAL: f64 = 0.6 * WEIGHT_TOLERANCE;
/// The least and the greatest numbers of trials. The latter take a few seconds.
const BORN_STATES: [usize; 2] = [20_000, 320_000];
const SHOWERS: [usize; 2] = [2000, 16_000];
/// Insertions are too slow and too noisy to reach the goal. They get as many showers as the run has events, within these.
const SHOWERS_WITH_INSERTIONS: [usize; 2] = [200, 2000];
/// The events of a Les Houches sample that are kept for it.
const MOST_INPUTS: u64 = 10_000;

struct WarmUp<'a> {
    generator: &'a Generator,
    /// From all over the Les Houches sample, if there is one.
    inputs: Vec<SampleEvent>,
    stop: &'a Stop,
}

/// The weights of one trial that has survived the roulette, before its shower and after it.
#[derive(Clone, Copy)]
struct Showered {
    before: f64,
    after: f64,
}

/// Once the grid is adapted. `None` if the `stop` comes first.
pub fn find_unweighter(card: &Card, generator: &Generator, stop: &Stop) -> Result<Option<Unweighter>> {
    let inputs = generator.source.sample().map_or(Ok(Vec::new()), spread_over)?;
    let warm_up = WarmUp { generator, inputs, stop };
    let born_weights = warm_up.born_weights();
    let found = warm_up.unweighter(&born_weights, card.settings.run.events);
    if stop.is_due() {
        return Ok(None);
    }
    found.map(Some).ok_or_else(|| {
        let what = "no trial of the warm-up has a weight, so there is nothing to unweight";
        card.fault("output.unweight", what, "widen the cuts of [hard], or remove output.unweight and output.bias")
    })
}

/// A file may be sorted, so these are evenly spaced.
fn spread_over(sample: &Arc<Sample>) -> Result<Vec<SampleEvent>> {
    let stride = sample.events().div_ceil(MOST_INPUTS);
    let mut cursor = Cursor::new(sample.clone(), 0)?;
    let mut inputs = Vec::new();
    for _ in 0..sample.events() / stride {
        inputs.extend(cursor.take(1)?);
        cursor.skip(stride - 1)?;
    }
    Ok(inputs)
}

fn mean_size(weights: &[f64]) -> Estimate {
    weights.iter().map(|weight| weight.abs()).collect::<Moments>().mean()
}

impl WarmUp<'_> {
    fn origin(&self, number: usize) -> EventOrigin<'_> {
        let input = number.checked_rem(self.inputs.len()).map(|position| &self.inputs[position]);
        EventOrigin { trial: number as u64, ..EventOrigin::new(EventId { seed: SEED, event: 0 }, input) }
    }

    /// What `weigh` gives for each of the trials, and 0 where that is not finite or the stop has come.
    fn weigh_all(
        &self,
        numbers: impl IndexedParallelIterator<Item = usize>,
        weigh: fn(&Generator, EventOrigin, &mut Worker) -> f64,
    ) -> Vec<f64> {
        let weigh_one = |worker: &mut Worker, number| {
            let weight = (!self.stop.is_due()).then(|| weigh(self.generator, self.origin(number), worker));
            weight.filter(|weight| weight.is_finite()).unwrap_or(0.0)
        };
        numbers.map_init(|| self.generator.worker(), weigh_one).collect()
    }

    fn born_weights_of(&self, numbers: Range<usize>) -> Vec<f64> {
        self.weigh_all(numbers.into_par_iter(), Generator::weigh_born)
    }

    /// Doubles the trials until their mean is precise. Matched ones cost too much for that, and a file has no more.
    fn born_weights(&self) -> Vec<f64> {
        if !self.inputs.is_empty() {
            return self.born_weights_of(0..self.inputs.len());
        }
        let [least, most] = BORN_STATES;
        let mut weights = self.born_weights_of(0..least);
        while weights.len() < most && !self.generator.physics.underlies_nlo {
            let mean = mean_size(&weights);
            if mean.error <= GOAL * mean.value {
                break;
            }
            weights.extend(self.born_weights_of(weights.len()..2 * weights.len()));
        }
        weights
    }

    /// The trials that survive the roulette, each with its chance. The events of a file are used over and over, with new
    /// random numbers.
    fn survivors(&self, born_weights: &[f64], born_maximum: f64) -> impl Iterator<Item = (usize, f64)> {
        let count = if self.inputs.is_empty() { born_weights.len() } else { usize::MAX };
        let chances = born_weights.iter().cycle().take(count).map(move |weight| born_chance(*weight, born_maximum));
        chances
            .enumerate()
            .filter(|(number, chance)| self.origin(*number).random(Stream::Unweighting).uniform() < *chance)
    }

    fn shower(&self, survivors: &[(usize, f64)], born_weights: &[f64]) -> Vec<Showered> {
        let weights = self.weigh_all(survivors.par_iter().map(|(number, _)| *number), Generator::weigh_shower);
        let raised = |(&(number, chance), after): (&(usize, f64), f64)| Showered {
            before: born_weights[number % born_weights.len()] / chance,
            after: after / chance,
        };
        survivors.iter().zip(weights).map(raised).collect()
    }

    /// The least and the greatest number of showers.
    fn showers_for(&self, events: u64) -> [usize; 2] {
        let [least, most] = SHOWERS_WITH_INSERTIONS;
        if self.generator.nominal.shower.has_insertions() { [(events as usize).clamp(least, most); 2] } else { SHOWERS }
    }

    /// Doubles the showers until w is precise, if the Born states allow that. `None` if all weights vanish.
    fn unweighter(&self, born_weights: &[f64], events: u64) -> Option<Unweighter> {
        let born_maximum = maximum_of(born_weights.iter().copied(), BORN_SHARE_ABOVE)?;
        let born = mean_size(born_weights);
        let chances: Moments = born_weights.iter().map(|weight| born_chance(*weight, born_maximum)).collect();
        let share_showered = chances.mean().value;
        let has_insertions = self.generator.nominal.shower.has_insertions();
        let share_above = if has_insertions { SHARE_ABOVE_WITH_INSERTIONS } else { SHARE_ABOVE };
        let [least, most] = self.showers_for(events);
        let survivors: Vec<_> = self.survivors(born_weights, born_maximum).take(most).collect();
        let mut showers: Vec<Showered> = Vec::new();
        loop {
            let wanted = (2 * showers.len()).max(least).min(survivors.len());
            showers.extend(self.shower(&survivors[showers.len()..wanted], born_weights));
            let maximum = maximum_of(showers.iter().map(|trial| trial.after), share_above)?;
            let change = change_by_shower(&showers, maximum);
            let weight = born.value + share_showered * change.value;
            let errors = [born.error / weight, share_showered * change.error / weight];
            if errors[1] <= GOAL || errors[0] > WEIGHT_TOLERANCE || wanted == survivors.len() {
                return Some(Unweighter { born_maximum, maximum, weight, weight_error: errors[0].hypot(errors[1]) });
            }
        }
    }
}

/// w is the mean of min(|weight|, `maximum`) over all trials. A shower keeps the mean of its weight, by Eq. (8), so w differs
/// from the mean size of the Born weights only by this. It has only the noise of the negative weights and the largest.
fn change_by_shower(showers: &[Showered], maximum: f64) -> Estimate {
    let change = |trial: &Showered| trial.after.abs().min(maximum) - trial.before.signum() * trial.after;
    showers.iter().map(change).collect::<Moments>().mean()
}
