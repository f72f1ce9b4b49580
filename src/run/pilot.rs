//! Short trial runs before the real one. Their random numbers are fixed, so all shards and seeds of a card agree on them.

use super::generator::{Generator, Source};
use crate::analysis::Estimate;
use crate::random::{Random, Stream};
use rayon::prelude::*;

/// The pilot shower ends this long after t₀, when jets have all but taken their shape.
const SHOWER_TIME: f64 = 4.0;
/// Together these take about a quarter of a second on one core.
const ROUNDS: u64 = 2;
const EVENTS_PER_ROUND: usize = 14_000;
/// One event's share of a bin is capped, or the few bins that the pilot barely fills would decide everything.
const LARGEST_SHARE: f64 = 0.05;

impl Generator {
    /// Adapts the Born sampling to the showered histograms, so as to lower the sum of their squared relative errors.
    pub fn adapt(&mut self) {
        if !matches!(self.source, Source::Sampled(_)) {
            return;
        }
        let shower = self.shower.leading_color(SHOWER_TIME);
        for round in 0..ROUNDS {
            let Source::Sampled(sampler) = &self.source else { return };
            let pilot_event = |worker: &mut super::generator::Worker, event: usize| {
                let random = &mut Random::new(round, event as u64, Stream::Pilot);
                let cell = sampler.sample(random, &mut worker.born);
                worker.cascade.start(&shower, &worker.born, random);
                while worker.cascade.next_splitting(&shower, random).is_some() {}
                self.measure(worker);
                worker.measured.sort_by_key(|entry| entry.0);
                let slots = worker.measured.chunk_by(|a, b| a.0 == b.0);
                let sizes = slots.map(|slot| {
                    (slot[0].0, (worker.born.weight * slot.iter().map(|entry| entry.1).sum::<f64>()).abs())
                });
                (cell, sizes.filter(|size| size.1.is_normal()).collect::<Vec<_>>())
            };
            let pilot: Vec<_> = (0..EVENTS_PER_ROUND)
                .into_par_iter()
                .with_min_len(500)
                .map_init(|| self.worker(), pilot_event)
                .collect();
            let mut totals = vec![0.0; self.layout.slots()];
            pilot.iter().flat_map(|event| &event.1).for_each(|&(slot, size)| totals[slot] += size);
            let score = |sizes: &[(usize, f64)]| {
                sizes.iter().map(|&(slot, size)| (size / totals[slot]).min(LARGEST_SHARE).powi(2)).sum()
            };
            let scores: Vec<(usize, f64)> = pilot.iter().map(|(cell, sizes)| (*cell, score(sizes))).collect();
            if let Source::Sampled(sampler) = &mut self.source {
                sampler.adapt(&scores);
            }
        }
    }

    /// The cross section from Born events alone, which the shower does not change.
    pub(super) fn rough_cross_section(&self) -> Estimate {
        const EVENTS: u64 = 4000;
        let mut worker = self.worker();
        let (mut sum, mut square) = (0.0, 0.0);
        for event in 0..EVENTS {
            self.fill_born(&mut worker, None, &mut Random::new(u64::MAX, event, Stream::Pilot));
            let weight = worker.born.weight * worker.born.color.trace();
            (sum, square) = (sum + weight, square + weight * weight);
        }
        Estimate::of_mean(EVENTS, sum, square)
    }
}
