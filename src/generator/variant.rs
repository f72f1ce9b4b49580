//! A shower, together with what it needs done to a state from the source. A run has one such *variant*, and some more for
//! the shower uncertainty and for other schemes of colour.

use super::correction::{Correction, CorrectionSpace};
use crate::hard::Born;
use crate::random::Random;
use crate::shower::Shower;

pub struct ShowerVariant {
    /// Its μ_s over that of the source.
    pub start_factor: f64,
    /// Whether it is in leading colour, while the source is not.
    pub drops_interference: bool,
    pub correction: Correction,
    pub shower: Shower,
}

impl ShowerVariant {
    /// Turns `born` from the source into the state that this shower starts from. `is_from_file` tells of a Les Houches event.
    pub fn prepare(&self, born: &mut Born, is_from_file: bool, random: &mut Random, space: &mut CorrectionSpace) {
        let splittings = &self.shower.splittings;
        born.scale_start(self.start_factor);
        if is_from_file && splittings.ordering.fixes_virtuality() {
            born.start_from_hard_process();
        }
        if self.drops_interference {
            born.keep_leading_color();
        }
        self.correction.apply(born, random, space);
        if !splittings.quark_masses.is_none() {
            born.give_masses(splittings.quark_masses);
        }
    }
}
