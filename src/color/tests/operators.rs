//! Each operator against explicit matrices, and against the trace identities.

use super::gell_mann::{self, Probe, component};
use super::*;
use num_complex::Complex64 as C;

const SEEDS: std::ops::Range<u64> = 0..60;

/// Random product vectors x and y, for ⟨x|ψ|y⟩.
fn probes(flavors: &[Flavor], random: &mut Random) -> [Vec<Probe>; 2] {
    [0, 1].map(|_| flavors.iter().map(|f| Probe::random([!f.is_quark(), !f.is_antiquark()], random)).collect())
}

/// Σ c `ket(row)` `bra(row)`* over the terms of the classes that are `wanted`.
fn sandwich(
    density: &Density,
    orders: &Orders,
    wanted: impl Fn(Powers) -> bool,
    side: impl Fn(&[Node], Side) -> C,
) -> C {
    let terms =
        density.now.terms.iter().map(|term| (term, orders.classes[orders.class(term.order)], density.now.row(term)));
    let value = |(term, powers, row): (&term::Term, Powers, _)| {
        term.coefficient
            * if powers.is_imaginary() { C::I } else { C::ONE }
            * side(row, Side::Ket)
            * side(row, Side::Bra).conj()
    };
    terms.filter(|term| wanted(term.1)).map(value).sum()
}

fn along(density: &Density, orders: &Orders, probes: &[Vec<Probe>; 2]) -> C {
    sandwich(density, orders, |_| true, |row, side| component(row, side, &probes[side as usize]))
}

/// The component of T_l·T_k on one side.
fn dipole(row: &[Node], side: Side, probes: &[Probe], l: Parton, k: Parton) -> C {
    let with = |t: &gell_mann::Matrix| {
        let mut probes = probes.to_vec();
        (probes[l], probes[k]) = (probes[l].charged(t), probes[k].charged(t));
        component(row, side, &probes)
    };
    gell_mann::generators().iter().map(with).sum()
}

/// ⟨x| T_l·T_k ⊗ 1 |y⟩ or ⟨x| 1 ⊗ T_l·T_k |y⟩
fn dipole_along(density: &Density, orders: &Orders, probes: &[Vec<Probe>; 2], on: Side, l: Parton, k: Parton) -> C {
    let side = |row: &[Node], side: Side| {
        let probes = &probes[side as usize];
        if side == on { dipole(row, side, probes, l, k) } else { component(row, side, probes) }
    };
    sandwich(density, orders, |_| true, side)
}

fn assert_close(a: C, b: C) {
    assert!((a - b).norm() <= 1e-10 * (a.norm() + b.norm()) + 1e-14, "{a} against {b}");
}

/// The overlap and I₀ that each term carries are those of its links.
fn assert_consistent(density: &Density) {
    for term in &density.now.terms {
        let row = density.now.row(term);
        assert!((term.overlap - Overlaps::default().of(row)).abs() < 1e-12);
        assert_eq!(term.i0, links::suppression(row));
    }
}

/// Calls `test` with a random density, its flavours and an emitter, in exact colour.
fn for_random_states(test: impl Fn(&dyn Fn() -> Density, Truncation, &[Flavor], Parton, &mut Random)) {
    let orders = orders_up_to(Some(1), true);
    let truncation = Truncation { i_max: i16::MAX, orders: &orders };
    for seed in SEEDS {
        let ((matrix, flavors), random) = (random_matrix(seed), &mut Random::for_test(1000 + seed));
        test(&|| loaded(&matrix, truncation), truncation, &flavors, Parton::at(random.below(flavors.len())), random);
    }
}

#[test]
fn gluon_emission_is_the_sum_of_dipoles() {
    for_random_states(|start, truncation, flavors, l, random| {
        let ((w, _), x) = (random_rates(flavors, l, random), probes(&[flavors, &[Flavor::GLUON]].concat(), random));
        let from = |emitters: [Parton; 2]| {
            sandwich(
                &start(),
                truncation.orders,
                |_| true,
                |row, side| {
                    let (mut probes, emitter) = (x[side as usize].clone(), emitters[side as usize]);
                    probes[emitter] = probes[emitter].charged(&probes[row.len()].matrix);
                    component(row, side, &probes)
                },
            )
        };
        let expected: C = Parton::first(flavors.len()).map(|k| -0.5 * w[k] * (from([l, k]) + from([k, l]))).sum();
        let mut density = start();
        density.emit_gluon(l, &w, None, truncation);
        density.add_delta_h(l, &w, truncation, keep_all());
        assert_close(along(&density, truncation.orders, &x), expected);
        assert_consistent(&density);
    });
}

