//! From a card to a [`Generator`]. Every input is read and checked here, before anything is written.

use super::densities::Densities;
use super::generator::{Generator, Source};
use super::{columns, coverage, les_houches, reference_tables};
use crate::analysis::{AnalysisKind, Layout, Observable};
use crate::card::{Card, Estimator, Process, Scheme};
use crate::color::Orders;
use crate::error::{Error, Result};
use crate::hard::lhe::{PROTON, Sample};
use crate::hard::{Annihilation, Born, Dijet, DrellYan, Physics, Sampler, Variations};
use crate::random::{Random, Stream};
use crate::shower::Shower;
use crate::splitting::Splittings;
use crate::threshold::Threshold;
use std::sync::Arc;

const ELECTRON: i32 = 11;
/// The most sums in a run: bins (those of ratios count twice) times weights.
const MAX_SUMS: usize = 2_000_000;

impl Generator {
    /// `own` are the caller's observables. `stored` is the layout of a result that is being rerun.
    pub fn new(card: &Card, own: Vec<Box<dyn Observable>>, stored: Option<&Layout>) -> Result<Self> {
        let (settings, mut notes) = (&card.settings, card.warnings.clone());
        let Densities { pdf, errors, members, identity } = Densities::load(card, &mut notes)?;

        let file = les_houches::read(card, &mut notes)?;
        let energies =
            file.as_ref().map_or([0.5 * settings.beams.sqrt_s.unwrap_or_default(); 2], |file| file.head().energies);
        let scales = [settings.hard.mu_r, settings.hard.mu_f].map(|factor| factor.unwrap_or(1.0));
        let physics =
            Arc::new(Physics::new(pdf, settings.coupling.fixed, energies, scales, settings.color.scheme == Scheme::Lc));
        let mu_s = settings.shower.mu_s;
        let splittings = Arc::new(Splittings::new(
            settings.shower.ordering,
            settings.shower.kt_min,
            physics.pdf.clone(),
            physics.coupling.clone(),
        ));
        let new_threshold =
            || Threshold::new(splittings.clone(), [mu_s, physics.mu_f], settings.threshold.n_delta.order());
        let threshold = settings.threshold.enabled.then(new_threshold);
        let variation_columns = columns::variations(
            settings.uncertainty.scales,
            members.len(),
            &file.as_ref().map_or(Vec::new(), Sample::declarations),
        );
        let source = source(card, &physics, threshold.as_ref(), file);
        coverage::check(card, &physics, &splittings, &source, &identity.set, &mut notes)?;
        let variations = Variations {
            scales: settings.uncertainty.scales,
            members,
            fixed_coupling: settings.coupling.fixed.is_some(),
            coupling_power: if let Source::Sampled(sampler) = &source { sampler.coupling_power() } else { 0 },
            threshold_scale: settings.threshold.enabled.then_some(mu_s),
        };

        let shower = Shower::new(settings.for_shower(), orders(card)?, splittings, physics.sqrt_s());
        let plain = settings.output.estimator == Estimator::Plain;
        let analyses = reference_tables::attach(card, &physics.pdf, stored, &mut notes)?;
        let observables = analyses.into_iter().map(|analysis| Box::new(analysis) as Box<dyn Observable>).chain(own);
        let mut histograms = Vec::new();
        let book = |observable: Box<dyn Observable>| {
            let first = histograms.len();
            histograms.extend(observable.book());
            (observable, first..histograms.len())
        };
        let observables = observables.map(book).collect();
        let (columns, parts): (Vec<_>, _) =
            columns::for_histograms(&shower.orders, plain).into_iter().map(|c| (c.column, c.classes)).unzip();
        let layout = Layout {
            histograms,
            columns: [columns, variation_columns].concat(),
            pdf_error_type: errors.as_ref().map(|errors| errors.error_type),
            pdf_envelopes: errors.map(|errors| errors.envelopes).unwrap_or_default(),
        };
        check_size(card, &layout)?;

        Ok(Self {
            // With one term and no weight between splittings, the telescoped sum is the plain one.
            telescoped: !plain && !shower.follows_one_term(),
            event_weights: columns::for_events(&shower.orders),
            starts: layout.starts(),
            event_format: settings.output.events,
            pdf: identity,
            beam_codes: beam_codes(&settings.hard.process, &source),
            physics,
            source,
            threshold,
            variations,
            kept_variations: None,
            shower,
            observables,
            layout,
            parts,
            notes,
        })
    }
}

fn source(card: &Card, physics: &Arc<Physics>, threshold: Option<&Threshold>, file: Option<Sample>) -> Source {
    let hard = &card.settings.hard;
    if let Some(file) = file {
        return Source::File(Arc::new(file));
    }
    if let Some(point) = &hard.point {
        let mut born = Born::default();
        point.dijet().fill(physics, &mut Random::new(0, 0, Stream::Pilot), &mut born);
        threshold.inspect(|threshold| threshold.apply(&mut born, &mut Vec::new()));
        return Source::Point(point.dijet(), born.color);
    }
    Source::Sampled(Sampler::new(match hard.process {
        Process::Dijet { pt_min, pt_max } => Box::new(Dijet::new(physics.clone(), [pt_min, pt_max])),
        Process::DrellYan { mass_min, mass_max } => Box::new(DrellYan::new(physics.clone(), [mass_min, mass_max])),
        _ => Box::new(Annihilation { sqrt_s: physics.sqrt_s() }),
    }))
}

fn beam_codes(process: &Process, source: &Source) -> [i32; 2] {
    match (process, source) {
        (_, Source::File(sample)) => sample.head().beams,
        (Process::Ee, _) => [ELECTRON, -ELECTRON],
        _ => [PROTON; 2],
    }
}

fn orders(card: &Card) -> Result<Orders> {
    let limits: Vec<_> = card.settings.for_shower().intervals.iter().map(|interval| interval.limits).collect();
    let detailed = card.settings.analysis.iter().any(|analysis| matches!(analysis.kind, AnalysisKind::Unitarity(_)));
    Orders::new(&limits, detailed).ok_or_else(|| {
        let what = "the intervals allow more combinations of orders than the limit of 20000";
        card.fault("color.interval.0", what, "lower n_delta, join intervals, or use n_delta = \"all\"")
    })
}

fn check_size(card: &Card, layout: &Layout) -> Result<()> {
    if let Some(defect) = layout.defect() {
        return Err(
            Error::input(format!("{}: {defect}", card.source.name)).help("check the names and edges of the analyses")
        );
    }
    let (slots, weights) = (layout.slots(), layout.columns.len());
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
