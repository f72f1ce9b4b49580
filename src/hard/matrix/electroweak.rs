//! What Drell-Yan and e⁺e⁻ → q q̄ share: one fermion pair to another through γ* and Z, at tree level with a fixed
//! width.

use crate::hard::state::Born;
use crate::kinematics::Momentum;
use crate::qcd::{Flavor, PB_GEV2, Parton};
use crate::random::Random;
use num_complex::Complex64;
use std::f64::consts::PI;

/// The Particle Data Group's values, with α and sin²θ_W at the Z mass.
pub const Z_MASS: f64 = 91.1876;
pub const Z_WIDTH: f64 = 2.4952;
const SIN2_THETA_W: f64 = 0.23122;
const ALPHA_EM: f64 = 1.0 / 127.951;

/// The squared couplings of a quark and a lepton with equal helicities, and with opposite ones. Both are the square of
/// the quark's charge for the photon alone.
pub fn helicity_couplings(quark: Flavor, s: f64) -> [f64; 2] {
    let couplings = |charge: f64, isospin: f64| (charge, isospin - 2.0 * charge * SIN2_THETA_W, isospin);
    let (q_l, v_l, a_l) = couplings(-1.0, -0.5);
    let (q_q, v_q, a_q) = if quark.pdg() % 2 == 0 { couplings(2.0 / 3.0, 0.5) } else { couplings(-1.0 / 3.0, -0.5) };
    // The propagator of the Z, with its couplings, over that of the photon.
    let z =
        s / (4.0 * SIN2_THETA_W * (1.0 - SIN2_THETA_W)) * Complex64::new(s - Z_MASS * Z_MASS, Z_MASS * Z_WIDTH).inv();
    let interference = 2.0 * q_l * q_q * z.re;
    let z_squared = z.norm_sqr();
    let even =
        (q_l * q_q).powi(2) + interference * v_l * v_q + z_squared * (v_l * v_l + a_l * a_l) * (v_q * v_q + a_q * a_q);
    let odd = interference * a_l * a_q + 4.0 * z_squared * v_l * a_l * v_q * a_q;
    [even + odd, even - odd]
}

/// dσ/dcos θ in pb for l⁻l⁺ → q q̄ or its reverse, for one colour. θ lies between the two fermions.
pub fn pair_cross_section(quark: Flavor, s: f64, cos_theta: f64) -> f64 {
    let [equal, opposite] = helicity_couplings(quark, s);
    let angular = equal * (1.0 + cos_theta).powi(2) + opposite * (1.0 - cos_theta).powi(2);
    PB_GEV2 * PI * ALPHA_EM * ALPHA_EM / (4.0 * s) * angular
}

/// Two massless momenta that add up to `total`. In its rest frame the first has the polar angle θ.
pub fn decay(total: Momentum, cos_theta: f64, random: &mut Random) -> [Momentum; 2] {
    let sin_theta = (1.0 - cos_theta * cos_theta).sqrt();
    let (sin, cos) = random.azimuth();
    let first = Momentum::new(1.0, sin_theta * cos, sin_theta * sin, cos_theta) * (0.5 * total.mass());
    [first, first.mirrored()].map(|p| p.boosted_from_rest_of(total))
}

/// The colour singlet of partons 0 and 1.
pub fn fill_singlet(born: &mut Born) {
    born.color.clear(2);
    let [first, second] = [0, 1].map(Parton::at);
    born.color.add_flow([if born.partons.outgoing_flavor(first).is_quark() {
        (first, second)
    } else {
        (second, first)
    }]);
    born.color.fill(true, |_, _| 1.0);
}
