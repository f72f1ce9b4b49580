//! The two ways to shower an event into the histograms.
//!
//! The weight w_i just after splitting i is a martingale, by Eq. (8). So for any observable O the *telescoped* sum
//! O₀ w₀ + Σ w_i (O_i − O_(i−1)) has the mean of the *plain* O w at the end. It leaves out the noise that the weight
//! gathers after O has stopped changing, and the work that goes with it.
//!
//! Early in the shower a fraction says little about its final value: every gap is still empty. So for ratios the early terms
//! of the sum all take the LC+ weight of a later time. Other histograms stay exact if the shower does not change them.

use super::decays::Factor;
use super::generator::{EventOrigin, Generator, Request};
use super::second_pass::SecondPass;
use super::worker::{Change, Worker};
use crate::random::{Random, Stream};
use crate::shower::{COUPLING_FACTORS, GeneratedWeights, Insertions, Shower, Step};
use std::ops::Range;

/// The telescoped sum may skip splittings. Where colour is cheap, finding jets after each is not worth its time.
const LEAN_STRIDE: usize = 3;
/// The first splitting after t₀ plus this ends the early terms.
const EARLY_TIME: f64 = 3.0;

/// One of the showers of a generator.
pub struct Showering<'a> {
    pub generator: &'a Generator,
    pub shower: &'a Shower,
}

