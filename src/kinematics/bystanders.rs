//! Colourless particles that keep their momenta while the partons radiate.
//!
//! Without an incoming parton, the maps simply take the sum of the partons for Q. In deep inelastic scattering it is the
//! momentum transfer q that must stay, and one outgoing quark has nothing to recoil against. So q is written as n − r, with
//! n and r light-like and r along the incoming parton p_a. The maps see the collision p_a + n → partons + r, whose rest
//! frame is the Breit frame if there is one outgoing parton. The *stand-in* r takes its share of each recoil. That share
//! is then passed on to p_a by [`Partons::restore_transfer`].

use super::partons::Bystanders;
use super::{Momentum, Partons};
use crate::qcd::Parton;

/// Partons whose Q² is below this share of their squared energy have no rest frame, to rounding.
const LEAST_SHARE: f64 = 1e-12;

impl Partons {
    /// The Q of the momentum maps.
    #[inline]
    pub fn radiating_total(&self) -> Momentum {
        self.total - self.bystanders.offset
    }

    /// For a state without an incoming parton.
    pub fn keep_colorless(&mut self) {
        let of_partons: Momentum = self.momenta.iter().copied().sum();
        if !self.colorless.is_empty() && has_rest_frame(of_partons) {
            self.bystanders = Bystanders { are_kept: true, offset: self.total - of_partons, stand_in: None };
        }
    }

    /// For a state with one leg. The incoming `lepton` and the `colorless` particles get these momenta, and the leg makes up
    /// for any change. The transfer is never time-like, since they cannot take more than the lepton brings along its beam.
    pub fn keep_transfer(&mut self, lepton: Momentum, colorless: &[Momentum]) {
        let kept: Momentum = colorless.iter().copied().sum();
        let transfer = lepton - kept;
        let leg = self.momenta[Parton::A];
        let stand_in = leg * (-transfer.dot(transfer) / (2.0 * leg.dot(transfer)));
        if colorless.is_empty() || !has_rest_frame(leg + transfer + stand_in) {
            return;
        }
        for (particle, momentum) in self.colorless.iter_mut().zip(colorless) {
            particle.momentum = *momentum;
        }
        self.colorless_leg = lepton;
        self.bystanders = Bystanders { are_kept: true, offset: kept - stand_in, stand_in: Some(stand_in) };
        self.restore_transfer(Momentum::default());
    }

    /// The hadronic final state X, which includes the `emitted` momentum, keeps its mass and becomes p_a + q. That fixes
    /// ```text
    /// 2 p_a·q = X² − q²
    /// ```
    /// and so η. Returns the emitted momentum after that. Without a stand-in, nothing changes.
    #[inline]
    pub(super) fn restore_transfer(&mut self, emitted: Momentum) -> Momentum {
        let Some(stand_in) = self.bystanders.stand_in else { return emitted };
        let transfer = self.opposite(Parton::A) - stand_in;
        let leg = self.momenta[Parton::A];
        let hadronic = self.momenta[self.incoming..].iter().copied().sum::<Momentum>() + emitted;
        self.stretch_leg((hadronic.dot(hadronic) - transfer.dot(transfer)) / (2.0 * leg.dot(transfer)));
        let transformation = keeping_the_beam(leg, hadronic, self.momenta[Parton::A] + transfer);
        self.recoil(&transformation);
        transformation(emitted)
    }

    /// Multiplies the momentum of the only leg.
    pub(super) fn stretch_leg(&mut self, factor: f64) {
        self.momenta[Parton::A] = self.momenta[Parton::A] * factor;
        self.eta[Parton::A] *= factor;
        self.total = self.momenta[Parton::A] + self.colorless_leg;
    }
}

fn has_rest_frame(sum: Momentum) -> bool {
    sum.dot(sum) > LEAST_SHARE * sum.e * sum.e
}

/// The Lorentz transformation that takes `old` to `new`, keeps the direction of the `beam`, and does not turn around it.
/// With b along the beam and b̄ against it, it takes α b + β b̄ + p⊥ to α̂ b + s β b̄ + p⊥ + β d⊥, where α̂ keeps the mass.
fn keeping_the_beam(beam: Momentum, old: Momentum, new: Momentum) -> impl Fn(Momentum) -> Momentum {
    let along = beam * (1.0 / beam.e);
    let against = along.mirrored();
    let transverse = |p: Momentum| Momentum::new(0.0, p.x, p.y, 0.0);
    let stretch = new.dot(along) / old.dot(along);
    let kick = transverse(new - old) * (2.0 / old.dot(along));
    move |p| {
        let alpha = 0.5 * p.dot(against);
        let beta = 0.5 * p.dot(along);
        let alpha = (alpha + 0.25 * (beta * kick.pt2() - 2.0 * p.dot(kick))) / stretch;
        along * alpha + against * (stretch * beta) + transverse(p) + kick * beta
    }
}
