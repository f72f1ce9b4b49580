//! The couplings of γ* and Z, and what Drell-Yan and e⁺e⁻ → q q̄ share: one fermion pair to another through those two, at
//! tree level with a fixed width.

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

/// Those of a fermion.
#[derive(Clone, Copy)]
pub struct Charges {
    pub electric: f64,
    /// That of its left-handed part.
    isospin: f64,
}

impl Charges {
    pub const ELECTRON: Self = Self { electric: -1.0, isospin: -0.5 };
    pub const NEUTRINO: Self = Self { electric: 0.0, isospin: 0.5 };
    const UP: Self = Self { electric: 2.0 / 3.0, isospin: 0.5 };
    const DOWN: Self = Self { electric: -1.0 / 3.0, isospin: -0.5 };

    pub fn of_quark(quark: Flavor) -> Self {
        if quark.is_up_type() { Self::UP } else { Self::DOWN }
    }

    /// The coupling of its left-handed or right-handed part to the Z, in units of e.
    pub fn weak(self, is_left: bool) -> f64 {
        let isospin = if is_left { self.isospin } else { 0.0 };
        (isospin - self.electric * SIN2_THETA_W) / (SIN2_THETA_W * (1.0 - SIN2_THETA_W)).sqrt()
    }
}

/// The propagator of the Z over that of the photon.
pub fn z_over_photon(s: f64) -> Complex64 {
    s / Complex64::new(s - Z_MASS * Z_MASS, Z_MASS * Z_WIDTH)
}

/// The squared couplings of a quark and a lepton with equal helicities, and with opposite ones. Both are the square of
/// the quark's charge for the photon alone.
pub fn helicity_couplings(quark: Flavor, s: f64) -> [f64; 2] {
    let [lepton, quark] = [Charges::ELECTRON, Charges::of_quark(quark)];
    let z = z_over_photon(s);
    let square = |lepton_is_left: bool, quark_is_left: bool| {
        (lepton.electric * quark.electric + lepton.weak(lepton_is_left) * quark.weak(quark_is_left) * z).norm_sqr()
    };
    [0.5 * (square(true, true) + square(false, false)), 0.5 * (square(true, false) + square(false, true))]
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
