//! Either momentum map, the operator P_l of Eq. (A1).

use super::{AngularFactor, FinalMap, InitialMap, Momentum, Partons, final_map, initial_map};
use crate::qcd::{Flavor, Parton};

#[derive(Clone, Copy)]
pub enum Map {
    Final(FinalMap),
    Initial(InitialMap),
}

/// The angular factor at one point, for any partner.
pub struct Angles<'a> {
    form: Form,
    partons: &'a Partons,
    emitter: Parton,
}

enum Form {
    /// For incoming partners, and for outgoing ones.
    Massless([AngularFactor; 2]),
    /// Each partner must be taken through the recoil.
    Massive(Map),
}

impl Angles<'_> {
    pub const LARGEST: f64 = AngularFactor::LARGEST;

    #[inline(always)]
    pub fn of(&self, partner: Parton) -> f64 {
        match &self.form {
            Form::Massless(factors) => {
                factors[usize::from(!self.partons.is_incoming(partner))].at(self.partons.momenta[partner])
            }
            Form::Massive(map) => map.massive_angular_factor(self.partons, self.emitter, partner),
        }
    }

    /// Adds `factor` times the angular factor of each partner to its element of `sums`.
    #[inline]
    pub fn add_to(&self, factor: f64, sums: &mut [f64]) {
        if let Form::Massless(factors) = self.form {
            let (incoming, outgoing) = sums.split_at_mut(self.partons.incoming);
            for (angular, sums, first) in [(factors[0], incoming, 0), (factors[1], outgoing, self.partons.incoming)] {
                sums.iter_mut()
                    .zip(&self.partons.momenta[first..])
                    .for_each(|(sum, p)| *sum += factor * angular.at(*p));
            }
        } else {
            for partner in self.partons.all() {
                sums[partner] += factor * self.of(partner);
            }
        }
        sums[self.emitter] = 0.0;
    }
}

impl Map {
    #[inline(always)]
    pub fn angles<'a>(&self, partons: &'a Partons, emitter: Parton) -> Angles<'a> {
        let form = match self {
            _ if !partons.massive.is_empty() => Form::Massive(*self),
            Self::Final(map) => Form::Massless(map.angular_factors(partons.radiating_total())),
            Self::Initial(map) => Form::Massless(map.angular_factors()),
        };
        Angles { form, partons, emitter }
    }

    #[inline(never)]
    fn massive_angular_factor(&self, partons: &Partons, emitter: Parton, partner: Parton) -> f64 {
        let before = partons.momenta[partner];
        let (emission, recoiled) = match self {
            Self::Final(map) => (map.emission(partons.radiating_total()), map.recoiled(before)),
            Self::Initial(map) => (map.emission(), map.recoiled(before)),
        };
        let after = if partons.is_incoming(partner) { before } else { recoiled };
        emission.angular_factor(after, [emitter, partner].map(|parton| partons.mass(parton)))
    }

    /// Moves the old partons and returns the momentum of the new one.
    pub fn apply(&self, partons: &mut Partons, emitter: Parton) -> Momentum {
        let emitted = match self {
            Self::Final(map) => map.apply(partons, emitter),
            Self::Initial(map) => map.apply(partons, emitter),
        };
        partons.restore_transfer(emitted)
    }
}

impl Partons {
    /// Undoes the splitting of l into l and the outgoing q, and gives l its earlier `flavor`. The partons after q move
    /// up by one place. An outgoing l must be left with just one other outgoing particle.
    pub fn merge(&mut self, l: Parton, q: Parton, flavor: Flavor) {
        self.flavors[l] = flavor;
        self.flavors.remove(q.index());
        let emitted = self.momenta.remove(q.index());
        let l = l.without(q);
        if self.is_incoming(l) { initial_map::undo(self, l, emitted) } else { final_map::undo(self, l, emitted) }
    }
}
