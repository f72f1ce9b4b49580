//! The sparse colour density matrix ψ of one event.

use super::links::{self, Node, Side};
use super::matrix::ColorMatrix;
use super::merge::Index;
use super::orders::{Order, Orders};
use super::overlap::Overlaps;
use crate::qcd::N_C;
use crate::random::Random;

/// One basis state |c⟩⟨c′| with its coefficient.
#[derive(Clone, Copy)]
pub(super) struct Term {
    /// In the units of [`Overlaps`]. For a frozen term it is the weight.
    pub coefficient: f64,
    /// ⟨c′|c⟩, or 1 for a frozen term.
    pub overlap: f64,
    /// Fingerprints of ket and bra, valid while the density is indexed.
    pub hashes: [u64; 2],
    /// Where its nodes start.
    pub row: u32,
    pub order: Order,
    /// I₀. It is not kept up once the term is frozen.
    pub i0: i16,
    /// I_hard − p_E, so that I − I_hard = `i0 − i_base`.
    pub i_base: i16,
    /// Whether the term has left SU(3) evolution for good.
    pub frozen: bool,
}

/// What holds for all terms during one interval of the shower.
#[derive(Clone, Copy)]
pub struct Rules<'a> {
    pub i_max: i16,
    pub orders: &'a Orders,
}

/// N^(−I₀), the size to expect of an overlap.
#[inline]
pub(super) fn expected_overlap(i0: i16) -> f64 {
    const TABLE: [f64; 64] = {
        let (mut table, mut i) = ([1.0; 64], 1);
        while i < 64 {
            table[i] = table[i - 1] / N_C;
            i += 1;
        }
        table
    };
    TABLE[(i0 as usize).min(63)]
}

impl Term {
    #[inline]
    pub fn trace(&self) -> f64 {
        self.coefficient * self.overlap
    }

    #[inline]
    pub fn must_freeze(&self, rules: Rules) -> bool {
        self.i0 - self.i_base >= rules.i_max
    }

    /// A term with I − I_hard ≥ I_max turns its exact trace into a weight.
    #[inline]
    pub fn settled(self, rules: Rules) -> Self {
        if self.frozen || !self.must_freeze(rules) {
            return self;
        }
        Self { coefficient: self.trace(), overlap: 1.0, i_base: 0, frozen: true, ..self }
    }

    /// How much the term may add to a result, judged before its overlap is known.
    #[inline]
    pub fn promise(&self, rules: Rules) -> f64 {
        let boost = if self.must_freeze(rules) { 1.0 } else { rules.orders.boost(self.order) };
        self.coefficient.abs() * expected_overlap(self.i0) * boost
    }

    /// How much the term may add to a result. An overlap can vanish by accident while those of its descendants do
    /// not, hence the floor.
    #[inline]
    pub fn importance(&self, rules: Rules) -> f64 {
        if self.frozen {
            return self.coefficient.abs();
        }
        let size = self.overlap.abs().max(0.3 * expected_overlap(self.i0));
        self.coefficient.abs() * size * rules.orders.boost(self.order)
    }
}

/// Terms and their nodes. The nodes of dropped terms stay until the next splitting.
#[derive(Default)]
pub(super) struct Store {
    pub partons: usize,
    pub terms: Vec<Term>,
    pub nodes: Vec<Node>,
}

impl Store {
    pub fn clear(&mut self, partons: usize) {
        self.partons = partons;
        self.terms.clear();
        self.nodes.clear();
    }

    #[inline]
    pub fn row(&self, term: &Term) -> &[Node] {
        &self.nodes[term.row as usize..][..self.partons]
    }
}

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
    pub(super) scratch_groups: [Vec<f64>; 2],
    pub(super) scratch_terms: Vec<Term>,
    pub(super) scratch_loops: Vec<usize>,
}

impl Density {
    pub fn load(&mut self, matrix: &ColorMatrix, rules: Rules) {
        self.now.clear(matrix.partons());
        self.index.invalidate();
        for entry in &matrix.entries {
            let both = [(entry.ket, entry.bra), (entry.bra, entry.ket)];
            let copies = if rules.orders.detailed && entry.ket != entry.bra { 2 } else { 1 };
            for &(ket, bra) in &both[..copies] {
                let row = self.now.nodes.len();
                self.now.nodes.extend(matrix.row(ket, bra));
                let term = Term {
                    coefficient: entry.coefficient / copies as f64,
                    overlap: entry.overlap,
                    hashes: [0; 2],
                    row: row as u32,
                    order: Order::LEADING,
                    i0: if ket == bra { 0 } else { links::suppression(&self.now.nodes[row..]) },
                    i_base: entry.i_hard,
                    frozen: false,
                };
                self.now.terms.push(term.settled(rules));
            }
        }
    }

    pub fn len(&self) -> usize {
        self.now.terms.len()
    }

    pub fn partons(&self) -> usize {
        self.now.partons
    }

    /// Tr ψ, for a density without insertions.
    pub fn trace(&self) -> f64 {
        self.now.terms.iter().map(Term::trace).sum()
    }

    /// Adds `factor` times the trace of each class of [`Orders`] to `traces`.
    pub fn add_traces(&self, orders: &Orders, factor: f64, traces: &mut [f64]) {
        for term in &self.now.terms {
            traces[orders.class(term.order)] += factor * term.trace();
        }
    }

    pub fn total_importance(&self, rules: Rules) -> f64 {
        self.now.terms.iter().map(|term| term.importance(rules)).sum()
    }

    /// Freezes the terms that the I_max of a new interval no longer allows.
    pub fn settle(&mut self, rules: Rules) {
        self.index.invalidate();
        self.now.terms.iter_mut().for_each(|term| *term = term.settled(rules));
    }

    /// Starts the count of insertions afresh, and drops the terms that can add nothing more.
    pub fn enter_next_interval(&mut self, rules: Rules) {
        let carry = |term: &mut Term| rules.orders.in_next_interval(term.order).map(|order| term.order = order);
        self.now.terms.retain_mut(|term| carry(term).is_some());
        self.settle(rules);
    }

    /// The node of `parton` in each term.
    #[inline]
    pub fn nodes_of(&self, parton: usize) -> impl Iterator<Item = Node> {
        self.now.terms.iter().map(move |term| self.now.nodes[term.row as usize + parton])
    }

    /// Each term's share of the total importance: the paper's p(ψ, c′, c).
    pub fn shares(&self, rules: Rules, shares: &mut Vec<f64>) {
        shares.clear();
        shares.extend(self.now.terms.iter().map(|term| term.importance(rules)));
        let norm = 1.0 / shares.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        shares.iter_mut().for_each(|share| *share *= norm);
    }

    /// Multiplies the terms, in order, by `factors`.
    #[inline]
    pub fn scale_terms(&mut self, factors: impl Iterator<Item = f64>) {
        self.now.terms.iter_mut().zip(factors).for_each(|(term, factor)| term.coefficient *= factor);
    }

    /// The ket or the bra of one term, drawn by its share.
    pub fn sample_flow(&self, rules: Rules, random: &mut Random) -> Vec<Node> {
        let chosen = random.pick(self.now.terms.iter().map(|term| term.importance(rules)));
        let side = if random.sign() > 0.0 { Side::Ket } else { Side::Bra };
        let row = self.now.terms.get(chosen).map_or(&[][..], |term| self.now.row(term));
        row.iter().map(|node| node.only(side)).collect()
    }
}
