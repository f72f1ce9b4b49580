//! What an event file says of its run as a whole.

use super::columns;
use super::generator::Generator;
use crate::analysis::Estimate;
use crate::hard::lhe::{Declaration, Sample};
use crate::kinematics::{Momentum, Particle};
use crate::output::{Entry, EventFormat, RunInfo};

impl Generator {
    pub(super) fn beams(&self) -> [Particle; 2] {
        let [a, b] = self.physics.beam_energies;
        let momenta = [Momentum::new(a, 0.0, 0.0, a), Momentum::new(b, 0.0, 0.0, -b)];
        [0, 1].map(|beam| Particle { pdg: self.beam_codes[beam], momentum: momenta[beam] })
    }

    pub fn weight_names(&self) -> Vec<String> {
        let variations = self.layout.columns.iter().filter(|column| column.kind.is_variation());
        let orders = self.event_weights.iter().map(|weight| &weight.column);
        orders.chain(variations).map(|column| column.name.clone()).collect()
    }

    pub(super) fn run_info(&self) -> RunInfo {
        let mut info = RunInfo {
            beams: self.beams().map(Entry::from),
            weights: self.weight_names().into_iter().map(|id| Declaration { id, ..Declaration::default() }).collect(),
            pdf_sets: [self.physics.pdf.id; 2],
            kt_min: self.shower.splittings.kt2_min.sqrt(),
            ..RunInfo::default()
        };
        if let Some(sample) = self.source.sample() {
            pass_on(sample, &mut info);
        } else if self.event_format == EventFormat::Lhe {
            info.cross_sections.insert(1, self.rough_cross_section());
        }
        info
    }
}

fn pass_on(sample: &Sample, info: &mut RunInfo) {
    let head = sample.head();
    info.pdf_groups = head.pdf_groups;
    info.pdf_sets = head.pdf_sets;
    info.header.clone_from(&head.header);
    info.init_rest.clone_from(&head.init_rest);
    for (process, value) in sample.cross_sections() {
        info.cross_sections.insert(process, Estimate { value, error: 0.0 });
    }
    let declarations = sample.declarations();
    for (column, declaration) in columns::variations(false, 0, &declarations).into_iter().zip(declarations) {
        if let Some(weight) = info.weights.iter_mut().find(|weight| weight.id == column.name) {
            *weight = Declaration { id: column.name, ..declaration };
        }
    }
}
