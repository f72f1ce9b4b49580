//! One event, from its Born state to its entries in the histograms.
//!
//! The weight w_i just after splitting i is a martingale, so for any observable O the *telescoped* sum
//! O₀ w₀ + Σ w_i (O_i − O_(i−1)) has the mean of the *plain* O w at the end. It leaves out the noise that the weight
//! gathers after O has stopped changing, and the work that goes with it.

use super::columns::Combination;
use crate::analysis::{Entries, Event, Fill, JetCache, Layout, Observable, Tally};
use crate::color::{ColorMatrix, Dipoles};
use crate::hard::lhe::{Sample, SampleEvent};
use crate::hard::{Born, DijetPoint, Physics, Sampler, Variations};
use crate::output::{EventFormat, EventId, EventRecord, PdfIdentity};
use crate::random::{Random, Stream};
use crate::shower::{Cascade, Insertions, Shower, Step};
use crate::threshold::Threshold;
use std::ops::Range;
use std::sync::Arc;

/// The telescoped sum may skip splittings. Where colour is cheap, finding jets after each is not worth its time.
const LEAN_STRIDE: usize = 3;

pub enum Source {
    Sampled(Sampler),
    /// With its colour matrix, which includes the threshold factor.
    Point(DijetPoint, ColorMatrix),
    File(Arc<Sample>),
}

impl Source {
    pub fn sample(&self) -> Option<&Arc<Sample>> {
        if let Self::File(sample) = self { Some(sample) } else { None }
    }
}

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
    pub source: Source,
    /// The PDG codes of the beams.
    pub(super) beam_codes: [i32; 2],
    pub(super) threshold: Option<Threshold>,
    pub(super) variations: Variations,
    /// The positions of the variations in use, if a resumed run began with fewer or in another order.
    pub(super) kept_variations: Option<Vec<usize>>,
    pub shower: Shower,
    /// Each with the positions of its histograms in the layout.
    pub(super) observables: Vec<(Box<dyn Observable>, Range<usize>)>,
    pub layout: Layout,
    pub(super) starts: Vec<usize>,
    /// The classes of order in each column that is not a variation.
    pub(super) parts: Vec<Vec<usize>>,
    pub(super) event_weights: Vec<Combination>,
    pub(super) event_format: EventFormat,
    pub(super) telescoped: bool,
    pub pdf: PdfIdentity,
    pub notes: Vec<String>,
}

/// A splitting that changed some observable.
struct Change {
    splitting: usize,
    entries: Range<usize>,
    leading_weight: f64,
}

/// The memory of one thread.
pub struct Worker {
    pub born: Born,
    pub cascade: Cascade,
    insertions: Insertions,
    steps: Vec<Dipoles>,
    tally: Tally,
    jets: JetCache,
    /// What the observables gave for the present state, and for the one before.
    pub(super) measured: Vec<(usize, f64)>,
    earlier: Vec<(usize, f64)>,
    differences: Vec<(usize, f64)>,
    changes: Vec<Change>,
    /// By class of order.
    pub(super) weights: Vec<f64>,
}

/// The output of some consecutive events.
#[derive(Default)]
pub struct Block {
    pub entries: Entries,
    pub records: Vec<EventRecord>,
    pub non_finite: Vec<EventId>,
    /// The events that one histogram lacks, with its position.
    pub spoiled: Vec<(EventId, usize)>,
}

impl Block {
    pub fn append(&mut self, mut later: Self) {
        if self.entries.events() == 0 {
            *self = later;
            return;
        }
        self.entries.append(later.entries);
        self.records.append(&mut later.records);
        self.non_finite.append(&mut later.non_finite);
        self.spoiled.append(&mut later.spoiled);
    }
}

impl Generator {
    pub fn worker(&self) -> Worker {
        Worker {
            born: Born::default(),
            cascade: Cascade::default(),
            insertions: Insertions::default(),
            steps: Vec::new(),
            tally: Tally::new(&self.layout, self.parts.clone(), self.shower.orders.classes.len()),
            jets: JetCache::default(),
            measured: Vec::new(),
            earlier: Vec::new(),
            differences: Vec::new(),
            changes: Vec::new(),
            weights: Vec::new(),
        }
    }

    pub(super) fn fill_born(&self, worker: &mut Worker, input: Option<&SampleEvent>, random: &mut Random) {
        let born = &mut worker.born;
        match &self.source {
            Source::Point(point, color) => {
                point.fill(&self.physics, random, born);
                born.color.copy_from(color);
            }
            Source::File(sample) => {
                if let Some(event) = input {
                    sample.fill(event, self.physics.leading_color, born);
                }
            }
            Source::Sampled(sampler) => {
                sampler.sample(random, born);
                self.variations.fill(&self.physics, born);
                if let Some(threshold) = self.threshold.as_ref().filter(|_| born.weight != 0.0) {
                    threshold.apply(born, &mut worker.steps);
                }
            }
        }
        if let Some(kept) = &self.kept_variations {
            born.variations = kept.iter().map(|position| born.variations[*position]).collect();
        }
    }

