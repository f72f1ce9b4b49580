//! The showers of the decays of an event.
//!
//! No stage interferes with another. Summed over the colours of its products, a decay is then a multiple of the unit matrix
//! in the colour of its resonance. So each has a density matrix of its own, and the event's weight is the product of their
//! traces. None depends on the shower of the production, so they may as well come first.

use crate::color::{Node, Orders};
use crate::hard::{Born, Decay};
use crate::kinematics::{Partons, QuarkMasses};
use crate::random::Random;
use crate::shower::{Cascade, Insertions, Reweighted, Shower, Traces, TrajectoryCounts};

/// A showered [`Decay`].
pub struct Branch {
    pub partons: Partons,
    pub flow: Vec<Node>,
    pub inner: Vec<Branch>,
}

impl Branch {
    /// With [`Partons::give_masses`] in each of its stages.
    pub fn with_masses(&self, masses: QuarkMasses) -> Self {
        let mut partons = self.partons.clone();
        partons.give_masses(masses);
        let inner = self.inner.iter().map(|branch| branch.with_masses(masses)).collect();
        Self { partons, flow: self.flow.clone(), inner }
    }
}

/// All decays of an event. By default they have not been showered.
#[derive(Default)]
pub struct Decays {
    /// One for each decay of the Born state.
    pub branches: Vec<Branch>,
    /// The product of Tr ψ over the decays.
    pub traces: Option<Traces>,
    pub splittings: usize,
    pub trajectories: TrajectoryCounts,
    pub has_failed: bool,
}

/// Working space.
#[derive(Default)]
pub struct DecayShower {
    cascade: Cascade,
    insertions: Insertions,
}

impl Decays {
    fn include(&mut self, orders: &Orders, mut traces: Traces) {
        if let Some(earlier) = &self.traces {
            traces.multiply(orders, earlier);
        }
        self.traces = Some(traces);
    }
}

impl DecayShower {
    pub fn run(&mut self, shower: &Shower, born: &Born, random: &mut Random) -> Decays {
        let mut all = Decays::default();
        all.branches = self.shower_all(shower, &born.decays, &mut all, random);
        all
    }

    fn shower_all(&mut self, shower: &Shower, decays: &[Decay], all: &mut Decays, random: &mut Random) -> Vec<Branch> {
        decays.iter().map(|decay| self.shower_one(shower, &decay.born, all, random)).collect()
    }

    /// Each use of random numbers has a branch of its own, so that the event is the same whatever weights it gets.
    fn shower_one(&mut self, shower: &Shower, born: &Born, all: &mut Decays, random: &mut Random) -> Branch {
        let [mut for_splittings, for_couplings, for_insertions] = std::array::from_fn(|_| random.branch());
        self.cascade.start(shower, born, &mut for_splittings);
        if !shower.varied.is_empty() {
            self.cascade.vary_coupling(for_couplings);
        }
        while self.cascade.next_splitting(shower, &mut for_splittings).is_some() {}
        all.splittings += self.cascade.state.splittings;
        all.trajectories.add_within_event(&self.cascade.trajectory_counts());
        all.has_failed |= !self.cascade.is_sound();
        all.include(&shower.orders, self.final_traces(shower, born, &for_insertions));
        let partons = self.cascade.state.partons.clone();
        let flow = self.cascade.sample_flow(shower, &mut for_splittings);
        Branch { partons, flow, inner: self.shower_all(shower, &born.decays, all, random) }
    }

    fn final_traces(&mut self, shower: &Shower, born: &Born, random: &Random) -> Traces {
        let Self { cascade, insertions } = self;
        let reweighted = match shower.has_insertions() {
            true => insertions.reweight(shower, born, cascade, &cascade.importances_for_quiet_weight(), random),
            false => Reweighted::default(),
        };
        reweighted.traces(shower, cascade.state.splittings, cascade.weights())
    }
}
