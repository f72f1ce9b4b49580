//! Colour strings, their overlaps, and the operators that act on the colour density matrix. Nothing here knows of
//! momenta: the shower hands in the rates w_k as plain numbers.
//!
//! Every parton counts as outgoing. E_j inserts a gluon into link j, so that Eqs. (A2) and (A3) are
//! t†_l = E_l − E_prev(l), and E_i·E_j = C_F for i = j and ½ swap(i, j) − 1/(2N) otherwise. The links that touch l
//! give the LC+ part of an operator, and the others the part beyond.

mod density;
mod dipoles;
mod emission;
mod exchange;
mod index;
mod limits;
mod links;
mod matrix;
mod merge;
mod orders;
mod overlap;
mod pure;
mod resample;
mod sides;
mod term;
#[cfg(test)]
mod tests;

pub use density::Density;
pub use dipoles::Dipoles;
pub use exchange::PhasePair;
pub use limits::{Limits, Powers};
pub use links::{MAX_PARTONS, Node, Side};
pub use matrix::ColorMatrix;
pub use orders::Orders;
#[cfg(test)]
pub use pure::Tensor;
pub use pure::{End, EvolvingState, MOST_LINKS, Mixture, PureState, Shares, Source, bytes_for_links};
pub use resample::Roulette;
pub use sides::CommonRandoms;
pub use term::Truncation;
#[cfg(test)]
pub use tests::gell_mann;
