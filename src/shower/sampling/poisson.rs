//! The rates ν of the Poisson times at which V acts during colour reweighting.

use super::population::PopulationControl;

/// ν per unit t for the diagonal part of V, within the intervals and after them.
const LC_PLUS_RATE: f64 = 4.0;
const LATE_LC_PLUS_RATE: f64 = 2.0;
/// ν for ΔV_Re, times the number of partons, with which its cost grows.
const DELTA_V_RATE: f64 = 16.0;
/// However short a shower is, ΔV_Re acts about this often in it.
const LEAST_DELTA_V_EXCHANGES: f64 = 12.0;
/// A shower counts as at least this long, which bounds ν.
const SHORTEST_SHOWER: f64 = 1e-3;

#[derive(Clone, Copy)]
pub struct PoissonRates {
    pub all: f64,
    /// That of the times at which ΔV_Re acts too.
    pub delta_v: f64,
}

impl PoissonRates {
    /// For so many `partons`, in a shower of this whole `duration`. `is_late` tells whether its intervals have ended.
    pub fn new(partons: usize, duration: f64, is_late: bool, population: &PopulationControl) -> Self {
        let least_delta_v = LEAST_DELTA_V_EXCHANGES / duration.max(SHORTEST_SHOWER);
        let delta_v = (DELTA_V_RATE / partons as f64).max(least_delta_v);
        let lc_plus = if is_late { LATE_LC_PLUS_RATE } else { LC_PLUS_RATE };
        let care = population.care();
        Self { all: care * (lc_plus * population.brevity).max(delta_v), delta_v: care * delta_v }
    }
}
