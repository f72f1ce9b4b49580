//! The handover from colour reweighting back to generation, for a long shower with plain weights.
//!
//! Generation draws its splittings at the rates of LC+. A term with other dipoles then gathers a weight without bound,
//! and a low cutoff gives it the time to do so. So generation pauses after the last interval, takes over the terms
//! beyond LC+, and draws the later splittings at the rates of all terms. That keeps the sum of their sizes.

use super::cascade::Cascade;
use super::insertions::Insertions;
use super::shower::Shower;
use crate::hard::Born;
use crate::random::Random;

impl Insertions {
    /// Follows a paused `cascade` through its intervals, and hands the terms beyond LC+ over to it.
    pub fn hand_over(
        &mut self,
        shower: &Shower,
        born: &Born,
        cascade: &mut Cascade,
        importance: f64,
        random: &mut Random,
    ) {
        let (beyond, terms) = self.run_through_intervals(shower, born, cascade, importance, random);
        cascade.density.take_over(shower, &cascade.state, beyond, terms, random);
    }
}
