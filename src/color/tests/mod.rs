pub mod gell_mann;
mod operators;
mod sampling;

use super::links::{self, Side};
use super::overlap::Overlaps;
use super::*;
use crate::qcd::{Flavor, Parton};
use crate::random::Random;

/// A random mix of three flows of 3 to 7 partons, with its flavours.
fn random_matrix(seed: u64) -> (ColorMatrix, Vec<Flavor>) {
    let random = &mut Random::for_test(seed);
    let partons = 3 + seed as usize % 5;
    let pairs = random.below(partons / 2 + 1);
    let kind =
        |i: usize| [Flavor::quark(0), Flavor::quark(0).anti()].get(i / pairs.max(1)).copied().filter(|_| i < 2 * pairs);
    let flavors = shuffled((0..partons).map(|i| kind(i).unwrap_or(Flavor::GLUON)).collect(), random);
    let with = |keep: fn(Flavor) -> bool| Parton::first(partons).filter(|&i| keep(flavors[i])).collect::<Vec<_>>();
    let mut matrix = ColorMatrix::default();
    matrix.clear(partons);
    while matrix.flow_count() < 3 {
        let links: Vec<_> =
            with(|f| !f.is_antiquark()).into_iter().zip(shuffled(with(|f| !f.is_quark()), random)).collect();
        if links.iter().all(|(from, to)| from != to) {
            matrix.add_flow(links);
        }
    }
    for (ket, bra) in [(0, 0), (0, 1), (1, 2), (0, 2)] {
        matrix.add(ket, bra, random.uniform() - 0.3, None);
    }
    (matrix, flavors)
}

fn shuffled<T>(mut items: Vec<T>, random: &mut Random) -> Vec<T> {
    (1..items.len()).for_each(|i| items.swap(i, random.below(i + 1)));
    items
}

fn orders_up_to(n_delta: Option<u8>, detailed: bool) -> Orders {
    Orders::new(&[Limits { n_delta, n_re: n_delta, n_ipi: n_delta }], detailed).unwrap()
}

fn loaded(matrix: &ColorMatrix, truncation: Truncation) -> Density {
    let mut density = Density::default();
    density.load(matrix, truncation);
    density
}

fn traces(density: &Density, orders: &Orders) -> Vec<f64> {
    let mut traces = vec![0.0; orders.classes.len()];
    density.add_traces(orders, 1.0, &mut traces);
    traces
}

/// A roulette that keeps everything.
fn keep_all() -> Roulette {
    Roulette::none()
}

/// Random rates w_k for the emitter l, also as the dipoles of V.
fn random_rates(flavors: &[Flavor], l: Parton, random: &mut Random) -> (Vec<f64>, Dipoles) {
    let w: Vec<f64> = Parton::first(flavors.len()).map(|k| if k == l { 0.0 } else { random.uniform() }).collect();
    let mut dipoles = Dipoles::default();
    dipoles.reset(flavors.iter().copied());
    dipoles.of_emitter(l).copy_from_slice(&w);
    (w, dipoles)
}

#[test]
fn overlaps_agree_with_gell_mann_matrices() {
    for (matrix, _) in (0..40).map(random_matrix) {
        for entry in &matrix.entries {
            let row: Vec<Node> = matrix.row(entry.ket, entry.bra).collect();
            assert!((entry.overlap - gell_mann::overlap(&row)).abs() < 1e-10, "{row:?}");
        }
    }
}

#[test]
fn a_long_shared_loop_has_its_closed_form() {
    // Tr(t…t) with itself is C_F^n + (N² − 1)(−1/2N)^n. 300 partons are more than a byte can number.
    for n in [2, 3, 300] {
        let mut row = vec![Node::UNLINKED; n];
        (0..n).for_each(|i| links::join_both(&mut row, Parton::at(i), Parton::at((i + 1) % n)));
        assert!((Overlaps::default().of(&row) - 1.0 - 8.0 * (-0.125f64).powi(n as i32)).abs() < 1e-14);
    }
}

#[test]
fn the_table_of_orders_obeys_each_limit_within_each_interval() {
    let classes = |intervals: &[Limits]| Orders::new(intervals, false).unwrap().classes;
    let mixed = classes(&[Limits { n_delta: Some(3), n_re: Some(1), n_ipi: Some(2) }]);
    assert_eq!(mixed.len(), 9);
    assert!(mixed.iter().all(|p| p.h + p.v <= 1 && p.ipi <= 2));
    let once = Limits { n_delta: Some(1), n_re: Some(1), n_ipi: Some(1) };
    assert_eq!(classes(&[once, once]).len(), 10, "all powers up to 2");
    assert!(!orders_up_to(None, false).tracked);
    assert!(Orders::new(&[Limits { n_delta: Some(12), n_re: None, n_ipi: None }; 8], false).is_none());
}

#[test]
fn a_product_of_series_keeps_the_orders_that_the_limits_allow() {
    let orders = orders_up_to(Some(2), false);
    let series = |terms: &[([u8; 3], f64)]| -> Vec<f64> {
        let of = |powers: &Powers| {
            terms.iter().find(|term| term.0 == [powers.h, powers.v, powers.ipi]).map_or(0.0, |term| term.1)
        };
        orders.classes.iter().map(of).collect()
    };
    let mut traces = series(&[([0, 0, 0], 2.0), ([1, 0, 0], 3.0), ([0, 0, 2], 5.0)]);
    orders.multiply(&mut traces, &series(&[([0, 0, 0], 7.0), ([0, 1, 0], 11.0)]));
    assert_eq!(
        traces,
        series(&[([0, 0, 0], 14.0), ([1, 0, 0], 21.0), ([0, 0, 2], 35.0), ([0, 1, 0], 22.0), ([1, 1, 0], 33.0)])
    );

    let all = orders_up_to(None, false);
    let real = |leading: f64, rest: f64| -> Vec<f64> {
        all.classes.iter().map(|powers| [leading, rest, 0.0][usize::from(powers.h + powers.ipi)]).collect()
    };
    let mut traces = real(2.0, 3.0);
    all.multiply(&mut traces, &real(7.0, 11.0));
    assert_eq!(traces, real(14.0, 5.0 * 18.0 - 14.0));
}
