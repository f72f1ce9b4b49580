//! The quantum and the classical links of an event, and what a splitting does to them.

use super::vector::Vector;
use crate::color::links::{self, Node};
use crate::qcd::Parton;

/// With every parton taken as outgoing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum End {
    Color,
    Anticolor,
}

impl End {
    pub const BOTH: [Self; 2] = [Self::Color, Self::Anticolor];

    pub fn other(self) -> Self {
        if self == Self::Color { Self::Anticolor } else { Self::Color }
    }

    /// That of a quark or an antiquark under U(1).
    pub fn charge(self) -> f64 {
        if self == Self::Color { 1.0 } else { -1.0 }
    }
}

#[derive(Clone, Default)]
pub struct PureState {
    pub(super) vector: Vector,
    /// By [`End`]: the parton of each end of the vector. A gluon with both ends here is an octet.
    pub(super) owners: [Vec<Parton>; 2],
    /// By parton and [`End`]: the parton to which a classical link leads.
    pub(super) mates: Vec<[Option<Parton>; 2]>,
    /// The partons that have only one end.
    pub(super) quarks: Vec<(Parton, End)>,
}

impl PureState {
    pub fn quantum_links(&self) -> usize {
        self.vector.links()
    }

    pub fn partons(&self) -> usize {
        self.mates.len()
    }

    /// The place of an end among those of its kind in the vector.
    pub(super) fn place(&self, parton: Parton, end: End) -> Option<usize> {
        self.owners[end as usize].iter().position(|owner| *owner == parton)
    }

    /// The places of both ends of a gluon.
    pub(super) fn places(&self, gluon: Parton) -> Option<[usize; 2]> {
        Some([self.place(gluon, End::Color)?, self.place(gluon, End::Anticolor)?])
    }

    pub fn is_classical(&self, parton: Parton, end: End) -> bool {
        self.mates[parton][end as usize].is_some()
    }

    /// The partons of the colour ends of the vector, and then those of its anticolour ends.
    pub(super) fn all_owners(&self) -> impl Iterator<Item = Parton> + Clone {
        self.owners.iter().flatten().copied()
    }

    pub(super) fn join(&mut self, from: Parton, to: Parton) {
        self.mates[from][End::Color as usize] = Some(to);
        self.mates[to][End::Anticolor as usize] = Some(from);
    }

    fn new_parton(&mut self) -> Parton {
        self.mates.push([None; 2]);
        Parton::at(self.mates.len() - 1)
    }

    /// Puts a new gluon into the classical link at this end.
    pub(super) fn insert_gluon(&mut self, parton: Parton, end: End) {
        let mate = self.mates[parton][end as usize].expect("the caller has found the link to be classical");
        let [from, to] = if end == End::Color { [parton, mate] } else { [mate, parton] };
        let gluon = self.new_parton();
        self.join(from, gluon);
        self.join(gluon, to);
    }

    /// ψ → Σ_k u_k T_k^a ψ over the quantum ends, with the `current` u of each parton. The norm changes.
    pub(super) fn emit_gluon(&mut self, current: impl Fn(Parton) -> f64) {
        let currents: Vec<f64> = self.all_owners().map(current).collect();
        self.vector = self.vector.with_gluon(&currents);
        let gluon = self.new_parton();
        self.owners.iter_mut().for_each(|owners| owners.push(gluon));
    }

    /// Makes two partons of the two ends of a gluon. The gluon keeps the end `kept`.
    pub(super) fn split_gluon(&mut self, gluon: Parton, kept: End) {
        let new = self.new_parton();
        self.exchange_ends(gluon, new, kept.other());
        self.quarks.extend([(gluon, kept), (new, kept.other())]);
    }

    /// After a quark has emitted a gluon, gives each of the two the place of the other.
    pub(super) fn exchange_with_newest(&mut self, quark: Parton) {
        let gluon = Parton::at(self.mates.len() - 1);
        for end in End::BOTH {
            self.exchange_ends(quark, gluon, end);
        }
        self.quarks.iter_mut().filter(|entry| entry.0 == quark).for_each(|entry| entry.0 = gluon);
    }

    fn exchange_ends(&mut self, first: Parton, second: Parton, end: End) {
        let exchange = |parton: &mut Parton| {
            if *parton == first {
                *parton = second;
            } else if *parton == second {
                *parton = first;
            }
        };
        self.owners[end as usize].iter_mut().for_each(exchange);
        self.mates.iter_mut().filter_map(|mates| mates[end.other() as usize].as_mut()).for_each(exchange);
        let of_first = self.mates[first][end as usize];
        self.mates[first][end as usize] = std::mem::replace(&mut self.mates[second][end as usize], of_first);
    }

    /// The classical links. Without quantum ones, they are the whole colour flow.
    pub fn flow(&self) -> Vec<Node> {
        let mut flow = vec![Node::UNLINKED; self.mates.len()];
        for (from, mates) in Parton::with(self.mates.iter()) {
            if let Some(to) = mates[End::Color as usize] {
                links::join_both(&mut flow, from, to);
            }
        }
        flow
    }
}
