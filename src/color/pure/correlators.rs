//! ⟨T_l·T_k⟩ among the *members*: the partons that have a quantum end. T_l is the sum of the U(N) charges of those ends.

use super::exchange::sum_products;
use super::state::{End, PureState};
use super::vector::Vector;
use crate::qcd::Parton;

#[derive(Clone, Default)]
pub struct Members {
    pub partons: Vec<Parton>,
    /// The member of each end of the vector.
    pub of_end: Vec<usize>,
}

impl Members {
    pub fn set(&mut self, state: &PureState) {
        self.partons.clear();
        self.of_end.clear();
        for owner in state.all_owners() {
            self.of_end.push(self.position(owner).unwrap_or(self.partons.len()));
            if self.of_end.last() == Some(&self.partons.len()) {
                self.partons.push(owner);
            }
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.partons.len()
    }

    #[inline]
    pub fn position(&self, parton: Parton) -> Option<usize> {
        self.partons.iter().position(|member| *member == parton)
    }
}

/// A symmetric matrix over the members.
#[derive(Clone, Default)]
pub struct Correlators {
    pub values: Vec<f64>,
    by_end: Vec<f64>,
}

impl Correlators {
    /// Also normalises the `vector`.
    pub fn set(&mut self, vector: &mut Vector, members: &Members) {
        let norm2 = sum_products(vector, &mut self.by_end);
        vector.scale(1.0 / norm2.sqrt());
        let count = members.len();
        self.values.clear();
        self.values.resize(count * count, 0.0);
        for (row, &first) in self.by_end.chunks_exact(members.of_end.len().max(1)).zip(&members.of_end) {
            let sums = &mut self.values[first * count..][..count];
            row.iter().zip(&members.of_end).for_each(|(part, &second)| sums[second] += part);
        }
        let inverse = 1.0 / norm2;
        for first in 0..count {
            for second in 0..=first {
                let value = inverse * (self.values[first * count + second] + self.values[second * count + first]);
                self.values[first * count + second] = value;
                self.values[second * count + first] = value;
            }
        }
        for member in &members.of_end {
            self.values[member * (count + 1)] += 0.5 * vector.colors;
        }
    }

    /// ‖Σ_k u_k T_k^a ψ‖² with the charges of SU(N), for the `currents` u by member.
    pub fn norm2_of_emission(&self, state: &PureState, members: &Members, currents: &[f64]) -> f64 {
        let times_currents = |row: &[f64]| row.iter().zip(currents).map(|(element, u)| element * u).sum::<f64>();
        let rows = self.values.chunks_exact(members.len()).zip(currents);
        let in_u_n: f64 = rows.map(|(row, u)| u * times_currents(row)).sum();
        let by_kind = members.of_end.chunks_exact(state.quantum_links()).zip(End::BOTH);
        let charge = |(ends, kind): (&[usize], End)| kind.charge() * ends.iter().map(|at| currents[*at]).sum::<f64>();
        let abelian: f64 = by_kind.map(charge).sum();
        in_u_n - abelian * abelian / (2.0 * state.vector.colors)
    }
}
