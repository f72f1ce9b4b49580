//! An event cut into stages: its production, and each decay that gives coloured particles. A resonance is one outgoing
//! particle of the stage that makes it.

use super::particles::flavor_of;
use super::treatment::{NO_JUNCTIONS, REGENERATE, Refusal, particle_name};
use crate::kinematics::on_shell::LEAST_MASS_SHARE;
use crate::kinematics::{Momentum, QuarkMasses};
use crate::lhef::{LheEvent, LheParticle, OUTGOING, RESONANCE};
use crate::qcd::Flavor;

/// In GeV. A smaller mass of a parton comes from rounding.
pub const LEAST_MASS: f64 = 1e-3;
/// Generators give light quarks masses up to that of the b. A larger one is always kept.
pub const LARGEST_LIGHT_MASS: f64 = 5.5;

/// An outgoing particle of one stage.
#[derive(Clone, Copy)]
pub struct Member {
    pub line: usize,
    /// `None` if it has no colour.
    pub flavor: Option<Flavor>,
    pub tags: [i32; 2],
    /// That which it is to have.
    pub mass: f64,
    pub decays: bool,
}

fn has_color(particle: &LheParticle) -> bool {
    flavor_of(particle.pdg, particle.tags).is_some()
}

pub struct Stages<'a> {
    pub event: &'a LheEvent,
    pub quark_masses: QuarkMasses,
    /// The resonances whose decays are stages.
    decaying: Vec<usize>,
}

impl<'a> Stages<'a> {
    /// With every outgoing particle in the production.
    pub fn undivided(event: &'a LheEvent, quark_masses: QuarkMasses) -> Self {
        Self { event, quark_masses, decaying: Vec::new() }
    }

    /// A quark or gluon has no mass to keep, and a resonance with one daughter has no decay. Neither makes a stage.
    pub fn new(event: &'a LheEvent, quark_masses: QuarkMasses) -> Self {
        let mut stages = Self::undivided(event, quark_masses);
        let mut resonances: Vec<usize> = stages.resonances_with_partons().collect();
        resonances.sort_by_key(|line| std::cmp::Reverse(event.ancestors(*line).count()));
        for resonance in resonances {
            let momentum = stages.momentum(resonance);
            stages.decaying.push(resonance);
            if stages.lines_of(Some(resonance)).count() < 2 || momentum.mass() <= LEAST_MASS_SHARE * momentum.e {
                stages.decaying.pop();
            }
        }
        stages
    }

    fn resonances_with_partons(&self) -> impl Iterator<Item = usize> + use<'a> {
        let event = self.event;
        let has_partons = move |line: &usize| event.descendants(*line).any(|line| has_color(&event.particles[line]));
        event.with_status(RESONANCE).filter(move |line| !event.particles[*line].is_parton()).filter(has_partons)
    }

    /// Whether a resonance shares a stage with two or more of its descendants, so that the shower changes its mass.
    pub fn loses_a_mass(&self) -> bool {
        let members_of = |resonance: usize| {
            let members = self.lines_of(self.stage_of(resonance));
            members.filter(|line| self.event.ancestors(*line).any(|other| other == resonance)).count()
        };
        self.resonances_with_partons().any(|line| !self.decaying.contains(&line) && members_of(line) > 1)
    }

    /// Whether a stage has a resonance that is not one of its particles, nor the origin of only colourless ones.
    pub fn has_hidden_resonance(&self, stage: Option<usize>) -> bool {
        let is_hidden = |line: &usize| !self.decaying.contains(line) && self.stage_of(*line) == stage;
        let is_colorless = |resonance: usize| {
            let mut own =
                self.lines_of(stage).filter(|line| self.event.ancestors(*line).any(|up| up == resonance)).peekable();
            own.peek().is_some() && own.all(|line| !has_color(&self.event.particles[line]))
        };
        !self.event.with_status(RESONANCE).filter(is_hidden).all(is_colorless)
    }

    /// The resonance in whose decay a particle is made. `None` stands for the production.
    fn stage_of(&self, line: usize) -> Option<usize> {
        self.event.ancestors(line).find(|ancestor| self.decaying.contains(ancestor))
    }

    fn lines_of(&self, stage: Option<usize>) -> impl Iterator<Item = usize> {
        let is_member = |line: &usize| self.event.particles[*line].status == OUTGOING || self.decaying.contains(line);
        (0..self.event.particles.len()).filter(is_member).filter(move |line| self.stage_of(*line) == stage)
    }

    /// In the laboratory. That of a resonance is the sum of its descendants'.
    pub fn momentum(&self, line: usize) -> Momentum {
        let particle = &self.event.particles[line];
        if particle.status == RESONANCE { self.event.products_of(line) } else { particle.momentum() }
    }

    pub fn members(&self, stage: Option<usize>) -> Result<Vec<Member>, Refusal> {
        self.lines_of(stage).map(|line| self.member(line)).collect()
    }

    fn member(&self, line: usize) -> Result<Member, Refusal> {
        let particle = &self.event.particles[line];
        let decays = self.decaying.contains(&line);
        let tags = if decays { self.open_tags(line)? } else { particle.tags };
        let flavor = flavor_of(particle.pdg, tags);
        if flavor.is_some() && particle.is_known_singlet() {
            let tags =
                if decays { "the colour tags of its decay products do not pair up" } else { "it has colour tags" };
            return Err((format!("the {} has no colour, but {tags}", particle_name(particle.pdg)), REGENERATE));
        }
        let own_mass = particle.mass_with(self.momentum(line));
        let mass = match flavor {
            Some(flavor) if particle.is_parton() => {
                let may_keep = self.quark_masses.of(flavor) > 0.0 && particle.mass > LEAST_MASS;
                if may_keep || particle.mass > LARGEST_LIGHT_MASS { particle.mass } else { 0.0 }
            }
            // Without any mass, an octet would be taken for a gluon.
            Some(_) => own_mass.max(LEAST_MASS),
            None => own_mass,
        };
        Ok(Member { line, flavor, tags, mass, decays })
    }

    /// The tags that leave the decay of a resonance. Some programs write none on its own line.
    fn open_tags(&self, resonance: usize) -> Result<[i32; 2], Refusal> {
        let particle = &self.event.particles[resonance];
        let tags: Vec<[i32; 2]> =
            self.event.descendants(resonance).map(|line| self.event.particles[line].tags).collect();
        if tags.iter().all(|tags| *tags == [0, 0]) {
            return Ok(particle.tags);
        }
        let open = |side: usize| -> Vec<i32> {
            let own = tags.iter().map(|tags| tags[side]).filter(|tag| *tag != 0);
            own.filter(|tag| tags.iter().all(|other| other[1 - side] != *tag)).collect()
        };
        let open = [open(0), open(1)];
        if open.iter().any(|tags| tags.len() > 1) {
            return Err((
                format!("the {} decays through a colour junction", particle_name(particle.pdg)),
                NO_JUNCTIONS,
            ));
        }
        Ok(open.map(|tags| tags.first().copied().unwrap_or(0)))
    }
}
