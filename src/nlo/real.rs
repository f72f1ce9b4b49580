//! A state with one more parton than its underlying Born state, and its FKS pairs: the splittings by which the shower
//! can reach it.

use super::radiation::{Branch, Radiation};
use super::underlying::UnderlyingBorn;
use crate::hard::{Amplitudes, Invariants};
use crate::kinematics::{FinalMap, FinalVariables, InitialMap, Map, Partons, TransversePlane};
use crate::qcd::{Flavor, Parton};

/// The splitting of l into l and the outgoing q.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct FksPair {
    pub l: Parton,
    pub q: Parton,
}

/// The shower's variables of an FKS pair.
#[derive(Clone, Copy)]
pub struct ShowerVariables {
    pub virtuality: f64,
    pub y: f64,
    pub z: f64,
    pub kt2: f64,
}

#[derive(Default)]
pub struct Real {
    pub partons: Partons,
    pub s: Invariants,
    pub hard_scale: f64,
    /// The FKS pair by which it was made.
    pub own: FksPair,
    /// What turns an |M|² into its term of an [`Expansion`](super::expansion::Expansion): F/(R B), times the measure.
    pub jacobian: f64,
}

impl Real {
    /// The state that the shower has made by a splitting of `emitter`. It has no measure.
    pub fn after_splitting(amplitudes: &dyn Amplitudes, partons: Partons, emitter: Parton) -> Self {
        Self {
            s: Invariants::of(&partons),
            hard_scale: amplitudes.hard_scale(&partons),
            own: FksPair { l: emitter, q: Parton::at(partons.len() - 1) },
            jacobian: 0.0,
            partons,
        }
    }

    /// Gives it the momenta of a point. Its flavours are those of a gluon emission.
    pub fn split(&mut self, underlying: &UnderlyingBorn, point: &Radiation) {
        let Radiation { emitter, xi, u, azimuth, measure, .. } = *point;
        let born = underlying.partons;
        let (map, y) = if born.is_incoming(emitter) {
            let y = xi * u / (1.0 - xi);
            (Map::Initial(InitialMap::new(born, emitter, y, 1.0 - xi, azimuth)), y)
        } else {
            let y = xi * u;
            let variables = FinalVariables::of_two_partons(y, (1.0 - xi) / (1.0 - y));
            (Map::Final(FinalMap::new(underlying.plane(emitter), &variables, azimuth)), y)
        };
        self.partons.copy_from(born);
        let emitted = map.apply(&mut self.partons, emitter);
        self.partons.push(Flavor::GLUON, emitted);
        self.own = FksPair { l: emitter, q: Parton::at(born.len()) };
        self.s = Invariants::of(&self.partons);
        self.s.set(&self.partons, emitter, self.own.q, y * underlying.q2);
        self.hard_scale = underlying.amplitudes.hard_scale(&self.partons);
        self.jacobian = 0.5 * xi * xi * u * underlying.q2 * measure / underlying.tree.squared;
    }

    pub fn set_flavors(&mut self, branch: Branch) {
        self.partons.flavors[self.own.l] = branch.emitter;
        self.partons.flavors[self.own.q] = branch.emitted;
    }

    /// Every pair of l and q, whatever their flavours.
    #[inline]
    pub fn pairs(&self) -> impl Iterator<Item = FksPair> + use<> {
        let all = self.partons.all();
        let outgoing = all.clone().skip(self.partons.incoming);
        outgoing.flat_map(move |q| all.clone().filter(move |l| *l != q).map(move |l| FksPair { l, q }))
    }

    /// The flavour of l before the splitting, if the shower has that splitting and the process that Born state. In
    /// g → q q̄, l is the quark.
    #[inline]
    pub fn merged_flavor(&self, amplitudes: &dyn Amplitudes, FksPair { l, q }: FksPair) -> Option<Flavor> {
        let emitter = self.partons.flavors[l];
        let emitted = self.partons.flavors[q];
        let is_incoming = self.partons.is_incoming(l);
        let makes_gluon =
            if is_incoming { emitter == emitted } else { emitter.is_quark() && emitter == emitted.anti() };
        if emitted.is_gluon() {
            Some(emitter)
        } else if is_incoming && emitter.is_gluon() {
            Some(emitted.anti())
        } else {
            (makes_gluon && amplitudes.has_born_gluons()).then_some(Flavor::GLUON)
        }
    }

    /// Eqs. (29) to (33). The reference n of an outgoing l lies along the third outgoing parton.
    #[inline]
    pub fn variables(&self, FksPair { l, q }: FksPair) -> ShowerVariables {
        let virtuality = self.s.at(l, q).abs();
        if self.partons.is_incoming(l) {
            let s_hat = self.s.at(l, l.other_leg());
            let zeta = (virtuality - self.s.at(l.other_leg(), q)) / s_hat;
            let z = 1.0 - zeta;
            return ShowerVariables { virtuality, y: virtuality / (z * s_hat), z, kt2: zeta * virtuality };
        }
        let third = self.partons.all().skip(self.partons.incoming).find(|k| ![l, q].contains(k)).unwrap_or(l);
        let [of_l, of_q] = [self.s.at(l, third), self.s.at(q, third)];
        let both = of_l + of_q;
        let kt2 = virtuality * of_l * of_q / (both * both);
        ShowerVariables { virtuality, y: virtuality / (virtuality + both), z: of_l / both, kt2 }
    }
}

impl UnderlyingBorn<'_> {
    /// For an outgoing parton.
    #[inline]
    pub fn plane(&self, emitter: Parton) -> TransversePlane {
        TransversePlane::new(self.partons.momenta[emitter], self.partons.total, 1.0)
    }
}
