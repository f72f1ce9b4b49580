//! Population control: how many terms of ψ generation and colour reweighting keep.
//!
//! Both give more terms to events whose terms have *grown*: their total size is above that of the Born state, because they
//! cancel. The variance of a weight goes as the square of that size over the number of terms, so the least time for an
//! error comes with terms of one size in all events, once each is scaled by how much its event matters.

use super::settings::{LEAN_TERMS, SamplingSettings};
use crate::color::Roulette;
use crate::random::Random;
use crate::shower::physics::ShowerSettings;

/// With insertions, generation only has to draw the splittings and give the LC+ weight. It keeps from this few to
/// this many terms.
const PROPOSAL_TERMS: [usize; 2] = [8, 300];
/// Without insertions, an ordinary event keeps this fraction of `max_terms`, but no fewer than [`LEAN_TERMS`].
const ORDINARY_FRACTION: usize = 16;
/// With fewer partons than this, terms are cheap and their noise reaches every later splitting, so more are kept.
const USUAL_PARTONS: f64 = 8.0;

/// The terms of colour reweighting for each Born state's worth of importance, at an event importance of 1 and with
/// [`USUAL_PARTONS`].
const TERMS_PER_GROWTH: f64 = 14.0;
/// At very high orders colour reweighting takes all the time in any case. Smaller events then reach the cap less often.
const TERMS_PER_GROWTH_AT_VERY_HIGH_ORDERS: f64 = 4.0;
/// The event importance where the weight of each event counts, and not only its share of some histogram.
pub const QUIET_IMPORTANCE: f64 = 4.0;
/// A cap below this is used in full.
const FEWEST_TERMS: usize = 16;
/// A part of ψ keeps at most this many terms, which bounds the memory.
pub const PART_TERMS: usize = 8000;
/// Beyond so many terms, V is sampled more finely.
const TERMS_NEEDING_CARE: usize = 300;
/// A shower that ends with fewer partons than this is cheap, and its long stretches without a splitting make its weight
/// noisy. So it gets more care.
const SHORT_SHOWER_PARTONS: f64 = 10.0;
/// New terms from ΔH and ΔV_Re play Russian roulette below this fraction of an average term.
const REAL_THRESHOLD: f64 = 0.4;
/// Sources for V_iπ play Russian roulette below this times an average term.
const PHASE_THRESHOLD: f64 = 1.5;
/// Between splittings, the terms may grow to this many times their target before they are resampled.
const SLACK: usize = 2;

/// The cost of a term grows as the square of the number of partons. This is its inverse, and 1 for `usual` partons.
fn cheapness(partons: usize, usual: f64) -> f64 {
    (usual / partons as f64).powi(2)
}

/// The terms to keep in generation. `growth` is worked out only if it can matter.
pub fn terms_in_generation(sampling: &SamplingSettings, partons: usize, growth: impl FnOnce() -> f64) -> usize {
    let SamplingSettings { max_terms: cap, has_insertions, .. } = *sampling;
    let [ordinary, most] =
        if has_insertions { PROPOSAL_TERMS } else { [(cap / ORDINARY_FRACTION).max(LEAN_TERMS), cap] };
    if cap <= ordinary {
        return cap;
    }
    let factor = growth().max(cheapness(partons, USUAL_PARTONS)).max(1.0);
    ((ordinary as f64 * factor) as usize).min(most).min(cap)
}

/// That of colour reweighting, for one event or one part of its ψ.
#[derive(Clone, Copy)]
pub struct PopulationControl {
    pub max_terms: usize,
    terms_per_importance: f64,
    is_of_part: bool,
    /// Above 1 for a shower with few splittings.
    pub brevity: f64,
    /// The terms wanted at the last resampling, and the importance that each then had on average, over `brevity`.
    pub terms: usize,
    typical: f64,
}

impl PopulationControl {
    pub fn new(
        settings: &ShowerSettings,
        sampling: &SamplingSettings,
        born_importance: f64,
        final_partons: usize,
    ) -> Self {
        let is_very_high = settings.intervals.iter().any(|interval| interval.limits.has_very_high_orders());
        let per_growth = if is_very_high { TERMS_PER_GROWTH_AT_VERY_HIGH_ORDERS } else { TERMS_PER_GROWTH };
        Self {
            max_terms: sampling.max_terms,
            terms_per_importance: sampling.effort * per_growth / born_importance,
            is_of_part: false,
            brevity: cheapness(final_partons, SHORT_SHOWER_PARTONS).max(1.0),
            terms: 0,
            typical: 0.0,
        }
    }

    /// `importance` is that of all terms, and `of_event` that of the event.
    pub fn update(&mut self, importance: f64, of_event: f64, partons: usize) {
        let wanted = self.terms_per_importance * importance * of_event * cheapness(partons, USUAL_PARTONS).sqrt();
        self.terms = (wanted as usize).max(FEWEST_TERMS).min(self.max_terms);
        self.typical = importance / self.terms as f64 / self.brevity;
    }

    /// For the new terms from ΔH or ΔV_Re.
    pub fn roulette(&self, random: &mut Random) -> Roulette {
        Roulette::new(REAL_THRESHOLD * self.typical, random)
    }

    /// That of the roulette for V_iπ.
    pub fn phase_threshold(&self) -> f64 {
        PHASE_THRESHOLD * self.typical
    }

    /// Whether so many terms must be resampled before the next splitting.
    pub fn is_exceeded_by(&self, terms: usize) -> bool {
        terms > SLACK * self.terms.min(PART_TERMS)
    }

    /// Makes it that of each of so many parts.
    pub fn share_among(&mut self, parts: usize) {
        self.is_of_part = true;
        self.max_terms = self.max_terms.div_ceil(parts);
        self.terms = self.terms.div_ceil(parts);
    }

    /// How much more finely than usual V is sampled, since beside many terms its own noise would count. It is the same
    /// for all parts.
    pub fn care(&self) -> f64 {
        let terms = if self.is_of_part { PART_TERMS } else { self.terms.min(PART_TERMS) };
        if terms > TERMS_NEEDING_CARE { (terms as f64 / TERMS_NEEDING_CARE as f64).cbrt() } else { 1.0 }
    }
}
