//! The colour structure of U_V: a time-ordered exponential, which acts alike on ket and bra.
//!
//! The LC+ part is diagonal and exponentiated. The rest mixes the flows of the Born state, of which there are at most
//! nine, so it is kept as small dense matrices, one for each power.

use crate::color::{ColorMatrix, Dipoles, Side};

/// The powers of one step's off-diagonal part that are summed for "all". Its elements are of order 0.1.
const ALL_POWERS: usize = 8;

pub fn apply(steps: &[Dipoles], n_delta: Option<u8>, partons: usize, color: &mut ColorMatrix) {
    if n_delta == Some(0) || partons == 2 {
        let factor = |flow| steps.iter().map(|step| step.lc_plus(color.flow(flow), Side::Ket)).sum::<f64>().exp();
        let factors: Vec<f64> = (0..color.flow_count()).map(factor).collect();
        color.entries.iter_mut().for_each(|entry| entry.coefficient *= factors[entry.ket] * factors[entry.bra]);
        return;
    }
    let Some(first) = steps.first() else { return };
    let targets = close_under_swaps(first, color);
    let n = color.flow_count();
    // u[power][to n + from]. For "all" the powers are not told apart.
    let mut u = vec![vec![0.0; n * n]; n_delta.map_or(1, |limit| usize::from(limit) + 1)];
    (0..n).for_each(|flow| u[0][flow * n + flow] = 1.0);
    let mut beyond = Vec::new();
    let mut term = vec![0.0; n * n];
    let mut product = vec![0.0; n * n];
    for step in steps {
        beyond.clear();
        for (from, targets) in targets.iter().enumerate() {
            beyond.push((from, from, step.diagonal_beyond_lc_plus(color.flow(from), Side::Ket)));
            let mut targets = targets.iter();
            step.for_each_swap(color.flow(from), Side::Ket, |_, _, value| {
                beyond.extend(targets.next().map(|&to| (to, from, value)))
            });
        }
        // Half the diagonal part on either side of the rest makes a step exact to second order.
        let halves: Vec<f64> = (0..n).map(|flow| (0.5 * step.lc_plus(color.flow(flow), Side::Ket)).exp()).collect();
        let apply_half = |u: &mut [Vec<f64>]| {
            for (row, half) in u.iter_mut().flat_map(|matrix| matrix.chunks_mut(n).zip(&halves)) {
                row.iter_mut().for_each(|element| *element *= half);
            }
        };
        apply_half(&mut u);
        for power in (0..u.len()).rev() {
            term.copy_from_slice(&u[power]);
            for k in 1..=if n_delta.is_some() { u.len() - 1 - power } else { ALL_POWERS } {
                product.fill(0.0);
                for &(to, from, value) in &beyond {
                    let pairs = product[to * n..][..n].iter_mut().zip(&term[from * n..][..n]);
                    pairs.for_each(|(sum, element)| *sum += value / k as f64 * element);
                }
                std::mem::swap(&mut term, &mut product);
                u[if n_delta.is_some() { power + k } else { 0 }]
                    .iter_mut()
                    .zip(&term)
                    .for_each(|(sum, add)| *sum += add);
            }
        }
        apply_half(&mut u);
    }
    sandwich(&u, color);
}

/// Adds every flow that swaps can reach. Returns, for each flow, where each of its swaps leads.
fn close_under_swaps(step: &Dipoles, color: &mut ColorMatrix) -> Vec<Vec<usize>> {
    let mut targets: Vec<Vec<usize>> = Vec::new();
    while targets.len() < color.flow_count() {
        let from = targets.len();
        let mut swaps = Vec::new();
        step.for_each_swap(color.flow(from), Side::Ket, |i, j, _| swaps.push((i, j)));
        targets.push(swaps.into_iter().map(|(i, j)| color.swapped_flow(from, i, j)).collect());
    }
    targets
}

/// ρ → Σ U^(p) ρ U^(q)ᵀ over the powers p + q that `u` holds. Each term keeps the I_hard of its Born term.
fn sandwich(u: &[Vec<f64>], color: &mut ColorMatrix) {
    let n = color.flow_count();
    let mut born = std::mem::take(&mut color.entries);
    born.sort_by_key(|entry| entry.i_hard);
    for group in born.chunk_by(|a, b| a.i_hard == b.i_hard) {
        let mut rho = vec![0.0; n * n];
        for p in 0..u.len() {
            let mut left = vec![0.0; n * n];
            for entry in group {
                (0..n).for_each(|ket| left[ket * n + entry.bra] += u[p][ket * n + entry.ket] * entry.coefficient);
            }
            for right in &u[..u.len() - p] {
                for (index, element) in rho.iter_mut().enumerate() {
                    *element +=
                        left[index / n * n..][..n].iter().zip(&right[index % n * n..]).map(|(a, b)| a * b).sum::<f64>();
                }
            }
        }
        for (ket, bra) in (0..n).flat_map(|ket| (ket..n).map(move |bra| (ket, bra))) {
            let coefficient = rho[ket * n + bra] + if ket == bra { 0.0 } else { rho[bra * n + ket] };
            color.add(ket, bra, coefficient, Some(group[0].i_hard));
        }
    }
}
