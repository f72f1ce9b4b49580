//! Observables that need no jets: the lepton pair of Drell-Yan, and thrust.

use super::kind::AnalysisKind;
use crate::analysis::{Booking, Event, Fill};
use crate::keys::Kind::Edges;
use crate::keys::{Fault, Table, choice, keys};
use crate::kinematics::Momentum;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

const MASS_EDGES: [f64; 12] = [66.0, 76.0, 82.0, 86.0, 88.0, 90.0, 92.0, 94.0, 96.0, 100.0, 106.0, 116.0];
/// The same bins in 1 − T and in T.
const TAU_EDGES: [f64; 12] = [0.0, 0.02, 0.04, 0.06, 0.08, 0.1, 0.14, 0.18, 0.22, 0.26, 0.3, 0.35];
const THRUST_EDGES: [f64; 12] = [0.65, 0.7, 0.74, 0.78, 0.82, 0.86, 0.9, 0.92, 0.94, 0.96, 0.98, 1.0];

keys! {
    /// Cross sections against the mass, rapidity and P_T of all colourless particles together: `NAME/mass`,
    /// `NAME/rapidity`, `NAME/pt`. If NAME is a Rivet path that ends like `/d01-x01-y01` and the card gives one list of
    /// edges, that histogram is NAME itself.
    pub struct ColorlessSystem {
        /// Bin edges in GeV
        mass_edges: Vec<f64> = Edges.or(MASS_EDGES.into());
        /// Bin edges in rapidity
        y_edges: Vec<f64> = Edges.or((-5..=5).map(f64::from).collect());
        /// Bin edges in GeV
        pt_edges: Vec<f64> = Edges.or(vec![0.0, 5.0, 10.0, 15.0, 20.0, 30.0, 40.0, 60.0, 80.0, 100.0]);
    }
}

impl AnalysisKind for ColorlessSystem {
    fn usual_name(&self) -> &'static str {
        "pair"
    }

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

    fn check_infrared_safety(&self, _: bool) -> Result<(), Fault> {
        Ok(())
    }

    fn usual_paths(&self, name: &str, table: &Table) -> Option<BTreeMap<String, String>> {
        let is_rivet_path = name.rsplit('/').next()?.replace(|c: char| c.is_ascii_digit(), "") == "d-x-y";
        let parts = [("mass", "mass_edges"), ("rapidity", "y_edges"), ("pt", "pt_edges")];
        let given: Vec<&str> = parts.into_iter().filter(|(_, edges)| table.has(edges)).map(|(part, _)| part).collect();
        (is_rivet_path && given.len() == 1).then(|| [(given[0].into(), name.into())].into())
    }
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
enum ThrustVariable {
    #[serde(rename = "1-T")]
    OneMinusT,
    T,
}

keys! {
    /// The normalised distribution of the thrust T, in the rest frame of the event.
    pub struct Thrust {
        /// The variable on the axis; T = 1 belongs in a bin that ends there
        variable: ThrustVariable = choice::<ThrustVariable>().or(ThrustVariable::OneMinusT);
        /// Bin edges
        edges: Vec<f64> = Edges.usually(TAU_EDGES.into(), "the same bins in `T`"),
            |usual| if variable == ThrustVariable::T { THRUST_EDGES.into() } else { usual };
    }
}

impl AnalysisKind for Thrust {
    fn usual_name(&self) -> &'static str {
        "thrust"
    }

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

    fn check_infrared_safety(&self, has_hadron_beams: bool) -> Result<(), Fault> {
        if has_hadron_beams {
            return Err(Fault::new("kind", "a parton along a proton beam changes the thrust", "remove this analysis"));
        }
        Ok(())
    }
}

/// The exact thrust. The best hemisphere can be turned until two particles lie on its edge, so it is enough to try the
/// plane of each pair, with both of them on either side.
pub(in crate::analysis) fn thrust(momenta: &[Momentum]) -> f64 {
    let mut longest: f64 = 0.0;
    for (i, j) in (0..momenta.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
        let a = momenta[i];
        let b = momenta[j];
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
