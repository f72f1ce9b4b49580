//! Virtual exchanges: the operators that change the colour state but add no parton.

use super::density::Density;
use super::dipoles::Dipoles;
use super::limits::Insertion;
use super::links::{self, Link, Side};
use super::orders::Order;
use super::resample::Roulette;
use super::term::{Term, Truncation, expected_overlap};
use crate::qcd::{C_F, N_C, Parton};
use crate::random::Random;

/// A diagonal part below this share of the angle is what rounding leaves where ket and bra cancel.
const ROUNDING: f64 = 1e-12;

/// A term `strength` × T_i·T_j in the exponent of the phase.
#[derive(Clone, Copy)]
pub struct PhasePair {
    pub partons: [Parton; 2],
    pub strength: f64,
}

impl PhasePair {
    /// T_a·T_b, which is all of Eq. (9).
    pub const INCOMING: Self = Self { partons: Parton::INCOMING, strength: 1.0 };
}

impl Density {
    /// Finds or makes the term that swapping two links of `parent` gives; `child` has its order and I₀. Returns its
    /// position, and what a unit coefficient of `child` adds there.
    fn position_of_swap(
        &mut self,
        parent: &Term,
        mut child: Term,
        side: Side,
        [i, j]: [Link; 2],
        truncation: Truncation,
    ) -> (usize, f64) {
        child.hashes[side as usize] ^= links::swap_hash(self.now.row(parent), side, i, j);
        let make_row = |density: &mut Self| {
            let store = &mut density.now;
            let start = parent.row as usize;
            let row = store.nodes.len();
            store.nodes.extend_from_within(start..start + store.partons);
            links::swap(&mut store.nodes[row..], side, i, j);
            (row as u32, density.overlaps.of(&store.nodes[row..]))
        };
        if !child.must_freeze(truncation) {
            return self.position_of(child, truncation, make_row);
        }
        let (row, overlap) = make_row(self);
        let (position, sign) = self.position_of(child.settled(truncation), truncation, |_| (row, 1.0));
        (position, sign * overlap)
    }

    /// Finds or makes the term with the colour state of `term` at another order.
    fn position_at_order(&mut self, term: &Term, order: Order, truncation: Truncation) -> (usize, f64) {
        self.position_of(Term { order, ..*term }, truncation, |_| (term.row, term.overlap))
    }

    /// ψ → [1 − `lc_plus` (V^LC+ − `proposal`) − `beyond` ΔV_Re] ψ, for the soft rates in `dipoles`. On average, such
    /// factors make X Φ of Eq. (70), apart from V_iπ.
    pub fn exchange(
        &mut self,
        dipoles: &Dipoles,
        proposal: f64,
        [lc_plus, beyond]: [f64; 2],
        truncation: Truncation,
        mut roulette: Roulette,
    ) {
        let mut sources = std::mem::take(&mut self.scratch_terms);
        sources.clear();
        if beyond != 0.0 {
            self.build_index(truncation);
            let open = |term: &&Term| !term.frozen && truncation.orders.after(term.order, Insertion::DeltaV).is_some();
            sources.extend(self.now.terms.iter().filter(open));
        }
        for term in &mut self.now.terms {
            let row = &self.now.nodes[term.row as usize..][..self.now.partons];
            term.coefficient *=
                1.0 - lc_plus * (dipoles.lc_plus(row, Side::Ket) + dipoles.lc_plus(row, Side::Bra) - proposal);
        }
        let mut row = std::mem::take(&mut self.scratch_row);
        let mut loops = std::mem::take(&mut self.scratch_loops);
        for term in &sources {
            let Some(order) = truncation.orders.after(term.order, Insertion::DeltaV) else { continue };
            row.clear();
            row.extend_from_slice(self.now.row(term));
            loops.resize(row.len(), Parton::default());
            for link in links::all(&row) {
                loops[link.start()] = links::index_loop(&row, link).min().unwrap_or(link).start();
            }
            let amplitude = -beyond * term.coefficient;
            // A swap within an index loop splits it; any other joins two.
            let children = [1, -1].map(|change| Term { coefficient: amplitude, order, i0: term.i0 + change, ..*term });
            let promises = children.map(|child| child.promise(truncation));
            for side in Side::BOTH {
                dipoles.for_each_swap(&row, side, |i, j, coefficient| {
                    let kind = usize::from(loops[i.start()] == loops[j.start()]);
                    if let Some(factor) = roulette.keep(promises[kind] * coefficient.abs()) {
                        let (position, unit) = self.position_of_swap(term, children[kind], side, [i, j], truncation);
                        self.now.terms[position].coefficient += unit * amplitude * coefficient * factor;
                    }
                });
            }
            let diagonal =
                amplitude * Side::BOTH.map(|side| dipoles.diagonal_beyond_lc_plus(&row, side)).iter().sum::<f64>();
            if let Some(factor) = roulette.keep(Term { coefficient: diagonal, order, ..*term }.promise(truncation)) {
                let (position, sign) = self.position_at_order(term, order, truncation);
                self.now.terms[position].coefficient += sign * diagonal * factor;
            }
        }
        self.scratch_terms = sources;
        self.scratch_row = row;
        self.scratch_loops = loops;
    }

