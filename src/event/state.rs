//! An event while it is being made.

use super::decays::Decays;
use super::unfolding::{Level, Unfolded};
use crate::color::Node;
use crate::hard::Born;
use crate::kinematics::{Particle, Partons};
use crate::random::Random;
use crate::shower::{Cascade, Shower};

/// Its memory is reused for the next event.
#[derive(Default)]
pub struct EventState {
    pub born: Born,
    /// The shower of the production.
    pub cascade: Cascade,
    pub decays: Decays,
}

/// The final state of an event, with its resonances decayed.
#[derive(Default)]
pub struct Decayed {
    pub partons: Partons,
    /// Those that have decayed to coloured particles.
    pub resonances: Vec<Particle>,
    unfolded: Unfolded,
}

impl EventState {
    /// Starts the shower of [`Self::born`].
    pub fn start_shower(&mut self, shower: &Shower, random: &mut Random) {
        self.decays = Decays::default();
        self.cascade.start(shower, &self.born, random);
    }

    /// Of the production and the decays together.
    pub fn splittings(&self) -> usize {
        self.cascade.state.splittings + self.decays.splittings
    }

    /// Whether all its showers have kept their momenta in balance.
    pub fn is_sound(&self) -> bool {
        self.cascade.is_sound() && !self.decays.has_failed
    }

    /// The production as it stands, with this colour `flow` or with none.
    pub(super) fn level<'a>(&'a self, flow: &'a [Node]) -> Level<'a> {
        Level { born: &self.born, now: &self.cascade.state.partons, flow, branches: &self.decays.branches }
    }
}

impl Decayed {
    pub fn set(&mut self, event: &EventState) {
        self.unfolded.set(event.level(&[]));
        self.unfolded.gather(&event.cascade.state.partons, &mut self.partons, &mut self.resonances);
    }
}
