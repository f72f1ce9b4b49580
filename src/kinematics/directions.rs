//! The directions of partons in the rest frame of Q, and the soft gluon that they radiate.

use super::angular::Emission;
use super::{Momentum, Partons};
use crate::qcd::Parton;

/// Memory is reused.
#[derive(Default)]
pub struct Directions {
    /// p |Q|/(p·Q) by parton, so that the product of two is 1 − cos θ, with the velocities if they have masses.
    units: Vec<Momentum>,
    /// The product of each with that of the gluon.
    to_gluon: Vec<f64>,
    gluon: Parton,
}

impl Directions {
    pub fn set(&mut self, partons: &Partons) {
        let total = partons.radiating_total();
        let mass = total.mass();
        self.units.clear();
        self.units.extend(partons.momenta.iter().map(|p| *p * (mass / p.dot(total))));
    }

    /// The same for the state after an emission, which has left this `gluon`.
    pub fn set_with_gluon(&mut self, partons: &Partons, gluon: Parton) {
        self.set(partons);
        self.gluon = gluon;
        self.to_gluon.clear();
        self.to_gluon.extend(self.units.iter().map(|unit| unit.dot(self.units[gluon]).max(f64::EPSILON)));
    }

    /// ψ_ij = 1 − cos θ_ij
    #[inline]
    pub fn between(&self, i: Parton, j: Parton) -> f64 {
        self.units[i].dot(self.units[j]).max(0.0)
    }

    /// ψ_lk/[ψ_ql (ψ_ql + ψ_qk)]: the part of the dipole of l and k that Eq. (A6) gives to l, per solid angle of the gluon.
    #[inline]
    pub fn eikonal(&self, partons: &Partons, l: Parton, k: Parton) -> f64 {
        if partons.massive.is_empty() {
            return self.between(l, k) / (self.to_gluon[l] * (self.to_gluon[l] + self.to_gluon[k]));
        }
        let [emitter, gluon] = [l, self.gluon].map(|parton| partons.momenta[parton]);
        let total = partons.radiating_total();
        let emission = Emission { emitter, gluon, total, emitter_dot_gluon: emitter.dot(gluon) };
        emission.angular_factor(partons.momenta[k], [l, k].map(|parton| partons.mass(parton))) / self.to_gluon[l]
    }
}

/// The two linear polarisations of a gluon of momentum q.
pub struct Polarizations {
    gluon: Momentum,
    vectors: [Momentum; 2],
}

impl Polarizations {
    pub fn new(gluon: Momentum) -> Self {
        let (sin, cos) = if gluon.pt() > 0.0 { (gluon.y / gluon.pt(), gluon.x / gluon.pt()) } else { (0.0, 1.0) };
        let along_beam = gluon.z / gluon.e;
        let polar = Momentum::new(0.0, along_beam * cos, along_beam * sin, -gluon.pt() / gluon.e);
        Self { gluon, vectors: [Momentum::new(0.0, -sin, cos, 0.0), polar] }
    }

    /// E_q ε·p/(q·p), the soft current of a parton in each.
    pub fn currents(&self, p: Momentum) -> [f64; 2] {
        let factor = self.gluon.e / self.gluon.dot(p).max(f64::EPSILON * self.gluon.e * p.e);
        self.vectors.map(|vector| factor * vector.dot(p))
    }
}
