//! The shower: U(t, t₀) of Eq. (6), in the form of Eq. (76). An event takes two passes.
//!
//! 1. [`Cascade`] draws the splittings while it evolves a small LC+ density matrix, which gives the LC+ weight.
//! 2. [`Insertions`] follows those same splittings with a large density matrix, and inserts ΔH, ΔV_Re and V_iπ. It runs
//!    only if the card asks for them, and only as far as some result needs.
//!
//! A long shower with plain weights lets the first pass take over the terms of the second after the last interval; see
//! [`Cascade::join`].

mod budget;
mod cascade;
mod correction;
mod envelope;
mod exchanges;
mod guide;
mod history;
mod insertions;
mod keys;
mod lift;
mod phase;
mod reweighting;
mod settings;
#[cfg(test)]
mod tests;
mod trials;
mod veto;
mod virtuals;

pub use cascade::{Cascade, FirstPassWeights, Step};
pub use correction::FirstSplittingCorrection;
pub use insertions::Insertions;
pub use keys::{ColorKeys, IntervalKeys, LOW_CUTOFF, Scheme, ShowerKeys};
pub use reweighting::COUPLING_FACTORS;
pub use settings::ShowerSettings;
#[cfg(test)]
pub use settings::Strengths;

use crate::color::{Orders, Truncation};
use crate::splitting::Splittings;
use envelope::Envelopes;
use keys::Xi;
use std::sync::Arc;

/// What all events of a run share.
pub struct Shower {
    pub settings: ShowerSettings,
    pub orders: Orders,
    leading: Orders,
    pub splittings: Arc<Splittings>,
    envelopes: Envelopes,
    /// The same with each of [`COUPLING_FACTORS`], or none.
    pub varied: Vec<Shower>,
    /// For the hard states that ask for it.
    pub first_splitting_correction: Option<Arc<dyn FirstSplittingCorrection>>,
}

impl Shower {
    pub fn new(settings: ShowerSettings, orders: Orders, splittings: Arc<Splittings>, sqrt_s: f64) -> Self {
        let envelopes = Envelopes::new(&splittings, sqrt_s);
        Self {
            settings,
            orders,
            leading: Orders::leading_only(),
            splittings,
            envelopes,
            varied: Vec::new(),
            first_splitting_correction: None,
        }
    }

    /// Lets its events have weights for [`COUPLING_FACTORS`].
    ///
    /// They vary only the splittings above [`LOW_CUTOFF`]. Softer ones are so many, and their α_s changes so much, that
    /// the mean of such a weight would rest on events too rare for any sample.
    pub fn vary_coupling(&mut self) {
        let varied = |factor: f64| Self {
            settings: self.settings.clone(),
            orders: self.orders.clone(),
            leading: Orders::leading_only(),
            splittings: Arc::new(
                self.splittings.with_coupling_scale_above(factor * self.settings.shower.alpha_s_scale, LOW_CUTOFF),
            ),
            envelopes: self.envelopes.clone(),
            varied: Vec::new(),
            first_splitting_correction: None,
        };
        self.varied = COUPLING_FACTORS.map(varied).into();
    }

    /// The same shower in leading colour, ended at t₀ + `max_time`: a cheap likeness of it.
    pub fn leading_color(&self, max_time: f64) -> Self {
        Self {
            settings: self.settings.leading_color(max_time),
            orders: Orders::leading_only(),
            leading: Orders::leading_only(),
            splittings: self.splittings.clone(),
            envelopes: self.envelopes.clone(),
            varied: Vec::new(),
            first_splitting_correction: None,
        }
    }

    /// The same shower in leading colour with no enhanced splittings, so that its events have no weight.
    pub fn unweighted(&self) -> Self {
        let mut shower = self.leading_color(f64::INFINITY);
        shower.settings.steep_spectrum = false;
        shower
    }

    pub fn has_insertions(&self) -> bool {
        self.orders.classes.len() > 1
    }

    /// Whether colour is so cheap that the kinematics and the jets set the time of an event.
    pub fn is_lean(&self) -> bool {
        self.settings.color.max_terms <= budget::LEAN_TERMS && !self.has_insertions()
    }

    /// Whether the splittings follow the one colour state exactly, so that only a [`lift::Lift`] gives a weight.
    pub fn follows_one_term(&self) -> bool {
        self.settings.color.max_terms == 1 && self.settings.color.xi == Xi::State && !self.has_insertions()
    }

    fn leading_truncation(&self, interval: usize) -> Truncation<'_> {
        Truncation { i_max: self.settings.interval(interval).i_max, orders: &self.leading }
    }

    fn full_truncation(&self, interval: usize) -> Truncation<'_> {
        Truncation { orders: &self.orders, ..self.leading_truncation(interval) }
    }
}
