//! Which particles and weights occur in the events of a run. An event file must know that before its first event.

use super::born::Born;
use super::lhe::{INCOMING, LheEvent, OUTGOING, RESONANCE};
use crate::kinematics::{Beams, Momentum, Particle};
use crate::qcd::Flavor;
use std::collections::{BTreeMap, BTreeSet};

/// The most codes or ids that are remembered in one list.
const MOST_REMEMBERED: usize = 10_000;
/// In GeV. It lies between the masses of the b and the top quark.
const HEAVY: f64 = 5.5;

/// What enters the collisions from one beam.
#[derive(Clone, Default)]
pub struct Intake {
    pub has_partons: bool,
    /// The PDG codes of all else.
    pub others: BTreeSet<i32>,
    /// The least and the greatest energy of those others.
    pub energies: Option<[f64; 2]>,
}

/// A kind of outgoing particle, together with its antiparticle.
#[derive(Clone, Copy)]
pub struct Species {
    /// That of the first one.
    pub mass: f64,
    /// Whether the one with the positive code has a colour, and whether an anticolour.
    pub colors: [bool; 2],
    /// Whether some event leaves one undecayed.
    pub is_final: bool,
}

#[derive(Clone, Default)]
pub struct Contents {
    /// By beam.
    pub intakes: [Intake; 2],
    /// The largest P_T of an event as a whole, over its energy.
    pub tilt: f64,
    /// All but partons, by the size of their PDG code.
    pub species: BTreeMap<i32, Species>,
    /// Whether some event has no outgoing lepton but those from decays.
    pub may_lack_lepton: bool,
    pub has_color: bool,
    /// Whether some event has two incoming partons, or two heavy coloured particles.
    pub has_coulomb_pair: bool,
    /// The ids of the further weights that are not 0 in every event.
    pub used_weights: BTreeSet<String>,
}

fn is_parton(pdg: i32) -> bool {
    Flavor::from_pdg(pdg.into()).is_some()
}

/// Quarks, squarks, gluons and gluinos. Some files have no colour tags.
fn has_color_by_code(pdg: i32) -> bool {
    matches!(pdg.unsigned_abs(), 1..=8 | 21 | 1_000_001..=1_000_006 | 2_000_001..=2_000_006 | 1_000_021)
}

impl Intake {
    fn add(&mut self, particle: Particle) {
        if is_parton(particle.pdg) {
            self.has_partons = true;
            return;
        }
        if self.others.len() < MOST_REMEMBERED {
            self.others.insert(particle.pdg);
        }
        let energy = particle.momentum.e;
        let [least, greatest] = self.energies.unwrap_or([energy; 2]);
        self.energies = Some([least.min(energy), greatest.max(energy)]);
    }
}

impl Contents {
    /// For a built-in process, whose states differ only in their partons.
    pub fn of_state(born: &Born, beams: Beams) -> Self {
        let has_coulomb_pair = beams.is_hadron(0) && beams.is_hadron(1);
        let mut contents = Self { has_color: true, has_coulomb_pair, ..Self::default() };
        for (beam, particle) in beams.particles().into_iter().enumerate() {
            let pdg = if beams.is_hadron(beam) { Flavor::GLUON.pdg() } else { particle.pdg };
            contents.intakes[beam].add(Particle { pdg, ..particle });
        }
        for particle in &born.partons.colorless {
            let species = Species { mass: particle.momentum.mass(), colors: [false; 2], is_final: true };
            contents.add_species(particle.pdg, species);
        }
        contents
    }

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
        incoming.sort_by(|a, b| b.momentum.z.total_cmp(&a.momentum.z));
        for (intake, particle) in self.intakes.iter_mut().zip(&incoming) {
            intake.add(Particle { pdg: particle.pdg, momentum: particle.momentum });
        }
        let total: Momentum = incoming.iter().map(|particle| particle.momentum).sum();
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

    fn add_species(&mut self, pdg: i32, species: Species) {
        if self.species.len() < MOST_REMEMBERED {
            self.species.entry(pdg.saturating_abs()).or_insert(species).is_final |= species.is_final;
        }
    }

    pub fn has_charged_leptons(&self) -> bool {
        self.species.iter().any(|(code, species)| is_charged_lepton(*code) && species.is_final)
    }
}

pub fn is_charged_lepton(pdg: i32) -> bool {
    matches!(pdg.unsigned_abs(), 11 | 13 | 15)
}

pub fn is_lepton(pdg: i32) -> bool {
    matches!(pdg.unsigned_abs(), 11..=16)
}
