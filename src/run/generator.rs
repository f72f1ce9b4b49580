//! One event, from its Born state to its entries in the histograms: a sample of Eq. (83).

use super::block::Block;
use super::chain::Chain;
use super::estimators::Showering;
use super::fixed_order::{Denominators, FixedOrderStage};
use super::worker::Worker;
use crate::analysis::{EventImportance, Layout, Observables, Tally};
use crate::hard::lhe::SampleEvent;
use crate::hard::{HardSource, Physics};
use crate::output::{EventFormat, EventId, PdfIdentity};
use crate::random::{Random, Stream};
use crate::shower::{Cascade, Step};
use crate::weights::Combination;
use std::sync::Arc;

/// All that sets one event apart from the others of its run.
#[derive(Clone, Copy)]
pub struct EventOrigin<'a> {
    pub id: EventId,
    pub input: Option<&'a SampleEvent>,
}

impl EventOrigin<'_> {
    pub(super) fn random(self, stream: Stream) -> Random {
        match self.input {
            Some(input) => Random::new(self.id.seed ^ input.salt, input.number, stream),
            None => Random::new(self.id.seed, self.id.event, stream),
        }
    }
}

/// What all events of a run share.
pub struct Generator {
    pub physics: Arc<Physics>,
    pub source: Box<dyn HardSource>,
    pub chain: Chain,
    /// Their variations are the last columns.
    pub(super) other_chains: Vec<Chain>,
    /// The positions of the hard process's variations that are in use, if a resumed run began with fewer or in another
    /// order.
    pub(super) kept_variations: Option<Vec<usize>>,
    /// It takes the place of source and chain, if the run is at fixed order.
    pub fixed_order: Option<FixedOrderStage>,
    pub(super) denominators: Option<Denominators>,
    pub(super) observables: Observables,
    pub layout: Layout,
    /// `None` if there was no warm-up: all events then matter alike.
    pub(super) importance: Option<EventImportance>,
    /// The columns of the histograms that are not variations. The first is the total.
    pub(super) orders: Vec<Combination>,
    pub(super) event_format: EventFormat,
    pub(super) is_plain: bool,
    pub pdf: PdfIdentity,
    pub notes: Vec<String>,
}

/// What is wanted of one event, beside its entries.
pub struct Request<'a> {
    pub origin: EventOrigin<'a>,
    /// A record needs the weights of the whole shower. That makes no difference to the histograms.
    pub wants_record: bool,
    /// It sees the Born state and every splitting.
    pub watch: &'a mut dyn FnMut(&Cascade, Option<Step>),
}

impl Generator {
    pub fn worker(&self) -> Worker {
        let tally = Tally::new(&self.layout, self.orders.clone(), self.chain.shower.orders.classes.len());
        Worker { tally, ..Worker::default() }
    }

    /// Goes on with only these columns of the layout. All that are not variations must be among them.
    pub(super) fn keep_columns(&mut self, kept: &[usize]) {
        if !kept.iter().copied().eq(0..self.layout.columns.len()) {
            let of_hard_process = kept.iter().filter(|column| !self.layout.columns[**column].kind.varies_shower());
            self.kept_variations =
                Some(of_hard_process.filter_map(|column| column.checked_sub(self.orders.len())).collect());
            self.layout.keep_columns(kept);
        }
    }

    /// Adds one event to `block`.
    pub fn generate(&self, worker: &mut Worker, mut request: Request, block: &mut Block) {
        if let Some(denominators) = &self.denominators {
            denominators.add(worker, request.origin);
        }
        if let Some(stage) = &self.fixed_order {
            return self.generate_fixed(stage, worker, request.origin, block);
        }
        self.add_other_chains(worker, request.origin);
        let random = &mut request.origin.random(Stream::Kinematics);
        self.fill(&self.chain, request.origin.input, random, worker);
        let weights = &mut worker.born.weights;
        if let Some(kept) = &self.kept_variations {
            weights.by_variation = kept.iter().map(|position| weights.by_variation[*position]).collect();
        }
        let for_couplings = if self.showers_other_couplings() { 0.0 } else { weights.leading() };
        weights.by_variation.extend(self.chain.shower.varied.iter().map(|_| for_couplings));
        let trace = Showering { generator: self, shower: &self.chain.shower }.run(worker, &mut request, random);
        self.hand_in(worker, &request, trace, block);
    }

    /// Whether the histograms take the other couplings from chains of their own. Their weights then go only to the record.
    fn showers_other_couplings(&self) -> bool {
        !self.chain.shower.varied.is_empty() && self.chain.shower.settings.keys.has_low_cutoff()
    }

    /// Sets `worker.born`.
    pub(super) fn fill(&self, chain: &Chain, input: Option<&SampleEvent>, random: &mut Random, worker: &mut Worker) {
        self.source.fill(input, random, &mut worker.born);
        worker.born.scale_start(chain.start_factor);
        if input.is_some() && chain.shower.splittings.ordering.fixes_virtuality() {
            worker.born.start_from_hard_process();
        }
        chain.correction.apply(&mut worker.born, random, &mut worker.correction_space);
        if !self.physics.quark_masses.is_none() {
            worker.born.give_masses(self.physics.quark_masses);
        }
    }

    /// Each takes the random numbers of the event itself, and so has its Born state.
    fn add_other_chains(&self, worker: &mut Worker, origin: EventOrigin) {
        let first = self.layout.columns.len() - self.orders.len() - self.other_chains.len();
        for (position, chain) in (first..).zip(&self.other_chains) {
            let random = &mut origin.random(Stream::Kinematics);
            self.fill(chain, origin.input, random, worker);
            worker.born.weights.move_to_variation(position);
            let request = &mut Request { origin, wants_record: false, watch: &mut |_, _| {} };
            Showering { generator: self, shower: &chain.shower }.run(worker, request, random);
            if !worker.is_sound() {
                worker.tally.lose_event();
            }
        }
    }

    fn hand_in(&self, worker: &mut Worker, request: &Request, trace: f64, block: &mut Block) {
        let born_weight = if worker.is_sound() { worker.born.weights.leading() } else { f64::NAN };
        let spoiled = worker.tally.finish(born_weight, trace, &mut block.entries);
        if request.wants_record {
            if self.showers_other_couplings() {
                let weights = worker.coupling_traces.map(|trace| born_weight * trace);
                worker.weights.replace_last_variations(&weights);
            }
            block.records.push(self.event_record(worker, request.origin, spoiled.is_some()));
        }
        block.note_losses(request.origin.id, spoiled);
    }
}
