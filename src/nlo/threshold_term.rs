//! What the threshold factor adds to a matched S event: B (Z U_V − 1 − its term of order α_s), which NLO has already.

use super::expansion::Prefactor;
use super::underlying::Process;
use crate::color::Dipoles;
use crate::hard::{Born, ColorLevel, Scales, Setup};
use crate::threshold::Threshold;
use std::f64::consts::TAU;

/// Half the step in ln μ² over which the slope of the densities is taken.
const STEP: f64 = 0.1;

/// The traces of the factor without its ratio of densities: in full, and the coefficient of α_s/2π.
pub struct ThresholdTerm {
    exponential: f64,
    first_order: f64,
}

impl ThresholdTerm {
    /// Also gives `born` the colour of U_V ρ_Born, with a trace of 1.
    pub fn apply(threshold: &Threshold, process: &Process, born: &mut Born, steps: &mut Vec<Dipoles>) -> Self {
        let level = match (process.physics.leading_color, threshold.goes_beyond_lc_plus()) {
            (true, _) => ColorLevel::Leading,
            (false, false) => ColorLevel::LcPlus,
            (false, true) => ColorLevel::Exact,
        };
        let count = born.partons.len();
        let rows = process.amplitudes.tree(&born.partons, level).dipoles;
        let dipoles: Vec<f64> = rows[..count].iter().flat_map(|row| &row[..count]).copied().collect();
        let first_order = threshold.first_order(&born.partons, born.scales.start, &dipoles, steps);
        threshold.apply_exponential(&born.partons, born.scales.start, &mut born.color, steps);
        Self { exponential: born.color.normalize(), first_order }
    }

    /// In pb. The first order of f(μ_s)/f(μ_F) is taken from the set's own slope at μ_F.
    pub fn evaluate(&self, prefactor: &Prefactor, setup: Setup, scales: &Scales) -> f64 {
        let Some(legs) = prefactor.legs else { return 0.0 };
        let luminosity = |ln_mu2: f64| {
            let pdf = setup.pdf.at(ln_mu2);
            legs[0].density(&pdf) * legs[1].density(&pdf)
        };
        let [ln_mu_r2, ln_mu_f2] = setup.ln_scales2(scales);
        let ln_mu_s2 = 2.0 * scales.start.ln();
        let coupling = setup.coupling.at(ln_mu_r2);
        let slope = (luminosity(ln_mu_f2 + STEP) - luminosity(ln_mu_f2 - STEP)) / (2.0 * STEP);
        let expanded = luminosity(ln_mu_f2) * (1.0 + coupling / TAU * self.first_order) + slope * (ln_mu_s2 - ln_mu_f2);
        prefactor.unit * coupling.powi(prefactor.coupling_power) * (luminosity(ln_mu_s2) * self.exponential - expanded)
    }
}
