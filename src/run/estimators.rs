//! The two ways to shower an event into the histograms.
//!
//! The weight w_i just after splitting i is a martingale, by Eq. (8). So for any observable O the *telescoped* sum
//! O₀ w₀ + Σ w_i (O_i − O_(i−1)) has the mean of the *plain* O w at the end. It leaves out the noise that the weight
//! gathers after O has stopped changing, and the work that goes with it.

use super::generator::{Change, Generator, Request, Worker};
use crate::random::{Random, Stream};

/// The telescoped sum may skip splittings. Where colour is cheap, finding jets after each is not worth its time.
const LEAN_STRIDE: usize = 3;

impl Generator {
    /// Returns Re Tr ψ.
    pub(super) fn shower_plain(&self, worker: &mut Worker, request: &mut Request, random: &mut Random) -> f64 {
        while self.split(worker, request, random) {}
        self.insert(worker, request, None);
        let trace = self.set_final_weights(worker);
        worker.measure(&self.observables);
        worker.tally.add(&worker.measured, &worker.weights, &worker.born.weights);
        trace
    }

    /// Returns Re Tr ψ after the last splitting that changed a histogram.
    pub(super) fn shower_telescoped(&self, worker: &mut Worker, request: &mut Request, random: &mut Random) -> f64 {
        let born_trace = self.add_born_state(worker);
        self.find_changes(worker, request, random);
        let needed = worker.changes.last().map_or(0, |change| change.splitting + 1);
        self.insert(worker, request, (!request.wants_record).then_some(needed));
        let trace = self.add_changes(worker).unwrap_or(born_trace);
        // An event whose record is not finite must be left out of the histograms too.
        let is_spoiled = request.wants_record && !self.set_final_weights(worker).is_finite();
        if is_spoiled { f64::NAN } else { trace }
    }

    /// Returns whether there was another splitting.
    fn split(&self, worker: &mut Worker, request: &mut Request, random: &mut Random) -> bool {
        let Some(step) = worker.cascade.next_splitting(&self.shower, random) else { return false };
        (request.watch)(&worker.cascade, Some(step));
        true
    }

    /// The second pass, through so many splittings or else to the end.
    fn insert(&self, worker: &mut Worker, request: &Request, splittings: Option<usize>) {
        if self.shower.has_insertions() {
            let random = &mut request.origin.random(Stream::Insertions);
            worker.insertions.run(&self.shower, &worker.born, &worker.cascade, splittings, random);
        }
    }

    /// Adds O₀ w₀, and returns Tr ψ.
    fn add_born_state(&self, worker: &mut Worker) -> f64 {
        let trace = worker.cascade.weight();
        worker.weights.set_showered(&worker.born.weights, &[trace], trace);
        worker.measure(&self.observables);
        worker.tally.add(&worker.measured, &worker.weights, &worker.born.weights);
        trace
    }

    /// Runs the first pass, and notes each O_i − O_(i−1) that does not vanish.
    fn find_changes(&self, worker: &mut Worker, request: &mut Request, random: &mut Random) {
        worker.changes.clear();
        worker.differences.clear();
        let stride = if self.shower.is_lean() { LEAN_STRIDE } else { 1 };
        let mut last_trace = 0.0;
        while self.split(worker, request, random) {
            last_trace = worker.cascade.weight();
            if worker.cascade.splittings.is_multiple_of(stride) {
                self.note_change(worker, last_trace);
            }
        }
        if !worker.cascade.splittings.is_multiple_of(stride) {
            self.note_change(worker, last_trace);
        }
    }

    /// Measures the state after the latest splitting, which had this trace in LC+.
    fn note_change(&self, worker: &mut Worker, leading_trace: f64) {
        std::mem::swap(&mut worker.measured, &mut worker.earlier);
        worker.measure(&self.observables);
        let first = worker.differences.len();
        worker.tally.difference(&worker.earlier, &worker.measured, &mut worker.differences);
        let entries = first..worker.differences.len();
        if !entries.is_empty() {
            worker.changes.push(Change { splitting: worker.cascade.splittings - 1, entries, leading_trace });
        }
    }

    /// Adds Σ w_i (O_i − O_(i−1)), and returns Re Tr ψ of its last term.
    fn add_changes(&self, worker: &mut Worker) -> Option<f64> {
        let mut trace = None;
        for index in 0..worker.changes.len() {
            let Change { splitting, leading_trace, .. } = worker.changes[index];
            trace = Some(self.set_weights(worker, splitting, leading_trace));
            let entries = &worker.differences[worker.changes[index].entries.clone()];
            worker.tally.add(entries, &worker.weights, &worker.born.weights);
        }
        trace
    }

    fn set_final_weights(&self, worker: &mut Worker) -> f64 {
        self.set_weights(worker, worker.cascade.splittings, worker.cascade.weight())
    }

    /// Sets `worker.weights` to those after a splitting (or, one further, at the end), and returns Re Tr ψ there.
    fn set_weights(&self, worker: &mut Worker, splitting: usize, leading_trace: f64) -> f64 {
        worker.traces.clear();
        worker.traces.push(leading_trace);
        if self.shower.has_insertions() {
            worker.traces.extend(&worker.insertions.traces(splitting)[1..]);
        }
        let total = self.orders[0].of(&worker.traces);
        worker.weights.set_showered(&worker.born.weights, &worker.traces, total);
        total
    }
}
