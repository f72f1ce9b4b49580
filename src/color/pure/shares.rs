//! One emitter's share of the rate for a soft gluon: −Σ_k w_k ⟨T_l·T_k⟩, the trace of H in Eq. (A18).
//!
//! The quantum links and each classical link radiate apart from one another, with the charges of U(N). Taking away the
//! radiation of U(1), to which only quarks couple, leaves that of SU(N).

use super::evolution::EvolvingState;
use super::state::End;
use crate::qcd::Parton;
use crate::random::Random;

/// What emits a gluon.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    /// All quantum links together.
    Quantum,
    /// The classical link at this end of the emitter.
    Classical(End),
}

/// One for each of [`Source::ALL`]. They may be negative.
pub type Shares = [f64; 3];

impl Source {
    pub const ALL: [Self; 3] = [Self::Classical(End::Color), Self::Classical(End::Anticolor), Self::Quantum];
}

const QUANTUM: usize = 2;

impl EvolvingState {
    /// Calls `visit` with the source, the partner k and −⟨T_l·T_k⟩ for each term in the shares of l. `correlator` picks
    /// from those at the start and at the end of the step.
    #[inline(always)]
    fn for_each_dipole(
        &self,
        l: Parton,
        correlator: impl Fn([f64; 2]) -> f64,
        mut visit: impl FnMut(usize, Parton, f64),
    ) {
        let colors = self.state.vector.colors;
        let mates = self.state.mates[l];
        for (source, mate) in mates.into_iter().enumerate() {
            if let Some(mate) = mate {
                visit(source, mate, 0.5 * colors);
            }
        }
        if mates[0].is_some() && mates[1].is_some() {
            return;
        }
        if let Some(member) = self.members.position(l) {
            let count = self.members.len();
            let [first, last] = self.correlators.each_ref().map(|all| &all.values[member * count..][..count]);
            for ((k, first), last) in self.members.partons.iter().zip(first).zip(last).filter(|((k, _), _)| **k != l) {
                visit(QUANTUM, *k, -correlator([*first, *last]));
            }
        }
        if let Some(&(_, end)) = self.state.quarks.iter().find(|quark| quark.0 == l) {
            let source = if mates[end as usize].is_some() { end as usize } else { QUANTUM };
            let charge = end.charge() / (2.0 * colors);
            for (k, other) in self.state.quarks.iter().filter(|quark| quark.0 != l) {
                visit(source, *k, charge * other.charge());
            }
        }
    }

    /// At the place `s` in the step, for the rates `w` by partner.
    #[inline]
    pub fn shares(&self, l: Parton, s: f64, w: impl Fn(Parton) -> f64) -> Shares {
        let mut shares = Shares::default();
        let interpolated = |[first, last]: [f64; 2]| first + s * (last - first);
        self.for_each_dipole(l, interpolated, |source, k, dipole| shares[source] += dipole * w(k));
        shares
    }

    /// No sum of the positive shares of l exceeds this during the step, if all w lie between 0 and 1.
    pub fn largest_share(&self, l: Parton) -> f64 {
        let mut sum = 0.0;
        self.for_each_dipole(l, |[first, last]| first.min(last), |_, _, dipole| sum += dipole.max(0.0));
        sum
    }

    /// Where a collinear gluon from this parton goes: to either end of a gluon alike.
    pub fn draw_collinear_source(&self, parton: Parton, random: &mut Random) -> Source {
        let of_quark = self.state.quarks.iter().find(|quark| quark.0 == parton).map(|quark| quark.1);
        let end = of_quark.unwrap_or_else(|| End::BOTH[random.below(2)]);
        if self.state.is_classical(parton, end) { Source::Classical(end) } else { Source::Quantum }
    }
}
