//! The colour density matrix of a hard process, Eq. (2): a few flows, and a real symmetric matrix over them.

use super::links::{self, Flow, Node, Side};
use super::overlap::Overlaps;
use crate::qcd::Parton;

/// The coefficient of ½ (|ket⟩⟨bra| + |bra⟩⟨ket|), with ket ≤ bra.
#[derive(Clone, Copy)]
pub struct Element {
    pub ket: usize,
    pub bra: usize,
    pub coefficient: f64,
    pub overlap: f64,
    /// The suppression index of the Born term that this one came from.
    pub i_hard: i16,
    /// What it adds to the trace in leading colour, over its coefficient.
    pub leading_color: f64,
}

impl Element {
    fn trace(&self) -> f64 {
        self.coefficient * self.overlap
    }
}

#[derive(Default)]
pub struct ColorMatrix {
    partons: usize,
    flows: Vec<Node>,
    flow_count: usize,
    pub entries: Vec<Element>,
    pair: Vec<Node>,
    overlaps: Overlaps,
}

impl ColorMatrix {
    pub fn clear(&mut self, partons: usize) {
        self.partons = partons;
        self.flow_count = 0;
        self.flows.clear();
        self.entries.clear();
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.partons = other.partons;
        self.flow_count = other.flow_count;
        self.flows.clone_from(&other.flows);
        self.entries.clone_from(&other.entries);
    }

    pub fn partons(&self) -> usize {
        self.partons
    }

    pub fn flow_count(&self) -> usize {
        self.flow_count
    }

    pub fn flow(&self, index: usize) -> &Flow {
        &self.flows[index * self.partons..][..self.partons]
    }

    /// Adds the flow with the given (parton, next parton) pairs, and returns its index.
    pub fn add_flow(&mut self, pairs: impl IntoIterator<Item = (Parton, Parton)>) -> usize {
        let start = self.flows.len();
        self.flows.resize(start + self.partons, Node::UNLINKED);
        for (from, to) in pairs {
            links::join_both(&mut self.flows[start..], from, to);
        }
        self.flow_count += 1;
        self.flow_count - 1
    }

    /// The index of the flow that swapping two links of `flow` gives. It is added if it is new.
    pub fn swapped_flow(&mut self, flow: usize, i: links::Link, j: links::Link) -> usize {
        let start = self.flows.len();
        self.flows.extend_from_within(flow * self.partons..(flow + 1) * self.partons);
        for side in Side::BOTH {
            links::swap(&mut self.flows[start..], side, i, j);
        }
        let index = (0..self.flow_count).find(|&old| *self.flow(old) == self.flows[start..]).unwrap_or(self.flow_count);
        self.flow_count = self.flow_count.max(index + 1);
        self.flows.truncate(self.flow_count * self.partons);
        index
    }

    /// Sets the matrix to the symmetric `element(ket, bra)` times the factor that makes its trace 1. With
    /// `diagonal_only`, which is leading colour, the other elements are left out first. Returns the trace that it had.
    pub fn fill(&mut self, diagonal_only: bool, element: impl Fn(usize, usize) -> f64) -> f64 {
        for ket in 0..self.flow_count {
            for bra in ket..if diagonal_only { ket + 1 } else { self.flow_count } {
                let coefficient = element(ket, bra) * if ket == bra { 1.0 } else { 2.0 };
                self.add(ket, bra, coefficient, None);
            }
        }
        let trace = self.normalize();
        let is_diagonal = |entry: &Element| entry.ket == entry.bra;
        let of_diagonal: f64 = self.entries.iter().filter(|entry| is_diagonal(entry)).map(Element::trace).sum();
        for entry in self.entries.iter_mut().filter(|entry| is_diagonal(entry)) {
            entry.leading_color = entry.overlap / of_diagonal;
        }
        trace
    }

    /// Makes it what [`Self::fill`] gives with `diagonal_only`.
    pub fn keep_leading_color(&mut self) {
        self.entries.retain(|entry| entry.ket == entry.bra);
        for entry in &mut self.entries {
            entry.coefficient *= entry.leading_color / entry.overlap;
            entry.leading_color = entry.overlap;
        }
    }

    /// The trace that it would have after that.
    pub fn trace_in_leading_color(&self) -> f64 {
        self.entries.iter().map(|entry| entry.coefficient * entry.leading_color).sum()
    }

    /// Scales the trace to 1, and returns what it was.
    pub fn normalize(&mut self) -> f64 {
        let trace = self.trace();
        self.scale(1.0 / trace);
        trace
    }

    /// Adds an entry. Without `i_hard` it is itself a Born term.
    pub fn add(&mut self, ket: usize, bra: usize, coefficient: f64, i_hard: Option<i16>) {
        if coefficient != 0.0 {
            let mut pair = std::mem::take(&mut self.pair);
            pair.clear();
            pair.extend(self.row(ket, bra));
            let i_hard = i_hard.unwrap_or_else(|| links::suppression(&pair));
            let overlap = self.overlaps.of(&pair);
            self.entries.push(Element { ket, bra, coefficient, overlap, i_hard, leading_color: 0.0 });
            self.pair = pair;
        }
    }

    pub(super) fn row(&self, ket: usize, bra: usize) -> impl Iterator<Item = Node> {
        self.flow(ket).iter().zip(self.flow(bra)).map(|(ket, bra)| Node::pair(*ket, *bra))
    }

    pub fn scale(&mut self, factor: f64) {
        self.entries.iter_mut().for_each(|entry| entry.coefficient *= factor);
    }

    pub fn trace(&self) -> f64 {
        self.entries.iter().map(Element::trace).sum()
    }
}
