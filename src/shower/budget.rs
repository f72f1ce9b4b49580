//! How many terms of ψ each pass keeps. These rules change only the noise and the time, and were tuned roughly, by the
//! CPU time for a given error.
//!
//! Both give more terms to states with few partons, where terms are cheap and their noise reaches every later splitting,
//! and to events whose terms have *grown*: their total size is above that of the Born state, because they cancel.

/// With insertions, the first pass only has to guide the splittings and give the LC+ weight.
const GUIDE_TERMS: usize = 16;
/// Without insertions, an ordinary event keeps this fraction of `max_terms`, but no fewer than [`LEAN_TERMS`].
const ORDINARY_FRACTION: usize = 16;
pub const LEAN_TERMS: usize = 8;
/// With fewer partons than this, the first pass keeps more terms.
const FIRST_PASS_PARTONS: f64 = 8.0;

/// With up to so many partons, the second pass keeps all of `max_terms`.
const SECOND_PASS_PARTONS: f64 = 4.0;
/// A shower that ends with fewer partons than this is cheap, and its long stretches without a splitting make its weight
/// noisy. So it gets more effort.
const SHORT_SHOWER_PARTONS: f64 = 10.0;
/// After the last interval terms have no descendants of a higher order, and this share of them will do.
const LATE_SHARE: f64 = 0.4;
/// Once its terms have grown this much, an event gets more of them, which keeps the tails of the weights short.
const ORDINARY_GROWTH: f64 = 12.0;
/// A cap below this is used in full.
const FEWEST_TERMS: usize = 16;

/// The cost of a term grows as the square of the number of partons. This is its inverse, and 1 for `usual` partons.
fn cheapness(partons: usize, usual: f64) -> f64 {
    (usual / partons as f64).powi(2)
}

/// The terms to keep in the first pass. `growth` is worked out only if it can matter.
pub fn first_pass_terms(cap: usize, has_insertions: bool, partons: usize, growth: impl FnOnce() -> f64) -> usize {
    let ordinary = if has_insertions { GUIDE_TERMS } else { (cap / ORDINARY_FRACTION).max(LEAN_TERMS) };
    if cap <= ordinary {
        return cap;
    }
    let factor = growth().max(cheapness(partons, FIRST_PASS_PARTONS)).max(1.0);
    ((ordinary as f64 * factor) as usize).min(cap)
}

/// That of the second pass, for one event.
#[derive(Default)]
pub struct Budget {
    max_terms: usize,
    born_importance: f64,
    /// Above 1 for a shower with few splittings.
    pub effort: f64,
    /// The terms wanted at the last resampling, and the importance that each then had on average, over `effort`.
    pub terms: usize,
    pub typical: f64,
}

impl Budget {
    pub fn new(max_terms: usize, born_importance: f64, final_partons: usize) -> Self {
        let effort = cheapness(final_partons, SHORT_SHOWER_PARTONS).max(1.0);
        Self { max_terms, born_importance, effort, ..Self::default() }
    }

    pub fn update(&mut self, importance: f64, partons: usize, is_after_intervals: bool) {
        let growth = (importance / (ORDINARY_GROWTH * self.born_importance)).max(1.0);
        let lateness = if is_after_intervals { LATE_SHARE } else { 1.0 };
        let share = growth * cheapness(partons, SECOND_PASS_PARTONS) * lateness;
        self.terms = ((share * self.max_terms as f64) as usize).max(FEWEST_TERMS).min(self.max_terms);
        self.typical = importance / self.terms as f64 / self.effort;
    }
}
