//! The telescoped estimator.
//!
//! The weight w_i just after splitting i is a martingale, by Eq. (8). So for any observable O, the sum
//! O₀ w₀ + Σ w_i (O_i − O_(i−1)) has the mean of the plain O w at the end. It leaves out the noise that the weight gathers
//! after O has stopped changing, and the work that goes with it.
//!
//! Early in the shower a fraction says little about its final value: every gap is still empty. So for ratios the early terms
//! of the sum all take the LC+ weight of a later time. Other histograms stay exact if the shower does not change them.

use super::filling::Filling;
use super::weight::ShowerWeight;
use crate::analysis::Amounts;
use crate::shower::{COUPLING_FACTORS, GeneratedWeights, Reweighted};
use std::ops::Range;

/// The sum may skip splittings. Where colour is cheap, finding jets after each is not worth its time.
const LEAN_STRIDE: usize = 3;
/// The first splitting after t₀ plus this ends the early terms.
pub(super) const EARLY_TIME: f64 = 3.0;

/// A splitting that changed some observable.
struct Change {
    splitting: usize,
    /// Where its O_i − O_(i−1) stands in [`Changes::differences`].
    entries: Range<usize>,
    generated: GeneratedWeights,
}

/// The terms of the sum so far, without their weights beyond LC+.
struct Changes {
    list: Vec<Change>,
    differences: Amounts,
    /// O at the last measurement.
    latest: Amounts,
}

/// Returns the weight after the last splitting that changed a histogram. With a record it is that of the record, so that the
/// run's figures of its weights are those of its event file.
pub fn fill(filling: &mut Filling) -> ShowerWeight {
    let (at_start, mut weight) = add_start(filling);
    let changes = find_changes(filling, &at_start);
    let reweighted = reweight_for(filling, &changes);
    for change in &changes.list {
        weight = filling.weight(reweighted.traces(filling.shower, change.splitting, change.generated));
        filling.add(&changes.differences[change.entries.clone()], &weight);
    }
    if filling.request.wants_record { weight_for_record(filling) } else { weight }
}

/// Adds O₀ w₀, and the showers of all decays as one step of the sum. Returns O and the weight after that.
pub(super) fn add_start(filling: &mut Filling) -> (Amounts, ShowerWeight) {
    // This is the trace before any resampling, so that the cross section is exact.
    let weight = ShowerWeight::of_born(&filling.event.born);
    let of_born = filling.measure();
    filling.add(&of_born, &weight);
    if !filling.shower_decays() {
        return (of_born, weight);
    }
    let with_decays = filling.measure();
    let mut difference = Amounts::new();
    filling.tally.difference(&of_born, &with_decays, &mut difference);
    let weight = filling.weight(Reweighted::default().traces(filling.shower, 0, unsplit_weights(filling)));
    filling.add(&difference, &weight);
    (with_decays, weight)
}

/// Those of the production before its shower.
pub(super) fn unsplit_weights(filling: &Filling) -> GeneratedWeights {
    let trace = filling.event.born.color.trace();
    let in_leading_color = filling.event.born.color.trace_in_leading_color();
    GeneratedWeights {
        leading: trace,
        in_leading_color,
        varied: COUPLING_FACTORS.map(|_| trace),
        ..GeneratedWeights::default()
    }
}

/// The sum has a term after every so many splittings.
pub(super) fn stride(filling: &Filling) -> usize {
    if filling.shower.sampling.is_lean() { LEAN_STRIDE } else { 1 }
}

/// Generates the shower, and notes each O_i − O_(i−1) that does not vanish.
fn find_changes(filling: &mut Filling, at_start: &Amounts) -> Changes {
    let mut changes = Changes { list: Vec::new(), differences: Amounts::new(), latest: at_start.clone() };
    let stride = stride(filling);
    let is_due = |filling: &Filling| filling.event.cascade.state.splittings.is_multiple_of(stride);
    let mut is_early = filling.histograms.has_ratios;
    while let Some(step) = filling.split() {
        if is_due(filling) {
            changes.note(filling);
        }
        if is_early && step.elapsed > EARLY_TIME {
            is_early = false;
            postpone_early_terms(filling, at_start, &changes);
        }
    }
    if is_early {
        postpone_early_terms(filling, at_start, &changes);
    }
    // That no further splitting came is known only at the end, so the weight must be that of the end too.
    if !is_due(filling) {
        changes.note(filling);
    }
    changes
}

impl Changes {
    /// Measures the present state, and notes the present weights.
    fn note(&mut self, filling: &mut Filling) {
        let now = filling.measure();
        let first = self.differences.len();
        filling.tally.difference(&self.latest, &now, &mut self.differences);
        self.latest = now;
        let entries = first..self.differences.len();
        if !entries.is_empty() {
            let cascade = &filling.event.cascade;
            self.list.push(Change { splitting: cascade.state.splittings - 1, entries, generated: cascade.weights() });
        }
    }
}

/// For ratios, adds the present LC+ weight less their own to O₀ and the changes so far. That has mean zero.
fn postpone_early_terms(filling: &mut Filling, at_start: &Amounts, changes: &Changes) {
    let now = filling.event.cascade.weights();
    let start = (&at_start[..], unsplit_weights(filling));
    let later = changes.list.iter().map(|change| (&changes.differences[change.entries.clone()], change.generated));
    for (entries, then) in std::iter::once(start).chain(later) {
        let weights = filling.hard.times(&growth(filling, then, now));
        filling.tally.add_to_ratios(entries, &weights);
    }
}

/// How much the LC+ weight of the whole event has grown.
pub(super) fn growth(filling: &Filling, then: GeneratedWeights, now: GeneratedWeights) -> ShowerWeight {
    let decays = filling.event.decays.traces.as_ref();
    let nominal = decays.map_or(1.0, |decays| decays.nominal[0]) * (now.leading - then.leading);
    let varied = |at: usize| decays.map_or(1.0, |decays| decays.varied[at][0]) * (now.varied[at] - then.varied[at]);
    let with_other_couplings = (0..filling.shower.varied.len()).map(varied).collect();
    let of_decays = decays.map_or(1.0, |decays| decays.in_leading_color);
    let in_leading_color = of_decays * (now.in_leading_color - then.in_leading_color);
    ShowerWeight { with_other_couplings, ..ShowerWeight::without_insertions(nominal, in_leading_color) }
}

/// It goes as far as the last change. Noise that the weight gathers before a splitting counts with all that the observables
/// change from there on, or from any later splitting at which it first shows in the trace.
fn reweight_for(filling: &mut Filling, changes: &Changes) -> Reweighted {
    let Some(last) = changes.list.last().filter(|_| filling.shower.has_insertions()) else {
        return Reweighted::default();
    };
    let mut importances = vec![0.0; last.splitting + 1];
    for change in &changes.list {
        let rest = &changes.differences[change.entries.start..];
        let importance = filling.importance_of_insertions(rest, change.generated.correction);
        importances[..=change.splitting].iter_mut().for_each(|earlier: &mut f64| *earlier = earlier.max(importance));
    }
    filling.reweight_by_chance(importances)
}

/// A record gets a colour reweighting of its own, so that the histograms are the same without an event file.
fn weight_for_record(filling: &mut Filling) -> ShowerWeight {
    let reweighted = match filling.shower.has_insertions() {
        true => filling.reweight(&filling.event.cascade.importances_for_quiet_weight()),
        false => Reweighted::default(),
    };
    filling.weight(filling.present_traces(&reweighted))
}
