//! The showers of the decays of an event.
//!
//! No stage interferes with another. Summed over the colours of its products, a decay is then a multiple of the unit matrix
//! in the colour of its resonance. So each has a density matrix of its own, and the event's weight is the product of their
//! traces. None depends on the shower of the production, so they may as well come first.

use super::second_pass::IMPORTANCE_OF_EVERY_WEIGHT;
use crate::color::{Node, Orders};
use crate::hard::{Born, Decay};
use crate::kinematics::Partons;
use crate::random::Random;
use crate::shower::{COUPLING_FACTORS, Cascade, Insertions, Shower};

/// A showered [`Decay`].
pub struct Branch {
    pub partons: Partons,
    pub flow: Vec<Node>,
    pub inner: Vec<Branch>,
}

/// The product of Tr ψ over the decays, by class of order. It is empty if there are none.
#[derive(Default)]
pub struct Factor(Vec<f64>);

impl Factor {
    /// In LC+.
    pub fn leading(&self) -> f64 {
        self.0.first().copied().unwrap_or(1.0)
    }

    /// Multiplies the `traces` of the production. The limits on the orders hold for all stages together.
    #[inline]
    pub fn apply(&self, orders: &Orders, traces: &mut Vec<f64>) {
        if !self.0.is_empty() {
            orders.multiply(traces, &self.0);
        }
    }

    fn include(&mut self, orders: &Orders, mut traces: Vec<f64>) {
        self.apply(orders, &mut traces);
        self.0 = traces;
    }
}

#[derive(Default)]
pub struct Decays {
    /// One for each decay of the Born state, once they are showered.
    pub branches: Vec<Branch>,
    pub factor: Factor,
    /// The same with each other coupling.
    pub varied: [Factor; COUPLING_FACTORS.len()],
    pub splittings: usize,
    pub has_failed: bool,
    cascade: Cascade,
    insertions: Insertions,
}

impl Decays {
    /// Makes them those of an event before its shower.
    pub fn clear(&mut self) {
        self.branches.clear();
        self.factor.0.clear();
        self.varied.iter_mut().for_each(|factor| factor.0.clear());
        self.splittings = 0;
        self.has_failed = false;
    }

    pub fn shower(&mut self, shower: &Shower, born: &Born, random: &mut Random) {
        self.branches = self.shower_all(shower, &born.decays, random);
    }

    fn shower_all(&mut self, shower: &Shower, decays: &[Decay], random: &mut Random) -> Vec<Branch> {
        decays.iter().map(|decay| self.shower_one(shower, &decay.born, random)).collect()
    }

    /// Each use of random numbers has a branch of its own, so that the event is the same whatever weights it gets.
    fn shower_one(&mut self, shower: &Shower, born: &Born, random: &mut Random) -> Branch {
        let [mut for_splittings, for_couplings, for_insertions] = std::array::from_fn(|_| random.branch());
        self.cascade.start(shower, born, &mut for_splittings);
        if !shower.varied.is_empty() {
            self.cascade.color.vary_coupling(for_couplings);
        }
        while self.cascade.next_splitting(shower, &mut for_splittings).is_some() {}
        self.splittings += self.cascade.state.splittings;
        self.has_failed |= !self.cascade.is_sound();
        self.include_weights(shower, born, &for_insertions);
        let partons = self.cascade.state.partons.clone();
        let flow = self.cascade.sample_flow(shower, &mut for_splittings);
        Branch { partons, flow, inner: self.shower_all(shower, &born.decays, random) }
    }

    fn include_weights(&mut self, shower: &Shower, born: &Born, random: &Random) {
        let Self { cascade, insertions, factor, varied, .. } = self;
        let generated = cascade.color.weights();
        let needs = vec![IMPORTANCE_OF_EVERY_WEIGHT * generated.correction.abs(); cascade.state.splittings + 1];
        let mut traces_with = |shower: &Shower, leading: f64, guide: f64| {
            let mut traces = vec![leading];
            if shower.has_insertions() {
                insertions.run(shower, born, cascade, &needs, &mut random.clone());
                traces.extend(insertions.traces(cascade.state.splittings)[1..].iter().map(|trace| guide * trace));
            }
            traces
        };
        factor.include(&shower.orders, traces_with(shower, generated.leading, 1.0));
        for (index, other) in shower.varied.iter().enumerate() {
            varied[index].include(
                &shower.orders,
                traces_with(other, generated.varied[index], generated.varied_proposals[index]),
            );
        }
    }
}
