//! The jets, leptons and photons of one event, as expressions see them.

use crate::analysis::event::{BottomTags, Event};
use crate::analysis::jets::{Jet, Jets};
use crate::analysis::substructure::Substructure;
use crate::hard::is_charged_lepton;
use crate::kinematics::{Momentum, Particle};
use std::cell::OnceCell;

const PHOTON: i32 = 22;

#[derive(Clone, Copy)]
pub enum Object<'a> {
    Jet(&'a Jet),
    Particle(&'a Particle),
    Sum(Momentum),
}

impl Object<'_> {
    pub fn momentum(&self) -> Momentum {
        match self {
            Self::Jet(Jet { momentum, .. }) | Self::Particle(Particle { momentum, .. }) | Self::Sum(momentum) => {
                *momentum
            }
        }
    }

    pub fn pt(&self) -> f64 {
        if let Self::Jet(jet) = self { jet.pt } else { self.momentum().pt() }
    }

    pub fn rapidity(&self) -> f64 {
        if let Self::Jet(jet) = self { jet.rapidity } else { self.momentum().rapidity() }
    }

    /// It is not a number without transverse momentum.
    pub fn phi(&self) -> f64 {
        match self {
            Self::Jet(jet) => jet.phi,
            _ if self.pt() == 0.0 => f64::NAN,
            _ => self.momentum().phi(),
        }
    }

    pub fn pdg(&self) -> Option<i32> {
        if let Self::Particle(particle) = self { Some(particle.pdg) } else { None }
    }
}

/// The lists that an event has. Each is ordered by P_T, the hardest first.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Jets,
    BottomJets,
    Leptons,
    Photons,
}

/// The least P_T in GeV and the greatest absolute (pseudo)rapidity of an object that counts.
#[derive(Clone, Copy)]
pub struct Acceptance {
    pub pt_min: f64,
    pub reach: f64,
}

impl Acceptance {
    fn has(self, pt: f64, rapidity: f64) -> bool {
        pt > self.pt_min && rapidity.abs() < self.reach
    }
}

#[derive(Clone, Copy)]
pub struct Acceptances {
    pub jets: Acceptance,
    pub leptons: Acceptance,
    pub photons: Acceptance,
}

/// The leptons, the photons and the tags are found when they are first asked for.
pub struct Objects<'a> {
    event: &'a Event<'a>,
    clustered: &'a Jets,
    acceptances: Acceptances,
    pub radius: f64,
    leptons: OnceCell<Vec<Particle>>,
    photons: OnceCell<Vec<Particle>>,
    tags: OnceCell<BottomTags>,
}

/// Neutrinos, and the usual codes of stable new particles that leave no trace: gravitons, dark matter, sneutrinos, the
/// lightest neutralino and the gravitino.
fn is_invisible(particle: &Particle) -> bool {
    let is_superpartner = |code: i32| matches!(code - 1_000_000, 12 | 14 | 16 | 22 | 39);
    matches!(particle.pdg.abs(), 12 | 14 | 16 | 39 | 51..=53 | 5_000_039) || is_superpartner(particle.pdg.abs())
}

impl<'a> Objects<'a> {
    pub fn new(event: &'a Event<'a>, clustered: &'a Jets, radius: f64, acceptances: Acceptances) -> Self {
        Self {
            event,
            clustered,
            acceptances,
            radius,
            leptons: OnceCell::new(),
            photons: OnceCell::new(),
            tags: OnceCell::new(),
        }
    }

    /// By its place, from 0.
    #[inline]
    pub fn member(&self, family: Family, place: usize) -> Option<Object<'_>> {
        match family {
            Family::Jets => self.jets().nth(place).map(Object::Jet),
            Family::BottomJets => self.bottom_jets().nth(place).map(Object::Jet),
            Family::Leptons => self.leptons().get(place).map(Object::Particle),
            Family::Photons => self.photons().get(place).map(Object::Particle),
        }
    }

    pub fn for_each<'b>(&'b self, family: Family, visit: &mut dyn FnMut(Object<'b>)) {
        match family {
            Family::Jets => self.jets().map(Object::Jet).for_each(visit),
            Family::BottomJets => self.bottom_jets().map(Object::Jet).for_each(visit),
            Family::Leptons => self.leptons().iter().map(Object::Particle).for_each(visit),
            Family::Photons => self.photons().iter().map(Object::Particle).for_each(visit),
        }
    }

    pub fn jets(&self) -> impl Iterator<Item = &Jet> {
        let acceptance = self.acceptances.jets;
        let hard = self.clustered.list.iter().take_while(move |jet| jet.pt > acceptance.pt_min);
        hard.filter(move |jet| acceptance.has(jet.pt, jet.rapidity))
    }

    fn bottom_jets(&self) -> impl Iterator<Item = &Jet> {
        self.jets().filter(|jet| self.is_tagged(jet))
    }

    fn leptons(&self) -> &[Particle] {
        self.leptons.get_or_init(|| self.colorless(is_charged_lepton, self.acceptances.leptons))
    }

    fn photons(&self) -> &[Particle] {
        self.photons.get_or_init(|| self.colorless(|pdg| pdg == PHOTON, self.acceptances.photons))
    }

    fn colorless(&self, is_wanted: fn(i32) -> bool, acceptance: Acceptance) -> Vec<Particle> {
        let is_accepted = |own: &&Particle| acceptance.has(own.momentum.pt(), own.momentum.pseudorapidity());
        let wanted = self.event.colorless().iter().filter(|particle| is_wanted(particle.pdg));
        let mut list: Vec<Particle> = wanted.filter(is_accepted).copied().collect();
        list.sort_by(|a, b| b.momentum.pt2().total_cmp(&a.momentum.pt2()));
        list
    }

    pub fn is_tagged(&self, jet: &Jet) -> bool {
        self.tags.get_or_init(|| self.event.bottom_tags()).tag(jet)
    }

    pub fn substructure(&self, jet: Jet) -> Substructure {
        Substructure { jet, constituents: self.clustered.constituents(jet.node, &self.event.jet_input()) }
    }

    /// The transverse momentum of all that is invisible, as a massless vector.
    pub fn missing(&self) -> Momentum {
        let sum: Momentum = self.event.particles().filter(is_invisible).map(|particle| particle.momentum).sum();
        Momentum::new(sum.pt(), sum.x, sum.y, 0.0)
    }

    /// All colourless particles of the hard process together.
    pub fn boson(&self) -> Option<Momentum> {
        self.event.colorless().iter().map(|particle| particle.momentum).reduce(|a, b| a + b)
    }
}
