//! The terms of a telescoped sum without colour reweighting, which can be added as the shower goes.

use super::filling::Filling;
use super::weight::ShowerWeight;
use crate::analysis::Amounts;
use crate::shower::Reweighted;

pub(super) fn present_weight(filling: &Filling) -> ShowerWeight {
    filling.weight(filling.present_traces(&Reweighted::default()))
}

/// Adds `factor` × w (O − `earlier`) for the present state, and returns O.
pub(super) fn add_term(filling: &mut Filling, earlier: &Amounts, factor: f64) -> Amounts {
    let now = filling.measure();
    let mut difference = Amounts::new();
    filling.tally.difference(earlier, &now, &mut difference);
    if !difference.is_empty() {
        difference.iter_mut().for_each(|(_, amount)| *amount *= factor);
        filling.add(&difference, &present_weight(filling));
    }
    now
}
