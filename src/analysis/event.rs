//! What an observable may ask of an event.

use super::clustering::Clustering;
use super::jets::{Jet, JetDefinition, Jets};
use crate::event::Hadrons;
use crate::kinematics::{Massive, Momentum, Particle, Partons};
use crate::splitting::ShowerTime;
use std::borrow::Cow;

const BOTTOM: i32 = 5;
/// A b jet has a b quark or a b hadron above this P_T in GeV, within this distance of its axis.
const TAG_PT: f64 = 5.0;
const TAG_DISTANCE: f64 = 0.3;

/// The b quarks, or the hadrons that they are in, that can tag a jet.
#[derive(Default)]
pub struct BottomTags(Vec<Jet>);

impl BottomTags {
    pub fn tag(&self, jet: &Jet) -> bool {
        self.0.iter().any(|bottom| jet.distance2(bottom) < TAG_DISTANCE * TAG_DISTANCE)
    }
}

/// The jets found for the present state, so that observables with the same definition share one clustering.
#[derive(Default)]
pub struct JetCache {
    clustering: Clustering,
    lists: Vec<(JetDefinition, Jets)>,
}

/// An event: part of the way through its shower, at the end of that, or after hadronisation.
pub struct Event<'a> {
    pub(crate) partons: &'a Partons,
    /// Those that have decayed to coloured particles.
    pub(crate) resonances: &'a [Particle],
    /// If there are any, they are the final state.
    pub(crate) hadrons: Option<&'a Hadrons>,
    pub(crate) born: &'a Partons,
    pub(crate) hard_scale: f64,
    pub(crate) start_time: ShowerTime,
    pub(crate) splittings: usize,
    pub(crate) cache: &'a mut JetCache,
    /// How many lists of the cache belong to this state.
    pub(crate) cached: usize,
}

impl<'a> Event<'a> {
    /// For tests and benchmarks: these partons, as if they had not showered.
    #[cfg(any(test, feature = "internals"))]
    pub(crate) fn of_partons(partons: &'a Partons, cache: &'a mut JetCache) -> Self {
        let start_time = Default::default();
        Self {
            partons,
            resonances: &[],
            hadrons: None,
            born: partons,
            hard_scale: 1.0,
            start_time,
            splittings: 0,
            cache,
            cached: 0,
        }
    }

    /// The final state: partons and any colourless particles, or after hadronisation all stable particles.
    pub fn particles(&self) -> impl Iterator<Item = Particle> {
        let partons = self.hadrons.is_none().then(|| self.partons.final_state());
        let stable = self.hadrons.map_or(&[][..], |hadrons| &hadrons.stable);
        partons.into_iter().flatten().chain(stable.iter().copied())
    }

    /// The momenta of the final state in its own rest frame.
    pub(crate) fn momenta_at_rest(&self) -> Vec<Momentum> {
        let total = match self.hadrons {
            Some(_) => self.particles().map(|particle| particle.momentum).sum(),
            None => self.partons.total,
        };
        self.particles().map(|particle| particle.momentum.boosted_to_rest_of(total)).collect()
    }

    /// The colourless particles of the hard process, or what has become of them.
    pub(crate) fn colorless(&self) -> &[Particle] {
        self.hadrons.map_or(&self.partons.colorless, |hadrons| &hadrons.colorless)
    }

    pub(crate) fn bottom_tags(&self) -> BottomTags {
        let bottoms: Vec<Momentum> = match self.hadrons {
            Some(hadrons) => hadrons.bottom_hadrons.clone(),
            None => self.particles().filter(|quark| quark.pdg.abs() == BOTTOM).map(|quark| quark.momentum).collect(),
        };
        BottomTags(bottoms.into_iter().filter(|bottom| bottom.pt() > TAG_PT).map(Jet::new).collect())
    }

    /// The jets, hardest first, at any P_T and rapidity.
    ///
    /// They are made of the final-state partons; a top quark or a new particle that has not decayed is in none. After
    /// hadronisation they are made of the visible particles, without the leptons and photons of the hard process.
    pub fn jets(&mut self, definition: JetDefinition) -> &[Jet] {
        &self.clustered(definition).1.list
    }

    /// The jets with their history, and the event to go on reading.
    pub(crate) fn clustered(&mut self, definition: JetDefinition) -> (&Self, &Jets) {
        let known = self.cache.lists[..self.cached].iter().position(|list| list.0 == definition);
        let index = known.unwrap_or(self.cached);
        if known.is_none() {
            let momenta = self.jet_input();
            let JetCache { clustering, lists } = &mut *self.cache;
            self.cached += 1;
            lists.resize_with(lists.len().max(self.cached), || (definition, Jets::default()));
            lists[index].0 = definition;
            clustering.run(definition, &momenta, &mut lists[index].1);
        }
        (self, &self.cache.lists[index].1)
    }

    /// The particles that jets are made of.
    pub(crate) fn jet_input(&self) -> Cow<'a, [Momentum]> {
        self.hadrons.map_or_else(|| light_partons(self.partons), |own| Cow::Borrowed(&own.in_jets))
    }

    /// The Born P_T in GeV, or what stands in for it in other processes.
    pub fn hard_scale(&self) -> f64 {
        self.hard_scale
    }

    /// The number of splittings so far.
    pub fn splittings(&self) -> usize {
        self.splittings
    }
}

fn light_partons(partons: &Partons) -> Cow<'_, [Momentum]> {
    if partons.massive.iter().all(Massive::is_light) {
        return Cow::Borrowed(&partons.momenta[partons.incoming..]);
    }
    let light = partons.outgoing().filter(|parton| partons.as_massive(*parton).is_none_or(Massive::is_light));
    light.map(|parton| partons.momenta[parton]).collect()
}
