//! From a Les Houches event to a Born state: its partons, its colour, the scale from which it showers, and its decays.

use super::boson::Colorless;
use super::choices::{Choices, ColorChoice};
use super::color::{Choice, ColorContext, ColorState, Stage};
use super::particles::{ROUNDING, flavor_of};
use super::stages::{LARGEST_LIGHT_MASS, LEAST_MASS, Member, Stages};
use super::treatment::{REGENERATE, Refusal, Treatment, particle_name};
use super::verdicts::Mediator;
use super::{bystanders, color, conservation, masses, scales};
use crate::hard::matrix::{BornColor, Boson, TwoToTwo};
use crate::hard::state::{Born, Decay, Lines, Place, ScaleFactors};
use crate::kinematics::{Beams, Momentum, Particle, Partons, QuarkMasses};
use crate::lhef::{Head, INCOMING, LheEvent, LheParticle, OUTGOING, RESONANCE};
use crate::qcd::{Flavor, Parton};

/// What is left of the momentum balance of a stage once it is on shell, at most.
const IMBALANCE: f64 = 1e-9;

/// What all events of a run are converted with.
#[derive(Clone, Default)]
pub struct Converter {
    pub choices: Choices,
    pub quark_masses: QuarkMasses,
}

/// One event on its way.
struct Conversion<'a> {
    stages: Stages<'a>,
    choices: &'a Choices,
    context: ColorContext<'a>,
    treatments: Vec<Treatment>,
    mediator: Option<Mediator>,
}

pub struct Converted {
    pub treatments: Vec<Treatment>,
    /// As in [`Choice`].
    pub mediator: Option<Mediator>,
}

impl Converter {
    /// Fills all of `born` but its weights.
    pub fn convert(
        &self,
        event: &LheEvent,
        head: &Head,
        context: ColorContext,
        born: &mut Born,
    ) -> Result<Converted, Refusal> {
        born.decays.clear();
        born.lines = Lines::default();
        refuse_negative_tags(event)?;
        let stages = if self.choices.color == ColorChoice::Rebuild && color::has_qcd_particles(event) {
            Stages::undivided(event, self.quark_masses)
        } else {
            Stages::new(event, self.quark_masses)
        };
        let mut conversion =
            Conversion { stages, choices: &self.choices, context, treatments: Vec::new(), mediator: None };
        conversion.fill_production(head.beams(), born)?;
        conservation::check_charges(event)?;
        let mut treatments = conversion.treatments;
        treatments.extend(conservation::is_off_shell(event).then_some(Treatment::OffShell));
        treatments.sort_unstable();
        treatments.dedup();
        Ok(Converted { treatments, mediator: conversion.mediator })
    }
}

/// The second colour of a sextet is written as a negative tag.
fn refuse_negative_tags(event: &LheEvent) -> Result<(), Refusal> {
    let particles =
        event.particles.iter().filter(|particle| [INCOMING, OUTGOING, RESONANCE].contains(&particle.status));
    let mut negative = particles.filter(|particle| particle.tags.iter().any(|tag| *tag < 0));
    if let Some(sextet) = negative.clone().find(|particle| particle.may_be_sextet()) {
        let cure = "only singlets, triplets and octets can be showered";
        return Err((format!("the {} is a colour sextet", particle_name(sextet.pdg)), cure));
    }
    match negative.next() {
        Some(other) => Err((format!("the {} has negative colour tags", particle_name(other.pdg)), REGENERATE)),
        None => Ok(()),
    }
}

/// `beam` is the one along which it runs.
fn check_incoming_parton(parton: &LheParticle, beams: Beams, beam: usize) -> Result<(), Refusal> {
    let (what, cure) = if !beams.is_hadron(beam) {
        let what = format!("comes from the {} beam", particle_name(beams.codes[beam]));
        (what, "only protons and antiprotons may give partons, and the first beam of <init> runs along +z")
    } else if !parton.is_parton() || parton.mass > LARGEST_LIGHT_MASS {
        ("is too heavy to have a density".into(), "an incoming parton must be a gluon or a quark up to b")
    } else {
        return Ok(());
    };
    Err((format!("the incoming {} {what}", particle_name(parton.pdg)), cure))
}

