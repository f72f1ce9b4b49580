//! Splittings: the operators that add a parton, which gets the next free index.
//!
//! With d_j = w_j − w_next(j) and w_l = 0, the colour operators G of Eq. (A19) add up to
//! ```text
//! H = −½ Σ_j d_j [ t†_l ⊗ E_j + E_j ⊗ t†_l ]
//! ```
//! The links j that touch l give H^LC+, and the others give ΔH. A collinear rate enters as a constant added to every w_k.

use super::density::Density;
use super::limits::Insertion;
use super::links::{self, Link, Node, Side};
use super::resample::Roulette;
use super::sides::CommonRandoms;
use super::term::{Store, Term, Truncation};
use crate::qcd::{C_A, C_F, N_C, Parton, T_R};

/// Overlaps below this are the rounding errors of an exact zero.
const ZERO_OVERLAP: f64 = 1e-14;

impl Store {
    /// Copies `parent` with a further, unlinked parton. Returns where the copy starts, and the copy.
    #[inline]
    fn extend_row(&mut self, parent: &[Node]) -> (u32, &mut [Node]) {
        let start = self.nodes.len();
        self.nodes.extend_from_slice(parent);
        self.nodes.push(Node::UNLINKED);
        (start as u32, &mut self.nodes[start..])
    }

    /// Like [`Self::extend_row`], with the new parton a gluon in the given links of ket and bra.
    #[inline]
    fn extend_with_gluon(&mut self, parent: &[Node], [ket, bra]: [Link; 2]) -> (u32, &mut [Node]) {
        let (start, row) = self.extend_row(parent);
        links::insert(row, Side::Ket, ket, Parton::at(parent.len()));
        links::insert(row, Side::Bra, bra, Parton::at(parent.len()));
        (start, row)
    }

    #[inline]
    fn add(&mut self, term: Term, truncation: Truncation) {
        let term = Term { hashes: [0; 2], ..term }.settled(truncation);
        if term.coefficient != 0.0 {
            self.terms.push(term);
        }
    }
}

/// I₀ grows by 2 if a gluon joins two index loops.
#[inline]
fn i0_with_gluon(term: &Term, row: &[Node], [ket, bra]: [Link; 2]) -> i16 {
    term.i0 + if links::share_index_loop(row, ket, bra) { 0 } else { 2 }
}

impl Density {
    fn begin_splitting(&mut self) {
        std::mem::swap(&mut self.now, &mut self.old);
        self.now.clear(self.old.partons + 1);
        self.index.invalidate();
    }

    /// The overlap of an old term with `gluon` taken out of ket and bra. Together with the term's own overlap it fixes
    /// those of all its LC+ descendants.
    fn overlap_without(&mut self, term: &Term, gluon: Parton) -> f64 {
        self.scratch_row.clear();
        self.scratch_row.extend_from_slice(self.old.row(term));
        for side in Side::BOTH {
            links::remove(&mut self.scratch_row, side, gluon);
        }
        let overlap = self.overlaps.of(&self.scratch_row);
        if overlap.abs() < ZERO_OVERLAP { 0.0 } else { overlap }
    }

    /// ψ → H^LC+ ψ of Eqs. (A20) and (A21), for a gluon from parton l with the rates `w` by partner.
    ///
    /// With `common` random numbers, only one of the two terms is kept in which ket and bra have it on the same side of a
    /// gluon l.
    pub fn emit_gluon(&mut self, l: Parton, w: &[f64], common: Option<&CommonRandoms>, truncation: Truncation) {
        self.begin_splitting();
        for position in 0..self.old.terms.len() {
            let term = self.old.terms[position];
            let node = self.old.row(&term)[l];
            // The overlap if the gluon goes to the same side of l in ket and bra, and if it does not.
            let mut same = term.overlap;
            let mut crossed = None;
            if node.is_gluon() && !term.frozen {
                let removed = self.overlap_without(&term, l);
                let across = (0.25 * (1.0 - 1.0 / (N_C * N_C)) * removed / C_F - term.overlap / N_C) / C_F;
                same = 0.5 * C_A / C_F * term.overlap + across;
                crossed = Some(across);
            }
            let in_leading_color = if node.is_gluon() { 0.5 * C_A } else { C_F };
            let color = if term.frozen { in_leading_color } else { C_F };
            let of_same_side = term.leading_color * in_leading_color / color;
            let rate = |side, sign: f64| w[if sign > 0.0 { node.next(side) } else { node.prev(side) }];
            let goes_after = common.filter(|_| node.is_gluon()).map(|common| common.goes_after(node));
            for (ket, ket_sign) in node.links_at(l, Side::Ket) {
                for (bra, bra_sign) in node.links_at(l, Side::Bra) {
                    let parent = self.old.row(&term);
                    let (overlap, i0, leading_color) = match crossed {
                        _ if ket_sign == bra_sign => (same, term.i0, of_same_side),
                        Some(across) => (across, i0_with_gluon(&term, parent, [ket, bra]), 0.0),
                        None => continue,
                    };
                    let mean_rate = match goes_after.filter(|_| ket_sign == bra_sign) {
                        None => 0.5 * (rate(Side::Ket, ket_sign) + rate(Side::Bra, bra_sign)),
                        Some(after) if after == (ket_sign > 0.0) => 2.0 * node.neighbor_mean(|partner| w[partner]),
                        Some(_) => continue,
                    };
                    let coefficient = term.coefficient * ket_sign * bra_sign * color * mean_rate;
                    let (row, _) = self.now.extend_with_gluon(parent, [ket, bra]);
                    self.now.add(Term { coefficient, overlap, leading_color, row, i0, ..term }, truncation);
                }
            }
        }
    }

