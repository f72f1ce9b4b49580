//! The colour density matrices of the 2 → 3 QCD channels, with every parton taken as outgoing.
//!
//! Every helicity amplitude of five partons is a Parke-Taylor amplitude or the conjugate of one (Mangano and Parke,
//! Phys. Rep. 200 (1991) 301). The two together make the matrix real.

use crate::color::ColorMatrix;
use crate::kinematics::{Momentum, Partons};
use crate::qcd::{N_C, Parton};
use num_complex::Complex64;

const ORDERS_OF_THREE: [[usize; 3]; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

/// One for each parton. Their phases are arbitrary, since all flows of an amplitude share them.
struct Spinors([[Complex64; 2]; 5]);

impl Spinors {
    /// In units of √ŝ.
    fn new(partons: &Partons) -> Self {
        let unit = 1.0 / partons.total.mass();
        let spinor = |p: Momentum| {
            let root = (p.e + p.z.abs()).sqrt();
            let transverse = Complex64::new(p.x, p.y) / root;
            if p.z >= 0.0 { [root.into(), transverse] } else { [transverse.conj(), root.into()] }
        };
        Self(std::array::from_fn(|parton| spinor(partons.momenta[parton] * unit)))
    }

    /// ⟨i j⟩
    fn product(&self, i: Parton, j: Parton) -> Complex64 {
        let [i, j] = [self.0[i.index()], self.0[j.index()]];
        i[0] * j[1] - i[1] * j[0]
    }

    /// 1/(⟨1 2⟩⟨2 3⟩…)
    fn chain(&self, partons: &[Parton]) -> Complex64 {
        partons.windows(2).map(|pair| self.product(pair[0], pair[1])).product::<Complex64>().inv()
    }
}

fn links(chain: &[Parton]) -> impl Iterator<Item = (Parton, Parton)> {
    chain.windows(2).map(|pair| (pair[0], pair[1]))
}

fn real_part(v: &[Complex64], ket: usize, bra: usize) -> f64 {
    (v[ket] * v[bra].conj()).re
}

/// Needs five partons of a QCD channel. Returns the trace before it is scaled to 1. That is |M|² up to a constant and,
/// for fewer than four quarks, the sum over helicities.
pub fn fill(partons: &Partons, leading_color: bool, color: &mut ColorMatrix) -> f64 {
    let sorted: [Parton; 5] = partons.sorted_by_kind();
    let spinors = Spinors::new(partons);
    color.clear(sorted.len());
    let v = match partons.flavors.iter().filter(|flavor| flavor.is_gluon()).count() {
        5 => add_loops(sorted, &spinors, color),
        3 => add_strings(sorted, &spinors, color),
        _ => return fill_four_quarks(partons, sorted, &spinors, leading_color, color),
    };
    color.fill(leading_color, |ket, bra| real_part(&v, ket, bra))
}

/// v = Σ Tr(1 2 3 4 5)/(⟨1 2⟩⟨2 3⟩⟨3 4⟩⟨4 5⟩⟨5 1⟩), over the 24 orders.
fn add_loops([first, others @ ..]: [Parton; 5], spinors: &Spinors, color: &mut ColorMatrix) -> Vec<Complex64> {
    let mut v = Vec::new();
    for second in 0..others.len() {
        for order in ORDERS_OF_THREE {
            let [i, j, k] = order.map(|place| others[(second + 1 + place) % others.len()]);
            let chain = [first, others[second], i, j, k, first];
            color.add_flow(links(&chain));
            v.push(spinors.chain(&chain));
        }
    }
    v
}

/// v = Σ [q 1 2 3 q̄]/(⟨q 1⟩⟨1 2⟩⟨2 3⟩⟨3 q̄⟩), over the six orders.
fn add_strings(sorted: [Parton; 5], spinors: &Spinors, color: &mut ColorMatrix) -> Vec<Complex64> {
    let [quark, antiquark, gluons @ ..] = sorted;
    let add = |order: [usize; 3]| {
        let [i, j, k] = order.map(|place| gluons[place]);
        let chain = [quark, i, j, k, antiquark];
        color.add_flow(links(&chain));
        spinors.chain(&chain)
    };
    ORDERS_OF_THREE.map(add).into()
}

/// The vectors are the D₁/(⟨q₁ q̄₁⟩⟨q₂ q̄₂⟩) and D₂/(⟨q₁ q̄₂⟩⟨q₂ q̄₁⟩) of 2 → 2, with the gluon put into each link (i, j)
/// with the factor ⟨i j⟩/(⟨i g⟩⟨g j⟩). They interfere only if the two quarks have the same helicity.
fn fill_four_quarks(
    partons: &Partons,
    [q1, q2, anti1, anti2, gluon]: [Parton; 5],
    spinors: &Spinors,
    leading_color: bool,
    color: &mut ColorMatrix,
) -> f64 {
    let strings = [[q1, anti2, q2, anti1], [q2, anti1, q1, anti2], [q1, anti1, q2, anti2], [q2, anti2, q1, anti1]];
    let emissions = strings.map(|[start, end, other_start, other_end]| {
        color.add_flow([(start, gluon), (gluon, end), (other_start, other_end)]);
        spinors.product(start, end) * spinors.chain(&[start, gluon, end])
    });
    let diagram = |own: Parton, other: Parton, factors: [f64; 2]| -> [Complex64; 4] {
        let is_allowed = partons.outgoing_flavor(q1) == partons.outgoing_flavor(own).anti();
        let propagators = f64::from(is_allowed) / (spinors.product(q1, own) * spinors.product(q2, other));
        std::array::from_fn(|flow| factors[flow / 2] * emissions[flow] * propagators)
    };
    let d1 = diagram(anti1, anti2, [0.5, -0.5 / N_C]);
    let d2 = diagram(anti2, anti1, [-0.5 / N_C, 0.5]);
    let both: [Complex64; 4] = std::array::from_fn(|flow| d1[flow] - d2[flow]);
    let square = |i: Parton, j: Parton| spinors.product(i, j).norm_sqr().powi(2);
    let helicities = [
        (square(q1, q2) + square(anti1, anti2), both),
        (square(q1, anti2) + square(q2, anti1), d1),
        (square(q1, anti1) + square(q2, anti2), d2),
    ];
    color.fill(leading_color, |ket, bra| helicities.iter().map(|(weight, v)| weight * real_part(v, ket, bra)).sum())
}
