//! What an event file says of its run as a whole.

use super::Generator;
use crate::analysis::Estimate;
use crate::event::Entry;
use crate::hard::lhe::Sample;
use crate::hard::{Born, Contents};
use crate::lhef::Declaration;
use crate::output::{EventFormat, RunInfo};
use crate::random::{Random, Stream};
use crate::shower::OrderBounds;
use crate::weights::{Column, Combination, OrderTerm, VariationIndex};

/// The hard states for a first estimate of the cross section.
const ROUGH_EVENTS: u64 = 4000;

impl Generator {
    pub fn run_info(&self) -> RunInfo {
        let orders = Combination::for_events(&self.nominal.shower.orders);
        let variations = self.layout.columns.iter().filter(|column| column.kind.is_weight_of_events());
        let index = |column: &Column| VariationIndex::find(&self.layout.columns, &column.name);
        let columns = orders.iter().map(|order| &order.column).chain(variations.clone());
        let contents = self.contents();
        let mut info = RunInfo {
            beams: self.source.beams().particles().map(Entry::from),
            weights: columns.map(|column| Declaration { id: column.name.clone(), ..Declaration::default() }).collect(),
            vanishing: (0..orders.len()).filter(|at| self.vanishes(&orders[*at], &contents)).collect(),
            variations: variations.filter_map(index).collect(),
            orders,
            has_lepton_scales: contents.has_charged_leptons(),
            pdf_sets: [self.physics.pdf.id; 2],
            kt_min: self.nominal.shower.splittings.kt2_min.sqrt(),
            pythia_version: self.pythia.as_ref().map(|pythia| pythia.counts().pythia_version),
            ..RunInfo::default()
        };
        if let Some(sample) = self.source.sample() {
            pass_on(sample, Column::of_variations(self.source.variations()), &contents, &mut info);
        } else if self.event_format == EventFormat::Lhe {
            info.cross_sections.insert(1, self.rough_cross_section());
        }
        info
    }

    pub fn contents(&self) -> Contents {
        if let Some(sample) = self.source.sample() {
            return sample.findings.contents.clone();
        }
        Contents::of_state(&self.some_born(), self.source.beams())
    }

    /// The cross section from hard states alone, which the shower does not change.
    fn rough_cross_section(&self) -> Estimate {
        let worker = &mut self.worker();
        let mut sum = 0.0;
        let mut square = 0.0;
        for event in 0..ROUGH_EVENTS {
            self.draw_born(&self.nominal, None, Random::new(u64::MAX, event, Stream::WarmUp), worker);
            let weight = worker.event.born.weights.leading() * worker.event.born.color.trace();
            sum += weight;
            square += weight * weight;
        }
        Estimate::of_mean(ROUGH_EVENTS, sum, square)
    }

    /// Of a built-in process.
    fn some_born(&self) -> Born {
        let mut born = Born::default();
        self.source.fill(None, &mut Random::new(u64::MAX, 0, Stream::WarmUp), &mut born);
        born
    }

    /// Whether an order is sure to be 0 in every event.
    fn vanishes(&self, order: &Combination, contents: &Contents) -> bool {
        let Some(term @ OrderTerm::Single { h, v, ipi }) = order.column.term else { return false };
        let may_insert = contents.has_color && self.order_bounds().allow([h, v, ipi]);
        let has_phase = contents.has_coulomb_pair || !self.physics.quark_masses.is_none();
        let is_imaginary = ipi % 2 == 1;
        is_imaginary || (ipi > 0 && !has_phase) || (term.power() > 0 && !may_insert)
    }

    fn order_bounds(&self) -> OrderBounds {
        let settings = &self.nominal.shower.settings;
        let Some(sample) = self.source.sample() else {
            let has_two_partons = !self.physics.underlies_nlo && self.some_born().partons.len() == 2;
            return OrderBounds::of_stage(settings, has_two_partons);
        };
        let bounds = OrderBounds::of_stage(settings, false);
        let has_decays = sample.identities().any(|document| document.has_decays == Some(true));
        if has_decays { bounds.with_more_stages() } else { bounds }
    }
}

/// `columns` are those of the further weights of the sample.
fn pass_on(sample: &Sample, columns: Vec<Column>, contents: &Contents, info: &mut RunInfo) {
    let head = sample.head();
    info.beams = head.beam_particles().map(Entry::from);
    info.pdf_groups = head.pdf_groups;
    info.pdf_sets = head.pdf_sets;
    info.header.clone_from(&head.header);
    info.init_rest.clone_from(&head.init_rest);
    for (process, value) in sample.cross_sections() {
        info.cross_sections.insert(process, Estimate { value, error: 0.0 });
    }
    for (column, declaration) in columns.into_iter().zip(sample.declarations()) {
        let Some(position) = info.weights.iter().position(|weight| weight.id == column.name) else { continue };
        if !contents.used_weights.contains(&declaration.id) {
            info.vanishing.push(position);
        }
        info.weights[position] = Declaration { id: column.name, ..declaration };
    }
    info.vanishing.sort_unstable();
}
