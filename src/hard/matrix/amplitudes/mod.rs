//! What NLO needs to know of a process: its amplitudes at tree level, at one loop, and with one more parton.
//!
//! Every |M|² is summed over final and averaged over initial spins and colours. It has no factor for identical partons,
//! and is in units of g² to its power.

mod five_partons;
mod four_partons;
mod invariants;
mod one_loop;
mod qcd;
mod singlet;
#[cfg(test)]
mod tests;

pub use invariants::{Invariants, MOST_PARTONS};
pub use qcd::QcdAmplitudes;
pub use singlet::SingletAmplitudes;

use crate::color::ColorMatrix;
use crate::kinematics::Partons;
use crate::qcd::Parton;

pub const MOST_BORN_PARTONS: usize = MOST_PARTONS - 1;

/// How much of the colour of a Born state a soft gluon sees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ColorLevel {
    Leading,
    LcPlus,
    Exact,
}

/// The mean of −T_l·T_k, or of its approximation. The row of l sums to its Casimir, and its own element is 0.
pub type BornDipoles = [[f64; MOST_BORN_PARTONS]; MOST_BORN_PARTONS];

/// A Born amplitude squared.
pub struct Tree {
    pub squared: f64,
    pub dipoles: BornDipoles,
}

/// The Born state must have two outgoing particles, and a factor common to Born and real states may be left out.
pub trait Amplitudes: Send + Sync {
    /// The power of α_s in the Born cross section.
    fn coupling_power(&self) -> i32;

    fn has_born_gluons(&self) -> bool;

    fn tree(&self, born: &Partons, level: ColorLevel) -> Tree;

    /// V₀ of [`one_loop`] over the Born |M|², at μ² = ŝ.
    fn one_loop(&self, born: &Partons) -> f64;

    /// With one more parton.
    fn real(&self, real: &Partons, s: &Invariants) -> f64;

    fn fill_real_color(&self, real: &Partons, leading_color: bool, color: &mut ColorMatrix);

    /// What μ_R and μ_F are multiples of, for a Born or a real state.
    fn hard_scale(&self, partons: &Partons) -> f64;

    /// The square of the hard scale that is left if the shower's splitting of l into l and q is undone.
    fn merged_scale2(&self, real: &Partons, s: &Invariants, l: Parton, q: Parton) -> f64;

    /// Whether the run has Born states at this hard scale, given that it has some that lead to the same real state.
    fn is_sampled(&self, hard_scale: f64) -> bool;
}
