//! Short trial runs before the real one. Their random numbers are fixed, so all shards and seeds of a card agree on them.

use super::fixed_order::FixedOrderStage;
use super::generator::Generator;
use super::worker::Worker;
use crate::analysis::{Amounts, Estimate, EventImportance, Layout, Observables};
use crate::hard::{Draw, HardSource, Sampler};
use crate::random::{Random, Stream};
use crate::shower::Shower;
use crate::stop::Stop;
use rayon::prelude::*;

/// The warm-up shower ends this long after t₀, when jets have all but taken their shape.
const SHOWER_TIME: f64 = 5.0;
/// A round takes about a sixth of a second on one core. A card that gains much from the first has bins that are hard to
/// fill, so there is one round for each such factor that the variance has fallen.
const EVENTS_PER_ROUND: usize = 14_000;
const MOST_ROUNDS: u64 = 8;
const GAIN_PER_ROUND: f64 = 1.5;
/// A thread takes at least so many events at a time, since it needs fresh memory for each lot.
const LOT: usize = 500;
/// A round keeps about so many entries at most, of 16 bytes each. With hundreds of histograms it therefore has fewer
/// events, as many as its first few promise to fit.
const MOST_ENTRIES: usize = 4_000_000;
const FIRST_EVENTS: usize = 100;
/// The hard states for a first estimate of the cross section.
const ROUGH_EVENTS: u64 = 4000;

/// The warm-up has been given up.
pub(super) struct Stopped;

impl Generator {
    /// Adapts the Born sampling to the histograms, so as to make the errors of their bins small and equal.
    pub fn adapt(&mut self) {
        // This stop never comes.
        let _ = self.adapt_until(&Stop::default());
    }

    /// The same, if it ends before the `stop`. Otherwise this generator must make no event, since it would differ from
    /// that of another shard.
    pub(super) fn adapt_until(&mut self, stop: &Stop) -> Result<(), Stopped> {
        if let Some(denominators) = &mut self.denominators {
            denominators.stage.adapt(&denominators.observables, &self.layout, stop)?;
        }
        if let Some(stage) = &mut self.fixed_order {
            return stage.adapt(&self.observables, &self.layout, stop);
        }
        let shower = self.chain.shower.leading_color(SHOWER_TIME);
        self.importance = adapt(&mut *self.source, &self.layout, stop, |sampler, worker, random| {
            showered_event(sampler, &shower, &self.observables, worker, random)
        })?;
        Ok(())
    }

    /// The cross section from hard states alone, which the shower does not change.
    pub(super) fn rough_cross_section(&self) -> Estimate {
        let worker = &mut self.worker();
        let mut sum = 0.0;
        let mut square = 0.0;
        for event in 0..ROUGH_EVENTS {
            self.fill(&self.chain, None, &mut Random::new(u64::MAX, event, Stream::WarmUp), worker);
            let weight = worker.born.weights.leading() * worker.born.color.trace();
            sum += weight;
            square += weight * weight;
        }
        Estimate::of_mean(ROUGH_EVENTS, sum, square)
    }
}

impl FixedOrderStage {
    fn adapt(&mut self, observables: &Observables, layout: &Layout, stop: &Stop) -> Result<(), Stopped> {
        let Self { source, measurer } = self;
        // Much of the noise comes from Born states next to the edge of a bin.
        if let Some(sampler) = source.sampler_mut() {
            sampler.ungroup_hard_scale();
        }
        adapt(&mut **source, layout, stop, |sampler, worker, random| {
            let draw = sampler.sample(random, &mut worker.sub_events.underlying);
            let mut amounts = Amounts::new();
            measurer.measure(observables, worker, random, |worker, entries| {
                let weight = worker.weights.leading();
                amounts.extend(worker.measured[entries].iter().map(|&(slot, amount)| (slot, weight * amount)));
            });
            (draw, amounts)
        })?;
        Ok(())
    }
}

/// A Born state with a short shower. It stands in for a matched event too.
fn showered_event(
    sampler: &Sampler,
    shower: &Shower,
    observables: &Observables,
    worker: &mut Worker,
    random: &mut Random,
) -> (Draw, Amounts) {
    let draw = sampler.sample(random, &mut worker.born);
    worker.cascade.start(shower, &worker.born, random);
    while worker.cascade.next_splitting(shower, random).is_some() {}
    worker.measure(observables);
    let weight = worker.born.weights.leading() * worker.cascade.weight();
    (draw, worker.measured.iter().map(|&(slot, amount)| (slot, weight * amount)).collect())
}

/// Returns what the last round found, if the source can be adapted.
fn adapt(
    source: &mut dyn HardSource,
    layout: &Layout,
    stop: &Stop,
    event: impl Fn(&Sampler, &mut Worker, &mut Random) -> (Draw, Amounts) + Sync,
) -> Result<Option<EventImportance>, Stopped> {
    let Some(sampler) = source.sampler_mut() else { return Ok(None) };
    let mut importance = EventImportance::new(layout);
    let mut total_gain = 1.0;
    for round in 0..MOST_ROUNDS {
        let numbered = |worker: &mut Worker, number: usize| {
            if stop.is_due() {
                return Err(Stopped);
            }
            let (draw, amounts) = event(sampler, worker, &mut Random::new(round, number as u64, Stream::WarmUp));
            Ok((draw, importance.watched(&amounts)))
        };
        let (draws, mut events): (Vec<_>, Vec<_>) = events_of_round(&numbered)?.into_iter().unzip();
        let scores = importance.learn(layout, &mut events);
        total_gain *= sampler.adapt(&draws.into_iter().zip(scores).collect::<Vec<_>>());
        if total_gain < GAIN_PER_ROUND.powi(round as i32 + 1) {
            break;
        }
    }
    Ok(Some(importance))
}

type WarmUpEvent = (Draw, Amounts);

/// `numbered` makes the event with a given number.
fn events_of_round(
    numbered: &(dyn Fn(&mut Worker, usize) -> Result<WarmUpEvent, Stopped> + Sync),
) -> Result<Vec<WarmUpEvent>, Stopped> {
    let worker = &mut Worker::default();
    let mut events = (0..FIRST_EVENTS).map(|number| numbered(worker, number)).collect::<Result<Vec<_>, _>>()?;
    let entries: usize = events.iter().map(|(_, amounts)| amounts.len()).sum();
    let count = (MOST_ENTRIES * FIRST_EVENTS / entries.max(1)).min(EVENTS_PER_ROUND);
    let rest = (FIRST_EVENTS..count).into_par_iter().with_min_len(LOT);
    events.extend(rest.map_init(Worker::default, numbered).collect::<Result<Vec<_>, _>>()?);
    Ok(events)
}
