//! The momentum map of an initial-state splitting. The final state recoils by one Lorentz transformation.

use super::angular::Emission;
use super::{AngularFactor, Momentum, Partons};
use crate::qcd::Parton;

/// For the leg a (and mirrored for b), with y of Eq. (30), z of Eq. (33) and x_a = 1 − z − zy:
/// ```text
/// p̂_a = p_a / z        q = x_a p̂_a + z y p_b + k⊥        |k⊥|² = x_a y Q²
/// ```
/// A final-state momentum α p_a + β p_b + p⊥ goes to (1+y) α p_a + β̂ p_b + p⊥ − α k⊥, where β̂ keeps its mass.
///
/// If q has the squared mass μ Q², then x_a gains zμ, |k⊥|² loses μ Q², and 1+y becomes 1+y−μ.
#[derive(Clone, Copy)]
pub struct InitialMap {
    leg: Momentum,
    other: Momentum,
    /// Q²
    q2: f64,
    y: f64,
    z: f64,
    mu: f64,
    transverse: Momentum,
}

impl InitialMap {
    /// Needs z < 1/(1+y).
    #[inline]
    pub fn new(partons: &Partons, leg: Parton, y: f64, z: f64, azimuth: (f64, f64)) -> Self {
        Self::with_mass(partons, leg, [y, z, 0.0], azimuth)
    }

    /// Needs [`Self::kt2_share`] > 0.
    #[inline]
    pub fn with_mass(partons: &Partons, leg: Parton, [y, z, mu]: [f64; 3], (sin, cos): (f64, f64)) -> Self {
        let other = partons.opposite(leg);
        let leg = partons.momenta[leg];
        let q2 = 2.0 * leg.dot(other);
        let kt = (Self::kt2_share([y, z, mu]).max(0.0) * q2).sqrt();
        let across_beam = Momentum::new(0.0, kt * cos, kt * sin, 0.0);
        // In deep inelastic scattering p_b is not along the beam, and k⊥ must be orthogonal to it too.
        let transverse = across_beam - leg * (2.0 * across_beam.dot(other) / q2);
        Self { leg, other, q2, y, z, mu, transverse }
    }

    /// |k⊥|²/Q²
    #[inline]
    pub fn kt2_share([y, z, mu]: [f64; 3]) -> f64 {
        (1.0 - z - z * (y - mu)) * y - mu
    }

    #[inline]
    fn emitted(&self) -> Momentum {
        let Self { leg, other, y, z, mu, transverse, .. } = *self;
        leg * ((1.0 - z - z * (y - mu)) / z) + other * (z * y) + transverse
    }

    /// The recoil for `stretch` = 1+y and `kick` = k⊥. Its inverse has 1/(1+y) and −k⊥/(1+y).
    #[inline]
    fn transformation(&self, stretch: f64, kick: Momentum) -> impl Fn(Momentum) -> Momentum + use<> {
        let Self { leg, other, q2, .. } = *self;
        let inverse_q2 = 1.0 / q2;
        let shrink = 1.0 / stretch;
        move |p| {
            let alpha = 2.0 * p.dot(other) * inverse_q2;
            let beta = 2.0 * p.dot(leg) * inverse_q2;
            let new_beta = (beta + (alpha * kick.pt2() + 2.0 * p.dot(kick)) * inverse_q2) * shrink;
            p + leg * ((stretch - 1.0) * alpha) + other * (new_beta - beta) - kick * alpha
        }
    }

    /// The angular factor for the other incoming parton and for final-state partners.
    #[inline]
    pub fn angular_factors(&self) -> [AngularFactor; 2] {
        let Emission { emitter, gluon, total, emitter_dot_gluon } = self.emission();
        let direct = AngularFactor::new(emitter, gluon, total, emitter_dot_gluon);
        [direct, direct.before(self.inverse_recoil())]
    }

    #[inline]
    pub(super) fn emission(&self) -> Emission {
        let emitter = self.leg * (1.0 / self.z);
        let emitter_dot_gluon = 0.5 * self.y * self.q2;
        Emission { emitter, gluon: self.emitted(), total: emitter + self.other, emitter_dot_gluon }
    }

    #[inline]
    fn recoil(&self) -> impl Fn(Momentum) -> Momentum + use<> {
        self.transformation(1.0 + self.y - self.mu, self.transverse)
    }

    pub(super) fn recoiled(&self, momentum: Momentum) -> Momentum {
        self.recoil()(momentum)
    }

    #[inline]
    fn inverse_recoil(&self) -> impl Fn(Momentum) -> Momentum + use<> {
        let shrink = 1.0 / (1.0 + self.y - self.mu);
        self.transformation(shrink, self.transverse * -shrink)
    }

    /// Moves the old partons and returns the momentum of the new one.
    pub fn apply(&self, partons: &mut Partons, leg: Parton) -> Momentum {
        partons.recoil(self.recoil());
        partons.momenta[leg] = self.leg * (1.0 / self.z);
        partons.eta[leg] /= self.z;
        partons.total = partons.momenta[leg] + self.other;
        self.emitted()
    }
}

/// Undoes the splitting of `leg` that gave the `emitted` momentum, which must be out of `partons` already.
pub(super) fn undo(partons: &mut Partons, leg: Parton, emitted: Momentum) {
    let s_hat = partons.total.dot(partons.total);
    let z = 1.0 - 2.0 * emitted.dot(partons.total) / s_hat;
    let y = 2.0 * emitted.dot(partons.momenta[leg]) / (z * s_hat);
    let transverse = Momentum::new(0.0, emitted.x, emitted.y, 0.0);
    let before = partons.momenta[leg] * z;
    let map = InitialMap { leg: before, other: partons.opposite(leg), q2: z * s_hat, y, z, mu: 0.0, transverse };
    partons.recoil(map.inverse_recoil());
    partons.momenta[leg] = map.leg;
    partons.eta[leg] *= z;
    partons.total = map.leg + map.other;
}
