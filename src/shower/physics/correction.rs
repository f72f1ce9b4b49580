//! A matrix-element correction, which lowers the rate of the first splitting by a factor f ≤ 1.
//!
//! The splitting is drawn at the usual rate, and then *withdrawn* with the probability 1 − f. A withdrawn splitting leaves
//! the partons as they were, and gives ψ → V ψ/r in place of H ψ/r, where r is the proposal rate. That gives back the share
//! 1 − f of V, so both H and V of LC+ are multiplied by f, and Eq. (8) still holds. ΔH and ΔV are not changed.

use super::splitting::ColorChange;
use crate::color::Density;
use crate::kinematics::Partons;
use crate::qcd::Parton;

pub trait FirstSplittingCorrection: Send + Sync {
    /// f, for the `partons` after a splitting of `emitter`. The new parton is the last. It must be above 0.
    fn acceptance(&self, partons: Partons, emitter: Parton) -> f64;
}

/// What a correction has made of one splitting.
#[derive(Clone, Copy)]
pub struct Verdict {
    /// f
    pub acceptance: f64,
    pub is_withdrawn: bool,
}

impl Default for Verdict {
    /// That of a splitting without a correction.
    fn default() -> Self {
        Self { acceptance: 1.0, is_withdrawn: false }
    }
}

/// ψ → V ψ/r in LC+, for a splitting of one of the `partons`. `w` has the rates w_k of a gluon emission over r. Any other
/// splitting has the same rate in every term.
pub fn withdraw(density: &mut Density, partons: &Partons, (emitter, change): (Parton, ColorChange), w: &[f64]) {
    if change == ColorChange::Emission {
        let casimir = partons.flavors[emitter].casimir();
        let rates: Vec<f64> = density.nodes_of(emitter).map(|node| casimir * node.neighbor_mean(|k| w[k])).collect();
        density.scale_terms(rates.into_iter());
    }
}
