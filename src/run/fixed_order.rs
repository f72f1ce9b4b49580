//! Events at fixed order into the histograms: for the whole run, or for the denominators of K.

use super::block::Block;
use super::generator::{EventOrigin, Generator};
use super::worker::Worker;
use crate::analysis::{Event, Observables};
use crate::hard::HardSource;
use crate::kinematics::Partons;
use crate::nlo::{FixedOrder, SubEvent, SubEvents};
use crate::random::{Random, Stream};
use crate::splitting::ShowerTime;
use crate::weights::Weights;

/// So many events at fixed order go with each event of the run. They take about half the time of an LC+ shower, and
/// give a somewhat smaller error.
const EVENTS_FOR_DENOMINATORS: usize = 4;

pub struct FixedOrderStage {
    pub source: Box<dyn HardSource>,
    pub measurer: Measurer,
}

/// From an underlying Born state to its entries.
pub struct Measurer {
    pub order: FixedOrder,
    /// Whether each entry takes its own x, a jet's P_T, as the hard scale.
    pub has_scale_per_jet: bool,
}

pub struct Denominators {
    pub stage: FixedOrderStage,
    pub observables: Observables,
}

impl FixedOrderStage {
    /// Those of one event of the run, each with its weight. A real state shows just one of the flavours that it sums over.
    pub fn sub_events(&self, origin: EventOrigin) -> Vec<(Partons, f64)> {
        let random = &mut origin.random(Stream::Kinematics);
        let mut event = SubEvents::default();
        self.source.fill(None, random, &mut event.underlying);
        self.measurer.order.fill(&mut event, random);
        let mut weights = Weights::default();
        let with_weight = |sub_event: &SubEvent| {
            self.measurer.order.weigh(&event, sub_event, sub_event.hard_scale, &mut weights);
            (sub_event.partons.clone(), weights.leading())
        };
        event.list().iter().map(with_weight).collect()
    }
}

impl Measurer {
    /// Makes the sub-events of the underlying Born state in `worker`, and calls `take` with each run of entries. It finds their weights in
    /// `worker.weights`.
    pub(super) fn measure(
        &self,
        observables: &Observables,
        worker: &mut Worker,
        random: &mut Random,
        mut take: impl FnMut(&mut Worker, std::ops::Range<usize>),
    ) {
        self.order.fill(&mut worker.sub_events, random);
        for index in 0..worker.sub_events.list().len() {
            let Worker { sub_events, jets, measured, positions, .. } = worker;
            let sub_event = &sub_events.list()[index];
            let mut event = Event {
                partons: &sub_event.partons,
                resonances: &[],
                born: &sub_events.underlying.partons,
                hard_scale: sub_event.hard_scale,
                start_time: ShowerTime::default(),
                splittings: usize::from(index > 0),
                cache: jets,
                cached: 0,
            };
            observables.measure_with_positions(&mut event, measured, Some(positions));
            let entries = measured.len();
            let run_length = if self.has_scale_per_jet { 1 } else { entries };
            for first in (0..entries).step_by(run_length) {
                let Worker { sub_events, positions, weights, .. } = worker;
                self.order.weigh(sub_events, &sub_events.list()[index], positions[first], weights);
                take(worker, first..first + run_length);
            }
        }
    }
}

impl Generator {
    /// Adds one event of a run at fixed order to `block`.
    pub(super) fn generate_fixed(
        &self,
        stage: &FixedOrderStage,
        worker: &mut Worker,
        origin: EventOrigin,
        block: &mut Block,
    ) {
        let random = &mut origin.random(Stream::Kinematics);
        stage.source.fill(None, random, &mut worker.sub_events.underlying);
        let mut weight = 0.0;
        stage.measurer.measure(&self.observables, worker, random, |worker, entries| {
            if entries.start == 0 {
                weight += worker.weights.leading();
            }
            worker.tally.add(&worker.measured[entries], &worker.weights, &worker.weights);
        });
        let spoiled = worker.tally.finish(weight, 1.0, &mut block.entries);
        block.note_losses(origin.id, spoiled);
    }
}

impl Denominators {
    /// Their random numbers are their own, so they are independent of the numerators.
    pub(super) fn add(&self, worker: &mut Worker, origin: EventOrigin) {
        let random = &mut origin.random(Stream::Denominators);
        for _ in 0..EVENTS_FOR_DENOMINATORS {
            let underlying = &mut worker.sub_events.underlying;
            self.stage.source.fill(None, random, underlying);
            underlying.weights.set_hard(underlying.weights.leading() / EVENTS_FOR_DENOMINATORS as f64);
            self.stage.measurer.measure(&self.observables, worker, random, |worker, entries| {
                // The first entry is for the cross section of the run.
                let own = &worker.measured[entries.start.max(1)..entries.end];
                worker.tally.add(own, &worker.weights, &worker.weights);
            });
        }
    }
}
