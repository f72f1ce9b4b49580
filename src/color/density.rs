//! The sparse colour density matrix ψ of one event, Eq. (49).

use super::index::Index;
use super::links::{self, Node, Side};
use super::matrix::ColorMatrix;
use super::orders::{Order, Orders};
use super::overlap::Overlaps;
use super::term::{Store, Term, Truncation};
use crate::qcd::Parton;
use crate::random::Random;

/// ψ is Hermitian, so unless the orders are `detailed` a term stands for itself and its conjugate together.
#[derive(Default)]
pub struct Density {
    pub(super) now: Store,
    /// The terms before the last splitting.
    pub(super) old: Store,
    pub(super) overlaps: Overlaps,
    pub(super) index: Index,
    pub(super) scratch_row: Vec<Node>,
    pub(super) scratch_numbers: Vec<f64>,
    pub(super) scratch_groups: [Vec<f64>; 3],
    pub(super) scratch_terms: Vec<Term>,
    pub(super) scratch_loops: Vec<Parton>,
}

impl Density {
    pub fn load(&mut self, matrix: &ColorMatrix, truncation: Truncation) {
        self.load_with(matrix, truncation, false);
    }

    /// With `follows_leading_color`, it also keeps [`Self::trace_in_leading_color`] as long as it evolves in LC+.
    pub fn load_with(&mut self, matrix: &ColorMatrix, truncation: Truncation, follows_leading_color: bool) {
        self.now.clear(matrix.partons());
        self.index.invalidate();
        for entry in &matrix.entries {
            let both = [(entry.ket, entry.bra), (entry.bra, entry.ket)];
            let copies = if truncation.orders.detailed && entry.ket != entry.bra { 2 } else { 1 };
            for &(ket, bra) in &both[..copies] {
                let row = self.now.nodes.len();
                self.now.nodes.extend(matrix.row(ket, bra));
                let term = Term {
                    coefficient: entry.coefficient / copies as f64,
                    overlap: entry.overlap,
                    leading_color: if follows_leading_color { entry.leading_color } else { 0.0 },
                    hashes: [0; 2],
                    row: row as u32,
                    mark: 0,
                    order: Order::LEADING,
                    i0: if ket == bra { 0 } else { links::suppression(&self.now.nodes[row..]) },
                    i_base: entry.i_hard,
                    frozen: false,
                };
                self.now.terms.push(term.settled(truncation));
            }
        }
    }

    pub fn len(&self) -> usize {
        self.now.terms.len()
    }

    pub fn partons(&self) -> usize {
        self.now.partons
    }

    /// Tr ψ, the (1|ψ) of Eq. (8), for a density without insertions.
    pub fn trace(&self) -> f64 {
        self.now.terms.iter().map(Term::trace).sum()
    }

    /// The weight that a shower in leading colour has with the same splittings.
    pub fn trace_in_leading_color(&self) -> f64 {
        self.now.terms.iter().map(|term| term.coefficient * term.leading_color).sum()
    }

    /// Adds `factor` times the trace of each class of [`Orders`] to `traces`.
    pub fn add_traces(&self, orders: &Orders, factor: f64, traces: &mut [f64]) {
        for term in &self.now.terms {
            traces[orders.class(term.order)] += factor * term.trace();
        }
    }

    pub fn total_importance(&self, truncation: Truncation) -> f64 {
        self.now.terms.iter().map(|term| term.importance(truncation)).sum()
    }

    /// Takes the last `count` terms out, as a density of their own.
    pub fn split_off(&mut self, count: usize) -> Self {
        let first = self.len() - count;
        let mut part = Self::default();
        part.now.clear(self.partons());
        part.now.copy_terms(&self.now, first, 1.0);
        self.now.terms.truncate(first);
        self.index.invalidate();
        part
    }

    /// Adds `factor` times `other`, which has the same partons.
    pub fn add(&mut self, factor: f64, other: &Self) {
        self.now.copy_terms(&other.now, 0, factor);
        self.index.invalidate();
    }

    /// Freezes the terms that the I_max of a new interval no longer allows.
    pub fn settle(&mut self, truncation: Truncation) {
        self.index.invalidate();
        self.now.terms.iter_mut().for_each(|term| *term = term.settled(truncation));
    }

    /// Starts the count of insertions afresh, and drops the terms that can add nothing more.
    pub fn enter_next_interval(&mut self, truncation: Truncation) {
        self.now.terms.retain_mut(|term| {
            let Some(order) = truncation.orders.in_next_interval(term.order) else { return false };
            term.order = order;
            true
        });
        self.settle(truncation);
    }

    /// The node of `parton` in each term.
    #[inline]
    pub fn nodes_of(&self, parton: Parton) -> impl Iterator<Item = Node> {
        self.now.terms.iter().map(move |term| self.now.nodes[term.row as usize + parton.index()])
    }

    /// Each term's share of the total importance: p(ψ, c′, c) of Eq. (64), with the exact overlap for N^(−I₀).
    pub fn shares(&self, truncation: Truncation, shares: &mut Vec<f64>) {
        shares.clear();
        shares.extend(self.now.terms.iter().map(|term| term.importance(truncation)));
        let norm = 1.0 / shares.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        shares.iter_mut().for_each(|share| *share *= norm);
    }

    /// Multiplies the terms, in order, by `factors`.
    #[inline]
    pub fn scale_terms(&mut self, factors: impl Iterator<Item = f64>) {
        self.now.terms.iter_mut().zip(factors).for_each(|(term, factor)| term.coefficient *= factor);
    }

    /// Marks each term with its position. Until then all marks are 0. In LC+ no two terms are merged, so a term's mark
    /// tells which one it comes from.
    pub fn mark_terms(&mut self) {
        for (position, term) in self.now.terms.iter_mut().enumerate() {
            term.mark = position as u32;
        }
    }

    /// The mark of each term, and what it adds to the trace in LC+.
    pub fn marked_traces(&self) -> impl Iterator<Item = (usize, f64)> {
        let leading_trace = |term: &Term| if term.order == Order::LEADING { term.trace() } else { 0.0 };
        self.now.terms.iter().map(move |term| (term.mark as usize, leading_trace(term)))
    }

    /// The ket or the bra of one term, drawn by its share.
    pub fn sample_flow(&self, truncation: Truncation, random: &mut Random) -> Vec<Node> {
        let chosen = random.pick(self.now.terms.iter().map(|term| term.importance(truncation)));
        let side = if random.sign() > 0.0 { Side::Ket } else { Side::Bra };
        let row = self.now.terms.get(chosen).map_or(&[][..], |term| self.now.row(term));
        row.iter().map(|node| node.only(side)).collect()
    }
}
