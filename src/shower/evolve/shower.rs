//! A shower, set up for a run.

use super::couplings::COUPLING_FACTORS;
use crate::color::{Orders, Truncation};
use crate::shower::keys::{LOW_CUTOFF, Xi};
use crate::shower::physics::{FirstSplittingCorrection, ShowerSettings};
use crate::shower::sampling::{Overestimates, population};
use crate::splitting::Splittings;
use std::sync::Arc;

/// What all events of a run share.
pub struct Shower {
    pub settings: ShowerSettings,
    pub orders: Orders,
    leading: Orders,
    pub splittings: Arc<Splittings>,
    pub overestimates: Overestimates,
    /// The same with each of [`COUPLING_FACTORS`], or none.
    pub varied: Vec<Shower>,
    /// For the hard states that ask for it.
    pub first_splitting_correction: Option<Arc<dyn FirstSplittingCorrection>>,
}

impl Shower {
    pub fn new(settings: ShowerSettings, orders: Orders, splittings: Arc<Splittings>, sqrt_s: f64) -> Self {
        let overestimates = Overestimates::new(&splittings, sqrt_s);
        Self {
            settings,
            orders,
            leading: Orders::leading_only(),
            splittings,
            overestimates,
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
            overestimates: self.overestimates.clone(),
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
            overestimates: self.overestimates.clone(),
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
        self.settings.color.max_terms <= population::LEAN_TERMS && !self.has_insertions()
    }

    /// Whether the splittings follow the one colour state exactly, so that only a [`Enhancement`] gives a weight.
    pub fn follows_one_term(&self) -> bool {
        self.settings.color.max_terms == 1 && self.settings.color.xi == Xi::State && !self.has_insertions()
    }

    pub(super) fn leading_truncation(&self, interval: usize) -> Truncation<'_> {
        Truncation { i_max: self.settings.interval(interval).i_max, orders: &self.leading }
    }

    pub(super) fn full_truncation(&self, interval: usize) -> Truncation<'_> {
        Truncation { orders: &self.orders, ..self.leading_truncation(interval) }
    }
}
