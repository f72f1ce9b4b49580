//! How a soft emission depends on the direction of its partner.

use super::vector::Momentum;

/// The angular factor ψ_lk / (ψ_qk + ψ_ql) of a soft emission, as a function of the partner's momentum p_k. It is
/// the partition A′_lk of Eq. (A6) times the dipole of Eq. (A5), without the factors that do not depend on k.
///
/// In invariants it is (l·k)(q·Q) / [(q·k)(l·Q) + (q·l)(k·Q)], a ratio of two linear forms in k. Mapping those two
/// vectors back through the recoil spares mapping every partner forward.
#[derive(Clone, Copy)]
pub struct AngularFactor {
    numerator: Momentum,
    denominator: Momentum,
}

impl AngularFactor {
    pub const LARGEST: f64 = 2.0;

    /// All three momenta are those after the splitting.
    #[inline]
    pub fn new(emitter: Momentum, emitted: Momentum, total: Momentum, emitter_dot_emitted: f64) -> Self {
        Self {
            numerator: emitter * emitted.dot(total),
            denominator: emitted * emitter.dot(total) + total * emitter_dot_emitted,
        }
    }

    /// The same factor as a function of the momentum before a recoil, given the recoil's inverse.
    #[inline]
    pub fn before(self, undo_recoil: impl Fn(Momentum) -> Momentum) -> Self {
        Self { numerator: undo_recoil(self.numerator), denominator: undo_recoil(self.denominator) }
    }

    /// Lies in [0, 2]. The bounds only act on rounding errors, when all three partons are collinear.
    #[inline]
    pub fn at(&self, partner: Momentum) -> f64 {
        let ratio = self.numerator.dot(partner) / self.denominator.dot(partner);
        if ratio > 0.0 { ratio.min(Self::LARGEST) } else { 0.0 }
    }
}
