//! The colour state of a Les Houches event: the full matrix of QCD where the event is QCD, or else the file's flow.

use super::choices::ColorChoice;
use super::couplings::StatedOrders;
use super::flow::{Links, flow_of, is_tagged};
use super::mediator::Candidate;
use super::particles::flavor_of;
use super::stages::Stages;
use super::treatment::{Refusal, Treatment};
use super::verdicts::Mediator;
use crate::hard::matrix::{BornColor, Boson, born_color_of, has_several_flows, is_qcd_channel};
use crate::hard::state::Born;
use crate::kinematics::Partons;
use crate::lhef::{INCOMING, LheEvent, OUTGOING};
use crate::qcd::{Flavor, TOP};

/// Whether the incoming and outgoing particles of an event are those of a QCD channel, whatever resonances lie between
/// them.
pub fn has_qcd_particles(event: &LheEvent) -> bool {
    let particles = event.with_status(INCOMING).chain(event.with_status(OUTGOING)).map(|line| &event.particles[line]);
    let count = particles.clone().count();
    let known = particles.filter(|particle| particle.is_parton() || (count == 4 && particle.pdg.abs() == TOP));
    let flavors: Vec<Flavor> = known.filter_map(|particle| flavor_of(particle.pdg, particle.tags)).collect();
    matches!(count, 4 | 5) && flavors.len() == count && is_qcd_channel(&flavors)
}

/// What an event's colour state depends on, beside the event and the card.
#[derive(Clone, Copy)]
pub struct ColorContext<'a> {
    pub stated: &'a StatedOrders,
    /// What the other events of its process show. It decides where the event itself cannot tell.
    pub of_others: Mediator,
    pub detail: Detail,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// The state is only chosen, since a matrix of six partons takes milliseconds.
    None,
    LeadingColor,
    Full,
}

pub enum ColorState {
    OneFlow(Links),
    FullMatrix(Box<dyn BornColor>),
}

/// The colour state of one stage, with its reasons.
pub struct Choice {
    pub state: ColorState,
    /// What the event itself shows, if that is in question and the card leaves the choice open.
    pub mediator: Option<Mediator>,
    pub treatments: Vec<Treatment>,
}

/// One stage of an event, whose colour state is to be chosen.
pub struct Stage<'a> {
    pub stages: &'a Stages<'a>,
    pub partons: &'a Partons,
    pub tags: &'a [[i32; 2]],
    /// `None` if no amplitudes are known for its colourless particles.
    pub boson: Option<Boson>,
    /// The resonance whose decay it is.
    pub resonance: Option<usize>,
}

impl Stage<'_> {
    pub fn choose(&self, wish: ColorChoice, context: ColorContext) -> Result<Choice, Refusal> {
        let flow = flow_of(self.tags, self.partons);
        let keep = |mediator: Option<Mediator>, treatments: Vec<Treatment>| {
            Ok(Choice { state: ColorState::OneFlow(flow.clone()?), mediator, treatments })
        };
        let Some(boson) = self.boson.filter(|_| wish != ColorChoice::File) else { return keep(None, self.of_flow()) };
        let candidate = Candidate {
            event: self.stages.event,
            partons: self.partons,
            boson,
            flow: flow.as_ref().ok(),
            has_resonance: self.stages.has_hidden_resonance(self.resonance),
        };
        let Some(kind) = born_color_of(self.partons, boson) else {
            return match candidate.can_only_be_electroweak() {
                true => keep(Some(Mediator::Other), of_electroweak(&candidate)),
                false => keep(None, self.of_flow()),
            };
        };
        let mediator = (wish == ColorChoice::Auto).then(|| candidate.mediator(context.stated));
        let of_others = if flow.is_ok() { context.of_others } else { Mediator::Unknown };
        match (mediator.map(|own| if own == Mediator::Unknown { of_others } else { own }), boson) {
            // Without a boson, QCD outweighs all else by far.
            (None | Some(Mediator::Gluon), _) | (Some(Mediator::Unknown), Boson::Absent) => {
                let is_inferred = mediator == Some(Mediator::Unknown) && boson != Boson::Absent;
                let treatments =
                    [self.of_matrix(boson)].into_iter().chain(is_inferred.then_some(Treatment::QcdByOthers));
                Ok(Choice { state: ColorState::FullMatrix(kind), mediator, treatments: treatments.collect() })
            }
            (Some(Mediator::Unknown), _) => keep(mediator, vec![Treatment::Untold, Treatment::OneOfSeveralFlows]),
            (Some(Mediator::Other), Boson::Absent) => {
                keep(mediator, [vec![Treatment::NotQcd], self.of_flow()].concat())
            }
            (Some(Mediator::Other), _) => keep(mediator, of_electroweak(&candidate)),
        }
    }

    fn of_matrix(&self, boson: Boson) -> Treatment {
        match (boson, self.partons.len()) {
            (Boson::Absent, 4) => Treatment::FullColor,
            (Boson::Absent, 5) => Treatment::FullColorOfFive,
            (Boson::Absent, _) => Treatment::FullColorOfSix,
            _ => Treatment::FullColorWithBoson,
        }
    }

    fn of_flow(&self) -> Vec<Treatment> {
        let of_production = match self.tags {
            [] => Treatment::NoColor,
            _ if is_tagged(self.tags) => Treatment::TaggedFlow,
            _ => Treatment::OnlyFlow,
        };
        let is_one_of_several = has_several_flows(self.partons).then_some(Treatment::OneOfSeveralFlows);
        self.resonance.is_none().then_some(of_production).into_iter().chain(is_one_of_several).collect()
    }
}

fn of_electroweak(candidate: &Candidate) -> Vec<Treatment> {
    match candidate.has_second_electroweak_flow() {
        Some(false) => vec![Treatment::Electroweak],
        Some(true) => vec![Treatment::Electroweak, Treatment::OneOfTwoFlows],
        None => vec![Treatment::Electroweak, Treatment::OneOfSeveralFlows],
    }
}

impl ColorState {
    pub fn fill(self, detail: Detail, born: &mut Born) {
        match self {
            _ if detail == Detail::None => born.color.clear(born.partons.len()),
            Self::OneFlow(links) => {
                born.color.clear(born.partons.len());
                born.color.add_flow(links);
                born.color.fill(true, |_, _| 1.0);
            }
            Self::FullMatrix(kind) => {
                // The amplitudes are those of massless c and b.
                let has_massive_quarks = born.partons.massive.iter().any(|particle| particle.is_light());
                let massless = has_massive_quarks.then(|| born.partons.with_massless_quarks());
                kind.fill(massless.as_ref().unwrap_or(&born.partons), detail == Detail::LeadingColor, &mut born.color);
            }
        }
    }
}
