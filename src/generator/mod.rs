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
use crate::estimate::{
    Denominators, Filling, FixedOrderStage, HadronLevel, HardWeights, Histograms, Request, ShowerWeight, Watch,
};
use crate::event::{EventOrigin, EventRecord, EventState, Hadrons, Recorder};
use crate::hadrons::Pythia;
use crate::hard::lhe::SampleEvent;
use crate::hard::{HardSource, Physics};
use crate::output::EventFormat;
use crate::pdf::PdfIdentity;
use crate::random::{Random, Stream};
use crate::shower::Shower;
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
    /// A run with hadrons starts it. Without it, `replay` still has the partons.
    pub pythia: Option<Pythia>,
    pub feeds_rivet: bool,
    pub pdf: PdfIdentity,
    pub notes: Vec<String>,
}

/// Of one shower.
struct Outcome {
    weight: ShowerWeight,
    /// With the chance that it had to get them.
    hadrons: Option<(Arc<Hadrons>, f64)>,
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
        let earlier_for_rivet = block.for_rivet.len();
        for other in &self.other_variants {
            self.add_other_variant(other, origin, worker, block);
        }
        let outcome = self.add_nominal(request, worker, block);
        let event = &worker.event;
        let born_weight = if event.is_sound() { event.born.weights.leading() } else { f64::NAN };
        let spoiled = worker.tally.finish(born_weight, outcome.weight.total, &mut block.entries);
        block.trajectories.add(&event.cascade.trajectory_counts());
        block.trajectories.add(&event.decays.trajectories);
        if spoiled.is_none() {
            block.for_rivet.truncate(earlier_for_rivet);
        }
        if wants_record {
            block.records.push(self.record_for_file(event, origin, outcome, spoiled.is_some()));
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

    fn add_nominal(&self, request: Request, worker: &mut Worker, block: &mut Block) -> Outcome {
        let Request { origin, wants_record, watch } = request;
        let random = self.draw_born(&self.nominal, origin.input, origin.random(Stream::Kinematics), worker);
        let born = &worker.event.born.weights;
        let of_couplings = if self.nominal.shower.settings.showers_other_couplings() { 0.0 } else { born.leading() };
        let hard = self.variation_columns.arrange(born, of_couplings);
        let request = Request { origin, wants_record, watch: watch.map(|watch| watch as Watch) };
        self.finish(self.filling(&self.nominal, &hard, request, random, worker), block)
    }

    fn add_other_variant(&self, other: &OtherVariant, origin: EventOrigin, worker: &mut Worker, block: &mut Block) {
        let random = self.draw_born(&other.variant, origin.input, origin.random(Stream::Kinematics), worker);
        let hard = other.arrange(&self.layout.columns, &worker.event.born.weights);
        let request = Request { origin, wants_record: false, watch: None };
        self.finish(self.filling(&other.variant, &hard, request, random, worker), block);
        if !worker.event.is_sound() {
            worker.tally.lose_event();
        }
    }

    fn filling<'a>(
        &'a self,
        variant: &'a ShowerVariant,
        hard: &'a HardWeights,
        request: Request<'a>,
        random: Random,
        worker: &'a mut Worker,
    ) -> Filling<'a> {
        let Worker { event, tally, scratch } = worker;
        let histograms = &self.histograms;
        Filling { histograms, shower: &variant.shower, hard, request, random, event, tally, space: &mut scratch.shower }
    }

    fn finish(&self, mut filling: Filling, block: &mut Block) -> Outcome {
        if let Some((pythia, level)) = self.pythia.as_ref().zip(self.histograms.hadrons.as_ref()) {
            return self.finish_with_hadrons(filling, pythia, level, block);
        }
        filling.request.wants_record |= self.feeds_rivet;
        let weight = filling.run();
        if self.feeds_rivet {
            let weights = filling.hard.times(&weight);
            let recorder = self.recorder(filling.shower, false);
            block.for_rivet.push(recorder.record(
                filling.event,
                filling.request.origin,
                weights,
                filling.event.is_sound(),
            ));
        }
        Outcome { weight, hadrons: None }
    }

    fn finish_with_hadrons(
        &self,
        mut filling: Filling,
        pythia: &Pythia,
        level: &HadronLevel,
        block: &mut Block,
    ) -> Outcome {
        let showered = filling.shower_for_hadrons(level);
        let Some(chance) = showered.chance.filter(|_| block.failure.is_none()) else {
            return Outcome { weight: showered.weight, hadrons: None };
        };
        let origin = filling.request.origin;
        let weights = filling.hard.times(&showered.weight).scaled(1.0 / chance);
        let mut record = self.recorder(filling.shower, true).record(filling.event, origin, weights, true);
        let weight = filling.event.born.weights.leading() * showered.weight.total / chance;
        match pythia.hadronize(&record, origin, weight) {
            Ok((hadrons, handover)) => {
                record.hadrons = hadrons.map(Arc::new);
                block.handovers.push(handover);
            }
            Err(failure) => block.failure = Some(failure),
        }
        let hadrons = record.hadrons.clone();
        filling.add_hadrons(level, &showered, chance, hadrons.as_deref());
        if self.feeds_rivet && hadrons.is_some() {
            block.for_rivet.push(record);
        }
        Outcome { weight: showered.weight, hadrons: hadrons.map(|hadrons| (hadrons, chance)) }
    }

    fn recorder<'a>(&'a self, shower: &'a Shower, is_for_pythia: bool) -> Recorder<'a> {
        Recorder { physics: &self.physics, source: &*self.source, shower, is_for_pythia }
    }

    /// In a file of hadrons, an event without any has the weight 0.
    fn record_for_file(
        &self,
        event: &EventState,
        origin: EventOrigin,
        outcome: Outcome,
        is_finite: bool,
    ) -> EventRecord {
        let born = &event.born.weights;
        let mut weights = self.variation_columns.arrange(born, born.leading()).times(&outcome.weight);
        let (hadrons, chance) = outcome.hadrons.filter(|_| is_finite).unzip();
        let is_lhe = self.event_format == EventFormat::Lhe;
        if self.pythia.is_some() && !is_lhe {
            weights = weights.scaled(chance.map_or(0.0, f64::recip));
        }
        EventRecord { hadrons, ..self.recorder(&self.nominal.shower, is_lhe).record(event, origin, weights, is_finite) }
    }
}
