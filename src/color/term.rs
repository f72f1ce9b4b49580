//! The terms ψ({c′,c}) |c⟩⟨c′| of Eq. (49), and when one is frozen.

use super::links::Node;
use super::orders::{Order, Orders};
use crate::qcd::N_C;

/// An overlap counts as at least this share of its expected size.
const LEAST_OVERLAP_SHARE: f64 = 0.3;

/// One basis state |c⟩⟨c′| with its coefficient.
#[derive(Clone, Copy)]
pub(super) struct Term {
    /// In the units of [`Overlaps`](super::overlap::Overlaps). For a frozen term it is the weight.
    pub coefficient: f64,
    /// ⟨c′|c⟩, or 1 for a frozen term.
    pub overlap: f64,
    /// Its weight in a leading-colour shower with the same splittings, over its coefficient. The terms of that shower are
    /// those of LC+ that have been diagonal all along, with other colour factors. It is 0 for all others, and unless that
    /// weight is asked for.
    pub leading_color: f64,
    /// Fingerprints of ket and bra, valid while the density is indexed.
    pub hashes: [u64; 2],
    /// Where its nodes start.
    pub row: u32,
    /// Its descendants inherit this; see [`Density::mark_terms`](super::Density::mark_terms).
    pub mark: u32,
    pub order: Order,
    /// I₀ of Eq. (65). It is not kept up once the term is frozen.
    pub i0: i16,
    /// I_hard − p_E, with I and p_E of Eq. (79), so that I − I_hard = `i0 − i_base`.
    pub i_base: i16,
    /// Whether the term has left SU(3) evolution for good.
    pub frozen: bool,
}

/// Where the expansion in colour is cut off during one interval of the shower (Sec. X of the paper).
#[derive(Clone, Copy)]
pub struct Truncation<'a> {
    pub i_max: i16,
    pub orders: &'a Orders,
}

/// N^(−I₀), the size to expect of an overlap by Eq. (65).
#[inline]
pub(super) fn expected_overlap(i0: i16) -> f64 {
    const POWERS: usize = 64;
    const TABLE: [f64; POWERS] = {
        let mut table = [1.0; POWERS];
        let mut power = 1;
        while power < POWERS {
            table[power] = table[power - 1] / N_C;
            power += 1;
        }
        table
    };
    TABLE[(i0 as usize).min(POWERS - 1)]
}

impl Term {
    #[inline]
    pub fn trace(&self) -> f64 {
        self.coefficient * self.overlap
    }

    #[inline]
    pub fn must_freeze(&self, truncation: Truncation) -> bool {
        self.i0 - self.i_base >= truncation.i_max
    }

    /// A term with I − I_hard ≥ I_max turns its exact trace into a weight.
    #[inline]
    pub fn settled(self, truncation: Truncation) -> Self {
        if self.frozen || !self.must_freeze(truncation) {
            return self;
        }
        let leading_color = if self.leading_color == 0.0 { 0.0 } else { self.leading_color / self.overlap };
        Self { coefficient: self.trace(), overlap: 1.0, leading_color, i_base: 0, frozen: true, ..self }
    }

    /// How much the term may add to a result, judged before its overlap is known.
    #[inline]
    pub fn promise(&self, truncation: Truncation) -> f64 {
        let boost = if self.must_freeze(truncation) { 1.0 } else { truncation.orders.boost(self.order) };
        self.coefficient.abs() * expected_overlap(self.i0) * boost
    }

    /// How much the term may add to a result. An overlap can vanish by accident while those of its descendants do
    /// not, hence the floor.
    #[inline]
    pub fn importance(&self, truncation: Truncation) -> f64 {
        if self.frozen {
            return self.coefficient.abs();
        }
        let size = self.overlap.abs().max(LEAST_OVERLAP_SHARE * expected_overlap(self.i0));
        self.coefficient.abs() * size * truncation.orders.boost(self.order)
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

    /// Appends `factor` times the terms of `other`, from position `first` on.
    pub fn copy_terms(&mut self, other: &Self, first: usize, factor: f64) {
        for term in &other.terms[first..] {
            self.terms.push(Term { coefficient: factor * term.coefficient, row: self.nodes.len() as u32, ..*term });
            self.nodes.extend_from_slice(other.row(term));
        }
    }

    #[inline]
    pub fn row(&self, term: &Term) -> &[Node] {
        &self.nodes[term.row as usize..][..self.partons]
    }
}
