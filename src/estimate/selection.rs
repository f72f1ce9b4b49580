//! The chance with which an event goes to Pythia. The constants were tuned roughly, on gap fractions.

use serde::{Deserialize, Serialize};

/// An event of this importance is always hadronised.
const IMPORTANCE_WORTH_THE_COST: f64 = 0.5;
/// In a steep spectrum importances differ widely. Pythia takes as long as thirty showers, so it then pays to make many
/// events, and to give it a few that all matter alike.
const IMPORTANCE_IN_STEEP_SPECTRUM: f64 = 4.0;
/// The same for the weight of the shower alone.
const WEIGHT_WORTH_THE_COST: f64 = 0.25;
/// The partons may misjudge an event, so each keeps this chance.
const LEAST_CHANCE: f64 = 0.015;

/// Which events are sure to be hadronised. The others play Russian roulette.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Selection {
    /// Those that matter most to the card's histograms.
    ByHistograms,
    /// Also all whose shower has not given them a small weight.
    ByWeight,
    All,
}

/// An event's importance, over that from which it is always hadronised.
pub(super) fn worth(importance: f64, is_steep: bool) -> f64 {
    importance / if is_steep { IMPORTANCE_IN_STEEP_SPECTRUM } else { IMPORTANCE_WORTH_THE_COST }
}

impl Selection {
    /// `size` is that of the shower's weight. There is no [`worth`] without a warm-up.
    pub(super) fn chance(self, worth: Option<f64>, size: f64) -> f64 {
        let by_weight = size / WEIGHT_WORTH_THE_COST;
        let by_histograms = worth.unwrap_or(by_weight);
        let chance = match self {
            Self::ByHistograms => by_histograms,
            Self::ByWeight => by_histograms.max(by_weight),
            Self::All => 1.0,
        };
        if chance < 1.0 { chance.max(LEAST_CHANCE) } else { 1.0 }
    }
}
