//! The shower. An event takes two passes.
//!
//! 1. [`Cascade`] draws the splittings while it evolves a small LC+ density matrix, which gives the LC+ weight.
//! 2. [`Insertions`] follows those same splittings with a large density matrix, and inserts ΔH, ΔV_Re and V_iπ. It runs
//!    only if the card asks for them, and only as far as some result needs.

mod cascade;
mod envelope;
mod history;
mod insertions;
mod kernels;
mod settings;
#[cfg(test)]
mod tests;
mod trials;
mod virtuals;

pub use cascade::{Cascade, Step};
pub use insertions::Insertions;
pub use settings::{Interval, Length, Settings, Strengths};

use crate::color::{Orders, Truncation};
use crate::hard::Physics;
use envelope::Envelopes;
use std::sync::Arc;

/// With insertions, the first pass only has to guide the splittings and give the LC+ weight.
const GUIDE_TERMS: usize = 16;
/// Without insertions, an ordinary event keeps this fraction of `max_terms`, but with no fewer than so many.
const ORDINARY_FRACTION: usize = 16;
const FEWEST_TERMS: usize = 8;
/// See [`Shower::uniform_share`]. The noise hardly changes between half and twice this.
const UNIFORM_SHARE: f64 = 0.2;

/// What all events of a run share.
pub struct Shower {
    pub settings: Settings,
    pub orders: Orders,
    leading: Orders,
    physics: Arc<Physics>,
    envelopes: Envelopes,
    /// α_s/2π at the cutoff, its largest value.
    largest_coupling: f64,
}

impl Shower {
    pub fn new(settings: Settings, orders: Orders, physics: Arc<Physics>) -> Self {
        let envelopes = Envelopes::new(&settings, &physics);
        let largest_coupling = physics.splitting_coupling(settings.kt_min * settings.kt_min);
        Self { settings, orders, leading: Orders::leading_only(), physics, envelopes, largest_coupling }
    }

    /// The same shower in leading colour, ended at t₀ + `max_time`: a cheap likeness of it.
    pub fn leading_color(&self, max_time: f64) -> Self {
        let settings = Settings {
            max_time: self.settings.max_time.min(max_time),
            intervals: Vec::new(),
            i_max: 0,
            uniform_xi: false,
            max_terms: 1,
            ..self.settings.clone()
        };
        let (physics, envelopes) = (self.physics.clone(), self.envelopes.clone());
        Self { settings, orders: Orders::leading_only(), leading: Orders::leading_only(), physics, envelopes, ..*self }
    }

    pub fn has_insertions(&self) -> bool {
        self.orders.classes.len() > 1
    }

    /// Whether colour is so cheap that the kinematics and the jets set the time of an event.
    pub fn is_lean(&self) -> bool {
        self.settings.max_terms <= FEWEST_TERMS && !self.has_insertions()
    }

    /// Whether the splittings follow the one colour state exactly, so that no weight arises between them.
    pub fn follows_one_term(&self) -> bool {
        self.settings.max_terms == 1 && !self.settings.uniform_xi && !self.has_insertions()
    }

    fn leading_truncation(&self, interval: usize) -> Truncation<'_> {
        Truncation { i_max: self.settings.interval(interval).i_max, orders: &self.leading }
    }

    fn full_truncation(&self, interval: usize) -> Truncation<'_> {
        Truncation { orders: &self.orders, ..self.leading_truncation(interval) }
    }

    /// The terms to keep in the first pass. `growth` is their total size over that of the Born state. It rises where terms
    /// cancel, mostly after g → q q̄, and then more of them are needed. With few partons, more cost little.
    fn cascade_terms(&self, partons: usize, growth: f64) -> usize {
        let cap = self.settings.max_terms;
        let ordinary = if self.has_insertions() { GUIDE_TERMS } else { (cap / ORDINARY_FRACTION).max(FEWEST_TERMS) };
        ((ordinary as f64 * growth.max((8.0 / partons as f64).powi(2)).max(1.0)) as usize).min(cap)
    }

    /// How much of the paper's ξ₂ is mixed into ξ₁. Insertions radiate from dipoles that LC+ lacks, and without some
    /// ξ₂ those would never be sampled.
    fn uniform_share(&self) -> f64 {
        match (self.settings.uniform_xi, self.has_insertions()) {
            (true, _) => 1.0,
            (_, true) => UNIFORM_SHARE,
            _ => 0.0,
        }
    }
}
