//! What an observable may ask of an event.

use super::clustering::Clustering;
use super::jets::{Jet, JetDefinition};
use crate::kinematics::{Massive, Momentum, Particle, Partons};
use crate::splitting::ShowerTime;
use std::borrow::Cow;

/// The jets found for the present state, so that observables with the same definition share one clustering.
#[derive(Default)]
pub struct JetCache {
    clustering: Clustering,
    lists: Vec<(JetDefinition, Vec<Jet>)>,
}

/// An event, at the end of its shower or part of the way there.
pub struct Event<'a> {
    pub(crate) partons: &'a Partons,
    /// Those that have decayed to coloured particles.
    pub(crate) resonances: &'a [Particle],
    pub(crate) born: &'a Partons,
    pub(crate) hard_scale: f64,
    pub(crate) start_time: ShowerTime,
    pub(crate) splittings: usize,
    pub(crate) cache: &'a mut JetCache,
    /// How many lists of the cache belong to this state.
    pub(crate) cached: usize,
}

impl Event<'_> {
    /// The final state: partons, and any colourless particles.
    pub fn particles(&self) -> impl Iterator<Item = Particle> {
        self.partons.final_state()
    }

    /// The momenta of the final state in its own rest frame.
    pub(crate) fn momenta_at_rest(&self) -> Vec<Momentum> {
        self.particles().map(|particle| particle.momentum.boosted_to_rest_of(self.partons.total)).collect()
    }

    /// The jets of the final-state partons, hardest first, at any P_T and rapidity. A top quark or a new particle that has
    /// not decayed is in none.
    pub fn jets(&mut self, definition: JetDefinition) -> &[Jet] {
        let JetCache { clustering, lists } = &mut *self.cache;
        let index = lists[..self.cached].iter().position(|list| list.0 == definition).unwrap_or(self.cached);
        if index == self.cached {
            self.cached += 1;
            lists.resize_with(lists.len().max(self.cached), || (definition, Vec::new()));
            lists[index].0 = definition;
            clustering.run(definition, &light_partons(self.partons), &mut lists[index].1);
        }
        &lists[index].1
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
