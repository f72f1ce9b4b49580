//! Matrices are compared along random vectors of colour, made of Gell-Mann matrices. That needs no common basis of flows.

use super::*;
use crate::color::Side;
use crate::color::gell_mann::{Probe, component};
use crate::hard::matrix::{BornColor, born_color::TwoToThree, born_color::TwoToTwo};
use crate::kinematics::Beams;
use crate::qcd::{C_F, N_C};
use crate::random::Random;
use crate::testing::assert_near;

const BEAM: Momentum = Momentum::new(250.0, 0.0, 0.0, 250.0);

/// From the PDG codes and the momenta of a process, the incoming particles first.
fn state(codes: &[i32], momenta: &[Momentum]) -> Crossed {
    let mut state = Crossed { flavors: Vec::new(), momenta: Vec::new(), boson: Boson::Absent };
    let mut leptons = Vec::new();
    for (place, (&code, &momentum)) in codes.iter().zip(momenta).enumerate() {
        let sign = if place < 2 { -1 } else { 1 };
        match (Flavor::from_pdg(code.into()), code.abs()) {
            (Some(flavor), _) => {
                state.flavors.push(if place < 2 { flavor.anti() } else { flavor });
                state.momenta.push(momentum * f64::from(sign));
            }
            (_, 22..=25) => {
                state.boson = [Boson::Photon, Boson::Z, Boson::W, Boson::Higgs][code.unsigned_abs() as usize - 22]
            }
            _ => leptons.push((sign * code, momentum)),
        }
    }
    leptons.sort_by_key(|(code, _)| -code);
    if let [(first, lepton), (second, antilepton)] = leptons[..] {
        let neutral = if first % 2 == 1 { LeptonPair::Charged } else { LeptonPair::Neutrinos };
        state.boson = Boson::Leptons(if first == -second { neutral } else { LeptonPair::Mixed }, [lepton, antilepton]);
    }
    state
}

/// Each state with MadGraph's |M|².
fn stored_points() -> Vec<(Crossed, f64)> {
    let table = include_str!("../../../../tests/reference/madgraph_points.txt");
    let point = |line: &str| {
        let parts: Vec<Vec<f64>> =
            line.split(';').map(|part| part.split_whitespace().map(|word| word.parse().unwrap()).collect()).collect();
        let codes: Vec<i32> = parts[0].iter().map(|code| *code as i32).collect();
        let outgoing = parts[2].chunks(4).map(|p| Momentum::new(p[0], p[1], p[2], p[3]));
        let momenta: Vec<Momentum> = [BEAM, BEAM.mirrored()].into_iter().chain(outgoing).collect();
        (state(&codes, &momenta), parts[1][0])
    };
    table.lines().filter(|line| !line.starts_with('#')).map(point).collect()
}

/// Those to which a parton can be added.
fn smaller_states() -> impl Iterator<Item = Crossed> {
    let states = stored_points().into_iter().map(|(state, _)| state);
    let dijets = DIJETS.iter().map(|codes| state(codes, &two_to_two()));
    states.filter(|state| state.flavors.len() < MOST_ORDERED_PARTONS).chain(dijets)
}

const DIJETS: [[i32; 4]; 7] =
    [[21; 4], [2, 21, 2, 21], [21, 21, 1, -1], [2, 1, 2, 1], [2, 2, 2, 2], [2, -2, 2, -2], [2, -2, 1, -1]];

fn two_to_two() -> [Momentum; 4] {
    let out = Momentum::new(250.0, 120.0, 90.0, 200.0);
    [BEAM, BEAM.mirrored(), out, out.mirrored()]
}

/// The matrix before its trace is made 1, in units in which the strings of generators are its basis.
fn whole_matrix(state: &Crossed) -> ColorMatrix {
    let mut matrix = ColorMatrix::default();
    let trace = state.fill(false, &mut matrix);
    let gluons = state.flavors.iter().filter(|flavor| flavor.is_gluon()).count() as i32;
    let lines = state.flavors.iter().filter(|flavor| flavor.is_quark()).count() as i32;
    matrix.scale(trace * N_C.powi(lines) * C_F.powi(gluons));
    matrix
}

fn probes(flavors: &[Flavor], random: &mut Random) -> Vec<Probe> {
    flavors.iter().map(|flavor| Probe::random([!flavor.is_quark(), !flavor.is_antiquark()], random)).collect()
}

