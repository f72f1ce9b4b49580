//! A particle, as observables and event files see it.

use super::vector::Momentum;

/// A particle of an event.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Particle {
    /// Its PDG code.
    pub pdg: i32,
    /// Its momentum in the laboratory.
    pub momentum: Momentum,
}
