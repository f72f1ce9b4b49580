//! The splittings of particles with masses.

use super::*;
use crate::color::PhasePair;
use crate::hard::TopPair;
use crate::kinematics::{Particle, Partons, QuarkMasses};

const SQRT_S: f64 = 1000.0;
const SQUARK: i32 = 1_000_006;
const GLUINO: i32 = 1_000_021;

/// A singlet pair of the particle `pdg` and its antiparticle, at rest.
fn pair(pdg: i32, mass: f64) -> impl Fn(&Physics, &mut Random, &mut Born) {
    move |_, _, born| {
        let flavor = if pdg == GLUINO { Flavor::GLUON } else { Flavor::HEAVY };
        let length = (0.25 * SQRT_S * SQRT_S - mass * mass).sqrt();
        let first = Momentum::new(0.5 * SQRT_S, 0.6 * length, 0.0, 0.8 * length);
        born.partons = Partons { total: Momentum::new(SQRT_S, 0.0, 0.0, 0.0), ..Partons::default() };
        born.partons.push_massive(flavor, Particle { pdg, momentum: first }, mass);
        born.partons.push_massive(flavor.anti(), Particle { pdg: -pdg, momentum: first.mirrored() }, mass);
        let links = [(Parton::A, Parton::B), (Parton::B, Parton::A)];
        set_flow(&links[..if pdg == GLUINO { 2 } else { 1 }], SQRT_S, born);
    }
}

pub(super) fn set_flow(links: &[(Parton, Parton)], scale: f64, born: &mut Born) {
    born.color.clear(born.partons.len());
    born.color.add_flow(links.iter().copied());
    born.color.fill(true, |_, _| 1.0);
    born.scales = ScaleFactors::ONE.at(scale);
}

/// A top pair of 500 GeV, from gluons or else from a quark along +z.
pub(super) fn top_pair(from_gluons: bool, cos_theta: f64) -> impl Fn(&Physics, &mut Random, &mut Born) {
    move |physics, random, born| {
        let process = TopPair::new(Arc::new(physics.clone()), ScaleFactors::ONE, 172.5, [500.0, 501.0]);
        let is_wanted = |flavor: Flavor| if from_gluons { flavor.is_gluon() } else { flavor.is_quark() };
        while born.partons.flavors.first().is_none_or(|flavor| !is_wanted(*flavor)) {
            process.fill(0, &[0.0, 0.3, 0.5 + 0.5 * cos_theta], random, born);
        }
    }
}

impl Bench {
    /// dP/(dx_l dx_k) for a gluon from l of a [`pair`], where x is the energy over √s/2 after the splitting.
    fn dalitz_density(&self, l: usize, [x_l, x_k]: [f64; 2]) -> f64 {
        let virtuality = (1.0 - x_k) * SQRT_S * SQRT_S;
        let scale = self.scale(l, virtuality);
        let fraction = |zeta: f64| {
            let mut partons = self.born.partons.clone();
            self.point(l, scale, zeta, 0.7).unwrap().2.apply(&mut partons, Parton::at(l));
            2.0 * partons.momenta[l].e / SQRT_S
        };
        // It is linear in ζ.
        let step = 0.3 * virtuality / (virtuality + self.born.partons.mass(Parton::at(l)).powi(2));
        let slope = (fraction(2.0 * step) - fraction(step)) / step;
        let zeta = step + (x_l - fraction(step)) / slope;
        self.rates(l, scale, zeta, 0.7, true)[0] / ((1.0 - x_k) * slope.abs())
    }
}

/// γ* → Q Q̄ g over γ* → Q Q̄, per dx₁ dx₂, with r = m²/s: Ioffe, Phys. Lett. B 78 (1978) 277.
fn exact_annihilation(r: f64, [x1, x2]: [f64; 2]) -> f64 {
    let squares = (x1 + 2.0 * r).powi(2) + (x2 + 2.0 * r).powi(2) - 8.0 * r * (1.0 + 2.0 * r);
    let self_terms = 2.0 * r * ((1.0 - x1).powi(-2) + (1.0 - x2).powi(-2));
    COUPLING * C_F * (squares / ((1.0 + 2.0 * r) * (1.0 - x1) * (1.0 - x2)) - self_terms) / (1.0 - 4.0 * r).sqrt()
}