impl Showering<'_> {
    /// Showers `worker.born` into the tally, and returns Re Tr ψ.
    pub fn run(&self, worker: &mut Worker, request: &mut Request, random: &mut Random) -> f64 {
        worker.decays.clear();
        worker.cascade.start(self.shower, &worker.born, random);
        if !self.shower.varied.is_empty() {
            worker.cascade.color.vary_coupling(request.origin.random(Stream::Reweighting));
        }
        (request.watch)(&worker.cascade, None);
        // One term gathers no weight late in the shower, so the telescoped sum would gain nothing.
        if self.generator.is_plain || self.shower.sampling.follows_one_term() {
            self.shower_plain(worker, request, random)
        } else {
            self.shower_telescoped(worker, request, random)
        }
    }

    fn shower_plain(&self, worker: &mut Worker, request: &mut Request, random: &mut Random) -> f64 {
        self.shower_decays(worker, request.origin);
        if self.joins_passes() {
            worker.cascade.color.pause_after_intervals();
        }
        while self.split(worker, request, random).is_some() {}
        worker.measure(&self.generator.observables);
        let trace = if worker.cascade.color.is_paused() {
            self.finish_joined(worker, request, random)
        } else {
            self.second_pass(request.origin).run_for_plain_weight(worker);
            self.set_final_weights(worker)
        };
        worker.tally.add(&worker.measured, &worker.weights, &worker.born.weights);
        trace
    }

    /// Returns whether the event has any.
    fn shower_decays(&self, worker: &mut Worker, origin: EventOrigin) -> bool {
        let has_decays = !worker.born.decays.is_empty();
        if has_decays {
            worker.decays.shower(self.shower, &worker.born, &mut origin.random(Stream::Decays));
        }
        has_decays
    }

    fn joins_passes(&self) -> bool {
        self.shower.settings.keys.has_low_cutoff() && self.shower.has_insertions()
    }

    /// Showers on from a pause with all orders in one pass, measures anew, and returns Re Tr ψ.
    fn finish_joined(&self, worker: &mut Worker, request: &mut Request, random: &mut Random) -> f64 {
        let need = self.second_pass(request.origin).plain_need(worker);
        worker.insertions.hand_over(self.shower, &worker.born, &mut worker.cascade, need, random);
        while self.split(worker, request, random).is_some() {}
        worker.measure(&self.generator.observables);
        // Only a record takes the weights of the other couplings from this shower. They keep their second passes.
        if request.wants_record && !self.shower.varied.is_empty() {
            self.second_pass(request.origin).run_for_other_couplings(worker);
            self.set_coupling_traces(worker, worker.cascade.state.splittings, worker.cascade.color.weights());
        }
        worker.traces = worker.cascade.color.traces_by_class(self.shower);
        worker.decays.factor.apply(&self.shower.orders, &mut worker.traces);
        let total = self.generator.orders[0].of(&worker.traces);
        worker.weights.set_showered(&worker.born.weights, &worker.traces, total);
        total
    }

    fn second_pass<'a>(&'a self, origin: EventOrigin<'a>) -> SecondPass<'a> {
        SecondPass { shower: self.shower, importance: self.generator.importance.as_ref(), origin }
    }

    /// Returns Re Tr ψ after the last splitting that changed a histogram. With a record it is that of the record, so that
    /// the run's figures of its weights are those of its event file.
    fn shower_telescoped(&self, worker: &mut Worker, request: &mut Request, random: &mut Random) -> f64 {
        let mut born_trace = self.add_born_state(worker);
        if self.shower_decays(worker, request.origin) {
            born_trace = self.add_decays(worker);
        }
        self.find_changes(worker, request, random);
        self.second_pass(request.origin).run_for_changes(worker);
        let trace = self.add_changes(worker).unwrap_or(born_trace);
        if !request.wants_record {
            return trace;
        }
        self.second_pass(request.origin).run_for_record(worker);
        self.set_final_weights(worker)
    }

    /// `None` if the shower has ended.
    fn split(&self, worker: &mut Worker, request: &mut Request, random: &mut Random) -> Option<Step> {
        let step = worker.cascade.next_splitting(self.shower, random)?;
        (request.watch)(&worker.cascade, Some(step));
        Some(step)
    }

    /// Adds O₀ w₀, and returns Tr ψ. It is that before any resampling, so that the cross section is exact.
    fn add_born_state(&self, worker: &mut Worker) -> f64 {
        let trace = worker.born.color.trace();
        worker.weights.set_showered(&worker.born.weights, &[trace], trace);
        worker.measure(&self.generator.observables);
        worker.tally.add(&worker.measured, &worker.weights, &worker.born.weights);
        worker.at_start.clone_from(&worker.measured);
        trace
    }

    /// The showers of all decays make one step of the sum. Adds that, and returns Re Tr ψ after it.
    fn add_decays(&self, worker: &mut Worker) -> f64 {
        worker.differences.clear();
        self.measure_difference(worker);
        worker.insertion_factor = 0.0;
        let trace = self.set_weights(worker, 0, Self::unsplit_weights(worker));
        worker.tally.add(&worker.differences, &worker.weights, &worker.born.weights);
        worker.at_start.clone_from(&worker.measured);
        trace
    }

    /// Those of the production before its shower.
    fn unsplit_weights(worker: &Worker) -> GeneratedWeights {
        let trace = worker.born.color.trace();
        GeneratedWeights { leading: trace, varied: COUPLING_FACTORS.map(|_| trace), ..GeneratedWeights::default() }
    }

    /// Runs the first pass, and notes each O_i − O_(i−1) that does not vanish.
    fn find_changes(&self, worker: &mut Worker, request: &mut Request, random: &mut Random) {
        worker.changes.clear();
        worker.differences.clear();
        let stride = if self.shower.sampling.is_lean() { LEAN_STRIDE } else { 1 };
        let mut is_early = self.generator.layout.has_ratios();
        while let Some(step) = self.split(worker, request, random) {
            if worker.cascade.state.splittings.is_multiple_of(stride) {
                self.note_change(worker);
            }
            if is_early && step.elapsed > EARLY_TIME {
                is_early = false;
                self.postpone_early_terms(worker);
            }
        }
        if is_early {
            self.postpone_early_terms(worker);
        }
        // That no further splitting came is known only at the end, so the weight must be that of the end too.
        if !worker.cascade.state.splittings.is_multiple_of(stride) {
            self.note_change(worker);
        }
    }

    /// For ratios, adds the present LC+ weight less their own to O₀ and the changes so far. That has mean zero.
    fn postpone_early_terms(&self, worker: &mut Worker) {
        let at_first = Self::unsplit_weights(worker);
        let Worker { born, cascade, decays, tally, weights, at_start, changes, differences, .. } = worker;
        let now = cascade.color.weights();
        let count = self.shower.varied.len();
        let mut postpone = |entries: &[(usize, f64)], then: GeneratedWeights| {
            let growth = decays.factor.leading() * (now.leading - then.leading);
            let varied: [f64; COUPLING_FACTORS.len()] =
                std::array::from_fn(|at| decays.varied[at].leading() * (now.varied[at] - then.varied[at]));
            weights.set_showered(&born.weights, &[growth], growth);
            weights.set_last_variations(&born.weights, &varied[..count]);
            tally.add_to_ratios(entries, weights);
        };
        postpone(at_start, at_first);
        for change in changes.iter() {
            postpone(&differences[change.entries.clone()], change.generated);
        }
    }

    /// Measures the present state, and appends what has changed to `worker.differences`. Returns where.
    fn measure_difference(&self, worker: &mut Worker) -> Range<usize> {
        std::mem::swap(&mut worker.measured, &mut worker.earlier);
        worker.measure(&self.generator.observables);
        let first = worker.differences.len();
        worker.tally.difference(&worker.earlier, &worker.measured, &mut worker.differences);
        first..worker.differences.len()
    }

    /// Measures the present state, and notes the present weights.
    fn note_change(&self, worker: &mut Worker) {
        let entries = self.measure_difference(worker);
        if !entries.is_empty() {
            let generated = worker.cascade.color.weights();
            worker.changes.push(Change { splitting: worker.cascade.state.splittings - 1, entries, generated });
        }
    }

    /// Adds Σ w_i (O_i − O_(i−1)), and returns Re Tr ψ of its last term.
    fn add_changes(&self, worker: &mut Worker) -> Option<f64> {
        let mut trace = None;
        for index in 0..worker.changes.len() {
            let Change { splitting, generated, .. } = worker.changes[index];
            trace = Some(self.set_weights(worker, splitting, generated));
            let entries = &worker.differences[worker.changes[index].entries.clone()];
            worker.tally.add(entries, &worker.weights, &worker.born.weights);
        }
        trace
    }

    fn set_final_weights(&self, worker: &mut Worker) -> f64 {
        self.set_weights(worker, worker.cascade.state.splittings, worker.cascade.color.weights())
    }

    /// Sets `worker.weights` to those after a splitting (or, one further, at the end), and returns Re Tr ψ there.
    fn set_weights(&self, worker: &mut Worker, splitting: usize, generated: GeneratedWeights) -> f64 {
        self.set_coupling_traces(worker, splitting, generated);
        let Worker { born, decays, weights, traces, insertions, insertion_factor, coupling_traces, .. } = worker;
        gather_traces(generated.leading, *insertion_factor, insertions, splitting, traces);
        let total = self.total_with_decays(&decays.factor, traces);
        weights.set_showered(&born.weights, traces, total);
        weights.set_last_variations(&born.weights, &coupling_traces[..self.shower.varied.len()]);
        total
    }

    fn set_coupling_traces(&self, worker: &mut Worker, splitting: usize, generated: GeneratedWeights) {
        let Worker { decays, traces, varied_insertions, insertion_factor, coupling_traces, .. } = worker;
        for index in 0..self.shower.varied.len() {
            let factor = *insertion_factor * generated.varied_proposals[index];
            gather_traces(generated.varied[index], factor, &varied_insertions[index], splitting, traces);
            coupling_traces[index] = self.total_with_decays(&decays.varied[index], traces);
        }
    }

    /// Multiplies the `traces` of the production by those of the decays, and returns Re Tr ψ.
    fn total_with_decays(&self, of_decays: &Factor, traces: &mut Vec<f64>) -> f64 {
        of_decays.apply(&self.shower.orders, traces);
        self.generator.orders[0].of(traces)
    }
}

/// Sets `traces` to that of LC+, and those of a second pass times its `factor`, which is 0 if there was none.
fn gather_traces(leading: f64, factor: f64, insertions: &Insertions, splitting: usize, traces: &mut Vec<f64>) {
    traces.clear();
    traces.push(leading);
    if factor != 0.0 {
        traces.extend(insertions.traces(splitting)[1..].iter().map(|trace| factor * trace));
    }
}
