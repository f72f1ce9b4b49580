//! From a card to a [`Generator`]. Every input is read and checked here, before anything is written.

mod coverage;
mod densities;
mod les_houches;
mod nlo;
mod reference_tables;
mod unweighting;
mod variants;
mod warm_up;

pub use reference_tables::renew_embedded;
#[cfg(test)]
pub use warm_up::warm_up;

use crate::analysis::{Booking, Layout, Observable, Observables};
use crate::card::Card;
use crate::error::{Error, Result};
use crate::estimate::{FixedOrderStage, HadronLevel, Histograms, SchemeWeight};
use crate::generator::{Generator, OtherVariant, ShowerVariant, VariationColumns};
use crate::hard::{HardSource, Order, Physics, SCALE_FACTORS, Variations};
use crate::output::Estimator;
use crate::pdf::{Coupling, ErrorMembers, Pdf};
use crate::shower::{COUPLING_FACTORS, Scheme};
use crate::stop::Stop;
use crate::weights::{Column, Combination, ComparedScheme, Variation};
use coverage::Coverage;
use densities::Densities;
use nlo::NloSetup;
use std::sync::Arc;
use variants::VariantSetup;

/// The most sums in a run: bins (those of ratios count twice) times weights.
const MAX_SUMS: usize = 2_000_000;

/// `own` are the caller's observables. `stored` is the layout of a result that is being rerun.
pub fn generator(card: &Card, own: Vec<Box<dyn Observable>>, stored: Option<&Layout>) -> Result<Generator> {
    let mut notes = card.warnings.clone();
    let Densities { pdf, errors, members, identity } = Densities::load(card, &mut notes)?;
    let physics = physics(card, pdf);
    let stages = Stages::new(card, variations(card, &physics, members), &identity.set, &mut notes)?;
    nlo::check_own_observables(card, &own)?;
    let observables = observables(card, &physics.pdf, own, stored, &mut notes)?;
    let is_plain = card.settings.output.estimator == Estimator::Plain;
    let mut orders = Combination::for_histograms(&stages.nominal.shower.orders, is_plain);
    if stages.fixed_order.is_some() {
        orders.truncate(1);
    }
    let mut layout = layout(&observables, &orders, stages.variation_columns(), errors);
    let hadrons = card.settings.hadronization.enabled.then(|| hadron_level(card, &mut layout));
    check_size(card, &layout)?;
    let Stages { source, nominal, other_variants, fixed_order, hard_variations, schemes } = stages;
    Ok(Generator {
        denominators: NloSetup { card, physics: &physics }.denominators(&layout)?,
        histograms: Histograms {
            observables,
            orders,
            is_plain,
            has_ratios: layout.has_ratios(),
            importance: None,
            outlook: None,
            hadrons,
        },
        variation_columns: VariationColumns::new(&layout.columns, &hard_variations, &schemes),
        event_format: card.settings.output.events,
        bias: card.settings.output.unweighting_bias(),
        unweighter: None,
        pythia: None,
        feeds_rivet: !card.settings.output.rivet.is_empty(),
        pdf: identity,
        physics,
        source,
        nominal,
        other_variants,
        fixed_order,
        layout,
        hard_variations,
        schemes,
        notes,
    })
}

/// Runs the warm-ups. Returns false if the `stop` came first, and the generator must then make no event.
pub fn make_ready(card: &Card, generator: &mut Generator, stop: &Stop) -> Result<bool> {
    if warm_up::warm_up_until(generator, stop).is_err() {
        return Ok(false);
    }
    if generator.bias.is_some() && generator.unweighter.is_none() {
        generator.unweighter = unweighting::find_unweighter(card, generator, stop)?;
        return Ok(generator.unweighter.is_some());
    }
    Ok(true)
}

/// What makes the events.
struct Stages {
    source: Box<dyn HardSource>,
    nominal: ShowerVariant,
    other_variants: Vec<OtherVariant>,
    fixed_order: Option<FixedOrderStage>,
    hard_variations: Vec<Variation>,
    schemes: Vec<(ComparedScheme, SchemeWeight)>,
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
        let mut hard_variations = source.variations();
        hard_variations.extend(of_fixed_order.iter().chain([&of_matching]).flat_map(Variations::list));

        let setup = VariantSetup { card, physics, color: &card.settings.color, source: &*source };
        Coverage { card, splittings: &setup.splittings(&card.settings.shower), set }.check(&*source, notes)?;
        let mut nominal = setup.variant(&card.settings.shower, of_matching)?;
        if card.settings.uncertainty.shower {
            nominal.shower.vary_coupling();
        }
        let schemes = setup.weigh_schemes(&mut nominal.shower);
        let mut other_variants = setup.other_variants()?;
        other_variants.extend(setup.other_schemes()?);
        let fixed_order =
            of_fixed_order.map(|variations| NloSetup { card, physics }.fixed_order(variations)).transpose()?;
        Ok(Self { source, nominal, other_variants, fixed_order, hard_variations, schemes })
    }

    /// Those of the hard process, then those of the shower.
    fn variation_columns(&self) -> Vec<Column> {
        let shower = &self.nominal.shower;
        let mut columns = Column::of_variations(self.hard_variations.clone());
        if !shower.varied.is_empty() && !shower.settings.showers_other_couplings() {
            columns.extend(COUPLING_FACTORS.map(Variation::CouplingScale).map(Column::of_variation));
        }
        columns.extend(self.schemes.iter().map(|(scheme, _)| Column::of_scheme(*scheme, true)));
        columns.extend(self.other_variants.iter().map(|other| other.column.clone()));
        columns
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
    variations: Vec<Column>,
    errors: Option<ErrorMembers>,
) -> Layout {
    let orders = orders.iter().map(|order| order.column.clone());
    Layout {
        histograms: observables.bookings.clone(),
        columns: orders.chain(variations).collect(),
        pdf_error_type: errors.as_ref().map(|errors| errors.error_type),
        pdf_envelopes: errors.map(|errors| errors.envelopes).unwrap_or_default(),
    }
}

/// Adds the histograms of the partons to `layout`.
fn hadron_level(card: &Card, layout: &mut Layout) -> HadronLevel {
    let of_partons: Vec<Booking> = layout.histograms.iter().map(Booking::of_partons).collect();
    layout.histograms.extend(of_partons);
    HadronLevel { slots_of_partons: layout.slots_of_partons(), selection: card.settings.hadronization.select }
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
