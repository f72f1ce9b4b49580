//! The plain estimator: the observables and the weight at the end of the shower.

use super::filling::Filling;
use super::weight::ShowerWeight;
use crate::analysis::Amounts;
use crate::event::EventState;
use crate::random::Stream;
use crate::shower::{Reweighted, Traces};

/// A shower that has come to its end, and may still lack its colour reweighting.
pub(super) struct Generated {
    pub entries: Amounts,
    /// Those of the production, if a handover has left nothing to reweight.
    pub traces: Option<Traces>,
}

pub fn fill(filling: &mut Filling) -> ShowerWeight {
    let Generated { entries, traces } = generate(filling);
    let traces = traces.unwrap_or_else(|| reweight_to_end(filling, |filling| filling.plain_importance(&entries)));
    let weight = filling.weight(traces);
    filling.add(&entries, &weight);
    weight
}

pub(super) fn generate(filling: &mut Filling) -> Generated {
    let shower = filling.shower;
    filling.shower_decays();
    if shower.has_insertions() && shower.settings.keys.has_low_cutoff() {
        filling.event.cascade.density.pause_after_intervals();
    }
    let entries = shower_on(filling);
    if !filling.event.cascade.density.is_paused() {
        return Generated { entries, traces: None };
    }
    hand_over(filling, &entries);
    Generated { entries: shower_on(filling), traces: Some(traces_after_handover(filling)) }
}

/// Returns the entries of the state in which the shower ends or pauses.
fn shower_on(filling: &mut Filling) -> Amounts {
    while filling.split().is_some() {}
    filling.measure()
}

/// The `importance` is asked for only if there are insertions.
pub(super) fn reweight_to_end(filling: &mut Filling, importance: impl FnOnce(&Filling) -> f64) -> Traces {
    if !filling.shower.has_insertions() {
        return filling.present_traces(&Reweighted::default());
    }
    let importances = vec![importance(filling); filling.event.cascade.state.splittings + 1];
    let reweighted = filling.reweight(&importances);
    filling.present_traces(&reweighted)
}

fn hand_over(filling: &mut Filling, entries: &[(usize, f64)]) {
    let importance = filling.plain_importance(entries);
    let EventState { born, cascade, .. } = filling.event;
    filling.space.insertions.hand_over(filling.shower, born, cascade, importance, &mut filling.random);
}

/// The other couplings have no handover. At such a cutoff only a record takes their weights from this shower.
fn traces_after_handover(filling: &mut Filling) -> Traces {
    let EventState { born, cascade, .. } = &*filling.event;
    let nominal = cascade.density.traces_by_class(filling.shower);
    if !filling.request.wants_record {
        return Traces { nominal, varied: Vec::new(), in_leading_color: cascade.weights().in_leading_color };
    }
    let importances = cascade.importances_for_quiet_weight();
    let random = filling.request.origin.random(Stream::Insertions);
    let others =
        filling.space.insertions.reweight_other_couplings(filling.shower, born, cascade, &importances, &random);
    Traces { nominal, ..filling.present_traces(&others) }
}
