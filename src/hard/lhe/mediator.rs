//! Whether an event that has the particles of a QCD process is that process.
//!
//! Vector-boson fusion has the same particles. Its strings follow the quark lines, and those of a gluon cross them. But in
//! u u → u u H either flow is either, and so is one flow of u d → u d H, where a W can turn the flavours round.

use super::couplings::StatedOrders;
use super::flow::{Links, strings_of};
use super::verdicts::Mediator;
use crate::hard::matrix::{Boson, Line, crossed, pairings, suit};
use crate::kinematics::{Massive, Partons};
use crate::lhef::LheEvent;
use crate::qcd::Flavor;

/// The PDG code of the lightest quark whose own coupling to the Higgs boson counts.
const CHARM: i32 = 4;

/// One stage of an event, with at most one boson beside its partons.
pub struct Candidate<'a> {
    pub event: &'a LheEvent,
    pub partons: &'a Partons,
    pub boson: Boson,
    /// `None` if the file has none.
    pub flow: Option<&'a Links>,
    /// Whether some of its partons come from a resonance.
    pub has_resonance: bool,
}

/// Whether a photon, a Z or a W can be all that joins these lines.
fn may_be_electroweak(lines: &[Line], flavors: &[Flavor]) -> bool {
    lines.iter().all(|line| line.keeps_flavor(flavors) || line.changes_charge(flavors))
}

impl Candidate<'_> {
    /// As far as the event and the header tell, if QCD has amplitudes for it.
    pub fn mediator(&self, stated: &StatedOrders) -> Mediator {
        let flavors: Vec<Flavor> = self.partons.outgoing_flavors().collect();
        let strings = self.flow.map(|links| strings_of(links, self.partons));
        let is_qcd_flow = |strings: &Vec<Line>| match strings[..] {
            [first, second] => suit(&crossed([first, second]), &flavors, self.boson),
            _ => true,
        };
        if self.has_resonance || strings.as_ref().is_some_and(|own| !own.as_ref().is_some_and(is_qcd_flow)) {
            return Mediator::Other;
        }
        let has_two_lines = flavors.iter().filter(|flavor| flavor.is_quark()).count() == 2;
        let by_couplings = match has_two_lines {
            true => stated.mediator(self.event, flavors.len(), self.boson),
            false => Mediator::Gluon,
        };
        let is_heavy = |flavor: &Flavor| flavor.is_quark() && flavor.pdg() >= CHARM;
        match by_couplings {
            Mediator::Other => Mediator::Other,
            // The Higgs boson may come from the quark itself, at the same power of α_s.
            _ if self.boson == Boson::Higgs && flavors.iter().any(is_heavy) => Mediator::Unknown,
            _ if strings.flatten().is_some_and(|strings| !may_be_electroweak(&strings, &flavors)) => Mediator::Gluon,
            _ => by_couplings,
        }
    }

    /// Whether it has a boson and two strings of light partons whose flavours need a W between them, as u c̄ → d s̄ H does.
    pub fn can_only_be_electroweak(&self) -> bool {
        let flavors: Vec<Flavor> = self.partons.outgoing_flavors().collect();
        let needs_w =
            |strings: [Line; 2]| may_be_electroweak(&strings, &flavors) && pairings(&flavors, self.boson).is_empty();
        let is_light = self.partons.massive.iter().all(Massive::is_light);
        self.boson != Boson::Absent && is_light && self.two_strings().is_some_and(needs_w)
    }

    /// For an electroweak event that is two bare strings: whether its quarks could be joined the other way too.
    pub fn has_second_electroweak_flow(&self) -> Option<bool> {
        let flavors: Vec<Flavor> = self.partons.outgoing_flavors().collect();
        let strings = self.two_strings().filter(|_| flavors.len() == 4)?;
        Some(may_be_electroweak(&crossed(strings), &flavors))
    }

    fn two_strings(&self) -> Option<[Line; 2]> {
        strings_of(self.flow?, self.partons)?.try_into().ok()
    }
}
