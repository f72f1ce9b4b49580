//! The splittings of deep inelastic scattering, where the lepton keeps its momentum.

use super::massive::set_flow;
use super::*;
use crate::kinematics::{Beams, ELECTRON, Particle};

const Q2: f64 = 8000.0;
/// The momentum that the lepton gives up.
const TRANSFER: Momentum = Momentum::new(0.0, -80.0, 0.0, -40.0);

/// u e → u e at x = 0.1. The quark comes along +z.
pub(super) fn scattering(_: &Physics, _: &mut Random, born: &mut Born) {
    let quark = Flavor::quark(1);
    let lepton = Momentum::new(100.0, 0.0, 0.0, -100.0);
    let leg = lepton.mirrored();
    let partons = &mut born.partons;
    partons.start_from_beams([Some(quark), None], leg + lepton, Beams::protons(1000.0));
    partons.push(quark, leg + TRANSFER);
    partons.colorless.push(Particle { pdg: ELECTRON, momentum: lepton - TRANSFER });
    partons.keep_transfer(lepton, &[lepton - TRANSFER]);
    set_flow(&[(Parton::B, Parton::A)], Q2.sqrt(), born);
}

impl Bench {
    /// x_p = Q²/(2 p·q) and z_p = p·p′/p·q after a gluon from l, where p is the incoming and p′ the outgoing quark.
    fn scaling_variables(&self, l: usize, virtuality: f64, zeta: f64) -> [f64; 2] {
        let mut partons = self.born.partons.clone();
        self.point(l, self.scale(l, virtuality), zeta, 0.7).unwrap().2.apply(&mut partons, Parton::at(l));
        let leg = partons.momenta[0];
        [0.5 * Q2 / leg.dot(TRANSFER), leg.dot(partons.momenta[1]) / leg.dot(TRANSFER)]
    }

    /// The rate of that splitting over C_F α_s/2π (x_p² + z_p²)/((1−x_p)(1−z_p)) f(x/x_p)/(x_p f(x)), which is the singular
    /// part of γ* q → q g per dx_p dz_p.
    fn over_matrix_element(&self, l: usize, virtuality: f64, zeta: f64) -> f64 {
        let step = 1e-4;
        let [x, z] = self.scaling_variables(l, virtuality, zeta);
        let [x_v, z_v] = self.scaling_variables(l, virtuality * (1.0 + step), zeta);
        let [x_zeta, z_zeta] = self.scaling_variables(l, virtuality, zeta + step);
        let jacobian = ((x_v - x) * (z_zeta - z) - (z_v - z) * (x_zeta - x)).abs() / (step * step);
        let pdf = self.splittings.pdf.at(virtuality.ln());
        let [old, new] = [1.0, x].map(|x| pdf.xf(Flavor::quark(1), self.emitters[0].ln_eta - x.ln()));
        let exact = COUPLING * C_F * (x * x + z * z) / ((1.0 - x) * (1.0 - z)) * new / old;
        self.rates(l, self.scale(l, virtuality), zeta, 0.7, true)[0] / (jacobian * exact)
    }
}

#[test]
fn the_first_gluon_reaches_the_matrix_element_along_either_quark() {
    let bench = Bench::fixed_coupling(scattering);
    for l in [0, 1] {
        for zeta in [0.1, 0.4, 0.8] {
            assert_near(bench.over_matrix_element(l, 1e-4 * Q2, zeta), 1.0, 5e-3);
        }
    }
}

#[test]
fn a_soft_gluon_sees_the_dipole_of_the_two_quarks() {
    let bench = Bench::fixed_coupling(scattering);
    let p = &bench.born.partons.momenta;
    for q in soft_gluons() {
        let dipole = 2.0 * C_F * p[0].dot(p[1]) / (p[0].dot(q) * p[1].dot(q));
        assert_near(bench.soft_factor(q), 4.0 * PI * ALPHA_S * dipole, 1e-3);
    }
}

/// An outgoing parton of the squared mass v needs η = x (1 + v/Q²). The soft rate of its map is 2 (1−y) x_l/(1−x_l).
#[test]
fn an_outgoing_splitting_pays_for_the_larger_momentum_fraction() {
    let bench = Bench::fixed_coupling(scattering);
    let [y, z] = [0.5, 0.7];
    assert_near(bench.scaling_variables(1, y * Q2, 1.0 - z)[0], 1.0 / (1.0 + y), 1e-12);
    let pdf = bench.splittings.pdf.at((y * Q2).ln());
    let [old, new] = [0.1, 0.15].map(|eta: f64| pdf.xf(Flavor::quark(1), eta.ln()) / eta);
    let share = (z + (1.0 - z) * y) / (1.0 + y);
    let rate = bench.point(1, bench.scale(1, y * Q2), 1.0 - z, 0.7).unwrap().0.soft;
    assert_near(rate, COUPLING * 2.0 * (1.0 - y) * share / (1.0 - share) * new / old, 1e-9);
}

/// The growth of η in the rate must be that of the map, however many partons there are.
#[test]
fn later_splittings_know_the_momentum_fraction_that_they_lead_to() {
    let mut bench = Bench::fixed_coupling(scattering);
    for (l, y) in [(0, 0.2), (1, 0.05), (2, 0.02), (0, 0.1), (3, 0.01), (1, 0.003)] {
        let emitter = bench.emitters[l];
        let map = bench.point(l, bench.scale(l, y / emitter.y_per_virtuality), 0.4, 1.0 + l as f64).unwrap().2;
        let partons = &mut bench.born.partons;
        let before = partons.eta[0];
        let gluon = map.apply(partons, Parton::at(l));
        partons.push(Flavor::GLUON, gluon);
        assert!(partons.imbalance() < 1e-12 && partons.momenta.iter().all(|p| p.e > 0.0 && p.dot(*p).abs() < 1e-8));
        assert_eq!(emitter.beam_recoil.is_some(), l > 0);
        if let Some(recoil) = emitter.beam_recoil {
            let variables = crate::kinematics::FinalVariables::new(emitter.a, y, 0.6, 0.0).unwrap();
            assert_near(partons.eta[0] / before, recoil.growth(&variables), 1e-10);
        }
        Emitter::list(partons, &bench.clock, Ordering::Lambda, &mut bench.emitters);
    }
}

#[test]
fn the_chance_of_no_splitting_is_the_sudakov_factor() {
    assert_sudakov_factor(&Bench::new(Ordering::Lambda, 5.0, None, scattering), 4.0);
}
