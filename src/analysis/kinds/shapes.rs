//! Observables that need no jets: the lepton pair of Drell-Yan, and thrust.

use super::Named;
use crate::analysis::{Booking, Event, Fill};
use crate::kinematics::Momentum;
use serde::Deserialize;

#[derive(Clone, Deserialize)]
pub struct ColorlessSystem {
    mass_edges: Vec<f64>,
    y_edges: Vec<f64>,
    pt_edges: Vec<f64>,
}

impl Named for ColorlessSystem {
    fn book(&self, name: &str) -> Vec<Booking> {
        vec![
            Booking::cross_section(&format!("{name}/mass"), &self.mass_edges).labels("mass M [GeV]", "dσ/dM [pb/GeV]"),
            Booking::cross_section(&format!("{name}/rapidity"), &self.y_edges).labels("rapidity y", "dσ/dy [pb]"),
            Booking::cross_section(&format!("{name}/pt"), &self.pt_edges).labels("P_T [GeV]", "dσ/dP_T [pb/GeV]"),
        ]
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        if let Some(system) = event.partons.colorless.iter().map(|particle| particle.momentum).reduce(|a, b| a + b) {
            for (histogram, x) in [system.mass(), system.rapidity(), system.pt()].into_iter().enumerate() {
                fill.add(histogram, x, 1.0);
            }
        }
    }
}

#[derive(Clone, Copy, Deserialize)]
enum ThrustVariable {
    #[serde(rename = "1-T")]
    OneMinusT,
    T,
}

#[derive(Clone, Deserialize)]
pub struct Thrust {
    variable: ThrustVariable,
    edges: Vec<f64>,
}

impl Named for Thrust {
    fn book(&self, name: &str) -> Vec<Booking> {
        let booking = Booking::shape(name, &self.edges);
        vec![match self.variable {
            ThrustVariable::OneMinusT => booking.labels("τ = 1 − T", "(1/σ) dσ/dτ"),
            ThrustVariable::T => booking.labels("thrust T", "(1/σ) dσ/dT"),
        }]
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        let at_rest: Vec<Momentum> =
            event.particles().map(|p| p.momentum.boosted_to_rest_of(event.partons.total)).collect();
        // Two partons have T = 1 to rounding, which belongs in a bin that ends there.
        let thrust = thrust(&at_rest).clamp(0.0, 1f64.next_down());
        let x = match self.variable {
            ThrustVariable::OneMinusT => 1.0 - thrust,
            ThrustVariable::T => thrust,
        };
        fill.add(0, x, 1.0);
    }
}

/// The exact thrust. The best hemisphere can be turned until two particles lie on its edge, so it is enough to try the
/// plane of each pair, with both of them on either side.
pub(in crate::analysis) fn thrust(momenta: &[Momentum]) -> f64 {
    let mut longest: f64 = 0.0;
    for (i, j) in (0..momenta.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
        let (a, b) = (momenta[i], momenta[j]);
        let normal = Momentum::new(0.0, a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
        let others = momenta.iter().enumerate().filter(|(k, _)| *k != i && *k != j);
        let rest: Momentum = others.map(|(_, p)| *p * p.dot(normal).signum()).sum();
        longest = [rest + a + b, rest + a - b, rest - a + b, rest - a - b]
            .map(Momentum::length)
            .into_iter()
            .fold(longest, f64::max);
    }
    let sum: f64 = momenta.iter().map(|p| p.length()).sum();
    if momenta.len() < 2 || sum == 0.0 { 1.0 } else { longest / sum }
}
