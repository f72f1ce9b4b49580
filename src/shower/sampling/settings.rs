//! What the card and the process say about the sampling.

use crate::color::Orders;
use crate::shower::keys::{ColorKeys, Xi};

/// So few terms cost less than the rest of an event.
pub const LEAN_TERMS: usize = 8;

#[derive(Clone, Copy)]
pub struct SamplingSettings {
    /// The keys of `[color]` with these names.
    pub max_terms: usize,
    pub effort: f64,
    pub xi: Xi,
    pub has_insertions: bool,
    /// Whether the Born states follow a steeply falling spectrum in P_T.
    pub steep_spectrum: bool,
}

impl SamplingSettings {
    pub fn new(color: &ColorKeys, orders: &Orders, steep_spectrum: bool) -> Self {
        let ColorKeys { max_terms, effort, xi, .. } = *color;
        Self { max_terms, effort, xi, has_insertions: orders.has_insertions(), steep_spectrum }
    }

    /// The same for a shower in leading colour.
    pub fn with_one_term(self) -> Self {
        Self { max_terms: 1, xi: Xi::State, has_insertions: false, ..self }
    }

    /// Whether colour is so cheap that the kinematics and the jets set the time of an event.
    pub fn is_lean(&self) -> bool {
        self.max_terms <= LEAN_TERMS && !self.has_insertions
    }

    /// Whether the splittings follow the one colour state exactly, so that only their enhancement gives a weight.
    #[inline]
    pub fn follows_one_term(&self) -> bool {
        self.max_terms == 1 && self.xi == Xi::State && !self.has_insertions
    }
}
