//! What an event file says of its run as a whole.

use super::generator::Generator;
use crate::analysis::Estimate;
use crate::hard::lhe::{Declaration, Sample};
use crate::output::{Entry, EventFormat, RunInfo};
use crate::weights::{Column, Combination};

impl Generator {
    pub fn run_info(&self) -> RunInfo {
        let orders = Combination::for_events(&self.chain.shower.orders);
        let variations = &self.layout.columns[self.orders.len()..self.layout.columns.len() - self.other_chains.len()];
        let columns = orders.iter().map(|order| &order.column).chain(variations);
        let mut info = RunInfo {
            beams: self.source.beams().particles().map(Entry::from),
            weights: columns.map(|column| Declaration { id: column.name.clone(), ..Declaration::default() }).collect(),
            orders,
            pdf_sets: [self.physics.pdf.id; 2],
            kt_min: self.chain.shower.splittings.kt2_min.sqrt(),
            ..RunInfo::default()
        };
        if let Some(sample) = self.source.sample() {
            pass_on(sample, Column::of_variations(self.source.variations()), &mut info);
        } else if self.event_format == EventFormat::Lhe {
            info.cross_sections.insert(1, self.rough_cross_section());
        }
        info
    }
}

/// `columns` are those of the further weights of the sample.
fn pass_on(sample: &Sample, columns: Vec<Column>, info: &mut RunInfo) {
    let head = sample.head();
    info.pdf_groups = head.pdf_groups;
    info.pdf_sets = head.pdf_sets;
    info.header.clone_from(&head.header);
    info.init_rest.clone_from(&head.init_rest);
    for (process, value) in sample.cross_sections() {
        info.cross_sections.insert(process, Estimate { value, error: 0.0 });
    }
    for (column, declaration) in columns.into_iter().zip(sample.declarations()) {
        if let Some(weight) = info.weights.iter_mut().find(|weight| weight.id == column.name) {
            *weight = Declaration { id: column.name, ..declaration };
        }
    }
}
