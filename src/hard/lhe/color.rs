//! The colour state of a Les Houches event: the full matrix of QCD where the event can be QCD, or else the file's flow.

use super::choices::ColorChoice;
use super::particles::flavor_of;
use super::treatment::{NO_JUNCTIONS, Refusal, Treatment, particle_name};
use crate::hard::matrix::{BornColor, Boson, born_color_of, is_qcd_channel};
use crate::hard::state::Born;
use crate::kinematics::Partons;
use crate::lhef::{INCOMING, LheEvent, OUTGOING};
use crate::qcd::{Flavor, Parton, TOP};

/// (parton, next parton) pairs, with every parton taken as outgoing.
type Links = Vec<(Parton, Parton)>;

/// Whether the incoming and outgoing particles of an event are those of a QCD channel, whatever resonances lie between
/// them.
pub fn has_qcd_particles(event: &LheEvent) -> bool {
    let particles = event.with_status(INCOMING).chain(event.with_status(OUTGOING)).map(|line| &event.particles[line]);
    let count = particles.clone().count();
    let known = particles.filter(|particle| particle.is_parton() || (count == 4 && particle.pdg.abs() == TOP));
    let flavors: Vec<Flavor> = known.filter_map(|particle| flavor_of(particle.pdg, particle.tags)).collect();
    matches!(count, 4 | 5) && flavors.len() == count && is_qcd_channel(&flavors)
}

pub enum ColorState {
    OneFlow(Links),
    FullMatrix(Box<dyn BornColor>),
}

/// Chooses the colour state of the production, whose partons have these `tags`.
pub fn choose(
    tags: &[[i32; 2]],
    has_resonance: bool,
    partons: &Partons,
    choice: ColorChoice,
    treatments: &mut Vec<Treatment>,
) -> Result<(ColorState, Treatment), Refusal> {
    let flow = flow_of(tags, partons);
    let is_closed_form = partons.incoming == 2 && partons.colorless.is_empty() && partons.len() <= 5;
    if let Some(kind) = born_color_of(partons, Boson::Absent).filter(|_| choice != ColorChoice::File && is_closed_form) {
        let has_other_flow = flow.as_ref().is_ok_and(|links| !is_qcd_flow(partons, links));
        if choice == ColorChoice::Rebuild || !(has_other_flow || has_resonance) {
            let treatment = if partons.len() == 5 { Treatment::FullColorOfFive } else { Treatment::FullColor };
            return Ok((ColorState::FullMatrix(kind), treatment));
        }
        treatments.push(Treatment::NotQcd);
    }
    let treatment = match tags {
        [] => Treatment::NoColor,
        _ if is_tagged(tags) => Treatment::TaggedFlow,
        _ => Treatment::OnlyFlow,
    };
    Ok((ColorState::OneFlow(flow?), treatment))
}

fn is_tagged(tags: &[[i32; 2]]) -> bool {
    tags.iter().any(|tags| *tags != [0, 0])
}

/// That of the file.
pub fn flow_of(tags: &[[i32; 2]], partons: &Partons) -> Result<Links, Refusal> {
    if is_tagged(tags) { tagged_flow(partons, tags) } else { only_flow(partons) }
}

impl ColorState {
    pub fn fill(self, leading_color: bool, born: &mut Born) {
        match self {
            Self::OneFlow(links) => {
                born.color.clear(born.partons.len());
                born.color.add_flow(links);
                born.color.fill(true, |_, _| 1.0);
            }
            Self::FullMatrix(kind) => {
                // The amplitudes are those of massless c and b.
                let has_massive_quarks = born.partons.massive.iter().any(|particle| particle.is_light());
                let massless = has_massive_quarks.then(|| born.partons.with_massless_quarks());
                kind.fill(massless.as_ref().unwrap_or(&born.partons), leading_color, &mut born.color);
            }
        }
    }
}

/// Whether the partons of a QCD channel have one of its flows in leading colour. In any other, some of them are a
/// singlet that no gluon connects to the rest.
fn is_qcd_flow(partons: &Partons, links: &Links) -> bool {
    let flavor = |parton: Parton| partons.outgoing_flavor(parton);
    let next = |parton: Parton| links.iter().find(|link| link.0 == parton).map(|link| link.1);
    let chain = |start: Parton| -> Vec<Parton> {
        std::iter::successors(Some(start), |parton| next(*parton).filter(|next| *next != start)).collect()
    };
    let strings: Vec<Vec<Parton>> = partons.all().filter(|parton| flavor(*parton).is_quark()).map(chain).collect();
    match &strings[..] {
        // A gluon between two quark lines joins each quark to the end of the other line.
        [first, second] => second.last().is_some_and(|end| flavor(first[0]) == flavor(*end).anti()),
        [only] => only.len() == partons.len(),
        _ => chain(Parton::A).len() == partons.len(),
    }
}

fn only_flow(partons: &Partons) -> Result<Links, Refusal> {
    let with = |kind: fn(Flavor) -> bool| {
        partons.all().filter(|&parton| kind(partons.outgoing_flavor(parton))).collect::<Vec<_>>()
    };
    match (&with(Flavor::is_quark)[..], &with(Flavor::is_gluon)[..], &with(Flavor::is_antiquark)[..]) {
        ([], [], []) => Ok(Vec::new()),
        (&[quark], [], &[antiquark]) => Ok(vec![(quark, antiquark)]),
        (&[quark], &[gluon], &[antiquark]) => Ok(vec![(quark, gluon), (gluon, antiquark)]),
        ([], &[first, second], []) => Ok(vec![(first, second), (second, first)]),
        _ => Err(("the partons have no colour tags".into(), "have the generator write a colour flow")),
    }
}

fn tagged_flow(partons: &Partons, tags: &[[i32; 2]]) -> Result<Links, Refusal> {
    let flavor = |parton: Parton| partons.outgoing_flavor(parton);
    // An incoming colour is an outgoing anticolour.
    let tag = |parton: Parton, anti: bool| tags[parton][usize::from(anti != partons.is_incoming(parton))];
    let has_its_tags = |parton: Parton| {
        let needed = [!flavor(parton).is_antiquark(), !flavor(parton).is_quark()];
        [false, true].map(|anti| tag(parton, anti) != 0) == needed
    };
    if let Some(parton) = partons.all().find(|parton| !has_its_tags(*parton)) {
        let name = particle_name(partons.particle(parton).pdg);
        let [color, anticolor] = tags[parton];
        let what = format!("the {name} has the colour tags {color} and {anticolor}, which do not suit its colour");
        return Err((what, "a triplet has only the first tag, an antitriplet only the second, and an octet both"));
    }
    let ends = |start: Parton| partons.all().filter(move |&end| end != start && tag(end, true) == tag(start, false));
    let starts = partons.all().filter(|&start| tag(start, false) != 0);
    let links: Links = starts.flat_map(|start| ends(start).map(move |end| (start, end))).collect();
    let is_whole = |parton: Parton| {
        links.iter().filter(|link| link.0 == parton).count() == usize::from(!flavor(parton).is_antiquark())
            && links.iter().filter(|link| link.1 == parton).count() == usize::from(!flavor(parton).is_quark())
    };
    if !partons.all().all(is_whole) {
        let what = "the colour tags do not join into strings and loops: the event has a colour junction, or wrong tags";
        return Err((what.into(), NO_JUNCTIONS));
    }
    Ok(links)
}