#[test]
fn the_first_emission_from_heavy_quarks_reaches_the_matrix_element() {
    let soft = [[1.0 - 1e-5, 1.0 - 1.5e-5], [1.0 - 2e-5, 1.0 - 1.1e-5]];
    // With r = 10⁻⁶, the dead cone of the first of these begins at 1 − x₂ = 2.3·10⁻⁶.
    let quasi_collinear = [[0.3, 1.0 - 2.5e-6], [0.3, 1.0 - 1e-5], [0.8, 1.0 - 4e-7], [1.0 - 2e-6, 0.5]];
    for (mass, points) in [(450.0, &soft[..]), (173.0, &soft), (1.0, &quasi_collinear)] {
        let bench = Bench::fixed_coupling(pair(6, mass));
        for &[x1, x2] in points {
            let shower = bench.dalitz_density(0, [x1, x2]) + bench.dalitz_density(1, [x2, x1]);
            assert_near(shower, exact_annihilation((mass / SQRT_S).powi(2), [x1, x2]), 1e-3);
        }
    }
}

/// Catani, Dittmaier and Trócsányi, hep-ph/0011222.
#[test]
fn squarks_gluinos_and_gluons_have_their_quasi_collinear_limits() {
    let (mass, virtuality) = (0.5, 2.0);
    let dead_cone = 2.0 * mass * mass / virtuality;
    for z in [0.2, 0.5, 0.8] {
        for (pdg, expected) in
            [(SQUARK, C_F * (2.0 * z / (1.0 - z) - dead_cone)), (GLUINO, C_A * ((1.0 + z * z) / (1.0 - z) - dead_cone))]
        {
            let bench = Bench::fixed_coupling(pair(pdg, mass));
            let [gluon, others] = bench.rates(0, bench.scale(0, virtuality), 1.0 - z, 1.0, true);
            assert_near(gluon, COUPLING * expected, 1e-3);
            assert_eq!(others, 0.0);
        }
        let bench = Bench::fixed_coupling(dijet([21; 4])).with_masses(QuarkMasses { charm: mass, bottom: 4.8 });
        let pairs = bench.rates(2, bench.scale(2, virtuality), 1.0 - z, 1.0, true)[1];
        assert_near(pairs, COUPLING * T_R * (4.0 * (1.0 - 2.0 * z * (1.0 - z)) + dead_cone), 1e-3);
    }
}

impl Bench {
    fn with_masses(self, masses: QuarkMasses) -> Self {
        let splittings = Arc::into_inner(self.splittings).unwrap();
        Self { splittings: Arc::new(splittings.with_quark_masses(masses)), ..self }
    }
}

/// Away from any limit too, for the emitter and for its partners.
#[test]
fn tiny_masses_give_the_massless_rates_and_momenta() {
    let massless = Bench::fixed_coupling(dijet([21, 21, 5, -5]));
    let massive = Bench::fixed_coupling(|physics, random, born| {
        dijet([21, 21, 5, -5])(physics, random, born);
        born.give_masses(QuarkMasses { charm: 0.0, bottom: 1e-3 });
    });
    assert!(massive.emitters[2].mu > 0.0);
    for (l, virtuality, zeta) in [(0, 1e4, 0.3), (1, 9e4, 0.6), (2, 1e2, 0.01), (2, 3e5, 0.4), (3, 5e4, 0.9)] {
        let [before, after] = [&massless, &massive].map(|bench| {
            let scale = bench.scale(l, virtuality);
            let emitted =
                bench.point(l, scale, zeta, 2.0).unwrap().2.apply(&mut bench.born.partons.clone(), Parton::at(l));
            (bench.rates(l, scale, zeta, 2.0, true)[0], emitted)
        });
        assert_near(after.0, before.0, 1e-7);
        assert!((after.1 - before.1).length() < 1e-6);
    }
}

/// −(p_i/(p_i·q) − p_j/(p_j·q))²/2
fn antenna(p: &[Momentum], [i, j]: [usize; 2], q: Momentum) -> f64 {
    let current = p[i] * (1.0 / p[i].dot(q)) - p[j] * (1.0 / p[j].dot(q));
    -0.5 * current.dot(current)
}

