//! From a card to a [`Generator`]. Every input is read and checked here, before anything is written.

use super::chain::{Chain, ChainSetup};
use super::coverage::Coverage;
use super::densities::Densities;
use super::fixed_order::FixedOrderStage;
use super::generator::Generator;
use super::nlo_setup::{self, NloSetup};
use super::{les_houches, reference_tables};
use crate::analysis::{Layout, Observable, Observables};
use crate::card::Card;
use crate::error::{Error, Result};
use crate::hard::{HardSource, Order, Physics, SCALE_FACTORS, Variations};
use crate::output::Estimator;
use crate::pdf::{Coupling, ErrorMembers, Pdf};
use crate::shower::{COUPLING_FACTORS, Scheme};
use crate::weights::{Column, Combination, Variation};
use std::sync::Arc;

/// The most sums in a run: bins (those of ratios count twice) times weights.
const MAX_SUMS: usize = 2_000_000;

impl Generator {
    /// `own` are the caller's observables. `stored` is the layout of a result that is being rerun.
    pub fn new(card: &Card, own: Vec<Box<dyn Observable>>, stored: Option<&Layout>) -> Result<Self> {
        let mut notes = card.warnings.clone();
        let Densities { pdf, errors, members, identity } = Densities::load(card, &mut notes)?;
        let physics = physics(card, pdf);
        let Stages { source, chain, other_chains, fixed_order, variations } =
            Stages::new(card, variations(card, &physics, members), &identity.set, &mut notes)?;
        nlo_setup::check_own_observables(card, &own)?;
        let observables = observables(card, &physics.pdf, own, stored, &mut notes)?;
        let is_plain = card.settings.output.estimator == Estimator::Plain;
        let mut orders = Combination::for_histograms(&chain.shower.orders, is_plain);
        if fixed_order.is_some() {
            orders.truncate(1);
        }
        let layout = layout(&observables, &orders, variations, errors);
        check_size(card, &layout)?;
        Ok(Self {
            kept_variations: None,
            importance: None,
            denominators: NloSetup { card, physics: &physics }.denominators(&layout)?,
            event_format: card.settings.output.events,
            pdf: identity,
            physics,
            source,
            chain,
            other_chains,
            is_plain,
            fixed_order,
            observables,
            layout,
            orders,
            notes,
        })
    }
}

/// What makes the events.
struct Stages {
    source: Box<dyn HardSource>,
    chain: Chain,
    other_chains: Vec<Chain>,
    fixed_order: Option<FixedOrderStage>,
    /// Those of the hard process, then those of the shower.
    variations: Vec<Variation>,
}

impl Stages {
    /// `set` is the name of the PDF set.
    fn new(card: &Card, of_hard_process: Variations, set: &str, notes: &mut Vec<String>) -> Result<Self> {
        let physics = &of_hard_process.physics.clone();
        let none = || Variations::none(physics.clone());
        // The variations are made where the weight is: at NLO the source gives only underlying Born states.
        let (of_source, of_matching, of_fixed_order) = match card.settings.hard.order {
            Order::Lo => (of_hard_process, none(), None),
            Order::Nlo => (none(), of_hard_process, None),
            Order::NloFixed => (none(), none(), Some(of_hard_process)),
        };
        let source = source(card, physics, of_source, notes)?;
        let mut variations = source.variations();
        variations.extend(of_fixed_order.iter().chain([&of_matching]).flat_map(Variations::list));

        let setup = ChainSetup { card, physics, source: &*source };
        Coverage { card, splittings: &setup.splittings(&card.settings.shower), set }.check(&*source, notes)?;
        let mut chain = setup.chain(&card.settings.shower, of_matching)?;
        if card.settings.uncertainty.shower {
            chain.shower.vary_coupling();
            if !card.settings.shower.has_low_cutoff() {
                variations.extend(COUPLING_FACTORS.map(Variation::CouplingScale));
            }
        }
        let (of_other_chains, other_chains): (Vec<_>, _) = setup.other_chains()?.into_iter().unzip();
        variations.extend(of_other_chains);
        let fixed_order =
            of_fixed_order.map(|variations| NloSetup { card, physics }.fixed_order(variations)).transpose()?;
        Ok(Self { source, chain, other_chains, fixed_order, variations })
    }
}

fn physics(card: &Card, pdf: Pdf) -> Arc<Physics> {
    let settings = &card.settings;
    Arc::new(Physics {
        coupling: settings.coupling.fixed.map_or_else(|| pdf.coupling.clone(), Coupling::fixed),
        pdf: Arc::new(pdf),
        sqrt_s: settings.beams.sqrt_s.unwrap_or_default(),
        hadrons: settings.beams.hadrons.unwrap_or_default(),
        mu_s: settings.shower.mu_s,
        quark_masses: settings.shower.quark_masses(),
        leading_color: settings.color.scheme == Scheme::Lc,
        underlies_nlo: settings.hard.order != Order::Lo,
    })
}

fn variations(card: &Card, physics: &Arc<Physics>, members: Vec<Pdf>) -> Variations {
    let settings = &card.settings;
    Variations {
        physics: physics.clone(),
        scale_factors: if settings.uncertainty.scales { &SCALE_FACTORS } else { &[] },
        members,
        has_fixed_coupling: settings.coupling.fixed.is_some(),
        has_threshold: settings.threshold.enabled,
    }
}

fn source(
    card: &Card,
    physics: &Arc<Physics>,
    variations: Variations,
    notes: &mut Vec<String>,
) -> Result<Box<dyn HardSource>> {
    let source = card.settings.hard.own.open(physics.clone(), variations)?;
    if let Some(sample) = source.sample() {
        les_houches::check(card, sample, notes)?;
    }
    Ok(source)
}

fn observables(
    card: &Card,
    pdf: &Pdf,
    own: Vec<Box<dyn Observable>>,
    stored: Option<&Layout>,
    notes: &mut Vec<String>,
) -> Result<Observables> {
    let analyses = reference_tables::attach(card, pdf, stored, notes)?;
    Ok(Observables::book(analyses.into_iter().map(|analysis| Box::new(analysis) as Box<dyn Observable>).chain(own)))
}

fn layout(
    observables: &Observables,
    orders: &[Combination],
    variations: Vec<Variation>,
    errors: Option<ErrorMembers>,
) -> Layout {
    let orders = orders.iter().map(|order| order.column.clone());
    Layout {
        histograms: observables.bookings.clone(),
        columns: orders.chain(Column::of_variations(variations)).collect(),
        pdf_error_type: errors.as_ref().map(|errors| errors.error_type),
        pdf_envelopes: errors.map(|errors| errors.envelopes).unwrap_or_default(),
    }
}

fn check_size(card: &Card, layout: &Layout) -> Result<()> {
    if let Some(defect) = layout.defect() {
        return Err(
            Error::input(format!("{}: {defect}", card.text.name)).help("check the names and edges of the analyses")
        );
    }
    let slots = layout.slots();
    let weights = layout.columns.len();
    if slots * weights > MAX_SUMS {
        let what = format!("{slots} bins with {weights} weights each are beyond the limit of {MAX_SUMS} sums");
        return Err(card.fault(
            "analysis.0",
            what,
            "use fewer bins, orders or variations, or share the analyses between runs",
        ));
    }
    Ok(())
}
