//! Amplitudes, and the colour density matrices of Born states. Nothing here samples phase space.

mod amplitudes;
mod born_color;
mod dijet_color;
mod electroweak;
mod recursion;
mod subprocess;
mod trijet_color;

pub use amplitudes::{
    Amplitudes, BornDipoles, ColorLevel, Invariants, MOST_BORN_PARTONS, MOST_PARTONS, QcdAmplitudes, SingletAmplitudes,
    Tree,
};
pub use born_color::{BornColor, TwoToTwo, born_color_of, has_several_flows};
pub use dijet_color::is_qcd_channel;
pub use electroweak::{Z_MASS, Z_WIDTH, decay, fill_singlet, pair_cross_section};
pub use recursion::{Boson, LeptonPair, Line, crossed, pairings, suit};
pub use subprocess::{SUBPROCESSES, luminosities};
