//! The estimator of a trajectory: the telescoped sum with one term for the early shower, and one for the rest.
//!
//! The early shower is cheap, and all but settles which bins an event enters. In a steep spectrum many events then turn
//! out to matter little. Those go on only now and then, and their last term is raised to match.

use super::filling::Filling;
use super::telescoped::{EARLY_TIME, add_start, growth, unsplit_weights};
use super::terms::{add_term, present_weight};
use super::weight::ShowerWeight;
use crate::analysis::Amounts;
use crate::random::Stream;

/// An event of this importance always goes on.
const IMPORTANCE_WORTH_THE_COST: f64 = 1.0;
/// The late shower may still bring an event into a bin, so every event keeps this chance.
const LEAST_CHANCE: f64 = 0.25;

/// Returns the weight where the shower has stopped. For a record that is its end, and the histograms are the same.
pub fn fill(filling: &mut Filling) -> ShowerWeight {
    let (at_start, _) = add_start(filling);
    let has_more = std::iter::from_fn(|| filling.split()).any(|step| step.elapsed > EARLY_TIME);
    if filling.histograms.has_ratios {
        let growth = growth(filling, unsplit_weights(filling), filling.event.cascade.weights());
        filling.tally.add_to_ratios(&at_start, &filling.hard.times(&growth));
    }
    let early = add_term(filling, &at_start, 1.0);
    if !has_more {
        return present_weight(filling);
    }
    let chance = chance_to_go_on(filling, &early);
    let is_chosen = filling.request.origin.random(Stream::Roulette).uniform() < chance;
    if is_chosen || filling.request.wants_record {
        while filling.split().is_some() {}
    }
    if is_chosen {
        add_term(filling, &early, 1.0 / chance);
    } else {
        filling.event.cascade.forget_trajectory_counts();
    }
    present_weight(filling)
}

fn chance_to_go_on(filling: &Filling, entries: &Amounts) -> f64 {
    if !filling.shower.sampling.steep_spectrum {
        return 1.0;
    }
    let importance = filling.weighted_importance(entries, filling.event.cascade.weights().leading);
    (importance / IMPORTANCE_WORTH_THE_COST).clamp(LEAST_CHANCE, 1.0)
}