    /// ψ → exp(i θ_ket P ⊗ 1 − i θ_bra 1 ⊗ P) ψ, as far as the orders allow. P is the sum of the `pairs`. With T_a·T_b alone
    /// it is the exponential of Eq. (9).
    ///
    /// The Taylor series is summed without a cut-off. Sources below `threshold` play Russian roulette, which ends the
    /// series without bias. A source that stays gives all its terms, whose traces cancel, so that leaves Tr ψ alone.
    pub fn rotate_phase(
        &mut self,
        pairs: &[PhasePair],
        angles: [f64; 2],
        truncation: Truncation,
        threshold: f64,
        random: &mut Random,
    ) {
        let strength: f64 = pairs.iter().map(|pair| pair.strength).sum();
        self.build_index(truncation);
        let mut sources = std::mem::take(&mut self.scratch_terms);
        let mut amplitudes = std::mem::take(&mut self.scratch_numbers);
        amplitudes.clear();
        amplitudes.extend(self.now.terms.iter().map(|term| term.coefficient));
        for power in 1.. {
            let angles = angles.map(|angle| angle / f64::from(power));
            let mut roulette = Roulette::new(threshold, random);
            sources.clear();
            sources.extend(self.now.terms.iter().zip(&amplitudes).filter_map(|(term, &amplitude)| {
                let order = truncation.orders.after(term.order, Insertion::PhaseKet).filter(|_| !term.frozen)?;
                let promise = (amplitude * strength * angles[0]).abs()
                    * expected_overlap(term.i0)
                    * truncation.orders.boost(order);
                let factor = roulette.keep(promise).filter(|_| promise.is_finite())?;
                Some(Term { coefficient: amplitude * factor, ..*term })
            }));
            if sources.is_empty() {
                break;
            }
            amplitudes.clear();
            for source in &sources {
                for pair in pairs {
                    let angles = angles.map(|angle| angle * pair.strength);
                    self.apply_phase(source, pair.partons, angles, truncation, &mut amplitudes);
                }
            }
        }
        self.scratch_terms = sources;
        self.scratch_numbers = amplitudes;
    }

    /// Adds the exponent of [`Self::rotate_phase`] for one pair, times `source`, to ψ and also to `added`, by position. Its
    /// three parts are those of Eq. (82).
    fn apply_phase(
        &mut self,
        source: &Term,
        pair: [Parton; 2],
        angles: [f64; 2],
        truncation: Truncation,
        added: &mut Vec<f64>,
    ) {
        let mut add = |density: &mut Self, (position, unit): (usize, f64), amount: f64| {
            density.now.terms[position].coefficient += unit * amount;
            added.resize(density.len(), 0.0);
            added[position] += unit * amount;
        };
        let times_i = source.coefficient * if truncation.orders.is_imaginary(source.order) { -1.0 } else { 1.0 };
        let [a, b] = pair.map(|parton| self.now.row(source)[parton]);
        let mut diagonal = 0.0;
        for (side, angle, insertion) in
            [(Side::Ket, angles[0], Insertion::PhaseKet), (Side::Bra, -angles[1], Insertion::PhaseBra)]
        {
            let Some(order) = truncation.orders.after(source.order, insertion) else { continue };
            let mut eigenvalue = 0.0;
            for (i, sign_i) in a.links_at(pair[0], side) {
                for (j, sign_j) in b.links_at(pair[1], side) {
                    eigenvalue += sign_i * sign_j * if i == j { C_F } else { -0.5 / N_C };
                    let row = self.now.row(source);
                    if i != j && !links::adjacent(row, side, i, j) {
                        let i0 = source.i0 + if links::share_index_loop(row, i, j) { -1 } else { 1 };
                        let found =
                            self.position_of_swap(source, Term { order, i0, ..*source }, side, [i, j], truncation);
                        add(self, found, 0.5 * sign_i * sign_j * angle * times_i);
                    }
                }
            }
            diagonal += angle * eigenvalue;
        }
        let order = truncation.orders.after(source.order, Insertion::PhaseDiagonal);
        if let Some(order) = order.filter(|_| diagonal.abs() > ROUNDING * angles[0].abs()) {
            let found = self.position_at_order(source, order, truncation);
            add(self, found, diagonal * times_i);
        }
    }
}
