//! The colour density matrices that can be worked out from the momenta and flavours of a state.

use super::dijet_color::is_qcd_channel;
use super::{dijet_color, trijet_color};
use crate::color::ColorMatrix;
use crate::kinematics::Partons;

/// Two partons whose invariant mass squared is below this share of ŝ are on a pole of the 2 → 3 amplitudes, to rounding.
const LEAST_INVARIANT: f64 = 1e-13;

/// The density matrix, Eqs. (1) and (2), of one kind of Born state.
pub trait BornColor {
    fn applies_to(&self, partons: &Partons) -> bool;

    /// Sets `color` to the matrix, with the trace 1. In leading colour it keeps only its diagonal.
    fn fill(&self, partons: &Partons, leading_color: bool, color: &mut ColorMatrix);
}

/// Every kind that is known.
const KINDS: [&dyn BornColor; 2] = [&TwoToTwo, &TwoToThree];

/// The first kind that applies to these partons.
pub fn born_color_of(partons: &Partons) -> Option<&'static dyn BornColor> {
    KINDS.into_iter().find(|kind| kind.applies_to(partons))
}

/// 2 → 2 QCD, top pairs included.
pub struct TwoToTwo;

impl BornColor for TwoToTwo {
    fn applies_to(&self, partons: &Partons) -> bool {
        has_qcd_flavors(partons, 4)
    }

    fn fill(&self, partons: &Partons, leading_color: bool, color: &mut ColorMatrix) {
        dijet_color::fill(partons, leading_color, color);
    }
}

/// 2 → 3 QCD, without top quarks.
pub struct TwoToThree;

impl BornColor for TwoToThree {
    fn applies_to(&self, partons: &Partons) -> bool {
        has_qcd_flavors(partons, 5) && !is_on_pole(partons)
    }

    fn fill(&self, partons: &Partons, leading_color: bool, color: &mut ColorMatrix) {
        trijet_color::fill(partons, leading_color, color);
    }
}

/// Whether the state has just the `count` partons of a QCD channel. A top pair counts only in 2 → 2.
fn has_qcd_flavors(partons: &Partons, count: usize) -> bool {
    let is_hadronic = partons.incoming == 2 && partons.colorless.is_empty();
    let is_known = partons.massive.iter().all(|particle| particle.is_quark() && (count == 4 || particle.is_light()));
    is_hadronic && is_known && partons.len() == count && is_qcd_channel(&partons.flavors)
}

fn is_on_pole(partons: &Partons) -> bool {
    let least = LEAST_INVARIANT * partons.total.dot(partons.total);
    let momenta = &partons.momenta;
    (0..momenta.len()).any(|i| momenta[..i].iter().any(|other| 2.0 * other.dot(momenta[i]) < least))
}
