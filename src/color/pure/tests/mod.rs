//! The algebra of a pure state against explicit SU(3) tensors, for random states.

mod measuring;
pub mod tensor;

use super::exchange::Exchange;
use super::pairings::{Pairings, number_of};
use super::vector::Vector;
use super::*;
use crate::color::ColorMatrix;
use crate::color::links::Side;
use crate::qcd::{N_C, Parton};
use crate::random::Random;
use num_complex::Complex64 as C;
use proptest::prelude::*;
use tensor::Tensor;

const ROUNDING: f64 = 1e-10;

fn random_number(random: &mut Random) -> C {
    C::new(random.uniform() - 0.5, random.uniform() - 0.5)
}

/// Of norm 1.
fn random_vector(links: usize, random: &mut Random) -> Vector {
    let mut vector = Vector::zero(links, N_C);
    vector.values.fill_with(|| random_number(random));
    vector.scale(1.0 / vector.norm2().sqrt());
    vector
}

/// The gluons come first. Every other end is a quark or an antiquark.
fn random_state(links: usize, gluons: usize, random: &mut Random) -> PureState {
    let mut state = PureState { vector: random_vector(links, random), ..PureState::default() };
    state.owners = [Parton::first(gluons).collect(), Parton::first(gluons).collect()];
    for end in End::BOTH.into_iter().cycle().take(2 * (links - gluons)) {
        let quark = Parton::at(gluons + state.quarks.len());
        state.owners[end as usize].push(quark);
        state.quarks.push((quark, end));
    }
    state.mates = vec![[None; 2]; gluons + state.quarks.len()];
    Parton::first(gluons).for_each(|gluon| state.project_on_octet(gluon));
    state.vector.scale(1.0 / state.vector.norm2().sqrt());
    state
}

/// With two to four links, and any number of gluons.
fn some_state(random: &mut Random) -> PureState {
    let links = 2 + random.below(3);
    let gluons = random.below(links + 1);
    random_state(links, gluons, random)
}

fn evolving(state: &PureState) -> EvolvingState {
    let mut color = EvolvingState::default();
    color.start(state.clone());
    color
}

/// −⟨T_l·T_k⟩ at the place `s` in a step.
fn dipole(color: &EvolvingState, s: f64, l: Parton, k: Parton) -> f64 {
    color.shares(l, s, |partner| f64::from(partner == k)).iter().sum()
}

fn pairs_of(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|first| (0..first).map(move |second| (first, second)))
}

fn random_symmetric(count: usize, random: &mut Random) -> Vec<C> {
    let mut g = vec![C::ZERO; count * count];
    for (first, second) in pairs_of(count) {
        g[first * count + second] = random_number(random);
        g[second * count + first] = g[first * count + second];
    }
    g
}

/// Σ_(l<k) g_lk T_l·T_k
fn apply_explicitly(g: &[C], partons: &[Parton], tensor: &Tensor) -> Tensor {
    let add = |sum: Tensor, (l, k)| sum.plus(g[l * partons.len() + k], &tensor.exchanged(partons[l], partons[k]));
    pairs_of(partons.len()).fold(tensor.scaled(C::ZERO), add)
}

/// The sine of the angle between two states. It ignores their norms and phases.
fn misalignment(first: &Tensor, second: &Tensor) -> f64 {
    let projection = first.scaled(first.product(second) / first.norm2());
    second.distance_to(&projection) / second.norm2().sqrt()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 32, ..crate::testing::seeded() })]

    #[test]
    fn the_metric_gives_the_product_of_the_tensors(links in 0..=5usize, seed: u64) {
        let random = &mut Random::for_test(seed);
        let [bra, ket] = [(); 2].map(|_| random_vector(links, random));
        let product: C = bra.dual().iter().zip(&ket.values).map(|(bra, ket)| bra.conj() * ket).sum();
        prop_assert!((product - Tensor::of_vector(&bra).product(&Tensor::of_vector(&ket))).norm() < ROUNDING);
    }

    #[test]
    fn an_exchange_is_that_of_the_gell_mann_matrices(links in 2..=4usize, seed: u64) {
        let random = &mut Random::for_test(seed);
        let vector = random_vector(links, random);
        let tensor = Tensor::of_vector(&vector);
        let g = random_symmetric(2 * links, random);
        let abelian = |(e, f): (usize, usize)| g[2 * links * e + f] * tensor.kinds[e].charge() * tensor.kinds[f].charge();
        let mut exchange = Exchange::default();
        exchange.set(&vector, &g, pairs_of(2 * links).map(abelian).sum::<C>() / (2.0 * N_C));
        let mut result = Vector::default();
        exchange.apply(&vector, &mut result);
        prop_assert!(Tensor::of_vector(&result).distance_to(&apply_explicitly(&g, &tensor.owners, &tensor)) < ROUNDING);
    }

    #[test]
    fn the_shares_have_the_correlators_of_the_gell_mann_matrices(seed: u64) {
        let state = some_state(&mut Random::for_test(seed));
        let tensor = Tensor::of(&state);
        let color = evolving(&state);
        for (l, k) in pairs_of(state.partons()).map(|(l, k)| (Parton::at(l), Parton::at(k))) {
            let expected = -tensor.product(&tensor.exchanged(l, k)).re;
            prop_assert!((dipole(&color, 0.0, l, k) - expected).abs() < ROUNDING);
            prop_assert!((dipole(&color, 0.0, k, l) - expected).abs() < ROUNDING);
        }
    }

    #[test]
    fn an_emission_leaves_the_state_of_the_gell_mann_matrices(seed: u64) {
        let random = &mut Random::for_test(seed);
        let state = some_state(random);
        let currents: Vec<f64> = (0..state.partons()).map(|_| random.uniform() - 0.5).collect();
        let expected = Tensor::of(&state).with_gluon(Parton::at(state.partons()), |parton| currents[parton]);
        let mut color = evolving(&state);
        color.emit_gluon(|parton| [currents[parton], 0.0], random);
        let emitted = Tensor::of(color.state());
        prop_assert!((emitted.norm2() - 1.0).abs() < ROUNDING);
        // The two have their ends in different orders, so a further gluon has to compare them.
        let further: Vec<f64> = (0..=state.partons()).map(|_| random.uniform()).collect();
        let [rate, expected_rate] = [&emitted, &expected].map(|tensor| tensor.emission_norm2(|parton| further[parton]));
        prop_assert!((rate - expected_rate / expected.norm2()).abs() < ROUNDING);
    }

    #[test]
    fn removing_the_null_part_shortens_the_vector_and_keeps_the_state(links in 4..=5usize, seed: u64) {
        let random = &mut Random::for_test(seed);
        let mut vector = random_vector(links, random);
        let tensor = Tensor::of_vector(&vector);
        // Four colour indices cannot be antisymmetric.
        for partners in Pairings::of(4).partners.chunks(4) {
            let inversions = pairs_of(4).filter(|(later, earlier)| partners[*later] < partners[*earlier]).count();
            let all: Vec<u8> = partners.iter().copied().chain(4..links as u8).collect();
            vector.add_pairing(&all, C::from(100.0 * (-1f64).powi(inversions as i32)));
        }
        prop_assert!(vector.plain_length2() > 1e6);
        vector.keep_precision();
        prop_assert!(vector.plain_length2() < 4.0);
        prop_assert!(Tensor::of_vector(&vector).distance_to(&tensor) < 1e-8);
    }
}

