//! The showers of a run, from its card: the nominal one, those of the shower uncertainty, and those of other schemes of
//! colour.

use super::nlo::NloSetup;
use crate::card::Card;
use crate::color::Orders;
use crate::error::Result;
use crate::estimate::SchemeWeight;
use crate::generator::{Correction, OtherVariant, ShowerVariant};
use crate::hard::{HardSource, Order, Physics, Variations};
use crate::shower::{COUPLING_FACTORS, ColorKeys, SamplingSettings, Scheme, Shower, ShowerKeys, ShowerSettings};
use crate::splitting::Splittings;
use crate::threshold::Threshold;
use crate::weights::{Column, ComparedScheme, Variation};
use std::sync::Arc;

/// On μ_s, for the shower uncertainty.
pub const START_FACTORS: [f64; 2] = [0.5, 2.0];

pub struct VariantSetup<'a> {
    pub card: &'a Card,
    pub physics: &'a Arc<Physics>,
    /// The card's, or those of a scheme that it compares with.
    pub color: &'a ColorKeys,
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
        let is_leading_color = self.color.scheme == Scheme::Lc;
        let drops_interference = is_leading_color && settings.color.scheme != Scheme::Lc;
        let n_delta = if is_leading_color { Some(0) } else { settings.threshold.n_delta.order() };
        let threshold = settings.threshold.enabled.then(|| Threshold::new(splittings.clone(), n_delta));
        let mut shower = match keys.alpha_s_scale {
            1.0 => self.shower(keys, splittings)?,
            factor => self.shower(keys, Arc::new(splittings.with_coupling_scale(factor)))?,
        };
        let correction = match settings.hard.order {
            Order::Nlo => {
                NloSetup { card: self.card, physics: self.physics }.matching(&mut shower, threshold, variations)
            }
            Order::Lo | Order::NloFixed => {
                Correction::at_leading_order(self.source, start_factor, drops_interference, threshold)
            }
        };
        Ok(ShowerVariant { start_factor, drops_interference, correction, shower })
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

    /// For the schemes of `color.compare` that need showers of their own.
    pub fn other_schemes(&self) -> Result<Vec<OtherVariant>> {
        let settings = &self.card.settings;
        let other_scheme = |scheme: ComparedScheme| {
            let leading_color = scheme == ComparedScheme::Lc;
            let physics = Arc::new(Physics { leading_color, ..Physics::clone(self.physics) });
            let setup = VariantSetup { physics: &physics, color: &settings.color_of(scheme), ..*self };
            let variant = setup.variant(&settings.shower, Variations::none(physics.clone()))?;
            Ok(OtherVariant { column: Column::of_scheme(scheme, false), variant })
        };
        let schemes = settings.compared_schemes().into_iter();
        schemes.filter(|scheme| settings.reason_for_own_showers(*scheme).is_some()).map(other_scheme).collect()
    }

    /// The other schemes of `color.compare`, for which the `nominal` shower is made to give weights.
    pub fn weigh_schemes(&self, nominal: &mut Shower) -> Vec<(ComparedScheme, SchemeWeight)> {
        let weight = |scheme: ComparedScheme| match scheme {
            _ if self.color.is_own(scheme) => SchemeWeight::Total,
            ComparedScheme::Lc => SchemeWeight::LeadingColor,
            ComparedScheme::Insertions(n_delta) => SchemeWeight::Orders(nominal.orders.classes_within(n_delta)),
            ComparedScheme::LcPlus | ComparedScheme::Trajectory => SchemeWeight::Orders(vec![0]),
        };
        let schemes: Vec<_> = self.sharing_schemes().map(|scheme| (scheme, weight(scheme))).collect();
        nominal.weighs_leading_color = schemes.iter().any(|(_, weight)| matches!(weight, SchemeWeight::LeadingColor));
        schemes
    }

    /// Those that share the splittings of this shower.
    fn sharing_schemes(&self) -> impl Iterator<Item = ComparedScheme> {
        let settings = &self.card.settings;
        let schemes = settings.compared_schemes().into_iter().filter(|scheme| self.color.compare.contains(scheme));
        schemes.filter(|scheme| settings.reason_for_own_showers(*scheme).is_none())
    }

    /// The highest N_Δ below its own whose weight the shower must give, or 0.
    fn highest_compared_order(&self) -> u8 {
        let order = |scheme| if let ComparedScheme::Insertions(n_delta) = scheme { n_delta } else { 0 };
        self.sharing_schemes().filter(|scheme| !self.color.is_own(*scheme)).map(order).max().unwrap_or(0)
    }

    fn shower(&self, keys: &ShowerKeys, splittings: Arc<Splittings>) -> Result<Shower> {
        let card = self.card;
        let settings = ShowerSettings::new(keys.clone(), self.color);
        let limits: Vec<_> = settings.intervals.iter().map(|interval| interval.limits).collect();
        let orders = Orders::telling_apart(&limits, card.settings.tests_conservation(), self.highest_compared_order());
        let orders = orders.ok_or_else(|| {
            let what =
                format!("the intervals allow more combinations of orders than the limit of {}", Orders::MAX_STATES);
            card.fault("color.interval.0", what, "lower n_delta, join intervals, or use n_delta = \"all\"")
        })?;
        // An enhancement would give weights that unweighting then has to remove.
        let is_steep = self.source.has_steep_spectrum() && !card.settings.output.unweight;
        let sampling = SamplingSettings::new(self.color, &orders, is_steep);
        Ok(Shower::new(settings, splittings, orders, sampling, self.source.beams().sqrt_s()))
    }
}
