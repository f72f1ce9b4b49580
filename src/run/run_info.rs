//! What an event file says of its run as a whole.

use super::generator::Generator;
use crate::analysis::Estimate;
use crate::hard::lhe::Sample;
use crate::hard::{Born, Contents};
use crate::lhef::Declaration;
use crate::output::{Entry, EventFormat, RunInfo};
use crate::random::{Random, Stream};
use crate::shower::OrderBounds;
use crate::weights::{Column, Combination, OrderTerm};

impl Generator {
    pub fn run_info(&self) -> RunInfo {
        let orders = Combination::for_events(&self.chain.shower.orders);
        let variations = self.layout.columns.iter().filter(|column| column.kind.is_weight_of_events());
        let columns = orders.iter().map(|order| &order.column).chain(variations);
        let contents = self.contents();
        let mut info = RunInfo {
            beams: self.source.beams().particles().map(Entry::from),
            weights: columns.map(|column| Declaration { id: column.name.clone(), ..Declaration::default() }).collect(),
            vanishing: (0..orders.len()).filter(|at| self.vanishes(&orders[*at], &contents)).collect(),
            orders,
            has_lepton_scales: contents.has_charged_leptons(),
            pdf_sets: [self.physics.pdf.id; 2],
            kt_min: self.chain.shower.splittings.kt2_min.sqrt(),
            ..RunInfo::default()
        };
        if let Some(sample) = self.source.sample() {
            pass_on(sample, Column::of_variations(self.source.variations()), &contents, &mut info);
        } else if self.event_format == EventFormat::Lhe {
            info.cross_sections.insert(1, self.rough_cross_section());
        }
        info
    }

    pub(super) fn contents(&self) -> Contents {
        if let Some(sample) = self.source.sample() {
            return sample.findings.contents.clone();
        }
        Contents::of_state(&self.some_born(), self.source.beams())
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
        let settings = &self.chain.shower.settings;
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