/// The real part of ⟨ket probes|ρ|bra probes⟩.
fn between(matrix: &ColorMatrix, probes: [&[Probe]; 2]) -> f64 {
    let of_flows = |probes| (0..matrix.flow_count()).map(move |flow| component(matrix.flow(flow), Side::Ket, probes));
    let [left, right]: [Vec<Complex64>; 2] = probes.map(|probes| of_flows(probes).collect());
    let product = |ket: usize, bra: usize| (left[ket] * right[bra].conj()).re;
    let entries = matrix.entries.iter();
    entries.map(|entry| 0.5 * entry.coefficient * (product(entry.ket, entry.bra) + product(entry.bra, entry.ket))).sum()
}

fn along(matrix: &ColorMatrix, probes: &[Probe]) -> f64 {
    between(matrix, [probes; 2])
}

/// The last parton gives the share 1 − z of its momentum to a new one, at this k_T and azimuth. The first takes the recoil.
fn split(state: &Crossed, flavors: [Flavor; 2], z: f64, kt: f64, azimuth: f64) -> Crossed {
    let last = state.momenta.len() - 1;
    let [p, k] = [state.momenta[last], state.momenta[0]];
    let across = |v: Momentum| v - p * (v.dot(k) / p.dot(k)) - k * (v.dot(p) / p.dot(k));
    let unit = |v: Momentum| v * (1.0 / (-v.dot(v)).sqrt());
    let first = unit(across(Momentum::new(0.0, 1.0, 0.3, 0.0)));
    let other = across(Momentum::new(0.0, 0.0, 1.0, 0.2));
    let second = unit(other + first * other.dot(first));
    let transverse = (first * azimuth.cos() + second * azimuth.sin()) * kt;
    let y = kt * kt / (2.0 * z * (1.0 - z) * p.dot(k));
    let mut momenta = state.momenta.clone();
    momenta[0] = k * (1.0 - y);
    momenta[last] = p * z + k * ((1.0 - z) * y) + transverse;
    momenta.push(p * (1.0 - z) + k * (z * y) - transverse);
    Crossed { flavors: [&state.flavors[..last], &flavors].concat(), momenta, boson: state.boson }
}

fn last_flavor(state: &Crossed) -> Flavor {
    state.flavors[state.flavors.len() - 1]
}

#[test]
fn squared_amplitudes_agree_with_madgraph() {
    let points = stored_points();
    assert!(points.len() >= 86);
    for (state, expected) in points {
        assert_near(whole_matrix(&state).trace(), expected, 1e-7);
    }
}

#[test]
fn every_flow_vanishes_if_a_gluon_or_a_photon_is_polarised_along_its_momentum() {
    for (state, _) in stored_points().into_iter().step_by(2) {
        let largest = |waves: &[Vec<Wave>], fields: &[Option<VectorField>]| {
            state.amplitudes(waves, fields).1.into_iter().flatten().map(Complex64::norm).fold(0.0, f64::max)
        };
        let (waves, mut fields) = (state.all_waves(), state.vector_fields());
        let usual = largest(&waves, &fields);
        for gluon in Parton::first(state.flavors.len()).filter(|parton| state.flavors[*parton].is_gluon()) {
            let mut changed = waves.clone();
            let direction = state.momenta[gluon] * (1.0 / state.momenta[gluon].e);
            changed.iter_mut().for_each(|own| own[gluon] = Wave::Gluon(direction.into()));
            assert!(largest(&changed, &fields) < 1e-9 * usual, "{:?} {:?}", state.flavors, state.boson);
        }
        if state.boson == Boson::Photon {
            let photon = missing_momentum(&state.momenta);
            fields.iter_mut().flatten().for_each(|field| field.polarization = (photon * (1.0 / photon.e)).into());
            assert!(largest(&waves, &fields) < 1e-9 * usual, "{:?}", state.flavors);
        }
    }
}

/// The closed form for the same state, with the trace 1.
fn closed_form(kind: &dyn BornColor, state: &Crossed) -> ColorMatrix {
    let mut partons = Partons::default();
    let total = (state.momenta[0] + state.momenta[1]) * -1.0;
    partons.start_hadronic([0, 1].map(|leg| state.flavors[leg].anti()), total, Beams::protons(6500.0));
    for (flavor, momentum) in state.flavors.iter().zip(&state.momenta).skip(2) {
        partons.push(*flavor, *momentum);
    }
    assert!(kind.applies_to(&partons));
    let mut matrix = ColorMatrix::default();
    kind.fill(&partons, false, &mut matrix);
    matrix
}

#[track_caller]
fn assert_same_shape(state: &Crossed, expected: &ColorMatrix, tolerance: f64, random: &mut Random) {
    let mut matrix = ColorMatrix::default();
    state.fill(false, &mut matrix);
    for _ in 0..5 {
        let probes = probes(&state.flavors, random);
        assert_near(along(&matrix, &probes), along(expected, &probes), tolerance);
    }
}