    /// Adds ΔH ψ of Eqs. (A23) and (A24) for the gluon that [`Self::emit_gluon`] has just emitted. The `roulette` comes
    /// before any overlap is worked out.
    pub fn add_delta_h(&mut self, l: Parton, w: &[f64], truncation: Truncation, mut roulette: Roulette) {
        let Self { old, now, overlaps, .. } = self;
        for term in old.terms.iter().filter(|term| !term.frozen) {
            let Some(order) = truncation.orders.after(term.order, Insertion::DeltaH) else { continue };
            let parent = old.row(term);
            for side in Side::BOTH {
                for other in links::all(parent).filter(|other| !other.touches(parent, side, l)) {
                    let amplitude = -0.5 * C_F * term.coefficient * (w[other.start()] - w[other.end(parent, side)]);
                    for (own, sign) in parent[l].links_at(l, side.other()) {
                        let pair = if side == Side::Ket { [other, own] } else { [own, other] };
                        let i0 = i0_with_gluon(term, parent, pair);
                        let child = Term { coefficient: sign * amplitude, order, i0, ..*term };
                        if let Some(factor) = roulette.keep(child.promise(truncation)) {
                            let (row, nodes) = now.extend_with_gluon(parent, pair);
                            let overlap = overlaps.of(nodes);
                            now.add(
                                Term { coefficient: child.coefficient * factor, overlap, row, ..child },
                                truncation,
                            );
                        }
                    }
                }
            }
        }
    }

    /// Turns the gluon l into a quark and an antiquark, of which one keeps the index l. The trace stays.
    ///
    /// This is G(l, l) of Eq. (74). On ket and on bra it is ½ [cut the string] − 1/(2N) [remove the gluon; the pair is a
    /// singlet], and each term of the second kind adds to p_E of Eq. (79).
    pub fn split_gluon(&mut self, l: Parton, becomes_quark: bool, truncation: Truncation) {
        self.begin_splitting();
        let new = Parton::at(self.old.partons);
        let (quark, antiquark) = if becomes_quark { (l, new) } else { (new, l) };
        // The pair has N in the units of the overlap, where the gluon had C_F.
        let units = N_C / C_F;
        for position in 0..self.old.terms.len() {
            let term = self.old.terms[position];
            let removed = if term.frozen { 0.0 } else { self.overlap_without(&term, l) / C_F };
            let overlaps = [2.0 * term.overlap + removed / N_C, removed, N_C * removed];
            let choices = [[false, false], [false, true], [true, false], [true, true]];
            for singlets in choices.into_iter().take(if term.frozen { 1 } else { choices.len() }) {
                let parent = self.old.row(&term);
                let leaves_one_gluon = |side| parent[l].next(side) == parent[l].prev(side);
                if Side::BOTH.into_iter().any(|side| singlets[side as usize] && leaves_one_gluon(side)) {
                    continue;
                }
                let (row, nodes) = self.now.extend_row(parent);
                for side in Side::BOTH {
                    if singlets[side as usize] {
                        links::remove(nodes, side, l);
                        links::join(nodes, side, quark, antiquark);
                    } else {
                        links::cut(nodes, side, l, quark, antiquark);
                    }
                }
                let mut child = Term { row, ..term };
                if !term.frozen {
                    let p_e = singlets.iter().filter(|singlet| **singlet).count();
                    let factor = [0.25, -0.25 / N_C, 0.25 / (N_C * N_C)][p_e] * units / T_R;
                    child.coefficient *= factor;
                    child.leading_color = if p_e == 0 { term.leading_color / factor } else { 0.0 };
                    child.overlap = overlaps[p_e] / units;
                    child.i_base -= p_e as i16;
                    child.i0 = links::suppression(nodes);
                }
                self.now.add(child, truncation);
            }
        }
    }

    /// Turns the quark or antiquark l into a gluon, and lets the new parton end the string: G(l, l) of Eq. (74). The
    /// trace stays.
    pub fn convert_to_gluon(&mut self, l: Parton, truncation: Truncation) {
        self.begin_splitting();
        for term in &self.old.terms {
            let parent = self.old.row(term);
            let new = Parton::at(parent.len());
            let (from, to) = if parent[l].has_next() { (new, l) } else { (l, new) };
            let (row, nodes) = self.now.extend_row(parent);
            links::join_both(nodes, from, to);
            self.now.add(Term { row, ..*term }, truncation);
        }
    }
}
