//! A shower, set up for a run.

use crate::color::{Orders, Truncation};
use crate::shower::keys::LOW_CUTOFF;
use crate::shower::physics::{FirstSplittingCorrection, ShowerSettings};
use crate::shower::sampling::{Overestimates, SamplingSettings};
use crate::splitting::Splittings;
use std::sync::Arc;

/// What all events of a run share.
#[derive(Clone)]
pub struct Shower {
    pub settings: ShowerSettings,
    pub splittings: Arc<Splittings>,
    pub orders: Orders,
    /// Those of LC+ alone.
    leading: Orders,
    /// For the hard states that ask for it.
    pub first_splitting_correction: Option<Arc<dyn FirstSplittingCorrection>>,
    pub sampling: SamplingSettings,
    pub(super) overestimates: Overestimates,
    /// The same shower with each of [`COUPLING_FACTORS`], or none.
    pub varied: Vec<Shower>,
    /// Whether its events also get the weight that leading colour gives to their splittings.
    pub weighs_leading_color: bool,
}

/// On k_T in the α_s of the splittings.
pub const COUPLING_FACTORS: [f64; 2] = [0.5, 2.0];

impl Shower {
    pub fn new(
        settings: ShowerSettings,
        splittings: Arc<Splittings>,
        orders: Orders,
        sampling: SamplingSettings,
        sqrt_s: f64,
    ) -> Self {
        Self {
            overestimates: Overestimates::new(&splittings, sqrt_s),
            settings,
            splittings,
            orders,
            leading: Orders::leading_only(),
            first_splitting_correction: None,
            sampling,
            varied: Vec::new(),
            weighs_leading_color: false,
        }
    }

    /// The same without a correction and without further weights.
    fn bare(&self) -> Self {
        Self { first_splitting_correction: None, varied: Vec::new(), weighs_leading_color: false, ..self.clone() }
    }

    /// Lets its events have weights for [`COUPLING_FACTORS`].
    ///
    /// They vary only the splittings above [`LOW_CUTOFF`]. Softer ones are so many, and their α_s changes so much, that
    /// the mean of such a weight would rest on events too rare for any sample.
    pub fn vary_coupling(&mut self) {
        let varied = |factor: f64| {
            let scale = factor * self.settings.keys.alpha_s_scale;
            Self { splittings: Arc::new(self.splittings.with_coupling_scale_above(scale, LOW_CUTOFF)), ..self.bare() }
        };
        self.varied = COUPLING_FACTORS.map(varied).into();
    }

    /// The same shower in leading colour, ended at t₀ + `max_time`: a cheap likeness of it.
    pub fn leading_color(&self, max_time: f64) -> Self {
        Self {
            settings: self.settings.leading_color(max_time),
            orders: Orders::leading_only(),
            sampling: self.sampling.with_one_term(),
            ..self.bare()
        }
    }

    /// The same shower in leading colour with no enhanced splittings, so that its events have no weight.
    pub fn unweighted(&self) -> Self {
        let mut shower = self.leading_color(f64::INFINITY);
        shower.sampling.steep_spectrum = false;
        shower
    }

    pub fn has_insertions(&self) -> bool {
        self.orders.has_insertions()
    }

    pub(super) fn leading_truncation(&self, interval: usize) -> Truncation<'_> {
        Truncation { i_max: self.settings.interval(interval).i_max, orders: &self.leading }
    }

    pub(super) fn full_truncation(&self, interval: usize) -> Truncation<'_> {
        Truncation { orders: &self.orders, ..self.leading_truncation(interval) }
    }
}
