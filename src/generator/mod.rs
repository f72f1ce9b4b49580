//! One event from end to end, from its Born state to its entries and its record: a sample of Eq. (83).

mod block;
mod columns;
mod correction;
mod run_info;
mod variant;
mod worker;

pub use block::Block;
pub use columns::{OtherVariant, VariationColumns};
pub use correction::Correction;
pub use variant::ShowerVariant;
pub use worker::Worker;

use crate::analysis::{Layout, Tally};
use crate::estimate::{Denominators, Filling, FixedOrderStage, HardWeights, Histograms, Request, ShowerWeight, Watch};
use crate::event::{EventOrigin, EventRecord, EventState, Recorder};
use crate::hard::lhe::SampleEvent;
use crate::hard::{HardSource, Physics};
use crate::output::EventFormat;
use crate::pdf::PdfIdentity;
use crate::random::{Random, Stream};
use crate::weights::Variation;
use std::sync::Arc;
use worker::Scratch;

/// What all events of a run share.
pub struct Generator {
    pub physics: Arc<Physics>,
    pub source: Box<dyn HardSource>,
    pub nominal: ShowerVariant,
    pub other_variants: Vec<OtherVariant>,
    /// It takes the place of the source and the showers, if the run is at fixed order.
    pub fixed_order: Option<FixedOrderStage>,
    pub denominators: Option<Denominators>,
    pub histograms: Histograms,
    pub layout: Layout,
    /// Those of the hard process, in the order in which a Born state has their weights.
    pub hard_variations: Vec<Variation>,
    pub variation_columns: VariationColumns,
    pub event_format: EventFormat,
    pub pdf: PdfIdentity,
    pub notes: Vec<String>,
}

impl Generator {
    pub fn worker(&self) -> Worker {
        let tally = Tally::new(&self.layout, self.histograms.orders.clone(), self.nominal.shower.orders.classes.len());
        Worker { event: EventState::default(), tally, scratch: Scratch::default() }
    }

    /// Goes on with only these columns of the layout. All that are not variations must be among them.
    pub fn keep_columns(&mut self, kept: &[usize]) {
        if !kept.iter().copied().eq(0..self.layout.columns.len()) {
            self.layout.keep_columns(kept);
            self.variation_columns = VariationColumns::new(&self.layout.columns, &self.hard_variations);
        }
    }

    /// Adds one event to `block`.
    pub fn generate(&self, worker: &mut Worker, request: Request, block: &mut Block) {
        let Request { origin, wants_record, .. } = request;
        if let Some(denominators) = &self.denominators {
            denominators.add(origin, &mut worker.tally, &mut worker.scratch.fixed_order);
        }
        if let Some(stage) = &self.fixed_order {
            let observables = &self.histograms.observables;
            let weight = stage.add(observables, origin, &mut worker.tally, &mut worker.scratch.fixed_order);
            let spoiled = worker.tally.finish(weight, 1.0, &mut block.entries);
            return block.note_losses(origin.id, spoiled);
        }
        for other in &self.other_variants {
            self.add_other_variant(other, origin, worker);
        }
        let weight = self.add_nominal(request, worker);
        let event = &worker.event;
        let born_weight = if event.is_sound() { event.born.weights.leading() } else { f64::NAN };
        let spoiled = worker.tally.finish(born_weight, weight.total, &mut block.entries);
        block.trajectories.add(&event.cascade.trajectory_counts());
        block.trajectories.add(&event.decays.trajectories);
        if wants_record {
            block.records.push(self.record(event, origin, &weight, spoiled.is_some()));
        }
        block.note_losses(origin.id, spoiled);
    }

    /// Sets the Born state of the worker's event. Returns the random numbers that are left for its shower.
    ///
    /// Every variant takes the numbers of the event itself, and so has the same state from the source.
    pub fn draw_born(
        &self,
        variant: &ShowerVariant,
        input: Option<&SampleEvent>,
        mut random: Random,
        worker: &mut Worker,
    ) -> Random {
        let born = &mut worker.event.born;
        self.source.fill(input, &mut random, born);
        variant.prepare(born, input.is_some(), &mut random, &mut worker.scratch.correction);
        random
    }

    fn add_nominal(&self, request: Request, worker: &mut Worker) -> ShowerWeight {
        let origin = request.origin;
        let random = self.draw_born(&self.nominal, origin.input, origin.random(Stream::Kinematics), worker);
        let born = &worker.event.born.weights;
        let of_couplings = if self.nominal.shower.settings.showers_other_couplings() { 0.0 } else { born.leading() };
        let hard = self.variation_columns.arrange(born, of_couplings);
        self.fill(&self.nominal, &hard, request, random, worker)
    }

    fn add_other_variant(&self, other: &OtherVariant, origin: EventOrigin, worker: &mut Worker) {
        let random = self.draw_born(&other.variant, origin.input, origin.random(Stream::Kinematics), worker);
        let hard = other.arrange(&self.layout.columns, &worker.event.born.weights);
        self.fill(&other.variant, &hard, Request { origin, wants_record: false, watch: None }, random, worker);
        if !worker.event.is_sound() {
            worker.tally.lose_event();
        }
    }

    fn fill(
        &self,
        variant: &ShowerVariant,
        hard: &HardWeights,
        request: Request,
        random: Random,
        worker: &mut Worker,
    ) -> ShowerWeight {
        let Worker { event, tally, scratch } = worker;
        let Request { origin, wants_record, watch } = request;
        let request = Request { origin, wants_record, watch: watch.map(|watch| watch as Watch) };
        let histograms = &self.histograms;
        Filling { histograms, shower: &variant.shower, hard, request, random, event, tally, space: &mut scratch.shower }
            .run()
    }

    fn record(&self, event: &EventState, origin: EventOrigin, weight: &ShowerWeight, is_finite: bool) -> EventRecord {
        let born = &event.born.weights;
        let weights = self.variation_columns.arrange(born, born.leading()).times(weight);
        let has_flow = self.event_format == EventFormat::Lhe;
        let recorder =
            Recorder { physics: &self.physics, source: &*self.source, shower: &self.nominal.shower, has_flow };
        recorder.record(event, origin, weights, is_finite)
    }
}
