//! Short trial runs before the real one. Their random numbers are fixed, so all shards and seeds of a card agree on them.

use super::fixed_order::FixedOrderStage;
use super::generator::Generator;
use super::worker::Worker;
use crate::analysis::{Estimate, Observables};
use crate::hard::{Draw, HardSource, Sampler};
use crate::random::{Random, Stream};
use crate::shower::Shower;
use rayon::prelude::*;

/// The pilot shower ends this long after t₀, when jets have all but taken their shape.
const SHOWER_TIME: f64 = 4.0;
/// Together these take about a quarter of a second on one core.
const ROUNDS: u64 = 2;
const EVENTS_PER_ROUND: usize = 14_000;
/// One event's share of a bin is capped, or the few bins that the pilot barely fills would decide everything.
const LARGEST_SHARE: f64 = 0.05;
/// A thread takes at least so many events at a time, since it needs fresh memory for each lot.
const LOT: usize = 500;
/// The hard states for a first estimate of the cross section.
const ROUGH_EVENTS: u64 = 4000;

/// Slots, each with what one event adds to it.
type Amounts = Vec<(usize, f64)>;

impl Generator {
    /// Adapts the Born sampling to the histograms, so as to lower the sum of their squared relative errors.
    pub fn adapt(&mut self) {
        let slots = self.layout.slots();
        if let Some(denominators) = &mut self.denominators {
            denominators.stage.adapt(&denominators.observables, slots);
        }
        if let Some(stage) = &mut self.fixed_order {
            return stage.adapt(&self.observables, slots);
        }
        let shower = self.chain.shower.leading_color(SHOWER_TIME);
        adapt(&mut *self.source, slots, |sampler, worker, random| {
            showered_event(sampler, &shower, &self.observables, worker, random)
        });
    }

    /// The cross section from hard states alone, which the shower does not change.
    pub(super) fn rough_cross_section(&self) -> Estimate {
        let worker = &mut self.worker();
        let mut sum = 0.0;
        let mut square = 0.0;
        for event in 0..ROUGH_EVENTS {
            self.fill(&self.chain, None, &mut Random::new(u64::MAX, event, Stream::Pilot), worker);
            let weight = worker.born.weights.leading() * worker.born.color.trace();
            sum += weight;
            square += weight * weight;
        }
        Estimate::of_mean(ROUGH_EVENTS, sum, square)
    }
}

impl FixedOrderStage {
    fn adapt(&mut self, observables: &Observables, slots: usize) {
        let Self { source, measurer } = self;
        // Much of the noise comes from seeds next to the edge of a bin.
        if let Some(sampler) = source.sampler_mut() {
            sampler.ungroup_hard_scale();
        }
        adapt(&mut **source, slots, |sampler, worker, random| {
            let draw = sampler.sample(random, &mut worker.sub_events.seed);
            let mut amounts = Amounts::new();
            measurer.measure(observables, worker, random, |worker, entries| {
                let weight = worker.weights.leading();
                amounts.extend(worker.measured[entries].iter().map(|&(slot, amount)| (slot, weight * amount)));
            });
            (draw, amounts)
        });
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
    let weight = worker.born.weights.leading();
    (draw, worker.measured.iter().map(|&(slot, amount)| (slot, weight * amount)).collect())
}

fn adapt(
    source: &mut dyn HardSource,
    slots: usize,
    event: impl Fn(&Sampler, &mut Worker, &mut Random) -> (Draw, Amounts) + Sync,
) {
    let Some(sampler) = source.sampler_mut() else { return };
    for round in 0..ROUNDS {
        let numbered = |worker: &mut Worker, number: usize| {
            let (draw, amounts) = event(sampler, worker, &mut Random::new(round, number as u64, Stream::Pilot));
            (draw, sizes(amounts))
        };
        let numbers = (0..EVENTS_PER_ROUND).into_par_iter().with_min_len(LOT);
        let events: Vec<_> = numbers.map_init(Worker::default, numbered).collect();
        sampler.adapt(&scores(&events, slots));
    }
}

/// The size of the sum in each slot.
fn sizes(mut amounts: Amounts) -> Amounts {
    amounts.sort_by_key(|entry| entry.0);
    let size = |slot: &[(usize, f64)]| (slot[0].0, slot.iter().map(|entry| entry.1).sum::<f64>().abs());
    amounts.chunk_by(|a, b| a.0 == b.0).map(size).filter(|size| size.1.is_normal()).collect()
}

/// What each event adds to the sum of the squared relative errors.
fn scores(events: &[(Draw, Amounts)], slots: usize) -> Vec<(Draw, f64)> {
    let mut totals = vec![0.0; slots];
    for &(slot, size) in events.iter().flat_map(|event| &event.1) {
        totals[slot] += size;
    }
    let score =
        |sizes: &Amounts| sizes.iter().map(|&(slot, size)| (size / totals[slot]).min(LARGEST_SHARE).powi(2)).sum();
    events.iter().map(|(draw, sizes)| (*draw, score(sizes))).collect()
}
