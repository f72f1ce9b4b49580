//! What is left of the loop, the integrated counterterms and the MS-bar terms of the densities, once their poles have
//! cancelled. These are Eqs. (2.99) to (2.102) of FNO, with their Q² equal to ours and every energy at Q/2.

use super::counterterms::Collinear;
use super::expansion::Expansion;
use super::radiation::{Branch, Radiation};
use super::underlying::UnderlyingBorn;
use crate::qcd::{BETA, C_A, C_F, Flavor, N_F, Parton, T_R};
use std::f64::consts::PI;

const PI2: f64 = PI * PI;

/// γ
fn anomalous_dimension(flavor: Flavor) -> f64 {
    if flavor.is_gluon() { BETA } else { 1.5 * C_F }
}

/// FNO's γ′, plus −∫ dz P(z) ln z. The latter is there because they subtract in the angle, and u is z sin²(θ/2).
fn jet_constant(flavor: Flavor) -> f64 {
    let quarks = T_R * N_F as f64;
    if flavor.is_gluon() {
        let prime = (67.0 / 9.0 - 2.0 * PI2 / 3.0) * C_A - 23.0 / 9.0 * quarks;
        prime + (PI2 / 3.0 - 65.0 / 72.0) * C_A + 13.0 / 18.0 * quarks
    } else {
        (6.5 - 2.0 * PI2 / 3.0) * C_F + (PI2 / 3.0 - 1.25) * C_F
    }
}

/// Li₂(x) for x from 0 to 1, by its series in −ln(1 − x) below ½ and by Euler's reflection above.
pub(super) fn dilogarithm(x: f64) -> f64 {
    /// B_2k/(2k + 1)!
    const SERIES: [f64; 5] = [1.0 / 36.0, -1.0 / 3600.0, 1.0 / 211_680.0, -1.0 / 10_886_400.0, 1.0 / 526_901_760.0];
    if x >= 1.0 {
        return PI2 / 6.0;
    }
    let w = -(-x).ln_1p();
    if x > 0.5 {
        return PI2 / 6.0 + w * x.ln() - dilogarithm(1.0 - x);
    }
    w - 0.25 * w * w + w.powi(3) * SERIES.iter().rfold(0.0, |sum, coefficient| sum * w * w + coefficient)
}

/// FNO's I_ij, for w = sin²(θ_ij/2).
fn soft_integral(ln_xi: f64, w: f64) -> f64 {
    0.5 * (2.0 * ln_xi + w.ln()).powi(2) + dilogarithm(1.0 - w) - PI2 / 6.0
}

impl UnderlyingBorn<'_> {
    /// The Born term, and FNO's soft-virtual one.
    pub fn add_born_and_virtual(&self, expansion: &mut Expansion) {
        expansion.add_born_term();
        expansion.add(None, self.amplitudes.one_loop(self.partons));
        let ln_xi = self.reach.xi.ln();
        let ln_u = self.reach.u.ln();
        for i in self.partons.all() {
            let flavor = self.partons.flavors[i];
            let on_log = anomalous_dimension(flavor) + 2.0 * flavor.casimir() * ln_xi;
            if self.partons.is_incoming(i) {
                expansion.add_with_log(None, 0.0, -on_log);
            } else {
                expansion.add(None, jet_constant(flavor) - ln_u * on_log - 2.0 * flavor.casimir() * ln_xi * ln_xi);
            }
            for j in Parton::first(i.index()) {
                let w = (2.0 * self.partons.momenta[i].dot(self.partons.momenta[j]) / self.q2).min(1.0);
                expansion.add(None, 2.0 * self.tree.dipoles[i][j] * soft_integral(ln_xi, w));
            }
        }
    }

    /// FNO's G, the collinear remnant of an incoming parton, at the ξ of a point:
    /// ```text
    /// [ (1/ξ)₊ ln(Q² δ/(z μ_F²)) + 2 (ln ξ/ξ)₊ ] ξ P(z) − ∂P/∂ε
    /// ```
    pub fn add_remnant(&self, point: &Radiation, branch: Branch, limit: &Collinear, expansion: &mut Expansion) {
        let Some(parent) = point.parent(branch) else { return };
        let logarithm = (self.reach.u * point.xi * point.xi).ln();
        let weight = point.xi_measure * branch.count;
        let constant = (logarithm - (1.0 - point.xi).ln()) * limit.value + limit.epsilon;
        expansion.add_with_log(Some(parent), weight * constant, -weight * limit.value);
        if branch.emitted.is_gluon() && point.xi < self.reach.xi {
            let at_zero = 2.0 * branch.emitter.casimir();
            expansion.add_with_log(None, -weight * logarithm * at_zero, weight * at_zero);
        }
    }
}
