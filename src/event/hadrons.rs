//! An event after hadronisation.

use super::history::History;
use crate::kinematics::{Momentum, Particle};

#[derive(Default)]
pub struct Hadrons {
    /// Every stable particle.
    pub stable: Vec<Particle>,
    /// Those that are visible, and do not come from [`Self::colorless`] or its radiation.
    pub in_jets: Vec<Momentum>,
    /// The stable particles that come from colourless ones of the hard process or of a resonance, with no parton in
    /// between. Charged leptons are dressed.
    pub colorless: Vec<Particle>,
    /// Each as it is when it decays weakly.
    pub bottom_hadrons: Vec<Momentum>,
    /// Each as it is when it decays.
    pub top_quarks: Vec<Particle>,
    /// Only an event file and Rivet need it.
    pub history: Option<History>,
}