    /// Goes on with only these columns of the layout. All that are not variations must be among them.
    pub(super) fn keep_columns(&mut self, kept: &[usize]) {
        if !kept.iter().copied().eq(0..self.layout.columns.len()) {
            self.kept_variations =
                Some(kept.iter().filter_map(|column| column.checked_sub(self.parts.len())).collect());
            self.layout.keep_columns(kept);
        }
    }

    /// Sets `worker.measured` for the present state of the shower.
    pub(super) fn measure(&self, worker: &mut Worker) {
        let Worker { born, cascade, jets, measured, .. } = worker;
        measured.clear();
        measured.push((0, 1.0));
        let mut event = Event {
            partons: &cascade.partons,
            born: &born.partons,
            hard_scale: born.scale,
            start_time: cascade.start_time().value(),
            splittings: cascade.splittings,
            cache: jets,
            cached: 0,
        };
        for (observable, own) in &self.observables {
            let (bookings, starts) = (&self.layout.histograms[own.clone()], &self.starts[own.clone()]);
            observable.measure(&mut event, &mut Fill { bookings, starts, entries: measured });
        }
    }

    /// Adds one event to `block`, and with `complete` also its record, for which the whole shower is needed. That makes
    /// no difference to the histograms. `watch` sees the Born state and every splitting.
    pub fn generate(
        &self,
        worker: &mut Worker,
        origin: EventOrigin,
        complete: bool,
        block: &mut Block,
        mut watch: impl FnMut(&Cascade, Option<Step>),
    ) {
        let (id, random) = (origin.id, &mut origin.random(Stream::Kinematics));
        self.fill_born(worker, origin.input, random);
        worker.cascade.start(&self.shower, &worker.born, random);
        watch(&worker.cascade, None);
        worker.changes.clear();
        worker.differences.clear();
        let mut shower_weight = worker.cascade.weight();
        if self.telescoped {
            self.measure(worker);
            worker.tally.add(&worker.measured, &[shower_weight]);
        }
        let stride = if self.shower.is_lean() { LEAN_STRIDE } else { 1 };
        let mut unmeasured = None;
        while let Some(step) = worker.cascade.next_splitting(&self.shower, random) {
            watch(&worker.cascade, Some(step));
            unmeasured = self.telescoped.then(|| worker.cascade.weight());
            if let Some(weight) = unmeasured.take_if(|_| worker.cascade.splittings.is_multiple_of(stride)) {
                self.note_change(worker, weight);
            }
        }
        unmeasured.into_iter().for_each(|weight| self.note_change(worker, weight));

        if self.shower.has_insertions() {
            let needed =
                (self.telescoped && !complete).then(|| worker.changes.last().map_or(0, |change| change.splitting + 1));
            let random = &mut origin.random(Stream::Insertions);
            worker.insertions.run(&self.shower, &worker.born, &worker.cascade, needed, random);
        }
        for index in 0..worker.changes.len() {
            let Change { splitting, leading_weight, .. } = worker.changes[index];
            shower_weight = self.set_weights(worker, splitting, leading_weight);
            worker.tally.add(&worker.differences[worker.changes[index].entries.clone()], &worker.weights);
        }
        if complete || !self.telescoped {
            let last = self.set_weights(worker, worker.cascade.splittings, worker.cascade.weight());
            shower_weight = if self.telescoped && last.is_finite() { shower_weight } else { last };
        }
        if !self.telescoped {
            self.measure(worker);
            worker.tally.add(&worker.measured, &worker.weights);
        }

        let born_weight = if worker.cascade.is_sound() { worker.born.weight } else { f64::NAN };
        let spoiled = worker.tally.finish(born_weight, &worker.born.variations, shower_weight, &mut block.entries);
        if complete {
            block.records.push(self.event_record(worker, origin, spoiled.is_some()));
        }
        match spoiled {
            Some(histograms) => block.spoiled.extend(histograms.into_iter().map(|histogram| (id, histogram))),
            None => block.non_finite.push(id),
        }
    }

    /// Measures the state after the latest splitting, which had this LC+ weight.
    fn note_change(&self, worker: &mut Worker, leading_weight: f64) {
        std::mem::swap(&mut worker.measured, &mut worker.earlier);
        self.measure(worker);
        let first = worker.differences.len();
        worker.tally.difference(&worker.earlier, &worker.measured, &mut worker.differences);
        if worker.differences.len() > first {
            let (splitting, entries) = (worker.cascade.splittings - 1, first..worker.differences.len());
            worker.changes.push(Change { splitting, entries, leading_weight });
        }
    }

    /// Sets `worker.weights` to those after a splitting (or, one further, at the end), and returns their real sum.
    fn set_weights(&self, worker: &mut Worker, splitting: usize, leading_weight: f64) -> f64 {
        worker.weights.clear();
        worker.weights.push(leading_weight);
        if self.shower.has_insertions() {
            worker.weights.extend(&worker.insertions.weights(splitting)[1..]);
        }
        self.parts[0].iter().map(|class| worker.weights[*class]).sum()
    }
}
