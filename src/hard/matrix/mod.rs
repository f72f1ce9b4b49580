//! Amplitudes, and the colour density matrices of Born states. Nothing here samples phase space.

mod amplitudes;
pub mod dijet_color;
mod electroweak;
mod subprocess;
pub mod trijet_color;

pub use amplitudes::{
    Amplitudes, ColorLevel, Invariants, MOST_BORN_PARTONS, MOST_PARTONS, QcdAmplitudes, SingletAmplitudes, Tree,
};
pub use electroweak::{Z_MASS, Z_WIDTH, decay, fill_singlet, pair_cross_section};
pub use subprocess::{SUBPROCESSES, luminosities};
