//! A Born density matrix as a mixture of pure states.

use super::state::{End, PureState};
use super::vector::Vector;
use crate::color::links::{Flow, Side};
use crate::color::matrix::ColorMatrix;
use crate::qcd::Parton;
use crate::random::Random;

/// A diagonal element below this share of the largest is what rounding has left of zero.
const ROUNDING: f64 = 1e-10;

/// ρ = Σ_i p_i |ψ_i⟩⟨ψ_i|, with each ψ_i of norm 1. Up to a factor, the p_i are the probabilities.
pub struct Mixture(pub Vec<(f64, PureState)>);

impl Mixture {
    /// For a matrix of at most six partons, and N = `colors`. Every link is quantum.
    pub fn new(matrix: &ColorMatrix, colors: f64) -> Self {
        let state = |coefficients: Vec<f64>| {
            let mut state = PureState::with_ends_of(matrix.flow(0), colors);
            let flows = coefficients.iter().enumerate().map(|(flow, factor)| (matrix.flow(flow), *factor));
            let norm2 = state.set_vector(flows);
            (norm2, state)
        };
        Self(factors(matrix).into_iter().map(state).collect())
    }

    /// `None` if the matrix is zero, or not finite.
    pub fn draw(mut self, random: &mut Random) -> Option<PureState> {
        let index = random.pick(self.0.iter().map(|member| member.0));
        (index < self.0.len()).then(|| self.0.swap_remove(index).1)
    }
}

/// Vectors v over the flows, with ρ = Σ v vᵀ: Cholesky's method with pivots. Most Born matrices need only one.
///
/// A threshold factor that is cut off at some order can leave ρ a negative part of the next order. That is dropped.
fn factors(matrix: &ColorMatrix) -> Vec<Vec<f64>> {
    let count = matrix.flow_count();
    let sign = matrix.trace().signum();
    let mut rest = vec![0.0; count * count];
    for entry in &matrix.entries {
        rest[entry.ket * count + entry.bra] += 0.5 * sign * entry.coefficient;
        rest[entry.bra * count + entry.ket] += 0.5 * sign * entry.coefficient;
    }
    let largest = |rest: &[f64]| rest.iter().step_by(count + 1).copied().enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
    let least = largest(&rest).map_or(0.0, |(_, element)| ROUNDING * element);
    let mut factors = Vec::new();
    while let Some((pivot, element)) = largest(&rest).filter(|(_, element)| *element > least.max(0.0)) {
        let factor: Vec<f64> = rest[pivot * count..][..count].iter().map(|other| other / element.sqrt()).collect();
        for (row, of_row) in rest.chunks_mut(count).zip(&factor) {
            row.iter_mut().zip(&factor).for_each(|(element, of_column)| *element -= of_row * of_column);
        }
        factors.push(factor);
    }
    factors
}

impl PureState {
    /// One flow, with any number of partons. Beyond the `limit` on quantum links, its shortest links are classical, and
    /// `note` is told the distance of each.
    pub fn of_flow(
        flow: &Flow,
        colors: f64,
        limit: usize,
        distance: impl Fn(Parton, Parton) -> f64,
        mut note: impl FnMut(f64),
    ) -> Self {
        let mut state = Self::with_ends_of(flow, colors);
        let link_from = |from: &Parton| (distance(*from, flow[*from].next(Side::Ket)), *from);
        let mut links: Vec<(f64, Parton)> = state.owners[End::Color as usize].iter().map(link_from).collect();
        links.sort_by(|a, b| b.0.total_cmp(&a.0));
        for &(length, from) in links.iter().skip(limit) {
            let to = flow[from].next(Side::Ket);
            state.owners[End::Color as usize].retain(|owner| *owner != from);
            state.owners[End::Anticolor as usize].retain(|owner| *owner != to);
            state.join(from, to);
            note(length);
        }
        state.set_vector([(flow, 1.0)]);
        state
    }

    /// All ends are quantum, but there is no vector over them yet.
    fn with_ends_of(flow: &Flow, colors: f64) -> Self {
        let mut state = Self { mates: vec![[None; 2]; flow.len()], ..Self::default() };
        state.vector.colors = colors;
        for (parton, node) in Parton::with(flow.iter()) {
            let ends = End::BOTH.into_iter().zip([node.has_next(), node.has_prev()]);
            for (end, _) in ends.filter(|(_, exists)| *exists) {
                state.owners[end as usize].push(parton);
                state.quarks.extend((!node.is_gluon()).then_some((parton, end)));
            }
        }
        state
    }

    /// Sets the vector to a sum of `flows`, normalised. Returns the squared norm that it had, up to a factor.
    fn set_vector<'a>(&mut self, flows: impl IntoIterator<Item = (&'a Flow, f64)>) -> f64 {
        let starts = self.owners[End::Color as usize].clone();
        self.vector = Vector::zero(starts.len(), self.vector.colors);
        for (flow, coefficient) in flows {
            let partner = |from: &Parton| self.place(flow[*from].next(Side::Ket), End::Anticolor);
            let partners: Vec<u8> = starts.iter().filter_map(partner).map(|place| place as u8).collect();
            self.vector.add_pairing(&partners, coefficient.into());
        }
        for parton in starts {
            self.project_on_octet(parton);
        }
        let norm2 = self.vector.norm2();
        self.vector.scale(1.0 / norm2.sqrt());
        norm2
    }
}
