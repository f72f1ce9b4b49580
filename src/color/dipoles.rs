//! The operator −½ Σ_l Σ_(k≠l) W_lk T_l·T_k on a ket or a bra, split into its LC+ part and the rest.
//!
//! With W the soft rates it is one side of V in Eqs. (10) and (A25), and the rest is ΔV_Re of Eqs. (18) and (19). With
//! W the functions G_lk it is one side of the threshold exponent.

use super::links::{self, Link, Node, Side};
use crate::qcd::{C_A, C_F, Flavor, N_C, Parton};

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
    pub fn of_emitter(&mut self, emitter: Parton) -> &mut [f64] {
        &mut self.w[emitter.index() * self.partons..][..self.partons]
    }

    /// Σ W_lk `matrix[l n + k]`
    pub fn contract(&self, matrix: &[f64]) -> f64 {
        self.w.iter().zip(matrix).map(|(w, factor)| w * factor).sum()
    }

    #[inline]
    fn at(&self, l: Parton, k: Parton) -> f64 {
        self.w[l.index() * self.partons + k.index()]
    }

    /// The LC+ part, Eq. (A27), which is diagonal: ½ N_l W_lk for each neighbour k of each l. N_l is C_F or C_A/2, by
    /// Eq. (A13).
    #[inline]
    pub fn lc_plus(&self, row: &[Node], side: Side) -> f64 {
        let from = |l: Parton, k: Parton| self.at(l, k) * self.halves[l];
        let link = |link: Link| from(link.start(), link.end(row, side)) + from(link.end(row, side), link.start());
        links::all(row).map(link).sum()
    }

    /// The diagonal piece of the rest, from the 1/N in E_i·E_j. It cancels for a gluon emitter.
    #[inline]
    pub fn diagonal_beyond_lc_plus(&self, row: &[Node], side: Side) -> f64 {
        let emitter = |(l, &charge): (Parton, &f64)| {
            let neighbor = if charge > 0.0 { row[l].next(side) } else { row[l].prev(side) };
            let all: f64 = Parton::with(self.charges.iter()).map(|(k, partner)| partner * self.at(l, k)).sum();
            charge * all + self.at(l, neighbor)
        };
        Parton::with(self.charges.iter()).filter(|(_, charge)| **charge != 0.0).map(emitter).sum::<f64>() / (4.0 * N_C)
    }

    /// Calls `visit` with each swap of two links in the rest, and its coefficient. Both ends of a link emit with
    /// opposite signs, so a link within a narrow jet all but cancels.
    #[inline]
    pub fn for_each_swap(&self, row: &[Node], side: Side, mut visit: impl FnMut(Link, Link, f64)) {
        let both = |l: Parton, k: Parton| self.at(l, k) + self.at(k, l);
        for i in links::all(row) {
            let [start_i, end_i] = [i.start(), i.end(row, side)];
            for j in links::all(&row[..start_i.index()]).filter(|&j| !links::adjacent(row, side, i, j)) {
                let [start_j, end_j] = [j.start(), j.end(row, side)];
                let sum = both(start_i, start_j) - both(start_i, end_j) - both(end_i, start_j) + both(end_i, end_j);
                visit(i, j, -0.25 * sum);
            }
        }
    }
}
