//! A Born state, with all that its NLO terms share.

use super::expansion::{Incoming, Prefactor};
use crate::hard::{Amplitudes, Born, ColorLevel, Physics, Tree};
use crate::kinematics::Partons;
use crate::qcd::{Flavor, Parton};
use std::sync::Arc;

/// The counterterms reach over this share of the phase space. The noise hardly changes between 0.2 and 1.
const REACH: f64 = 0.5;

/// A process at NLO.
#[derive(Clone)]
pub struct Process {
    pub amplitudes: Arc<dyn Amplitudes>,
    /// That with which the underlying Born states are drawn.
    pub physics: Arc<Physics>,
}

/// How far the counterterms reach: FNO's ξ_c, and half their δ. No result depends on them, only its noise.
#[derive(Clone, Copy)]
pub struct Reach {
    pub xi: f64,
    pub u: f64,
}

pub struct UnderlyingBorn<'a> {
    pub amplitudes: &'a dyn Amplitudes,
    pub partons: &'a Partons,
    /// Q², the ŝ of the Born state.
    pub q2: f64,
    pub tree: Tree,
    pub prefactor: Prefactor,
    /// Those with which its flavours were drawn.
    pub densities: [[f64; Flavor::COUNT]; 2],
    pub reach: Reach,
}

impl Process {
    /// `None` if the state has no weight.
    pub fn underlying<'a>(&'a self, born: &'a Born) -> Option<UnderlyingBorn<'a>> {
        if born.weights.leading() == 0.0 {
            return None;
        }
        let partons = &born.partons;
        let q2 = partons.total.dot(partons.total);
        let coupling_power = self.amplitudes.coupling_power();
        let mut unit = born.weights.leading() / self.physics.born_coupling(&born.scales).powi(coupling_power);
        let mut densities = [[0.0; Flavor::COUNT]; 2];
        let mut legs = None;
        let mut room: f64 = 1.0;
        if partons.incoming == 2 {
            densities = self.physics.born_densities(&born.scales, partons.eta);
            unit /= partons.legs().map(|leg| densities[leg][partons.flavors[leg].index()]).product::<f64>();
            let incoming = |leg: Parton| Incoming { flavor: partons.in_proton(leg), ln_eta: partons.eta[leg].ln() };
            legs = Some(Parton::INCOMING.map(incoming));
            room = 1.0 - partons.eta[0].max(partons.eta[1]);
        }
        // With no room, at the very edge of phase space, the weight is only rounding.
        (room > 0.0).then(|| UnderlyingBorn {
            amplitudes: &*self.amplitudes,
            tree: self.amplitudes.tree(partons, ColorLevel::Exact),
            prefactor: Prefactor { unit, coupling_power, legs, ln_q2: q2.ln() },
            reach: Reach { xi: REACH * room, u: REACH },
            partons,
            q2,
            densities,
        })
    }
}
