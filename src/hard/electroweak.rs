//! Drell-Yan and e⁺e⁻ → q q̄: one fermion pair to another through γ* and Z, at tree level with a fixed width.

use super::{Born, Physics, Process};
use crate::kinematics::{Momentum, Particle};
use crate::qcd::{Flavor, N_C, N_F, PB_GEV2, Parton};
use crate::random::Random;
use std::f64::consts::PI;
use std::sync::Arc;

/// The Particle Data Group's values, with α and sin²θ_W at the Z mass.
pub const Z_MASS: f64 = 91.1876;
const Z_WIDTH: f64 = 2.4952;
const SIN2_THETA_W: f64 = 0.23122;
const ALPHA_EM: f64 = 1.0 / 127.951;
const MUON: i32 = 13;

/// dσ/dcos θ in pb for l⁻l⁺ → q q̄ or its reverse, for one colour. θ lies between the two fermions.
fn pair_cross_section(quark: Flavor, s: f64, cos_theta: f64) -> f64 {
    let couplings = |charge: f64, isospin: f64| (charge, isospin - 2.0 * charge * SIN2_THETA_W, isospin);
    let (q_l, v_l, a_l) = couplings(-1.0, -0.5);
    let (q_q, v_q, a_q) = if quark.pdg() % 2 == 0 { couplings(2.0 / 3.0, 0.5) } else { couplings(-1.0 / 3.0, -0.5) };
    let (strength, off_shell) = (s / (4.0 * SIN2_THETA_W * (1.0 - SIN2_THETA_W)), s - Z_MASS * Z_MASS);
    let resonance = strength / (off_shell * off_shell + (Z_MASS * Z_WIDTH).powi(2));
    let (interference, z_squared) = (2.0 * q_l * q_q * resonance * off_shell, resonance * strength);
    let even =
        (q_l * q_q).powi(2) + interference * v_l * v_q + z_squared * (v_l * v_l + a_l * a_l) * (v_q * v_q + a_q * a_q);
    let odd = interference * a_l * a_q + 4.0 * z_squared * v_l * a_l * v_q * a_q;
    PB_GEV2 * PI * ALPHA_EM * ALPHA_EM / (2.0 * s) * (even * (1.0 + cos_theta * cos_theta) + 2.0 * odd * cos_theta)
}

/// Two massless momenta that add up to `total`. In its rest frame the first has the polar angle θ.
fn decay(total: Momentum, cos_theta: f64, random: &mut Random) -> [Momentum; 2] {
    let (sin_theta, (sin, cos)) = ((1.0 - cos_theta * cos_theta).sqrt(), random.azimuth());
    let first = Momentum::new(1.0, sin_theta * cos, sin_theta * sin, cos_theta) * (0.5 * total.mass());
    [first, first.mirrored()].map(|p| p.boosted_from_rest_of(total))
}

/// The colour singlet of partons 0 and 1.
fn fill_singlet(born: &mut Born) {
    born.color.clear(2);
    let [first, second] = [0, 1].map(Parton::at);
    born.color.add_flow([if born.partons.outgoing_flavor(first).is_quark() {
        (first, second)
    } else {
        (second, first)
    }]);
    born.color.fill(true, |_, _| 1.0);
}

/// p p → γ*/Z → μ⁻μ⁺. The hard scale is the mass of the pair; the cube is that mass, |rapidity| and cos θ.
pub struct DrellYan {
    physics: Arc<Physics>,
    /// The range of ξ in ln(M/M_Z) = Γ/(2M_Z) sinh ξ, which resolves the peak and is logarithmic away from it.
    xi_range: [f64; 2],
}

const PEAK: f64 = 0.5 * Z_WIDTH / Z_MASS;

impl DrellYan {
    pub fn new(physics: Arc<Physics>, mass_range: [f64; 2]) -> Self {
        let xi_range = mass_range.map(|mass| ((mass.min(physics.sqrt_s()) / Z_MASS).ln() / PEAK).asinh());
        Self { physics, xi_range }
    }

    /// The pair's momentum, and the density for each flavour of parton a.
    fn evaluate(&self, point: [f64; 3], sign: f64) -> (Momentum, [f64; Flavor::COUNT]) {
        let xi_span = self.xi_range[1] - self.xi_range[0];
        let xi = self.xi_range[0] + point[0] * xi_span;
        let mass = Z_MASS * (PEAK * xi.sinh()).exp();
        let y_max = (self.physics.sqrt_s() / mass).ln().max(0.0);
        let (y, cos_theta) = (sign * point[1] * y_max, 2.0 * point[2] - 1.0);
        let [a, b] = self.physics.born_densities(mass, [(y - y_max).exp(), (-y - y_max).exp()]);
        // dσ = Σ η f_a η f_b σ̂ d ln M² dy
        let volume = 2.0 * PEAK * xi.cosh() * xi_span * 2.0 * y_max * 2.0;
        let density = |index: usize| {
            let quark = Flavor::from_index(index);
            let cos_theta = if quark.is_quark() { cos_theta } else { -cos_theta };
            let luminosity = if quark.is_gluon() { 0.0 } else { a[index] * b[quark.anti().index()] };
            volume * luminosity * pair_cross_section(quark, mass * mass, cos_theta) / N_C
        };
        (Momentum::new(mass * y.cosh(), 0.0, 0.0, mass * y.sinh()), std::array::from_fn(density))
    }
}

impl Process for DrellYan {
    fn density(&self, point: [f64; 3]) -> f64 {
        self.evaluate(point, 1.0).1.iter().sum()
    }

    fn fill(&self, point: [f64; 3], random: &mut Random, born: &mut Born) {
        let (total, densities) = self.evaluate(point, random.sign());
        let quark = Flavor::from_index(random.pick(densities.into_iter()));
        born.partons.start_hadronic([quark, quark.anti()], total, self.physics.beam_energies);
        let leptons = [MUON, -MUON].into_iter().zip(decay(total, 2.0 * point[2] - 1.0, random));
        born.partons.colorless.extend(leptons.map(|(pdg, momentum)| Particle { pdg, momentum }));
        (born.weight, born.scale) = (densities.iter().sum(), total.mass());
        fill_singlet(born);
    }

    fn coupling_power(&self) -> i32 {
        0
    }
}

/// e⁻e⁺ → γ*/Z → q q̄, with the electron along +z. The hard scale is √s; only the cube's last side, cos θ, is used.
pub struct Annihilation {
    pub sqrt_s: f64,
}

impl Annihilation {
    fn densities(&self, point: [f64; 3]) -> [f64; N_F] {
        let s = self.sqrt_s * self.sqrt_s;
        std::array::from_fn(|kind| 2.0 * N_C * pair_cross_section(Flavor::quark(kind), s, 2.0 * point[2] - 1.0))
    }
}

impl Process for Annihilation {
    fn density(&self, point: [f64; 3]) -> f64 {
        self.densities(point).iter().sum()
    }

    fn fill(&self, point: [f64; 3], random: &mut Random, born: &mut Born) {
        let densities = self.densities(point);
        let quark = Flavor::quark(random.pick(densities.into_iter()));
        born.partons.clear();
        born.partons.total = Momentum::new(self.sqrt_s, 0.0, 0.0, 0.0);
        let [first, second] = decay(born.partons.total, 2.0 * point[2] - 1.0, random);
        born.partons.push(quark, first);
        born.partons.push(quark.anti(), second);
        (born.weight, born.scale) = (densities.iter().sum(), self.sqrt_s);
        fill_singlet(born);
    }

    fn coupling_power(&self) -> i32 {
        0
    }
}
