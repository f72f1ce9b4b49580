//! The plain estimator: the observables and the weight at the end of the shower.

use super::filling::Filling;
use super::weight::ShowerWeight;
use crate::analysis::Amounts;
use crate::event::EventState;
use crate::random::Stream;
use crate::shower::{Reweighted, Traces};

pub fn fill(filling: &mut Filling) -> ShowerWeight {
    let shower = filling.shower;
    filling.shower_decays();
    if shower.has_insertions() && shower.settings.keys.has_low_cutoff() {
        filling.event.cascade.density.pause_after_intervals();
    }
    let mut entries = shower_on(filling);
    let traces = if filling.event.cascade.density.is_paused() {
        hand_over(filling, &entries);
        entries = shower_on(filling);
        traces_after_handover(filling)
    } else {
        let reweighted = reweight_to_end(filling, &entries);
        filling.present_traces(&reweighted)
    };
    let weight = filling.weight(traces);
    filling.add(&entries, &weight);
    weight
}

/// Returns the entries of the state in which the shower ends or pauses.
fn shower_on(filling: &mut Filling) -> Amounts {
    while filling.split().is_some() {}
    filling.measure()
}

fn reweight_to_end(filling: &mut Filling, entries: &[(usize, f64)]) -> Reweighted {
    if !filling.shower.has_insertions() {
        return Reweighted::default();
    }
    let importances = vec![filling.plain_importance(entries); filling.event.cascade.state.splittings + 1];
    filling.reweight(&importances)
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
        return Traces { nominal, varied: Vec::new() };
    }
    let importances = cascade.importances_for_quiet_weight();
    let random = filling.request.origin.random(Stream::Insertions);
    let others =
        filling.space.insertions.reweight_other_couplings(filling.shower, born, cascade, &importances, &random);
    Traces { nominal, ..filling.present_traces(&others) }
}
