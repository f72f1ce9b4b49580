//! The quantities of `summary` for an average event. They are stored times the cross section.

use crate::analysis::{Curve, Estimate, error_of_ratio};
use crate::store::Record;

/// Each quantity over the first, which is the weight. `None` for other histograms, and for a Born point, whose weight is 1.
pub fn per_event(record: &Record, name: &str, curve: &Curve) -> Option<Vec<Estimate>> {
    let is_point = record.card["hard"]["point"].is_object();
    let weight = *curve.total.value.first()?;
    if is_point || curve.bin_names().of(0) != "weight" || weight == 0.0 {
        return None;
    }
    let replicas = record.sums.replicas(&record.layout, name);
    let mean = |(bin, own): (usize, Estimate)| {
        let joint = replicas.as_ref().and_then(|replicas| error_of_ratio(&replicas[bin], &replicas[0]));
        Estimate { value: own.value / weight, error: joint.unwrap_or(own.error / weight.abs()) }
    };
    Some(curve.total.bins().enumerate().map(mean).collect())
}
