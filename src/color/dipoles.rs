//! The operator −½ Σ_l Σ_(k≠l) W_lk T_l·T_k on a ket or a bra, split into its LC+ part and the rest.
//!
//! It is one side of V, with W the soft rates, and of the threshold exponent, with W the functions G_lk.

use super::links::{self, Link, Node, Side};
use crate::qcd::{C_A, C_F, Flavor, N_C};

#[derive(Default)]
pub struct Dipoles {
    partons: usize,
    /// +1 for a quark, −1 for an antiquark, 0 for a gluon.
    charges: Vec<f64>,
    /// ½ N_l
    halves: Vec<f64>,
    w: Vec<f64>,
}

impl Dipoles {
    /// Sets W to 0, for partons with these flavours (all taken as outgoing).
    pub fn reset(&mut self, flavors: impl Iterator<Item = Flavor>) {
        self.charges.clear();
        self.charges.extend(flavors.map(|f| f64::from(i8::from(f.is_quark()) - i8::from(f.is_antiquark()))));
        self.partons = self.charges.len();
        self.halves.clear();
        self.halves.extend(self.charges.iter().map(|charge| if *charge == 0.0 { 0.25 * C_A } else { 0.5 * C_F }));
        self.w.clear();
        self.w.resize(self.partons * self.partons, 0.0);
    }

    /// W_lk for one emitter l. Its own element must stay 0.
    pub fn of_emitter(&mut self, emitter: usize) -> &mut [f64] {
        &mut self.w[emitter * self.partons..][..self.partons]
    }

    /// Σ W_lk `matrix[l n + k]`
    pub fn contract(&self, matrix: &[f64]) -> f64 {
        self.w.iter().zip(matrix).map(|(w, factor)| w * factor).sum()
    }

    #[inline]
    fn at(&self, l: usize, k: usize) -> f64 {
        self.w[l * self.partons + k]
    }

    /// The LC+ part, which is diagonal: ½ N_l W_lk for each neighbour k of each l, with N_l = C_F or C_A/2.
    #[inline]
    pub fn near(&self, row: &[Node], side: Side) -> f64 {
        let from = |l: usize, k: usize| self.at(l, k) * self.halves[l];
        let link = |Link(start): Link| from(start, row[start].next(side)) + from(row[start].next(side), start);
        links::all(row).map(link).sum()
    }

    /// The diagonal piece of the rest, from the 1/N in E_i·E_j. It cancels for a gluon emitter.
    #[inline]
    pub fn far_diagonal(&self, row: &[Node], side: Side) -> f64 {
        let emitter = |(l, &charge): (usize, &f64)| {
            let neighbor = if charge > 0.0 { row[l].next(side) } else { row[l].prev(side) };
            let all: f64 = self.charges.iter().enumerate().map(|(k, partner)| partner * self.at(l, k)).sum();
            charge * all + self.at(l, neighbor)
        };
        self.charges.iter().enumerate().filter(|(_, charge)| **charge != 0.0).map(emitter).sum::<f64>() / (4.0 * N_C)
    }

    /// Calls `visit` with each swap of two links in the rest, and its coefficient. Both ends of a link emit with
    /// opposite signs, so a link within a narrow jet all but cancels.
    #[inline]
    pub fn for_each_swap(&self, row: &[Node], side: Side, mut visit: impl FnMut(Link, Link, f64)) {
        let both = |l: usize, k: usize| self.at(l, k) + self.at(k, l);
        for i in links::all(row) {
            let end_i = row[i.0].next(side);
            for j in links::all(&row[..i.0]).filter(|&j| !links::adjacent(row, side, i, j)) {
                let end_j = row[j.0].next(side);
                visit(i, j, -0.25 * (both(i.0, j.0) - both(i.0, end_j) - both(end_i, j.0) + both(end_i, end_j)));
            }
        }
    }
}
