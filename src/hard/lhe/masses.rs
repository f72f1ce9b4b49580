//! Makes the partons of an event massless, and its momentum balance exact, without moving a resonance.

use super::event::{LheEvent, OUTGOING, RESONANCE};
use crate::kinematics::Momentum;

/// In GeV. A smaller mass of a parton comes from rounding.
pub const LEAST_MASS: f64 = 1e-3;
/// A parton whose energy is further than this share from the length of its momentum has a mass, whatever the file says.
const OFF_SHELL: f64 = 1e-7;
/// With less mass than this share of its energy, a system has no rest frame that the digits of a file could fix.
const LEAST_MASS_SHARE: f64 = 1e-3;
/// Newton's method on a convex function needs far fewer.
const MOST_STEPS: usize = 50;

/// A momentum, and the mass that it is to have.
type Body = (Momentum, f64);

/// The momenta of all lines of the event, of which the outgoing ones have been changed so that they add up to `total`.
/// `partons` are the places of the outgoing partons.
pub fn on_shell(event: &LheEvent, partons: &[usize], total: Momentum) -> Vec<Momentum> {
    let mut momenta: Vec<Momentum> = event.particles.iter().map(|particle| particle.momentum).collect();
    let outgoing: Vec<usize> = event.with_status(OUTGOING).collect();
    let mut resonances: Vec<usize> = event.with_status(RESONANCE).collect();
    resonances.sort_by_key(|resonance| std::cmp::Reverse(event.ancestors(*resonance).count()));
    let decays = resonances.into_iter().map(|resonance| event.descendants(resonance).collect::<Vec<_>>());
    let mut pending = partons.to_vec();
    for members in decays.filter(|members| members.len() > 1).chain([outgoing.clone()]) {
        let (own, rest): (Vec<usize>, Vec<usize>) = members.into_iter().partition(|line| pending.contains(line));
        let is_massive = |line: &usize| {
            let particle = &event.particles[*line];
            particle.mass > LEAST_MASS || (1.0 - particle.momentum.length() / particle.momentum.e).abs() > OFF_SHELL
        };
        if own.iter().any(is_massive) {
            remove_masses(&own, &rest, &mut momenta);
        }
        pending.retain(|line| !own.contains(line));
    }
    // What is left to mend is rounding.
    let mass = |line: usize| {
        let particle = &event.particles[line];
        if partons.contains(&line) { 0.0 } else { particle.mass_with(particle.momentum) }
    };
    let bodies: Vec<Body> = outgoing.iter().map(|line| (momenta[*line], mass(*line))).collect();
    for (line, momentum) in outgoing.into_iter().zip(rescaled(&bodies, total)) {
        momenta[line] = momentum;
    }
    momenta
}

/// Two or more partons settle it among themselves. A single one recoils against the `rest` of its decay, as one body.
fn remove_masses(partons: &[usize], rest: &[usize], momenta: &mut [Momentum]) {
    let sum = |lines: &[usize]| lines.iter().map(|line| momenta[*line]).sum::<Momentum>();
    let own_sum = sum(partons);
    let rest_sum = sum(rest);
    let mut bodies: Vec<Body> = partons.iter().map(|line| (momenta[*line], 0.0)).collect();
    let is_enough = partons.len() > 1 && own_sum.mass() > LEAST_MASS_SHARE * own_sum.e;
    if !is_enough && !rest.is_empty() {
        bodies.push((rest_sum, rest_sum.mass()));
    }
    let frame = bodies.iter().map(|body| body.0).sum();
    let moved = rescaled(&bodies, frame);
    for (line, momentum) in partons.iter().zip(&moved) {
        momenta[*line] = *momentum;
    }
    let Some(&new_sum) = moved.get(partons.len()) else { return };
    // In the rest frame of the decay the two sums are parallel, so the boost between them turns nothing.
    let [old, new] = [rest_sum, new_sum].map(|sum| sum.boosted_to_rest_of(frame));
    let boosted = |p: Momentum| p.boosted_to_rest_of(frame).boosted_to_rest_of(old).boosted_from_rest_of(new);
    for line in rest {
        momenta[*line] = if rest.len() == 1 { new_sum } else { boosted(momenta[*line]).boosted_from_rest_of(frame) };
    }
}

/// Puts bodies on their mass shells and makes their sum `total`, by one factor on their three-momenta in their rest frame.
fn rescaled(bodies: &[Body], total: Momentum) -> Vec<Momentum> {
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
