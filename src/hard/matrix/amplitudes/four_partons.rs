//! The 2 → 2 QCD channels, as crossings of four blocks: their tree-level |M|² and its colour correlations.

use super::{ColorLevel, Invariants, Tree};
use crate::hard::matrix::dijet_color::four_quark_elements;
use crate::kinematics::Partons;
use crate::qcd::{C_A, C_F, GLUONS, N_C, Parton};

/// Each names its partons, all taken as outgoing, in the order of [`FourPartons::order`].
#[derive(Clone, Copy, PartialEq)]
pub enum Block {
    /// q q′ q̄ q̄′
    Distinct,
    /// q q q̄ q̄
    Identical,
    /// q q̄ g g
    Mixed,
    Gluons,
}

/// The places of the two pairs of partons that have the invariant s, then t, then u.
const PAIRS: [[(usize, usize); 2]; 3] = [[(0, 1), (2, 3)], [(0, 2), (1, 3)], [(0, 3), (1, 2)]];

pub struct FourPartons {
    pub block: Block,
    order: [Parton; 4],
    /// s, t and u of the first parton with each other one, over ŝ.
    pub invariants: [f64; 3],
}

/// |M|² summed over all spins and colours, with the sign of its crossing.
#[derive(Clone, Copy)]
pub struct Correlated {
    pub b: f64,
    /// For s, t and u: the same with T_i·T_j, summed over both pairs.
    pub c: [f64; 3],
}

impl Correlated {
    /// The square of the exchange in t.
    pub fn direct(b: f64) -> Self {
        Self { b, c: [-2.0 * b / N_C, b / N_C, -(N_C - 2.0 / N_C) * b] }
    }

    /// The interference of the exchanges in t and in u.
    pub fn interference(b: f64) -> Self {
        Self { b, c: [-(N_C + 1.0 / N_C) * b, b / N_C, b / N_C] }
    }

    /// With t and u exchanged.
    pub fn crossed(self) -> Self {
        Self { c: [self.c[0], self.c[2], self.c[1]], ..self }
    }

    pub fn plus(self, other: Self) -> Self {
        Self { b: self.b + other.b, c: [0, 1, 2].map(|x| self.c[x] + other.c[x]) }
    }
}

/// One over the spins and colours of the incoming partons.
pub fn average(partons: &Partons) -> f64 {
    partons.legs().map(|leg| if partons.flavors[leg].is_gluon() { 0.5 / GLUONS } else { 0.5 / N_C }).product()
}

impl FourPartons {
    pub fn new(partons: &Partons) -> Self {
        let mut order: [Parton; 4] = partons.sorted_by_kind();
        let flavors = order.map(|parton| partons.outgoing_flavor(parton));
        let block = match flavors.map(|flavor| flavor.is_gluon()) {
            [true, ..] => Block::Gluons,
            [.., true] => Block::Mixed,
            _ if flavors[0] == flavors[1] => Block::Identical,
            _ => Block::Distinct,
        };
        if block == Block::Distinct && flavors[0] != flavors[2].anti() {
            order.swap(2, 3);
        }
        let s = Invariants::of(partons);
        let unit = 1.0 / s.at(Parton::A, Parton::B);
        Self { block, order, invariants: [1, 2, 3].map(|other| unit * s.at(order[0], order[other])) }
    }

