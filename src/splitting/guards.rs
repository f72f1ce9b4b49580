//! What keeps the rates finite where parton densities vanish. Real and virtual terms obey the same guards.

use super::splittings::Splittings;
use crate::qcd::Flavor;

/// Without a cap, densities close to zero give huge weights.
const LARGEST_DENSITY_RATIO: f64 = 1000.0;
/// A leg that is or becomes c or b needs k_T² above this times m², clear of where its density vanishes.
const HEAVY_QUARK_MARGIN: f64 = 1.1;

/// Takes f_new(η/z) / (z f_old(η)), the ratio of densities in Eq. (A4).
#[inline]
pub fn capped_density_ratio(ratio: f64) -> f64 {
    ratio.min(LARGEST_DENSITY_RATIO)
}

/// The density x f of a leg that may split. Its rates take every ratio of densities from here.
#[derive(Clone, Copy)]
pub struct GuardedDensity {
    inverse_xf: f64,
}

impl GuardedDensity {
    /// f_new(η/z) / (z f_old(η)) in Eq. (A4), which is the ratio of the two x f.
    #[inline]
    pub fn ratio(self, new_xf: f64) -> f64 {
        capped_density_ratio(new_xf * self.inverse_xf)
    }

    /// The share of the true ratio that [`Self::ratio`] leaves.
    pub fn share_left(self, new_xf: f64) -> f64 {
        let true_ratio = new_xf * self.inverse_xf;
        if true_ratio > 0.0 { self.ratio(new_xf) / true_ratio } else { 1.0 }
    }
}

impl Splittings {
    /// Whether the cutoff and the limit `kt2_max` allow a splitting.
    #[inline]
    pub fn allows_kt2(&self, kt2: f64, kt2_max: f64) -> bool {
        kt2 >= self.kt2_min && kt2 <= kt2_max
    }

    /// The k_T² that an incoming parton needs if it is or becomes this flavour, beside the cutoff.
    #[inline]
    pub fn heavy_quark_threshold(&self, flavor: Flavor) -> Option<f64> {
        self.pdf.heavy_mass(flavor).map(|mass| HEAVY_QUARK_MARGIN * mass * mass)
    }

    /// Whether an incoming parton may be, or become, this flavour.
    #[inline]
    pub fn clears_mass(&self, flavor: Flavor, kt2: f64) -> bool {
        self.heavy_quark_threshold(flavor).is_none_or(|threshold| kt2 > threshold)
    }

    /// For a leg of this flavour, whose x f the function `xf` gives. `None` if it may not split at this k_T².
    #[inline]
    pub fn guarded_density(&self, flavor: Flavor, kt2: f64, xf: impl FnOnce() -> f64) -> Option<GuardedDensity> {
        let xf = self.clears_mass(flavor, kt2).then(xf)?;
        (xf > 0.0).then(|| GuardedDensity { inverse_xf: 1.0 / xf })
    }
}
