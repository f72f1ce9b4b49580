//! Where colour reweighting stands in the history of an event.

use crate::random::Random;
use crate::shower::sampling::PopulationControl;
use crate::splitting::ShowerTime;

/// How far a part of ψ has come.
#[derive(Clone)]
pub struct Progress {
    pub segment: usize,
    pub interval: usize,
    pub splittings: usize,
    pub time: ShowerTime,
    pub population: PopulationControl,
    /// For the Poisson times and the lattices. Parts cancel against each other, so all must get the same.
    pub shared_random: Random,
}