impl Conversion<'_> {
    fn fill_production(&mut self, beams: Beams, born: &mut Born) -> Result<(), Refusal> {
        let event = self.stages.event;
        let legs = self.set_incoming(beams, born)?;
        let members = self.stages.members(None)?;
        let momenta: Vec<Momentum> = (0..event.particles.len()).map(|line| self.stages.momentum(line)).collect();
        let mut tags: Vec<[i32; 2]> = legs.iter().map(|line| event.particles[*line].tags).collect();
        let resonances = self.set_outgoing(&members, &momenta, &mut tags, born)?;
        if self.stages.loses_a_mass() {
            self.treatments.push(Treatment::MassLost);
        }

        let colorless_legs = born.lines.incoming.iter().filter(|line| !legs.contains(line));
        let colorless = colorless_legs.chain(&born.lines.colorless).copied().collect();
        let boson = Colorless { event, lines: colorless, momenta: &momenta }.boson();
        let color_state = self.choose_color(&born.partons, &tags, boson, None)?;
        if !resonances.is_empty() {
            self.treatments.retain(|treatment| *treatment != Treatment::NoColor);
        }
        // The scale must not wait for the verdict of the other events.
        let may_be_qcd = matches!(color_state, ColorState::FullMatrix(_)) || self.mediator == Some(Mediator::Unknown);
        let is_dijet = may_be_qcd && TwoToTwo.applies_to(&born.partons);
        let has_pole = is_dijet && born.partons.massive.iter().all(|particle| particle.is_light());
        if has_pole && born.partons.momenta[2].pt() < ROUNDING * born.partons.total.mass() {
            return Err(("the outgoing partons have no transverse momentum".into(), "generate with a cut on P_T"));
        }
        color_state.fill(self.context.detail, born);

        let lines = [legs, born.lines.partons.clone()].concat();
        let scale = scales::of_production(
            event,
            &lines,
            self.choices.shower_scale,
            is_dijet,
            &mut born.partons,
            &mut self.treatments,
        );
        // Some programs write a huge scale for "no limit".
        born.scales = scales::at(event, scale.min(beams.sqrt_s()));
        let is_only_decay = born.partons.incoming == 0 && members.len() == 1;
        self.add_decays(&resonances, &momenta, born.scales.hard, is_only_decay, born)?;
        bystanders::keep(&self.stages, born, &mut self.treatments);
        self.treatments.extend(scales::has_low_limit(born).then_some(Treatment::LowScale));
        self.treatments.extend(masses::lacks_room(born, self.stages.quark_masses).then_some(Treatment::NoRoomForMass));
        Ok(())
    }

    fn choose_color(
        &mut self,
        partons: &Partons,
        tags: &[[i32; 2]],
        boson: Option<Boson>,
        resonance: Option<usize>,
    ) -> Result<ColorState, Refusal> {
        let stage = Stage { stages: &self.stages, partons, tags, boson, resonance };
        let Choice { state, mediator, treatments } = stage.choose(self.choices.color, self.context)?;
        self.mediator = self.mediator.or(mediator);
        self.treatments.extend(treatments);
        Ok(state)
    }

    /// Returns the lines of the incoming partons.
    fn set_incoming(&mut self, beams: Beams, born: &mut Born) -> Result<Vec<usize>, Refusal> {
        let event = self.stages.event;
        let total = conservation::balanced_total(event)?;
        let lines = &mut born.lines.incoming;
        lines.extend(event.with_status(INCOMING));
        lines.sort_by(|a, b| event.particles[*b].momentum().z.total_cmp(&event.particles[*a].momentum().z));
        let incoming = [0, 1].map(|beam| &event.particles[lines[beam]]);
        let flavors = incoming.map(|particle| flavor_of(particle.pdg, particle.tags));
        if flavors == [None; 2] {
            born.partons.clear();
            born.partons.total = total;
            return Ok(Vec::new());
        }
        let colored = [0, 1].into_iter().filter(|beam| flavors[*beam].is_some());
        colored.clone().try_for_each(|beam| check_incoming_parton(incoming[beam], beams, beam))?;
        let pt = incoming.iter().map(|particle| particle.momentum().pt()).fold(total.pt(), f64::max);
        if pt >= ROUNDING * total.e {
            let cure = "both must run along the z axis; generate without primordial k_T or a crossing angle";
            return Err(("the incoming particles have transverse momentum".into(), cure));
        }
        born.partons.start_from_beams(flavors, total, beams);
        if born.partons.legs().any(|leg| born.partons.eta[leg] >= 1.0) {
            let cure = "check the beam energies in <init>; a parton of a target at rest has at most half its mass";
            return Err(("an incoming parton has more energy than its beam can give".into(), cure));
        }
        if colored.clone().any(|beam| incoming[beam].mass > LEAST_MASS) {
            self.treatments.push(Treatment::MassesRemoved);
        }
        Ok(colored.map(|beam| lines[beam]).collect())
    }

    /// Adds the `members` to `born`, and the tags of its partons to `tags`. Returns those that decay, each with its place.
    /// `momenta` are by line.
    fn set_outgoing(
        &mut self,
        members: &[Member],
        momenta: &[Momentum],
        tags: &mut Vec<[i32; 2]>,
        born: &mut Born,
    ) -> Result<Vec<(Member, Place)>, Refusal> {
        let mut momenta = momenta.to_vec();
        let passes_through = born.partons.incoming == 0 && members.iter().all(|m| m.flavor.is_none() && !m.decays);
        if passes_through {
            born.partons.total = members.iter().map(|member| momenta[member.line]).sum();
        } else {
            masses::on_shell(self.stages.event, members, born.partons.total, &mut momenta);
        }
        let mut resonances = Vec::new();
        for mut member in members.iter().copied() {
            if members.len() == 1 && member.mass > 0.0 {
                member.mass = born.partons.total.mass();
            }
            let place = self.push(member, momenta[member.line], born);
            if member.flavor.is_some() {
                tags.push(member.tags);
            }
            if member.decays {
                resonances.push((member, place));
            }
        }
        let is_lone_parton = matches!(members, [only] if only.flavor.is_some() && only.mass == 0.0);
        let imbalance = born.partons.imbalance();
        if is_lone_parton || imbalance.is_nan() || imbalance > IMBALANCE {
            return Err(("the particles cannot be put on their mass shells at this total momentum".into(), REGENERATE));
        }
        Ok(resonances)
    }

    fn push(&mut self, member: Member, momentum: Momentum, born: &mut Born) -> Place {
        let in_file = &self.stages.event.particles[member.line];
        let particle = Particle { pdg: in_file.pdg, momentum };
        let partons = &mut born.partons;
        let Some(flavor) = member.flavor else {
            born.lines.colorless.push(member.line);
            partons.colorless.push(particle);
            return Place::Colorless(partons.colorless.len() - 1);
        };
        let parton = Parton::at(partons.len());
        born.lines.partons.push(member.line);
        if member.mass > 0.0 {
            partons.push_massive(flavor, particle, member.mass);
        } else {
            partons.push(flavor, momentum);
        }
        match partons.as_massive(parton) {
            Some(particle) if particle.is_fermion() => self.treatments.push(Treatment::MassiveFermion),
            Some(_) => self.treatments.push(Treatment::MassiveScalar),
            None if in_file.mass > LEAST_MASS => self.treatments.push(Treatment::MassesRemoved),
            None => {}
        }
        Place::Parton(parton)
    }

    /// `momenta` are by line, in the frame of `born`. `scale` is that of the event, and limits the decays that have
    /// radiated already. With `is_whole_event`, colourless beams make nothing but this decay, and the scale limits it too.
    fn add_decays(
        &mut self,
        resonances: &[(Member, Place)],
        momenta: &[Momentum],
        scale: f64,
        is_whole_event: bool,
        born: &mut Born,
    ) -> Result<(), Refusal> {
        for &(resonance, place) in resonances {
            self.treatments.push(Treatment::Decays);
            let at_rest: Vec<Momentum> =
                momenta.iter().map(|p| p.boosted_to_rest_of(momenta[resonance.line])).collect();
            let mut decay = Decay { place, born: Born::default() };
            let inner = self.fill_decay(resonance, &at_rest, is_whole_event, &mut decay.born)?;
            self.set_decay_scale(scale, is_whole_event, &mut decay.born);
            self.add_decays(&inner, &at_rest, scale, false, &mut decay.born)?;
            born.decays.push(decay);
        }
        Ok(())
    }

    /// Returns the members that decay in turn.
    fn fill_decay(
        &mut self,
        resonance: Member,
        momenta: &[Momentum],
        is_whole_event: bool,
        born: &mut Born,
    ) -> Result<Vec<(Member, Place)>, Refusal> {
        let event = self.stages.event;
        let total = Momentum::new(resonance.mass, 0.0, 0.0, 0.0);
        born.partons = Partons { total, is_decay: true, ..Partons::default() };
        let mut tags = Vec::new();
        if let Some(flavor) = resonance.flavor {
            let pdg = event.particles[resonance.line].pdg;
            born.partons.push_massive(flavor, Particle { pdg, momentum: total }, resonance.mass);
            born.partons.incoming = 1;
            tags.push(resonance.tags);
        }
        let inner = self.set_outgoing(&self.stages.members(Some(resonance.line))?, momenta, &mut tags, born)?;
        let beams =
            (is_whole_event && born.partons.colorless.is_empty()).then(|| event.with_status(INCOMING).collect());
        let boson = beams.and_then(|lines| Colorless { event, lines, momenta }.boson_of(resonance.line));
        self.choose_color(&born.partons, &tags, boson, Some(resonance.line))?.fill(self.context.detail, born);
        Ok(inner)
    }

    fn set_decay_scale(&mut self, of_event: f64, obeys_scale: bool, born: &mut Born) {
        let partons = &mut born.partons;
        let has_gluon = partons.final_state().any(|particle| particle.pdg == Flavor::GLUON.pdg());
        let has_radiated = has_gluon && partons.final_state().count() > 2;
        if has_radiated {
            self.treatments.push(Treatment::DecayHasRadiated);
        }
        let mass = partons.total.e;
        let usual = if obeys_scale || has_radiated { of_event.min(mass) } else { mass };
        let scale = scales::set_limits(self.stages.event, &born.lines.partons, usual, partons, &mut self.treatments);
        born.scales = ScaleFactors::ONE.at(scale.min(mass));
    }
}
