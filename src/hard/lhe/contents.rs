//! What a Les Houches event adds to the [`Contents`] of its run.

use crate::hard::state::{Contents, MOST_REMEMBERED, Species, is_lepton};
use crate::kinematics::{Momentum, Particle};
use crate::lhef::{INCOMING, LheEvent, OUTGOING, RESONANCE};

/// In GeV. It lies between the masses of the b and the top quark.
const HEAVY: f64 = 5.5;

/// Quarks, squarks, gluons and gluinos. Some files have no colour tags.
fn has_color_by_code(pdg: i32) -> bool {
    matches!(pdg.unsigned_abs(), 1..=8 | 21 | 1_000_001..=1_000_006 | 2_000_001..=2_000_006 | 1_000_021)
}

impl Contents {
    pub fn add(&mut self, event: &LheEvent) {
        self.add_incoming(event);
        self.add_outgoing(event);
        for (id, weight) in &event.weights {
            if *weight != 0.0 && self.used_weights.len() < MOST_REMEMBERED && !self.used_weights.contains(id) {
                self.used_weights.insert(id.clone());
            }
        }
    }

    fn add_incoming(&mut self, event: &LheEvent) {
        let mut incoming: Vec<_> = event.with_status(INCOMING).map(|line| &event.particles[line]).collect();
        incoming.sort_by(|a, b| b.momentum().z.total_cmp(&a.momentum().z));
        for (intake, particle) in self.intakes.iter_mut().zip(&incoming) {
            intake.add(Particle { pdg: particle.pdg, momentum: particle.momentum() });
        }
        let total: Momentum = incoming.iter().map(|particle| particle.momentum()).sum();
        self.tilt = self.tilt.max(total.pt() / total.e);
        self.has_coulomb_pair |= incoming.iter().all(|particle| particle.is_parton());
        self.has_color |= incoming.iter().any(|particle| particle.is_parton());
    }

    fn add_outgoing(&mut self, event: &LheEvent) {
        let mut heavy_colored = 0;
        for particle in event.particles.iter().filter(|particle| [OUTGOING, RESONANCE].contains(&particle.status)) {
            let [color, anticolor] = particle.tags.map(|tag| tag != 0);
            let is_colored = color || anticolor || has_color_by_code(particle.pdg);
            self.has_color |= is_colored;
            heavy_colored += usize::from(is_colored && (particle.mass > HEAVY || !particle.is_parton()));
            if !particle.is_parton() {
                let colors = if particle.pdg > 0 { [color, anticolor] } else { [anticolor, color] };
                let is_final = particle.status == OUTGOING;
                self.add_species(particle.pdg, Species { mass: particle.mass.abs(), colors, is_final });
            }
        }
        self.has_coulomb_pair |= heavy_colored >= 2;
        let is_from_decay = |line: usize| event.ancestors(line).any(|above| event.particles[above].status == RESONANCE);
        let is_prompt_lepton = |line: usize| is_lepton(event.particles[line].pdg) && !is_from_decay(line);
        self.may_lack_lepton |= !event.with_status(OUTGOING).chain(event.with_status(RESONANCE)).any(is_prompt_lepton);
    }
}
