//! A point in the phase space of one splitting of an underlying Born state, and the flavours that it can have.
//!
//! ξ is the energy of the new parton q over √ŝ/2, in the rest frame of the real state. u is the virtuality over ξ ŝ; for a
//! soft q it is sin²(θ/2) of its angle to l. Both lie between 0 and 1, and in the initial as in the final state
//! ```text
//! dσ(real)/dσ(Born) = α_s/2π · F/B · dξ/ξ · du/u · dφ/2π        F = ξ² u Q² R/2
//! ```
//! apart from the densities. F is finite where q is soft or collinear to l.

use super::expansion::{Incoming, Parent};
use super::underlying::UnderlyingBorn;
use crate::qcd::{Flavor, N_F, Parton};
use crate::random::Random;
use std::f64::consts::TAU;

/// Below these, rounding would spoil the cancellation against the counterterms. What is left out is as small as they.
const LEAST_XI: f64 = 1e-8;
const LEAST_U: f64 = 1e-12;
/// The steps of a lattice that is even for any number of points: the inverse plastic number, and its square.
const LATTICE_STEPS: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2];
/// ξ is this power of a uniform number. With a lower one, a soft gluon that moves a jet across the edge of a bin gives a
/// long tail of weights.
const XI_POWER: i32 = 3;

/// How the phase space of each emitter is sampled.
#[derive(Clone, Copy)]
pub struct Sampling {
    pub points: usize,
    /// u is this power of a uniform number: for an incoming emitter, and for an outgoing one.
    pub u_powers: [i32; 2],
}

#[derive(Clone, Copy)]
pub struct Radiation {
    pub emitter: Parton,
    pub xi: f64,
    pub u: f64,
    /// Its sine and cosine.
    pub azimuth: (f64, f64),
    /// What the point stands for: dξ/ξ, and that times du/u.
    pub xi_measure: f64,
    pub measure: f64,
    /// ln η̂, for an incoming emitter.
    ln_new_eta: Option<f64>,
    is_in_antiproton: bool,
}

/// The flavours after a splitting.
#[derive(Clone, Copy)]
pub struct Branch {
    pub emitter: Flavor,
    pub emitted: Flavor,
    /// One over the chance with which it was drawn from those of its kind.
    pub count: f64,
}

impl Radiation {
    /// The density that takes the place of the emitter's.
    #[inline]
    pub fn parent(&self, branch: Branch) -> Option<Parent> {
        let flavor = branch.emitter.in_proton(self.is_in_antiproton);
        self.ln_new_eta.map(|ln_eta| (self.emitter, Incoming { flavor, ln_eta }))
    }
}

impl UnderlyingBorn<'_> {
    /// The points of a randomly shifted lattice, which together stand for the whole phase space of the `emitter`.
    pub fn lattice(
        &self,
        emitter: Parton,
        sampling: Sampling,
        random: &mut Random,
    ) -> impl Iterator<Item = Radiation> + use<> {
        let shift = [random.uniform(), random.uniform(), random.uniform()];
        let ln_eta = self.prefactor.legs.filter(|_| self.partons.is_incoming(emitter)).map(|legs| legs[emitter].ln_eta);
        let is_in_antiproton = ln_eta.is_some() && self.partons.in_antiproton[emitter];
        let point = move |index: usize| {
            let step = index as f64;
            let [for_u, for_phi] = [0, 1].map(|axis| (shift[axis + 1] + step * LATTICE_STEPS[axis]).fract());
            let for_xi = (step + shift[0]) / sampling.points as f64;
            radiation(emitter, ln_eta, is_in_antiproton, [for_xi, for_u, for_phi], sampling)
        };
        (0..sampling.points).map(point).filter(|point| point.xi > LEAST_XI && point.u > LEAST_U)
    }

    /// The emission of a gluon, and one of the splittings that change the flavour of the `emitter`, if there are any.
    pub fn branches(&self, emitter: Parton, random: &mut Random) -> impl Iterator<Item = Branch> + Clone + use<> {
        let old = self.partons.flavors[emitter];
        let emission = Branch { emitter: old, emitted: Flavor::GLUON, count: 1.0 };
        let conversion = match (self.partons.is_incoming(emitter), old.is_gluon()) {
            (true, true) => Some(self.quark_parent(emitter, random)),
            (true, false) => Some(Branch { emitter: Flavor::GLUON, emitted: old.anti(), count: 1.0 }),
            (false, true) => {
                let quark = Flavor::quark(random.below(N_F));
                Some(Branch { emitter: quark, emitted: quark.anti(), count: N_F as f64 })
            }
            (false, false) => None,
        };
        [emission].into_iter().chain(conversion)
    }

    /// For g ← q, in proportion to the densities.
    fn quark_parent(&self, leg: Parton, random: &mut Random) -> Branch {
        let mut shares = self.densities[leg];
        shares[Flavor::GLUON.index()] = 0.0;
        let chosen = random.pick(shares.into_iter());
        let quark = Flavor::from_index(chosen);
        Branch { emitter: quark, emitted: quark, count: shares.iter().sum::<f64>() / shares[chosen] }
    }
}

/// From a point of the unit cube. An incoming parton has z = 1 − ξ above its η, and is sampled in ln z.
fn radiation(
    emitter: Parton,
    ln_eta: Option<f64>,
    is_in_antiproton: bool,
    [for_xi, for_u, for_phi]: [f64; 3],
    sampling: Sampling,
) -> Radiation {
    let u_power = sampling.u_powers[usize::from(ln_eta.is_none())];
    let depth = for_xi.powi(XI_POWER);
    let (xi, slope) = match ln_eta {
        Some(ln_eta) => {
            let xi = -(depth * ln_eta).exp_m1();
            (xi, -(1.0 - xi) * ln_eta)
        }
        None => (depth, 1.0),
    };
    let xi_measure = slope * f64::from(XI_POWER) * depth / (for_xi * xi * sampling.points as f64);
    Radiation {
        emitter,
        xi,
        u: for_u.powi(u_power),
        azimuth: (TAU * for_phi).sin_cos(),
        xi_measure,
        measure: xi_measure * f64::from(u_power) / for_u,
        ln_new_eta: ln_eta.map(|ln_eta| (1.0 - depth) * ln_eta),
        is_in_antiproton,
    }
}
