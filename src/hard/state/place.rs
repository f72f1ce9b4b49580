//! Where a resonance stands in the state that makes it.

use crate::kinematics::{Momentum, Partons};
use crate::qcd::Parton;

/// Where a particle stands in [`Partons`]. A shower never moves it from there.
#[derive(Clone, Copy)]
pub enum Place {
    Parton(Parton),
    Colorless(usize),
}

impl Place {
    pub fn momentum(self, partons: &Partons) -> Momentum {
        match self {
            Self::Parton(parton) => partons.momenta[parton],
            Self::Colorless(position) => partons.colorless[position].momentum,
        }
    }

    /// Its position in [`Partons::final_state`].
    pub fn among_outgoing(self, partons: &Partons) -> usize {
        match self {
            Self::Parton(parton) => parton.index() - partons.incoming,
            Self::Colorless(position) => partons.len() - partons.incoming + position,
        }
    }
}