#[test]
fn virtual_exchange_is_the_sum_of_dipoles() {
    for_random_states(|start, truncation, flavors, l, random| {
        let ((w, dipoles), x) = (random_rates(flavors, l, random), probes(flavors, random));
        let both = |k| Side::BOTH.map(|on| dipole_along(&start(), truncation.orders, &x, on, l, k)).iter().sum::<C>();
        let v: C = Parton::first(flavors.len()).filter(|k| *k != l).map(|k| -0.5 * w[k] * both(k)).sum();
        let mut density = start();
        density.exchange(&dipoles, 0.0, [1.0, 1.0], truncation, keep_all());
        assert_close(along(&density, truncation.orders, &x), along(&start(), truncation.orders, &x) - v);
        assert_consistent(&density);
    });
}

#[test]
fn the_phase_is_the_commutator_with_ta_tb() {
    for_random_states(|start, truncation, flavors, _, random| {
        let x = probes(flavors, random);
        let [ket, bra] = Side::BOTH.map(|on| dipole_along(&start(), truncation.orders, &x, on, Parton::A, Parton::B));
        let mut density = start();
        density.rotate_phase(&[PhasePair::INCOMING], [0.3, 0.3], truncation, 0.0, random);
        assert_close(
            along(&density, truncation.orders, &x),
            along(&start(), truncation.orders, &x) + 0.3 * C::I * (ket - bra),
        );
        assert_consistent(&density);
    });
}

#[test]
fn the_phase_of_further_pairs_is_the_commutator_with_their_charges() {
    for_random_states(|start, truncation, flavors, l, random| {
        let x = probes(flavors, random);
        let other = Parton::at((l.index() + 1 + random.below(flavors.len() - 1)) % flavors.len());
        let pairs = [PhasePair::INCOMING, PhasePair { partons: [l, other], strength: 1.7 }];
        let commutator = |PhasePair { partons: [i, j], strength }| {
            let [ket, bra] = Side::BOTH.map(|on| dipole_along(&start(), truncation.orders, &x, on, i, j));
            strength * (ket - bra)
        };
        let mut density = start();
        density.rotate_phase(&pairs, [0.3, 0.3], truncation, 0.0, random);
        assert_close(
            along(&density, truncation.orders, &x),
            along(&start(), truncation.orders, &x) + 0.3 * C::I * pairs.map(commutator).iter().sum::<C>(),
        );
        assert_consistent(&density);
    });
}

#[test]
fn flavor_changes_agree_with_explicit_matrices() {
    for_random_states(|start, truncation, flavors, l, random| {
        let (mut density, mut after, new) = (start(), flavors.to_vec(), Parton::at(flavors.len()));
        let quark = if random.sign() > 0.0 { Flavor::quark(0) } else { Flavor::quark(0).anti() };
        if flavors[l].is_gluon() {
            density.split_gluon(l, quark.is_quark(), truncation);
            after[l] = quark;
            after.push(quark.anti());
        } else {
            density.convert_to_gluon(l, truncation);
            after[l] = Flavor::GLUON;
            after.push(flavors[l]);
        }
        let x = probes(&after, random);
        let merged = x.clone().map(|mut probes| {
            let [first, second] =
                if after[l].is_quark() || after[new].is_antiquark() { [l, new] } else { [new, l] }.map(|i| probes[i]);
            probes[l] = if flavors[l].is_gluon() { Probe::gluon_of(first, second) } else { first.joined(second) };
            probes
        });
        let casimir = if flavors[l].is_gluon() { 0.5 } else { 4.0 / 3.0 };
        assert_close(along(&density, truncation.orders, &x), along(&start(), truncation.orders, &merged) / casimir);
        assert_consistent(&density);
        assert!((density.trace() - start().trace()).abs() < 1e-12);
    });
}