#[test]
fn each_pairing_has_its_own_number() {
    for links in 1..=6 {
        let numbers = Pairings::of(links).partners.chunks(links).map(number_of);
        assert!(numbers.eq(0..(1..=links).product()));
    }
}

#[test]
fn a_step_follows_the_exponential_to_the_second_order() {
    let random = &mut Random::for_test(1);
    for gluons in 0..=3 {
        let state = random_state(3, gluons, random);
        let g = random_symmetric(state.partons(), random);
        let error = |length: f64, s: f64| {
            let mut color = evolving(&state);
            let mut term = Tensor::of(&state);
            let mut exact = term.clone();
            for order in 1..12 {
                term = apply_explicitly(&g, color.members(), &term).scaled(C::from(s * length / f64::from(order)));
                exact = exact.plus(C::ONE, &term);
            }
            color.begin_step(&g, length);
            if s < 1.0 {
                color.stop_at(s)
            } else {
                color.end_step()
            }
            misalignment(&exact, &Tensor::of(color.state()))
        };
        for s in [0.6, 1.0] {
            let [long, short] = [0.1, 0.05].map(|length| error(length, s));
            assert!(long < 1e-3, "{long}");
            assert!(short < long / 7.0 + ROUNDING, "{long} and {short} do not go as the cube of the length");
        }
    }
}

/// q q̄ g g, with the two flows of a tree amplitude and one with a loop of gluons.
fn three_flows() -> ColorMatrix {
    let mut matrix = ColorMatrix::default();
    matrix.clear(4);
    for links in [[(0, 2), (2, 3), (3, 1)], [(0, 3), (3, 2), (2, 1)], [(0, 1), (2, 3), (3, 2)]] {
        matrix.add_flow(links.map(|(from, to)| (Parton::at(from), Parton::at(to))));
    }
    matrix
}

#[test]
fn a_mixture_has_the_density_matrix_that_it_was_made_from() {
    let random = &mut Random::for_test(2);
    for rank in 1..=3 {
        let amplitudes: Vec<[f64; 3]> = (0..rank).map(|_| [(); 3].map(|_| random.uniform() - 0.5)).collect();
        let mut matrix = three_flows();
        matrix.fill(false, |ket, bra| amplitudes.iter().map(|amplitude| amplitude[ket] * amplitude[bra]).sum());
        let Mixture(states) = Mixture::new(&matrix, N_C);
        assert_eq!(states.len(), rank);

        let probe = Tensor::of(&PureState { vector: random_vector(3, random), ..states[0].1.clone() });
        let flow = |index: usize| {
            let mut state = PureState { vector: Vector::zero(3, N_C), ..states[0].1.clone() };
            let partner = |from: &Parton| state.place(matrix.flow(index)[*from].next(Side::Ket), End::Anticolor);
            let partners: Vec<u8> = state.owners[0].iter().map(|from| partner(from).unwrap() as u8).collect();
            state.vector.add_pairing(&partners, C::ONE);
            Tensor::of(&state).octet_part()
        };
        let flows = [0, 1, 2].map(flow);
        let sum_of = |amplitude: &[f64; 3]| {
            flows.iter().zip(amplitude).fold(probe.scaled(C::ZERO), |sum, (flow, a)| sum.plus(C::from(*a), flow))
        };
        let trace: f64 = amplitudes.iter().map(|amplitude| sum_of(amplitude).norm2()).sum();
        let expected: f64 = amplitudes.iter().map(|amplitude| probe.product(&sum_of(amplitude)).norm_sqr()).sum();
        let total: f64 = states.iter().map(|(probability, _)| probability).sum();
        let mixed: f64 = states.iter().map(|(p, state)| p * probe.product(&Tensor::of(state)).norm_sqr()).sum();
        crate::testing::assert_near(mixed / total, expected / trace, ROUNDING);
    }
}
