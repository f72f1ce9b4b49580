//! A shower together with what it needs done to a state from the source. A run has one such chain, and for the shower
//! uncertainty some more.

use super::correction::Correction;
use super::nlo_setup::NloSetup;
use crate::card::Card;
use crate::color::Orders;
use crate::error::Result;
use crate::hard::{HardSource, Order, Physics, Variations};
use crate::shower::{COUPLING_FACTORS, SamplingSettings, Shower, ShowerKeys, ShowerSettings};
use crate::splitting::Splittings;
use crate::threshold::Threshold;
use crate::weights::Variation;
use std::sync::Arc;

/// On μ_s, for the shower uncertainty.
pub const START_FACTORS: [f64; 2] = [0.5, 2.0];

pub struct Chain {
    /// Its μ_s over that of the source.
    pub start_factor: f64,
    pub correction: Correction,
    pub shower: Shower,
}

pub struct ChainSetup<'a> {
    pub card: &'a Card,
    pub physics: &'a Arc<Physics>,
    pub source: &'a dyn HardSource,
}

impl ChainSetup<'_> {
    /// Without `shower.alpha_s_scale`.
    pub fn splittings(&self, keys: &ShowerKeys) -> Splittings {
        Splittings::new(keys.ordering, keys.kt_min, self.physics.pdf.clone(), self.physics.coupling.clone())
            .with_quark_masses(keys.quark_masses())
    }

    /// `variations` are those that the matching makes.
    pub fn chain(&self, keys: &ShowerKeys, variations: Variations) -> Result<Chain> {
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
        Ok(Chain { start_factor, correction, shower })
    }

    /// Those of the shower uncertainty that weights cannot give. With a low cutoff, the other couplings are among them.
    pub fn other_chains(&self) -> Result<Vec<(Variation, Chain)>> {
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
        if keys.has_low_cutoff() {
            others.extend(COUPLING_FACTORS.map(with_coupling));
        }
        others.extend(START_FACTORS.map(with_start));
        others.push((Variation::OtherOrdering, reordered));
        others
            .into_iter()
            .map(|(variation, keys)| Ok((variation, self.chain(&keys, Variations::none(self.physics.clone()))?)))
            .collect()
    }

    fn shower(&self, keys: &ShowerKeys, splittings: Arc<Splittings>) -> Result<Shower> {
        let card = self.card;
        let settings = ShowerSettings::new(keys.clone(), &card.settings.color);
        let limits: Vec<_> = settings.intervals.iter().map(|interval| interval.limits).collect();
        let orders = Orders::new(&limits, card.settings.tests_conservation()).ok_or_else(|| {
            let what =
                format!("the intervals allow more combinations of orders than the limit of {}", Orders::MAX_STATES);
            card.fault("color.interval.0", what, "lower n_delta, join intervals, or use n_delta = \"all\"")
        })?;
        let sampling = SamplingSettings::new(&card.settings.color, &orders, self.source.has_steep_spectrum());
        Ok(Shower::new(settings, splittings, orders, sampling, self.source.beams().sqrt_s()))
    }
}