#[test]
fn real_and_virtual_traces_agree_for_lc_plus_and_for_the_rest() {
    let orders = orders_up_to(Some(1), false);
    let class = |h, v| orders.classes.iter().position(|p| (p.h, p.v, p.ipi) == (h, v, 0)).unwrap();
    let mut largest_correction: f64 = 0.0;
    // I_max = 0 freezes everything at once, and 2 and 3 freeze some terms on the way.
    for (seed, i_max) in SEEDS.flat_map(|seed| [0, 2, 3, i16::MAX].map(|i_max| (seed, i_max))) {
        let ((matrix, flavors), random, truncation) =
            (random_matrix(seed), &mut Random::for_test(seed), Truncation { i_max, orders: &orders });
        let l = Parton::at(random.below(flavors.len()));
        let ((w, dipoles), mut real, mut virt) =
            (random_rates(&flavors, l, random), loaded(&matrix, truncation), loaded(&matrix, truncation));
        real.emit_gluon(l, &w, None, truncation);
        real.add_delta_h(l, &w, truncation, keep_all());
        virt.exchange(&dipoles, 0.0, [1.0, 1.0], truncation, keep_all());
        let (h, one_minus_v) = (traces(&real, &orders), traces(&virt, &orders));
        assert!((h[0] + one_minus_v[0] - matrix.trace()).abs() < 1e-12, "LC+");
        assert!((h[class(1, 0)] + one_minus_v[class(0, 1)]).abs() < 1e-12, "the rest");
        largest_correction = largest_correction.max(h[class(1, 0)].abs());
    }
    assert!(largest_correction > 0.05);
}

#[test]
fn the_phase_to_all_orders_is_the_exact_exponential() {
    // For q q → q q, T_a·T_b is 1/3 in the sextet and −2/3 in the antitriplet. The overlap of ψ with the flow that it
    // started from is then |(2/3) e^(iθ/3) + (1/3) e^(−2iθ/3)|² = (5 + 4 cos θ)/9.
    let orders = Orders::new(&[Limits { n_delta: None, n_re: Some(0), n_ipi: None }], false).unwrap();
    let truncation = Truncation { i_max: i16::MAX, orders: &orders };
    let mut matrix = ColorMatrix::default();
    matrix.clear(4);
    matrix.add_flow([(Parton::A, Parton::at(2)), (Parton::B, Parton::at(3))]);
    matrix.fill(true, |_, _| 1.0);
    let (mut density, angle) = (loaded(&matrix, truncation), 2.5);
    density.rotate_phase(&[PhasePair::INCOMING], [angle; 2], truncation, 1e-13, &mut Random::for_test(1));
    let with_start = |row: &[Node], side| {
        let pair: Vec<Node> =
            row.iter().zip(matrix.flow(0)).map(|(node, start)| Node::pair(node.only(side), *start)).collect();
        C::from(gell_mann::overlap(&pair))
    };
    assert!((sandwich(&density, &orders, |_| true, with_start).re - (5.0 + 4.0 * angle.cos()) / 9.0).abs() < 1e-10);
}

/// I_max = 0 freezes every term, which is the shower in leading colour. No term is sampled here, so the two are equal.
#[test]
fn the_diagonal_terms_of_lc_plus_carry_the_weight_of_leading_colour() {
    let orders = Orders::leading_only();
    let [frozen, free] = [0, 4].map(|i_max| Truncation { i_max, orders: &orders });
    for seed in 0..20 {
        let random = &mut Random::for_test(seed);
        let (mut matrix, mut flavors) = random_matrix(seed);
        matrix.entries.clear();
        matrix.fill(false, |ket, bra| 1.0 / (1 + ket + 2 * bra) as f64);
        let mut lc_plus = Density::default();
        lc_plus.load_with(&matrix, free, true);
        matrix.keep_leading_color();
        let mut lc = loaded(&matrix, frozen);
        assert!((lc.trace() - 1.0).abs() < 1e-12);
        for step in 0..4 {
            let l = Parton::at(random.below(flavors.len()));
            let (w, _) = random_rates(&flavors, l, random);
            let makes_pair = step == 1 && flavors[l].is_gluon();
            for (density, truncation) in [(&mut lc_plus, free), (&mut lc, frozen)] {
                match makes_pair {
                    true => density.split_gluon(l, true, truncation),
                    false => density.emit_gluon(l, &w, None, truncation),
                }
            }
            if makes_pair {
                flavors[l] = Flavor::quark(0);
            }
            flavors.push(if makes_pair { Flavor::quark(0).anti() } else { Flavor::GLUON });
            assert!((lc_plus.trace_in_leading_color() / lc.trace() - 1.0).abs() < 1e-12, "{seed}, {step}");
        }
    }
}
