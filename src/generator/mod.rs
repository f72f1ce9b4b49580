//! One event from end to end, from its Born state to its entries and its record: a sample of Eq. (83).

mod block;
mod columns;
mod correction;
mod outcome;
mod run_info;
mod unweighted;
mod variant;
mod worker;

pub use block::Block;
pub use columns::{OtherVariant, VariationColumns};
pub use correction::Correction;
pub use variant::ShowerVariant;
pub use worker::Worker;

use crate::analysis::{Layout, Tally};
use crate::estimate::{
    Denominators, Filling, FixedOrderStage, HadronLevel, HardWeights, Histograms, Request, SchemeWeight, Watch,
};
use crate::event::{EventOrigin, EventRecord, EventState, Recorder};
use crate::hadrons::Pythia;
use crate::hard::lhe::SampleEvent;
use crate::hard::{HardSource, Physics};
use crate::output::EventFormat;
use crate::pdf::PdfIdentity;
use crate::random::{Random, Stream};
use crate::shower::Shower;
use crate::unweighting::Unweighter;
use crate::weights::{ComparedScheme, Variation, Weights};
use outcome::{Finished, Outcome};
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
    /// Those of `color.compare` that are weights of the nominal shower.
    pub schemes: Vec<(ComparedScheme, SchemeWeight)>,
    pub variation_columns: VariationColumns,
    pub event_format: EventFormat,
    /// The power of the hard scale, if the events are to be unweighted. The warm-up then finds the `unweighter`.
    pub bias: Option<f64>,
    pub unweighter: Option<Unweighter>,
    /// A run with hadrons starts it. Without it, `replay` still has the partons.
    pub pythia: Option<Pythia>,
    pub feeds_rivet: bool,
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
            self.variation_columns = VariationColumns::new(&self.layout.columns, &self.hard_variations, &self.schemes);
        }
    }

    /// Adds one event to `block`.
    pub fn generate(&self, worker: &mut Worker, request: Request, block: &mut Block) {
        if let Some(unweighter) = &self.unweighter {
            return self.generate_unweighted(unweighter, worker, request, block);
        }
        let Request { origin, wants_record, .. } = request;
        self.add_denominators(origin, worker);
        if let Some(stage) = &self.fixed_order {
            let observables = &self.histograms.observables;
            let weight = stage.add(observables, origin, &mut worker.tally, &mut worker.scratch.fixed_order);
            let spoiled = worker.tally.finish(weight, 1.0, &mut block.entries);
            return block.note_losses(origin.id, spoiled);
        }
        let earlier_for_rivet = block.for_rivet.len();
        self.add_other_variants(origin, 1.0, worker, block);
        let random = self.draw_nominal(origin, worker);
        let finished = self.add_nominal(request, random, earlier_for_rivet, worker, block);
        if wants_record {
            let weights = self.weights_for_file(&worker.event, &finished);
            block.records.push(self.record_for_file(&worker.event, origin, finished, weights));
        }
    }

    fn add_denominators(&self, origin: EventOrigin, worker: &mut Worker) {
        if let Some(denominators) = &self.denominators {
            denominators.add(origin, &mut worker.tally, &mut worker.scratch.fixed_order);
        }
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

    fn draw_nominal(&self, origin: EventOrigin, worker: &mut Worker) -> Random {
        self.draw_born(&self.nominal, origin.input, origin.random(Stream::Kinematics), worker)
    }

    /// Those of a nominal Born state, in the columns that its own shower fills.
    fn hard_weights(&self, born: &Weights) -> HardWeights<'_> {
        let of_couplings = if self.nominal.shower.settings.showers_other_couplings() { 0.0 } else { born.leading() };
        self.variation_columns.arrange(born, of_couplings)
    }

    /// Showers the Born state that is drawn, and ends the event. `block` had so many records for Rivet before it.
    fn add_nominal(
        &self,
        Request { origin, wants_record, watch }: Request,
        random: Random,
        earlier_for_rivet: usize,
        worker: &mut Worker,
        block: &mut Block,
    ) -> Finished {
        let hard = self.hard_weights(&worker.event.born.weights);
        let request = Request { origin, wants_record, watch: watch.map(|watch| watch as Watch) };
        let outcome = self.finish(self.filling(&self.nominal, &hard, request, random, worker), block);
        let event = &worker.event;
        let born_weight = if event.is_sound() { event.born.weights.leading() } else { f64::NAN };
        let spoiled = worker.tally.finish(born_weight, outcome.weight.total, &mut block.entries);
        block.trajectories.add(&event.cascade.trajectory_counts());
        block.trajectories.add(&event.decays.trajectories);
        let is_finite = spoiled.is_some();
        if !is_finite {
            block.for_rivet.truncate(earlier_for_rivet);
        }
        block.note_losses(origin.id, spoiled);
        Finished { outcome, is_finite }
    }

    /// Their weights get this `factor`.
    fn add_other_variants(&self, origin: EventOrigin, factor: f64, worker: &mut Worker, block: &mut Block) {
        for other in &self.other_variants {
            let random = self.draw_born(&other.variant, origin.input, origin.random(Stream::Kinematics), worker);
            worker.event.born.weights.scale(factor);
            let hard = other.arrange(&self.layout.columns, &worker.event.born.weights);
            let request = Request { origin, wants_record: false, watch: None };
            self.finish(self.filling(&other.variant, &hard, request, random, worker), block);
            if !worker.event.is_sound() {
                worker.tally.lose_event();
            }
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
    fn weights_for_file(&self, event: &EventState, Finished { outcome, is_finite }: &Finished) -> Weights {
        let born = &event.born.weights;
        let mut weights = self.variation_columns.arrange(born, born.leading()).times(&outcome.weight);
        if self.pythia.is_some() && self.event_format != EventFormat::Lhe {
            weights.scale(outcome.hadrons.as_ref().map_or(0.0, |(_, chance)| chance.recip()));
        }
        if !is_finite {
            weights.set_zero();
        }
        weights
    }

    fn record_for_file(
        &self,
        event: &EventState,
        origin: EventOrigin,
        done: Finished,
        weights: Weights,
    ) -> EventRecord {
        let Finished { outcome, is_finite } = done;
        let hadrons = outcome.hadrons.filter(|_| is_finite).map(|(hadrons, _)| hadrons);
        let recorder = self.recorder(&self.nominal.shower, self.event_format == EventFormat::Lhe);
        EventRecord { hadrons, ..recorder.record(event, origin, weights, is_finite) }
    }
}
