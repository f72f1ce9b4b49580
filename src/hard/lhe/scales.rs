//! The scales from which the stages of a Les Houches event shower, and their limits on k_T.

use super::choices::ScaleChoice;
use super::particles::ROUNDING;
use super::treatment::Treatment;
use crate::hard::matrix::{BornColor, TwoToTwo};
use crate::hard::state::{Born, ScaleFactors, Scales};
use crate::kinematics::{Momentum, Partons};
use crate::lhef::LheEvent;
use crate::qcd::Parton;

/// The shower starts at `scale` itself, until the card's factor and [`Born::start_from_hard_process`] are applied.
pub fn at(event: &LheEvent, scale: f64) -> Scales {
    let factorization = event.factorization_scale().unwrap_or(scale);
    let renormalization = event.scales.renormalization.filter(|own| *own > 0.0).unwrap_or(factorization);
    Scales { renormalization, factorization, ..ScaleFactors::ONE.at(scale) }
}

impl Born {
    /// With Λ ordering a gluon at a wide angle has Λ² of about k_T Q. A start at a low limit on k_T would therefore leave
    /// out the wide angles far below that limit. This raises the start to the scale of the process, in the decays too.
    pub fn start_from_hard_process(&mut self) {
        self.scales.start *= (process_scale(&self.partons) / self.scales.kt_max).max(1.0);
        for decay in &mut self.decays {
            decay.born.start_from_hard_process();
        }
    }
}

/// Whether [`Born::start_from_hard_process`] changes some stage that has partons.
pub fn has_low_limit(born: &Born) -> bool {
    let is_low = born.partons.len() > 0 && process_scale(&born.partons) > (1.0 + ROUNDING) * born.scales.kt_max;
    is_low || born.decays.iter().any(|decay| has_low_limit(&decay.born))
}

/// In lepton collisions, decays and deep inelastic scattering it is the mass of the Q of the maps. Otherwise it is half
/// the sum of the transverse masses, but at least each mass; the colourless particles count as one body. For dijets,
/// top pairs and Drell-Yan that is the hard scale of the built-in process, and one more soft parton hardly changes it.
pub fn process_scale(partons: &Partons) -> f64 {
    if partons.leg_count() == 0 || partons.bystanders.stand_in.is_some() {
        return partons.radiating_total().mass();
    }
    let singlet: Momentum = partons.colorless.iter().map(|particle| particle.momentum).sum();
    let colored = partons.outgoing().map(|parton| (partons.momenta[parton], heavy_mass(partons, parton)));
    let bodies = colored.chain([(singlet, singlet.mass())]);
    let transverse_masses: f64 = bodies.clone().map(|(momentum, mass)| momentum.pt().hypot(mass)).sum();
    bodies.map(|(_, mass)| mass).fold(0.5 * transverse_masses, f64::max)
}

/// That of a top quark or a new particle, and otherwise 0.
fn heavy_mass(partons: &Partons, parton: Parton) -> f64 {
    partons.as_massive(parton).filter(|particle| !particle.is_light()).map_or(0.0, |particle| particle.mass)
}

/// The P_T of a 2 → 2 event of partons. For a top pair it is the transverse mass.
fn transverse_scale(partons: &Partons) -> Option<f64> {
    let first = Parton::at(2);
    let mass = heavy_mass(partons, first);
    let scale = TwoToTwo.applies_to(partons).then(|| partons.momenta[first].pt().hypot(mass));
    scale.filter(|scale| *scale >= ROUNDING * partons.total.mass())
}

/// That of the production. `lines` are the places of the partons in `event`.
pub fn of_production(
    event: &LheEvent,
    lines: &[usize],
    choice: ScaleChoice,
    is_rebuilt: bool,
    partons: &mut Partons,
    treatments: &mut Vec<Treatment>,
) -> f64 {
    let pt = transverse_scale(partons);
    if let (Some(pt), ScaleChoice::Pt) = (pt, choice) {
        return pt;
    }
    let given = [event.scales.shower, Some(event.scale)].into_iter().flatten().find(|scale| *scale > 0.0);
    if given.is_none() {
        treatments.push(Treatment::NoScale);
    }
    let usual = given.or(pt.filter(|_| is_rebuilt)).unwrap_or(partons.total.mass());
    let scale = set_limits(event, lines, usual, partons, treatments);
    if pt.is_some_and(|pt| given.is_some() && (scale / pt - 1.0).abs() > ROUNDING) {
        treatments.push(Treatment::OwnScale);
    }
    scale
}

/// Gives the last partons, which stand on these `lines`, the limits that the file has for them. All others have the `usual`
/// scale. Returns the largest.
pub fn set_limits(
    event: &LheEvent,
    lines: &[usize],
    usual: f64,
    partons: &mut Partons,
    treatments: &mut Vec<Treatment>,
) -> f64 {
    let limit = |line: &usize| {
        let own = event.scales.limits.iter().filter(|(emitter, scale)| emitter == line && *scale > 0.0);
        own.map(|limit| limit.1).reduce(f64::min)
    };
    if lines.iter().all(|line| limit(line).is_none()) {
        return usual;
    }
    treatments.push(Treatment::OwnLimits);
    partons.kt_limits.resize(partons.len() - lines.len(), 0.0);
    partons.kt_limits.extend(lines.iter().map(|line| limit(line).unwrap_or(usual)));
    partons.kt_limits.iter().copied().fold(0.0, f64::max)
}
