//! Thrust.

use super::kind::{AnalysisKind, Heading};
use crate::analysis::thrust::thrust;
use crate::analysis::{Booking, Event, Fill};
use crate::keys::Kind::Edges;
use crate::keys::{Fault, choice, keys};
use serde::{Deserialize, Serialize};

/// The same bins in 1 − T and in T.
const TAU_EDGES: [f64; 12] = [0.0, 0.02, 0.04, 0.06, 0.08, 0.1, 0.14, 0.18, 0.22, 0.26, 0.3, 0.35];
const THRUST_EDGES: [f64; 12] = [0.65, 0.7, 0.74, 0.78, 0.82, 0.86, 0.9, 0.92, 0.94, 0.96, 0.98, 1.0];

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

    fn heading(&self, _: usize) -> Option<Heading> {
        Some(Heading::new("Thrust", ["all particles, in their rest frame".into()]))
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        // Two partons have T = 1 to rounding, which belongs in a bin that ends there.
        let thrust = thrust(&event.momenta_at_rest()).clamp(0.0, 1f64.next_down());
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

    fn flaw_of_kt_ordering(&self, has_real_insertions: bool) -> Option<&'static str> {
        let flaw = "wide-angle gluons come with C_A/2 in place of C_F unless Delta H and Delta V_Re are inserted \
                    throughout, which spoils the double logarithms of thrust";
        (!has_real_insertions).then_some(flaw)
    }
}
