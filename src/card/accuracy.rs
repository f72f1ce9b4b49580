//! Warnings for analyses whose logarithms the chosen shower gets wrong. `docs/validation.md` has the measurements.

use super::settings::CardSettings;
use crate::hard::Order;
use crate::shower::Scheme;
use crate::splitting::Ordering;

/// In GeV. It stands in for the energy of a Les Houches file, which has not been read yet.
const LARGEST_ENERGY: f64 = 1e7;

impl CardSettings {
    pub(super) fn warn_of_wrong_logarithms(&self, warnings: &mut Vec<String>) {
        // The flaws need a second splitting.
        let is_short = self.hard.order == Order::NloFixed || self.shower.max_splittings.is_some_and(|count| count < 2);
        if self.shower.ordering != Ordering::Kt || is_short {
            return;
        }
        for analysis in &self.analysis {
            if let Some(flaw) = analysis.own.flaw_of_kt_ordering(self.inserts_throughout_kt_shower()) {
                let name = &analysis.name;
                warnings.push(format!(
                    "\"{name}\" is more accurate with shower.ordering = \"lambda\": with \"kt\", {flaw}"
                ));
            }
        }
    }

    /// Whether ΔH and ΔV_Re are inserted for as long as a k_T-ordered shower can last. It runs from μ_s down to the
    /// cutoff, and no hard scale is above √s.
    fn inserts_throughout_kt_shower(&self) -> bool {
        if self.color.scheme == Scheme::Trajectory {
            return true;
        }
        let inserting = self.color.interval.iter().take_while(|interval| interval.limits().has_real());
        let covered: f64 = inserting.filter_map(|interval| interval.time).sum();
        let sqrt_s = self.beams.sqrt_s.unwrap_or(LARGEST_ENERGY);
        let duration = 2.0 * (self.shower.mu_s * sqrt_s / self.shower.kt_min).ln();
        covered >= duration.min(self.shower.max_time.unwrap_or(f64::INFINITY))
    }
}
