//! The one colour flow that a Les Houches event has.

use super::treatment::{NO_JUNCTIONS, Refusal, particle_name};
use crate::hard::matrix::Line;
use crate::kinematics::Partons;
use crate::qcd::{Flavor, Parton};

/// (parton, next parton) pairs, with every parton taken as outgoing.
pub type Links = Vec<(Parton, Parton)>;

pub fn is_tagged(tags: &[[i32; 2]]) -> bool {
    tags.iter().any(|tags| *tags != [0, 0])
}

pub fn flow_of(tags: &[[i32; 2]], partons: &Partons) -> Result<Links, Refusal> {
    if is_tagged(tags) { tagged_flow(partons, tags) } else { only_flow(partons) }
}

/// The ends of its strings. `None` if some gluons make a loop of their own, apart from other partons.
pub fn strings_of(links: &Links, partons: &Partons) -> Option<Vec<Line>> {
    let next = |parton: Parton| links.iter().find(|link| link.0 == parton).map(|link| link.1);
    let chain = |start: Parton| -> Vec<Parton> {
        std::iter::successors(Some(start), |parton| next(*parton).filter(|next| *next != start)).collect()
    };
    let quarks = partons.all().filter(|parton| partons.outgoing_flavor(*parton).is_quark());
    let strings: Vec<Vec<Parton>> = quarks.map(chain).collect();
    let connected = if strings.is_empty() { chain(Parton::A).len() } else { strings.iter().map(Vec::len).sum() };
    let ends = |string: &Vec<Parton>| Line { quark: string[0], antiquark: string[string.len() - 1] };
    (connected == partons.len()).then(|| strings.iter().map(ends).collect())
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
