//! Short trial runs before the real one. Their random numbers are fixed, so all shards and seeds of a card agree on them.

use super::generator::{Generator, Worker};
use crate::analysis::Estimate;
use crate::hard::{Draw, Sampler};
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
/// The Born events for a first estimate of the cross section.
const ROUGH_EVENTS: u64 = 4000;

/// The size of what one event adds to each slot that it fills.
type Sizes = Vec<(usize, f64)>;

impl Generator {
    /// Adapts the Born sampling to the showered histograms, so as to lower the sum of their squared relative errors.
    pub fn adapt(&mut self) {
        let shower = self.shower.leading_color(SHOWER_TIME);
        for round in 0..ROUNDS {
            let Some(sampler) = self.hard.source.sampler() else { return };
            let event = |worker: &mut Worker, event: usize| {
                self.pilot_event(sampler, &shower, worker, &mut Random::new(round, event as u64, Stream::Pilot))
            };
            let events: Vec<_> =
                (0..EVENTS_PER_ROUND).into_par_iter().with_min_len(LOT).map_init(|| self.worker(), event).collect();
            let scores = scores(&events, self.layout.slots());
            if let Some(sampler) = self.hard.source.sampler_mut() {
                sampler.adapt(&scores);
            }
        }
    }

    fn pilot_event(
        &self,
        sampler: &Sampler,
        shower: &Shower,
        worker: &mut Worker,
        random: &mut Random,
    ) -> (Draw, Sizes) {
        let draw = sampler.sample(random, &mut worker.born);
        worker.cascade.start(shower, &worker.born, random);
        while worker.cascade.next_splitting(shower, random).is_some() {}
        self.measure(worker);
        worker.measured.sort_by_key(|entry| entry.0);
        let weight = worker.born.weights.leading();
        let size = |slot: &[(usize, f64)]| (slot[0].0, (weight * slot.iter().map(|entry| entry.1).sum::<f64>()).abs());
        let sizes = worker.measured.chunk_by(|a, b| a.0 == b.0).map(size);
        (draw, sizes.filter(|size| size.1.is_normal()).collect())
    }

    /// The cross section from Born events alone, which the shower does not change.
    pub(super) fn rough_cross_section(&self) -> Estimate {
        let Worker { born, threshold_steps, .. } = &mut self.worker();
        let mut sum = 0.0;
        let mut square = 0.0;
        for event in 0..ROUGH_EVENTS {
            self.hard.fill(None, &mut Random::new(u64::MAX, event, Stream::Pilot), born, threshold_steps);
            let weight = born.weights.leading() * born.color.trace();
            sum += weight;
            square += weight * weight;
        }
        Estimate::of_mean(ROUGH_EVENTS, sum, square)
    }
}

/// What each event adds to the sum of the squared relative errors.
fn scores(events: &[(Draw, Sizes)], slots: usize) -> Vec<(Draw, f64)> {
    let mut totals = vec![0.0; slots];
    for &(slot, size) in events.iter().flat_map(|event| &event.1) {
        totals[slot] += size;
    }
    let score =
        |sizes: &Sizes| sizes.iter().map(|&(slot, size)| (size / totals[slot]).min(LARGEST_SHARE).powi(2)).sum();
    events.iter().map(|(draw, sizes)| (*draw, score(sizes))).collect()
}
