//! |M|² of the 2 → 3 QCD channels, in the closed forms of Berends, Kleiss, De Causmaecker, Gastmans and Wu, Phys. Lett. B
//! 103 (1981) 124. Every parton is taken as outgoing, and the functions lack the average and the sign of the crossing.

use super::Invariants;
use super::four_partons::{Correlated, average};
use crate::kinematics::Partons;
use crate::qcd::{GLUONS, N_C, Parton};

const CYCLES_OF_THREE: [[usize; 3]; 3] = [[0, 1, 2], [1, 2, 0], [2, 0, 1]];

pub fn squared(partons: &Partons, s: &Invariants) -> f64 {
    let sorted: [Parton; 5] = partons.sorted_by_kind();
    let flavors = sorted.map(|parton| partons.outgoing_flavor(parton));
    let sum = match flavors.map(|flavor| flavor.is_gluon()) {
        [true, ..] => gluons(s, sorted),
        [_, _, true, ..] => two_quarks(s, sorted),
        _ => four_quarks(s, sorted, [2, 3].map(|antiquark| flavors[0] == flavors[antiquark].anti())),
    };
    average(partons) * sum.abs()
}

/// 4 N³ (N² − 1) Σ s_ij⁴ · Σ 1/(s₁₂ s₂₃ s₃₄ s₄₅ s₅₁), over the twelve pentagons. The five invariants that a pentagon
/// lacks are another pentagon, so one division serves all.
fn gluons(s: &Invariants, [first, second, others @ ..]: [Parton; 5]) -> f64 {
    let mut fourth_powers = 0.0;
    let mut product = 1.0;
    for i in Parton::first(5) {
        for j in Parton::first(i.index()) {
            fourth_powers += s.at(i, j).powi(4);
            product *= s.at(i, j);
        }
    }
    let mut pentagons = 0.0;
    for cycle in CYCLES_OF_THREE {
        let [i, j, k] = cycle.map(|place| others[place]);
        for (i, k) in [(i, k), (k, i)] {
            let beside = s.at(first, second) * s.at(second, i) * s.at(i, j) * s.at(j, k) * s.at(k, first);
            let apart = s.at(first, j) * s.at(j, second) * s.at(second, k) * s.at(k, i) * s.at(i, first);
            pentagons += beside + apart;
        }
    }
    4.0 * N_C.powi(3) * GLUONS * fourth_powers * pentagons / product
}

/// With a_i = s(q, g_i) and b_i = s(q̄, g_i), the three sums are over strings with three, two and no gluons that are
/// not like photons.
fn two_quarks(s: &Invariants, [quark, antiquark, gluons @ ..]: [Parton; 5]) -> f64 {
    let a = gluons.map(|gluon| s.at(quark, gluon));
    let b = gluons.map(|gluon| s.at(antiquark, gluon));
    let pair = s.at(quark, antiquark);
    let between = |i: usize, j: usize| s.at(gluons[i], gluons[j]);
    let helicities: f64 = (0..3).map(|i| a[i] * b[i] * (a[i] * a[i] + b[i] * b[i])).sum();
    let mut three = 0.0;
    let mut two = 0.0;
    for [i, j, k] in CYCLES_OF_THREE {
        let ends = a[i] * b[k] + a[k] * b[i];
        three += ends * a[j] * b[j] / (between(i, j) * between(j, k));
        two += ends * pair / between(i, k);
    }
    let n2 = N_C * N_C;
    let colors = GLUONS / n2 * (n2 * n2 * three - n2 * two + (n2 + 1.0) * pair * pair);
    2.0 * helicities * colors / (pair * a.iter().chain(&b).product::<f64>())
}

/// The gluon's factor is that of a soft one, whatever its energy. The flags tell which antiquark may end the line of the
/// first quark.
fn four_quarks(s: &Invariants, [q1, q2, anti1, anti2, gluon]: [Parton; 5], has_diagram: [bool; 2]) -> f64 {
    let pairs = [[(q1, q2), (anti1, anti2)], [(q1, anti1), (q2, anti2)], [(q1, anti2), (q2, anti1)]];
    let values = pairs.map(|both| both.map(|(i, j)| s.at(i, j)));
    let [ss, tt, uu] = values.map(|[x, y]| x * y);
    let [s2, t2, u2] = values.map(|[x, y]| x * x + y * y);
    let in_t = Correlated::direct(GLUONS * (s2 + u2) / tt);
    let in_u = Correlated::direct(GLUONS * (s2 + t2) / uu).crossed();
    let correlated = match has_diagram {
        [true, false] => in_t,
        [false, _] => in_u,
        [true, true] => in_t.plus(in_u).plus(Correlated::interference(-GLUONS / N_C * s2 * (ss - tt - uu) / (tt * uu))),
    };
    let eikonal = |(i, j): (Parton, Parton)| s.at(i, j) / (s.at(i, gluon) * s.at(j, gluon));
    -2.0 * pairs.iter().zip(correlated.c).map(|(both, c)| c * (eikonal(both[0]) + eikonal(both[1]))).sum::<f64>()
}
