//! The coupling, the densities and the limits with which a run makes its splittings.

use super::coupling::SplittingCoupling;
use super::ordering::Ordering;
use super::time::{Clock, ShowerTime};
use crate::kinematics::QuarkMasses;
use crate::pdf::{Coupling, Pdf};
use std::sync::Arc;

/// What all splittings of a run share.
pub struct Splittings {
    pub ordering: Ordering,
    /// The square of the cutoff on k_T.
    pub kt2_min: f64,
    /// Those of the c and b that splittings put into the final state.
    pub quark_masses: QuarkMasses,
    pub pdf: Arc<Pdf>,
    alpha_s: Coupling,
    coupling: SplittingCoupling,
}

impl Splittings {
    pub fn new(ordering: Ordering, kt_min: f64, pdf: Arc<Pdf>, alpha_s: Coupling) -> Self {
        let coupling = SplittingCoupling::new(&alpha_s);
        Self { ordering, kt2_min: kt_min * kt_min, quark_masses: QuarkMasses::default(), pdf, coupling, alpha_s }
    }

    pub fn with_quark_masses(self, quark_masses: QuarkMasses) -> Self {
        Self { quark_masses, ..self }
    }

    /// The same splittings, with k_T times a `factor` in their α_s. That of V_iπ stays.
    pub fn with_coupling_scale(&self, factor: f64) -> Self {
        let coupling = SplittingCoupling::scaled(&self.alpha_s, factor);
        Self { coupling, pdf: self.pdf.clone(), alpha_s: self.alpha_s.clone(), ..*self }
    }

    /// The same, where the splittings with k_T below `kt` keep the α_s that they have.
    pub fn with_coupling_scale_above(&self, factor: f64, kt: f64) -> Self {
        let mut scaled = self.with_coupling_scale(factor);
        scaled.coupling.replace_below(kt * kt, &self.coupling);
        scaled
    }

    /// α_s(λ_R k_T²)/2π
    #[inline]
    pub fn coupling(&self, kt2: f64) -> f64 {
        self.coupling.at(kt2)
    }

    /// The largest coupling of any splitting whose k_T² is at least `kt2`.
    #[inline]
    pub fn largest_coupling(&self, kt2: f64) -> f64 {
        self.coupling(kt2.max(self.kt2_min))
    }

    /// ∫ 2 α_s dt, the angle that V_iπ of Eq. (9) turns through, over the part of the time from `start` to `end` in which
    /// the ordering scale is above the cutoff. α_s is taken at `scale_factor` times that scale.
    pub fn phase_angle(&self, clock: &Clock, [start, end]: [ShowerTime; 2], scale_factor: f64) -> f64 {
        let length = (end.min(clock.time_at(self.kt2_min)) - start).max(0.0);
        let middle = clock.ln_mu2(start) - 0.5 * length + 2.0 * scale_factor.ln();
        // The two-point Gauss rule; α_s is smooth and the step is short.
        let offset = length / 12f64.sqrt();
        let angle = length * (self.alpha_s.at(middle - offset) + self.alpha_s.at(middle + offset));
        self.ordering.phase_rate() * angle
    }
}
