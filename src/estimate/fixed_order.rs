//! Events at fixed order into the histograms: for the whole run, or for the denominators of K.

use crate::analysis::{Amounts, Event, JetCache, Observables, Tally};
use crate::event::EventOrigin;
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

/// Memory that means nothing between two events.
#[derive(Default)]
pub struct FixedOrderSpace {
    pub sub_events: SubEvents,
    jets: JetCache,
    entries: Amounts,
    /// The x of each entry.
    positions: Vec<f64>,
    weights: Weights,
}

/// Entries of one sub-event that have the same weights.
pub struct Weighted<'a> {
    pub entries: &'a [(usize, f64)],
    pub weights: &'a Weights,
    /// Whether the first entry is that for the cross section of the run.
    has_cross_section: bool,
}

impl Measurer {
    /// Makes the sub-events of the underlying Born state in `space`, and hands all their entries to `take`.
    pub fn measure(
        &self,
        observables: &Observables,
        space: &mut FixedOrderSpace,
        random: &mut Random,
        mut take: impl FnMut(Weighted),
    ) {
        let FixedOrderSpace { sub_events, jets, entries, positions, weights } = space;
        self.order.fill(sub_events, random);
        for (index, sub_event) in sub_events.list().iter().enumerate() {
            let mut event = Event {
                partons: &sub_event.partons,
                resonances: &[],
                hadrons: None,
                born: &sub_events.underlying.partons,
                hard_scale: sub_event.hard_scale,
                start_time: ShowerTime::default(),
                splittings: usize::from(index > 0),
                cache: jets,
                cached: 0,
            };
            observables.measure_with_positions(&mut event, entries, Some(positions));
            let length = if self.has_scale_per_jet { 1 } else { entries.len() };
            for first in (0..entries.len()).step_by(length) {
                self.order.weigh(sub_events, sub_event, positions[first], weights);
                take(Weighted { entries: &entries[first..first + length], weights, has_cross_section: first == 0 });
            }
        }
    }
}

impl FixedOrderStage {
    /// Adds one event of a run at fixed order to the `tally`, and returns its weight.
    pub fn add(
        &self,
        observables: &Observables,
        origin: EventOrigin,
        tally: &mut Tally,
        space: &mut FixedOrderSpace,
    ) -> f64 {
        let random = &mut origin.random(Stream::Kinematics);
        self.source.fill(None, random, &mut space.sub_events.underlying);
        let mut weight = 0.0;
        self.measurer.measure(observables, space, random, |Weighted { entries, weights, has_cross_section }| {
            if has_cross_section {
                weight += weights.leading();
            }
            tally.add(entries, weights, weights);
        });
        weight
    }
}

impl Denominators {
    /// Their random numbers are their own, so they are independent of the numerators.
    pub fn add(&self, origin: EventOrigin, tally: &mut Tally, space: &mut FixedOrderSpace) {
        let random = &mut origin.random(Stream::Denominators);
        for _ in 0..EVENTS_FOR_DENOMINATORS {
            let born = &mut space.sub_events.underlying;
            self.stage.source.fill(None, random, born);
            born.weights.set_hard(born.weights.leading() / EVENTS_FOR_DENOMINATORS as f64);
            self.stage.measurer.measure(&self.observables, space, random, |weighted| {
                let own = &weighted.entries[usize::from(weighted.has_cross_section)..];
                tally.add(own, weighted.weights, weighted.weights);
            });
        }
    }
}
