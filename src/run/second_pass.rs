//! Which events get a second pass, how far it goes, and with how many terms. Nothing here changes a mean.
//!
//! The first pass has already told what an event adds to each bin. So the time can go where noise would show.

use super::generator::EventOrigin;
use super::worker::Worker;
use crate::analysis::EventImportance;
use crate::hard::Born;
use crate::random::Stream;
use crate::shower::Shower;

/// A pass has a cost however few its terms are. An event with less need than this gets one only now and then.
const NEED_WORTH_A_PASS: f64 = 2.0;
/// The warm-up may have misjudged a bin, so every event keeps this chance.
const LEAST_CHANCE: f64 = 0.02;
/// A plain weight may go to an event file, and there into other histograms than the card's.
const LEAST_PLAIN_NEED: f64 = 0.3;
/// A plain weight has all the noise of a shower, and so is worth more terms.
const PLAIN_FACTOR: f64 = 2.0;
/// The need where the weight of each event counts: in a record, for one Born point, or for the few events of a file.
pub const IMPORTANCE_OF_EVERY_WEIGHT: f64 = 4.0;

pub struct SecondPass<'a> {
    pub shower: &'a Shower,
    /// Without it all events matter alike, and each gets a pass.
    pub importance: Option<&'a EventImportance>,
    pub origin: EventOrigin<'a>,
}

impl SecondPass<'_> {
    /// For the telescoped sum, as far as the last of `worker.changes`.
    pub fn run_for_changes(&self, worker: &mut Worker) {
        worker.insertion_factor = 0.0;
        if !self.shower.has_insertions() || worker.changes.is_empty() {
            return;
        }
        self.set_needs(worker);
        let chance = self.importance.map_or(1.0, |_| (worker.needs[0] / NEED_WORTH_A_PASS).clamp(LEAST_CHANCE, 1.0));
        if self.origin.random(Stream::Roulette).uniform() < chance {
            worker.needs.iter_mut().for_each(|need| *need /= chance);
            self.run(worker, 1.0 / chance);
        }
    }

    /// To the end of the shower, for the entries in `worker.measured`.
    pub fn run_for_plain_weight(&self, worker: &mut Worker) {
        if self.shower.has_insertions() {
            self.run_to_end(worker, self.plain_need(worker));
        }
    }

    /// To the end of the shower. It is a pass of its own, so that the histograms are the same without an event file.
    pub fn run_for_record(&self, worker: &mut Worker) {
        if self.shower.has_insertions() {
            self.run_to_end(worker, IMPORTANCE_OF_EVERY_WEIGHT * worker.cascade.color.weights().correction.abs());
        }
    }

    /// To the end of a shower whose own insertions have joined its first pass.
    pub fn run_for_other_couplings(&self, worker: &mut Worker) {
        let need = IMPORTANCE_OF_EVERY_WEIGHT * worker.cascade.color.weights().correction.abs();
        Self::set_constant_needs(worker, need);
        worker.insertion_factor = 1.0;
        self.run_varied(worker);
    }

    pub fn plain_need(&self, worker: &Worker) -> f64 {
        let need = self.need(&worker.born, &worker.measured).max(LEAST_PLAIN_NEED);
        PLAIN_FACTOR * need * worker.cascade.color.weights().correction.abs()
    }

    /// How much these entries matter, with the weight of `born`. It is about 1 for an average event.
    fn need(&self, born: &Born, entries: &[(usize, f64)]) -> f64 {
        let weight = born.weights.size();
        let weighted = entries.iter().map(|&(slot, amount)| (slot, weight * amount));
        self.importance.map_or(IMPORTANCE_OF_EVERY_WEIGHT, |importance| importance.of(weighted.collect()))
    }

    /// Noise that the weight gathers before a splitting counts with all that the observables change from there on, or
    /// from any later splitting at which it first shows in the trace.
    fn set_needs(&self, worker: &mut Worker) {
        let Worker { born, changes, differences, needs, .. } = worker;
        needs.clear();
        needs.resize(changes.last().map_or(0, |change| change.splitting + 1), 0.0);
        for change in changes.iter() {
            let need = self.need(born, &differences[change.entries.start..]) * change.generated.correction.abs();
            needs[..=change.splitting].iter_mut().for_each(|earlier| *earlier = earlier.max(need));
        }
    }

    fn set_constant_needs(worker: &mut Worker, need: f64) {
        worker.needs.clear();
        worker.needs.resize(worker.cascade.state.splittings + 1, need);
    }

    fn run_to_end(&self, worker: &mut Worker, need: f64) {
        Self::set_constant_needs(worker, need);
        self.run(worker, 1.0);
    }

    /// One pass for each coupling. Their traces will count with `factor`.
    fn run(&self, worker: &mut Worker, factor: f64) {
        worker.insertion_factor = factor;
        self.run_varied(worker);
        let random = &mut self.origin.random(Stream::Insertions);
        worker.insertions.run(self.shower, &worker.born, &worker.cascade, &worker.needs, random);
    }

    fn run_varied(&self, worker: &mut Worker) {
        for (shower, insertions) in self.shower.varied.iter().zip(&mut worker.varied_insertions) {
            let random = &mut self.origin.random(Stream::Insertions);
            insertions.run(shower, &worker.born, &worker.cascade, &worker.needs, random);
        }
    }
}
