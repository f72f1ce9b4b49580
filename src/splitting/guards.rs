//! What keeps the rates finite where parton densities vanish. Real and virtual terms obey the same guards.

use crate::pdf::Pdf;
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

#[inline]
pub fn heavy_quark_threshold(pdf: &Pdf, flavor: Flavor) -> Option<f64> {
    pdf.heavy_mass(flavor).map(|mass| HEAVY_QUARK_MARGIN * mass * mass)
}