    /// The forms of Kunszt and Soper, Phys. Rev. D 46 (1992) 192.
    pub fn correlated(&self) -> Correlated {
        let [s, t, u] = self.invariants;
        let exchange = |t: f64, u: f64| Correlated::direct(2.0 * GLUONS * (s * s + u * u) / (t * t));
        match self.block {
            Block::Distinct => exchange(t, u),
            Block::Identical => {
                let interference = Correlated::interference(-4.0 * GLUONS / N_C * s * s / (t * u));
                exchange(t, u).plus(exchange(u, t).crossed()).plus(interference)
            }
            Block::Mixed => {
                let m = GLUONS * (t * t + u * u) / (t * u);
                let across = |other: f64| 2.0 * m * (1.0 - (N_C * other / s).powi(2));
                let b = 2.0 * m * (N_C * (t * t + u * u) / (s * s) - 1.0 / N_C);
                Correlated { b, c: [self.mixed_pairs().iter().sum(), across(u), across(t)] }
            }
            Block::Gluons => {
                let q = 0.5 * (s * s + t * t + u * u);
                let b = 16.0 * N_C * N_C * GLUONS * q.powi(3) / (s * t * u).powi(2);
                Correlated { b, c: self.invariants.map(|x| -N_C * b * (1.0 - 0.5 * x * x / q)) }
            }
        }
    }

    /// T_q·T_q̄ and T_g·T_g in q q̄ g g, the only two pairs that share an invariant and differ.
    fn mixed_pairs(&self) -> [f64; 2] {
        let [s, t, u] = self.invariants;
        let m = GLUONS * (t * t + u * u) / (t * u);
        [-m * (2.0 * t * u / (s * s) + 1.0 / (N_C * N_C)), -m * N_C * N_C * (t * t + u * u) / (s * s)]
    }

    pub fn tree(&self, partons: &Partons, level: ColorLevel) -> Tree {
        let correlated = self.correlated();
        let mut tree = Tree { squared: average(partons) * correlated.b.abs(), dipoles: Default::default() };
        // Four gluons have no correlation that leading colour lacks.
        if level == ColorLevel::Exact || self.block == Block::Gluons {
            self.set_exact_dipoles(correlated, &mut tree);
        } else {
            self.set_lc_plus_dipoles(partons, level, &mut tree);
        }
        tree
    }

    fn set_exact_dipoles(&self, Correlated { b, c }: Correlated, tree: &mut Tree) {
        let mut by_pair = c.map(|both| [0.5 * both; 2]);
        if self.block == Block::Mixed {
            by_pair[0] = self.mixed_pairs();
        }
        for (&(i, j), correlation) in PAIRS.as_flattened().iter().zip(by_pair.as_flattened()) {
            let [l, k] = [i, j].map(|place| self.order[place].index());
            tree.dipoles[l][k] = -correlation / b;
            tree.dipoles[k][l] = -correlation / b;
        }
    }

    /// Eq. (A27): N_l for each link of l, averaged over the two flows by their shares of the trace.
    fn set_lc_plus_dipoles(&self, partons: &Partons, level: ColorLevel, tree: &mut Tree) {
        let [s, t, u] = self.invariants;
        // `crossed` is the overlap of the two flows over that of each with itself.
        let (flows, elements, crossed): ([&[(usize, usize)]; 2], _, _) = if self.block == Block::Mixed {
            let elements = [t, u].map(|ket| [t, u].map(|bra| 1.0 / (ket * bra)));
            ([&[(0, 2), (2, 3), (3, 1)], &[(0, 3), (3, 2), (2, 1)]], elements, -1.0 / GLUONS)
        } else {
            let elements = four_quark_elements([t, u, s], [true, self.block == Block::Identical]);
            ([&PAIRS[2], &PAIRS[1]], elements, 1.0 / N_C)
        };
        let interference = if level == ColorLevel::Leading { 0.0 } else { crossed * elements[0][1] };
        let traces = [elements[0][0] + interference, elements[1][1] + interference];
        for (links, trace) in flows.into_iter().zip(traces) {
            let share = trace / (traces[0] + traces[1]);
            for &(i, j) in links {
                for (l, k) in [(self.order[i], self.order[j]), (self.order[j], self.order[i])] {
                    let charge = if partons.flavors[l].is_gluon() { 0.5 * C_A } else { C_F };
                    tree.dipoles[l.index()][k.index()] += charge * share;
                }
            }
        }
    }
}
