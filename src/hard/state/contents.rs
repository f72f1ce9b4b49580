//! Which particles and weights occur in the events of a run. An event file must know that before its first event.

use super::born::Born;
use crate::kinematics::{Beams, Particle};
use crate::qcd::Flavor;
use std::collections::{BTreeMap, BTreeSet};

/// The most codes or ids that are remembered in one list.
pub const MOST_REMEMBERED: usize = 10_000;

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

impl Intake {
    pub fn add(&mut self, particle: Particle) {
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

    pub fn add_species(&mut self, pdg: i32, species: Species) {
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