/// The colour factors are those of q q̄ → q′ q̄′ g: Ellis, Marchesini and Webber, Nucl. Phys. B 286 (1987) 643.
#[test]
fn one_soft_splitting_reaches_a_top_pair_and_a_gluon() {
    let bench = Bench::fixed_coupling(top_pair(false, 0.4));
    for q in soft_gluons() {
        let both = |pairs: [[usize; 2]; 2]| {
            pairs.map(|pair| antenna(&bench.born.partons.momenta, pair, q)).iter().sum::<f64>()
        };
        let expected =
            ((N_C * N_C - 2.0) * both([[0, 2], [1, 3]]) + 2.0 * both([[0, 3], [1, 2]]) - both([[0, 1], [2, 3]])) / N_C;
        assert_near(bench.soft_factor(q), 4.0 * PI * ALPHA_S * expected, 1e-3);
    }
}

/// t → b W, with the top quark as the incoming parton.
fn top_decay(_: &Physics, _: &mut Random, born: &mut Born) {
    let total = Momentum::new(173.0, 0.0, 0.0, 0.0);
    let bottom = Momentum::new(68.0, 0.0, 40.8, 54.4);
    born.partons = Partons { total, is_decay: true, incoming: 1, ..Partons::default() };
    born.partons.push_massive(Flavor::HEAVY, Particle { pdg: 6, momentum: total }, total.e);
    born.partons.push(Flavor::quark(4), bottom);
    born.partons.colorless.push(Particle { pdg: 24, momentum: total - bottom });
    set_flow(&[(Parton::B, Parton::A)], total.e, born);
}

#[test]
fn in_a_top_decay_the_b_radiates_the_whole_dipole() {
    let bench = Bench::fixed_coupling(top_decay);
    for q in soft_gluons() {
        let expected = 2.0 * C_F * antenna(&bench.born.partons.momenta, [0, 1], q);
        assert_near(bench.soft_factor(q), 4.0 * PI * ALPHA_S * expected, 1e-3);
    }
}

/// The pair is a colour singlet in 2/(7 + 9 β² cos² θ) of g g → t t̄, and an octet in the rest.
#[test]
fn top_pairs_from_gluons_are_singlets_as_often_as_they_should_be() {
    for cos_theta in [-0.9, 0.0, 0.5] {
        let (bench, orders) = (Bench::fixed_coupling(top_pair(true, cos_theta)), one_real_insertion());
        let truncation = Truncation { i_max: i16::MAX, orders: &orders };
        let (mut density, w) = (Density::default(), [0.0, 0.0, 0.0, 1.0]);
        density.load(&bench.born.color, truncation);
        density.emit_gluon(Parton::at(2), &w, None, truncation);
        density.add_delta_h(Parton::at(2), &w, truncation, Roulette::none());
        let singlets = 2.0 / (7.0 + 9.0 * (1.0 - (345.0f64 / 500.0).powi(2)) * cos_theta * cos_theta);
        assert_near(density.trace(), C_F * singlets - (1.0 - singlets) / (2.0 * N_C), 1e-9);
    }
}

#[test]
fn the_coulomb_phase_goes_with_one_over_the_relative_velocity() {
    let pairs_of = |bench: Bench| {
        let mut pairs = Vec::new();
        super::super::physics::phase::list_pairs(&bench.born.partons, &mut pairs);
        pairs.iter().map(|&PhasePair { partons, strength }| (partons.map(Parton::index), strength)).collect::<Vec<_>>()
    };
    let beta = (1.0 - (345.0f64 / 500.0).powi(2)).sqrt();
    let tops = pairs_of(Bench::fixed_coupling(top_pair(true, 0.3)));
    assert_eq!((tops.len(), tops[0], tops[1].0), (2, ([0, 1], 1.0), [3, 2]));
    assert_near(1.0 + 2.0 * tops[1].1, (1.0 + beta * beta) / (2.0 * beta), 1e-12);
    assert_eq!(pairs_of(Bench::fixed_coupling(top_decay)), []);
}

#[test]
fn with_masses_the_chance_of_no_splitting_is_the_sudakov_factor() {
    let coupling = || Some(Coupling::fixed(0.4));
    assert_sudakov_factor(&Bench::new(Ordering::Lambda, 20.0, coupling(), pair(6, 250.0)), 5.0);
    assert_sudakov_factor(&Bench::new(Ordering::Kt, 20.0, coupling(), pair(GLUINO, 300.0)), 7.0);
    assert_sudakov_factor(&Bench::new(Ordering::Lambda, 5.0, coupling(), top_decay), 4.0);
}
