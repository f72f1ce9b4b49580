//! The colour density matrices that can be worked out from the momenta and flavours of a state.

use super::dijet_color::is_qcd_channel;
use super::recursion::{Boson, Crossed, MOST_ORDERED_PARTONS, pairings};
use super::{dijet_color, trijet_color};
use crate::color::ColorMatrix;
use crate::kinematics::{Massive, Momentum, Partons};

/// Two massless particles whose invariant mass squared is below this share of ŝ are on a pole of the amplitudes, to rounding.
const LEAST_INVARIANT: f64 = 1e-13;

/// The density matrix, Eqs. (1) and (2), of one kind of Born state.
pub trait BornColor {
    fn applies_to(&self, partons: &Partons) -> bool;

    /// Sets `color` to the matrix, with the trace 1. In leading colour it keeps only its diagonal.
    fn fill(&self, partons: &Partons, leading_color: bool, color: &mut ColorMatrix);
}

/// The first kind that applies to these partons, beside which there is only the `boson`. The closed forms are quicker than
/// the recursion, and 2 → 2 has the top quark.
pub fn born_color_of(partons: &Partons, boson: Boson) -> Option<Box<dyn BornColor>> {
    let closed_forms: [Box<dyn BornColor>; 2] = [Box::new(TwoToTwo), Box::new(TwoToThree)];
    let kinds = closed_forms.into_iter().filter(|_| boson == Boson::Absent);
    kinds.chain([Box::new(ByRecursion(boson)) as _]).find(|kind| kind.applies_to(partons))
}

/// Only q q̄, q q̄ g and g g have a single colour state that is also a flow.
pub fn has_several_flows(partons: &Partons) -> bool {
    let flavors = &partons.flavors;
    flavors.len() > 3 || (flavors.len() == 3 && flavors.iter().all(|flavor| flavor.is_gluon()))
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
        has_qcd_flavors(partons, 5) && !is_on_pole(&partons.momenta, partons.total)
    }

    fn fill(&self, partons: &Partons, leading_color: bool, color: &mut ColorMatrix) {
        trijet_color::fill(partons, leading_color, color);
    }
}

/// Up to six partons and a boson, at the highest order in α_s.
struct ByRecursion(Boson);

impl BornColor for ByRecursion {
    fn applies_to(&self, partons: &Partons) -> bool {
        let is_light = partons.massive.iter().all(Massive::is_light);
        if !is_light || !has_several_flows(partons) || partons.len() > MOST_ORDERED_PARTONS {
            return false;
        }
        let state = Crossed::new(partons, self.0);
        !pairings(&state.flavors, self.0).is_empty() && !is_on_pole(&state.massless_momenta(), partons.total)
    }

    fn fill(&self, partons: &Partons, leading_color: bool, color: &mut ColorMatrix) {
        Crossed::new(partons, self.0).fill(leading_color, color);
    }
}

/// Whether the state has just the `count` partons of a QCD channel. A top pair counts only in 2 → 2.
fn has_qcd_flavors(partons: &Partons, count: usize) -> bool {
    let is_hadronic = partons.incoming == 2 && partons.colorless.is_empty();
    let is_known = partons.massive.iter().all(|particle| particle.is_quark() && (count == 4 || particle.is_light()));
    is_hadronic && is_known && partons.len() == count && is_qcd_channel(&partons.flavors)
}

fn is_on_pole(momenta: &[Momentum], total: Momentum) -> bool {
    let least = LEAST_INVARIANT * total.dot(total);
    (0..momenta.len()).any(|i| momenta[..i].iter().any(|other| 2.0 * other.dot(momenta[i]).abs() < least))
}