#[test]
fn two_to_two_and_two_to_three_have_their_closed_forms() {
    let random = &mut Random::for_test(1);
    for codes in DIJETS {
        let dijet = state(&codes, &two_to_two());
        assert_same_shape(&dijet, &closed_form(&TwoToTwo, &dijet), 1e-10, random);
        let trijet = split(&dijet, [last_flavor(&dijet), Flavor::GLUON], 0.6, 70.0, 1.0);
        assert_same_shape(&trijet, &closed_form(&TwoToThree, &trijet), 1e-10, random);
    }
}

/// The correction is of the order of the photon's share of the energy. A hard photon fails the same test.
#[test]
fn a_soft_photon_leaves_the_dijet_matrix() {
    let random = &mut Random::for_test(2);
    for codes in &DIJETS[1..] {
        let dijet = state(codes, &two_to_two());
        let expected = closed_form(&TwoToTwo, &dijet);
        let with_photon = |share: f64| {
            let mut momenta = split(&dijet, [Flavor::GLUON; 2], 1.0 - share, 200.0 * share, 1.0).momenta;
            momenta.pop();
            Crossed { flavors: dijet.flavors.clone(), momenta, boson: Boson::Photon }
        };
        assert_same_shape(&with_photon(1e-6), &expected, 1e-4, random);
        if codes.contains(&21) {
            let mut hard = ColorMatrix::default();
            with_photon(0.4).fill(false, &mut hard);
            let probes = probes(&dijet.flavors, random);
            assert!((along(&hard, &probes) / along(&expected, &probes) - 1.0).abs() > 1e-2, "{codes:?}");
        }
    }
}

/// ρ′ = −Σ p_l·p_k/(p_l·q p_k·q) T_l ρ T_k
#[test]
fn a_soft_gluon_gives_the_eikonal_matrix() {
    let random = &mut Random::for_test(3);
    for state in smaller_states() {
        let with_gluon = split(&state, [last_flavor(&state), Flavor::GLUON], 1.0 - 1e-6, 1e-4, 2.0);
        let count = state.flavors.len();
        let (p, q) = (&state.momenta, with_gluon.momenta[count]);
        let probes = probes(&with_gluon.flavors, random);
        let charged = |l: usize| {
            let mut own = probes[..count].to_vec();
            own[l] = own[l].charged(&probes[count].matrix);
            own
        };
        let matrix = whole_matrix(&state);
        let pairs = (0..count).flat_map(|l| (0..l).map(move |k| (l, k)));
        let eikonal = |l: usize, k: usize| -2.0 * p[l].dot(p[k]) / (p[l].dot(q) * p[k].dot(q));
        let expected: f64 = pairs.map(|(l, k)| eikonal(l, k) * between(&matrix, [&charged(l), &charged(k)])).sum();
        assert_near(along(&whole_matrix(&with_gluon), &probes), expected, 1e-3);
    }
}

/// ρ′ = 2 P(z)/s t ρ t†, where t is the colour of the vertex. Four azimuths average out the spin of a gluon.
#[test]
fn a_collinear_pair_gives_the_splitting_function_times_the_matrix() {
    let random = &mut Random::for_test(4);
    let (z, kt) = (0.3, 0.02);
    let strange = Flavor::quark(2);
    for state in smaller_states() {
        let last = state.flavors.len() - 1;
        let parent = last_flavor(&state);
        let with_gluon = match parent.is_gluon() {
            true => 2.0 * (z / (1.0 - z) + (1.0 - z) / z + z * (1.0 - z)),
            false => (1.0 + z * z) / (1.0 - z),
        };
        let has_room = parent.is_gluon() && state.flavors.iter().filter(|flavor| flavor.is_quark()).count() < 2;
        let to_quarks = has_room.then_some(([strange, strange.anti()], z * z + (1.0 - z) * (1.0 - z)));
        for (flavors, function) in [([parent, Flavor::GLUON], with_gluon)].into_iter().chain(to_quarks) {
            let states = [0.0, 0.5, 1.0, 1.5].map(|turn| split(&state, flavors, z, kt, turn * std::f64::consts::PI));
            let mut probes = probes(&states[0].flavors, random);
            let mean = states.iter().map(|own| along(&whole_matrix(own), &probes)).sum::<f64>() / 4.0;
            let new = probes.remove(last + 1);
            probes[last] = match flavors[1].is_gluon() {
                true => probes[last].charged(&new.matrix),
                false => Probe::gluon_of(probes[last], new),
            };
            let expected = 2.0 * function * z * (1.0 - z) / (kt * kt) * along(&whole_matrix(&state), &probes);
            assert_near(mean, expected, 1e-3);
        }
    }
}
