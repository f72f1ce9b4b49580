//! Changes the masses of particles at a fixed total momentum.

use super::{Massive, Momentum, Partons, QuarkMasses};
use crate::qcd::Parton;

/// With less mass than this share of its energy, a system has no rest frame that the digits of a file could fix.
pub const LEAST_MASS_SHARE: f64 = 1e-3;
/// Newton's method on a convex function needs far fewer.
const MOST_STEPS: usize = 50;

/// A momentum, and the mass that it is to have.
pub type Body = (Momentum, f64);

/// Puts bodies on their mass shells and makes their sum `total`, by one factor on their three-momenta in their rest frame.
pub fn rescaled(bodies: &[Body], total: Momentum) -> Vec<Momentum> {
    if bodies.len() == 1 {
        return vec![total];
    }
    let sum: Momentum = bodies.iter().map(|body| body.0).sum();
    let at_rest: Vec<Body> = bodies.iter().map(|(momentum, mass)| (momentum.boosted_to_rest_of(sum), *mass)).collect();
    let energy = |&(p, mass): &Body, factor: f64| mass.hypot(factor * p.length());
    let mut factor = 1.0;
    for _ in 0..MOST_STEPS {
        let excess = at_rest.iter().map(|body| energy(body, factor)).sum::<f64>() - total.mass();
        if excess.abs() < 4.0 * f64::EPSILON * total.mass() {
            break;
        }
        factor -=
            excess / at_rest.iter().map(|body| factor * body.0.length().powi(2) / energy(body, factor)).sum::<f64>();
    }
    at_rest
        .iter()
        .map(|body| Momentum { e: energy(body, factor), ..body.0 * factor }.boosted_from_rest_of(total))
        .collect()
}

/// The new momenta of `bodies`. Two or more settle it among themselves, if they have the room. Otherwise the `rest` of the
/// state recoils as one body. `None` if there is no room even then.
pub fn with_masses(bodies: &[Body], rest: &mut [Momentum]) -> Option<Vec<Momentum>> {
    let sum = |bodies: &[Body]| bodies.iter().map(|body| body.0).sum::<Momentum>();
    let has_room = |bodies: &[Body]| bodies.len() > 1 && sum(bodies).mass() > bodies.iter().map(|body| body.1).sum();
    let own_sum = sum(bodies);
    if has_room(bodies) && (rest.is_empty() || own_sum.mass() > LEAST_MASS_SHARE * own_sum.e) {
        return Some(rescaled(bodies, own_sum));
    }
    let rest_sum: Momentum = rest.iter().copied().sum();
    let all = [bodies, &[(rest_sum, rest_sum.mass())]].concat();
    if rest.is_empty() || !has_room(&all) {
        return None;
    }
    let frame = sum(&all);
    let mut moved = rescaled(&all, frame);
    let new_sum = moved.pop()?;
    // In the rest frame of the state the two sums are parallel, so the boost between them turns nothing.
    let [old, new] = [rest_sum, new_sum].map(|sum| sum.boosted_to_rest_of(frame));
    let boosted = |p: Momentum| p.boosted_to_rest_of(frame).boosted_to_rest_of(old).boosted_from_rest_of(new);
    match rest {
        [only] => *only = new_sum,
        _ => rest.iter_mut().for_each(|p| *p = boosted(*p).boosted_from_rest_of(frame)),
    }
    Some(moved)
}

impl Partons {
    /// Gives each outgoing c and b that has no mass that of `masses`. Returns false, and changes nothing, if the state is too
    /// light for that.
    pub fn give_masses(&mut self, masses: QuarkMasses) -> bool {
        let lacking = self.outgoing().filter(|parton| self.mass(*parton) == 0.0);
        let new = lacking.map(|parton| {
            let flavor = self.flavors[parton];
            Massive { parton, pdg: flavor.pdg(), mass: masses.of(flavor) }
        });
        let new: Vec<Massive> = new.filter(|quark| quark.mass > 0.0).collect();
        new.is_empty() || self.set_masses([self.massive.clone(), new].concat())
    }

    /// The same state with massless c and b.
    pub fn with_massless_quarks(&self) -> Self {
        let mut partons = self.clone();
        partons.set_masses(self.massive.iter().copied().filter(|particle| !particle.is_light()).collect());
        partons
    }

    fn set_masses(&mut self, massive: Vec<Massive>) -> bool {
        let mass = |parton| massive.iter().find(|particle| particle.parton == parton).map_or(0.0, |found| found.mass);
        let bodies: Vec<Body> = self.outgoing().map(|parton| (self.momenta[parton], mass(parton))).collect();
        let recoiling = self.colorless.iter().filter(|_| !self.bystanders.are_kept);
        let mut rest: Vec<Momentum> = recoiling.map(|particle| particle.momentum).collect();
        let moved = with_masses(&bodies, &mut rest).or_else(|| self.take_masses_from_leg(&bodies));
        let Some(moved) = moved else { return false };
        self.momenta[self.incoming..].copy_from_slice(&moved);
        for (particle, momentum) in self.colorless.iter_mut().zip(rest) {
            particle.momentum = momentum;
        }
        self.massive = massive;
        true
    }

    /// In deep inelastic scattering, each body gains the momentum along the beam that puts it on its mass shell, and the
    /// leg brings that in. For one quark that is η = x (1 + m²/Q²). Returns their new momenta, unless η would pass 1.
    fn take_masses_from_leg(&mut self, bodies: &[Body]) -> Option<Vec<Momentum>> {
        self.bystanders.stand_in?;
        let leg = self.momenta[Parton::A];
        let share = |&(p, mass): &Body| (mass * mass - p.dot(p)) / (2.0 * p.dot(leg));
        let growth = 1.0 + bodies.iter().map(share).sum::<f64>();
        (growth * self.eta[Parton::A] < 1.0).then(|| {
            self.stretch_leg(growth);
            bodies.iter().map(|body| body.0 + leg * share(body)).collect()
        })
    }
}
