//! The showers of a run, from its card: the nominal one, and those of the shower uncertainty.

use super::nlo::NloSetup;
use crate::card::Card;
use crate::color::Orders;
use crate::error::Result;
use crate::generator::{Correction, OtherVariant, ShowerVariant};
use crate::hard::{HardSource, Order, Physics, Variations};
use crate::shower::{COUPLING_FACTORS, SamplingSettings, Shower, ShowerKeys, ShowerSettings};
use crate::splitting::Splittings;
use crate::threshold::Threshold;
use crate::weights::{Column, Variation};
use std::sync::Arc;

/// On μ_s, for the shower uncertainty.
pub const START_FACTORS: [f64; 2] = [0.5, 2.0];

pub struct VariantSetup<'a> {
    pub card: &'a Card,
    pub physics: &'a Arc<Physics>,
    pub source: &'a dyn HardSource,
}

impl VariantSetup<'_> {
    /// Without `shower.alpha_s_scale`.
    pub fn splittings(&self, keys: &ShowerKeys) -> Splittings {
        Splittings::new(keys.ordering, keys.kt_min, self.physics.pdf.clone(), self.physics.coupling.clone())
            .with_quark_masses(keys.quark_masses())
    }

    /// `variations` are those that the matching makes.
    pub fn variant(&self, keys: &ShowerKeys, variations: Variations) -> Result<ShowerVariant> {
        let settings = &self.card.settings;
        let start_factor = keys.mu_s / self.physics.mu_s;
        let splittings = Arc::new(self.splittings(keys));
        let threshold =
            settings.threshold.enabled.then(|| Threshold::new(splittings.clone(), settings.threshold.n_delta.order()));
        let mut shower = match keys.alpha_s_scale {
            1.0 => self.shower(keys, splittings)?,
            factor => self.shower(keys, Arc::new(splittings.with_coupling_scale(factor)))?,
        };
        let correction = match settings.hard.order {
            Order::Nlo => {
                NloSetup { card: self.card, physics: self.physics }.matching(&mut shower, threshold, variations)
            }
            Order::Lo | Order::NloFixed => Correction::at_leading_order(self.source, start_factor, threshold),
        };
        Ok(ShowerVariant { start_factor, correction, shower })
    }

    /// Those of the shower uncertainty that weights cannot give. The other couplings may be among them.
    pub fn other_variants(&self) -> Result<Vec<OtherVariant>> {
        let settings = &self.card.settings;
        if !settings.uncertainty.shower {
            return Ok(Vec::new());
        }
        let keys = &settings.shower;
        let with_start = |factor| (Variation::StartingScale(factor), ShowerKeys { mu_s: factor * keys.mu_s, ..*keys });
        let reordered = keys.with_other_ordering(settings.hard.own.character().starts_at_hard_scale);
        let with_coupling = |factor: f64| {
            (Variation::CouplingScale(factor), ShowerKeys { alpha_s_scale: factor * keys.alpha_s_scale, ..*keys })
        };
        let mut others = Vec::new();
        if ShowerSettings::new(keys.clone(), &settings.color).showers_other_couplings() {
            others.extend(COUPLING_FACTORS.map(with_coupling));
        }
        others.extend(START_FACTORS.map(with_start));
        others.push((Variation::OtherOrdering, reordered));
        let other_variant = |(variation, keys)| {
            let variant = self.variant(&keys, Variations::none(self.physics.clone()))?;
            Ok(OtherVariant { column: Column::of_variation(variation), variant })
        };
        others.into_iter().map(other_variant).collect()
    }

    fn shower(&self, keys: &ShowerKeys, splittings: Arc<Splittings>) -> Result<Shower> {
        let card = self.card;
        let settings = ShowerSettings::new(keys.clone(), &card.settings.color);
        let limits: Vec<_> = settings.intervals.iter().map(|interval| interval.limits).collect();
        let orders = Orders::telling_apart(&limits, card.settings.tests_conservation(), 0).ok_or_else(|| {
            let what =
                format!("the intervals allow more combinations of orders than the limit of {}", Orders::MAX_STATES);
            card.fault("color.interval.0", what, "lower n_delta, join intervals, or use n_delta = \"all\"")
        })?;
        let sampling = SamplingSettings::new(&card.settings.color, &orders, self.source.has_steep_spectrum());
        Ok(Shower::new(settings, splittings, orders, sampling, self.source.beams().sqrt_s()))
    }
}
