//! Colour coherence in three-jet events, as defined by CMS in arXiv:1311.5815.

use super::kind::{AnalysisKind, Heading, JET_KEYS, JetKeys, RAPIDITY, between, check_jets_are_hard, within};
use crate::analysis::{Booking, Event, Fill};
use crate::keys::Kind::{Edges, Range};
use crate::keys::{ENERGY, Fault, keys};

/// The last lies just above π.
#[allow(clippy::approx_constant)]
const EDGES: [f64; 7] = [0.0, 0.5236, 1.0472, 1.5708, 2.0944, 2.618, 3.1416];

keys! {
    /// The normalised distribution of the angle beta at which the third jet lies around the second, in the plane of
    /// pseudorapidity and azimuth. It is 0 towards the nearer beam, and pi towards the other.
    pub struct Coherence {
        #[serde(flatten)]
        jets: JetKeys = JET_KEYS;
        /// Least P_T of the third jet in GeV
        pt_min: f64 = ENERGY.or(30.0);
        /// Range of P_T of the hardest jet in GeV
        leading_pt: [f64; 2] = Range.or([100.0, 1e6]);
        /// Greatest absolute pseudorapidity of the two hardest jets
        eta_max: f64 = RAPIDITY.or(2.5);
        /// Range of absolute pseudorapidity of the second jet
        second_eta: [f64; 2] = Range.or([0.0, 2.5]);
        /// Least mass of the two hardest jets in GeV
        mass_min: f64 = ENERGY.or(220.0);
        /// Range of the distance between the second and the third jet
        distance: [f64; 2] = Range.or([0.5, 1.5]);
        /// Bin edges in radians
        edges: Vec<f64> = Edges.or(EDGES.into());
    }
}

impl AnalysisKind for Coherence {
    fn usual_name(&self) -> &'static str {
        "coherence"
    }

    fn book(&self, name: &str) -> Vec<Booking> {
        vec![Booking::shape(name, &self.edges).labels("angle β of the third jet around the second", "(1/σ) dσ/dβ")]
    }

    fn heading(&self, _: usize) -> Option<Heading> {
        let cuts = [
            self.jets.describe(),
            format!("P_T > {} GeV", self.pt_min),
            format!("hardest jet: {}", between("P_T", self.leading_pt, " GeV")),
            format!("second jet: {}", between("|η|", self.second_eta, "")),
            between("ΔR", self.distance, ""),
        ];
        Some(Heading::new("Colour coherence", cuts))
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        let Some(jets) = event.jets(self.jets.definition()).first_chunk::<3>() else { return };
        let [first, second, third] = jets;
        if third.pt <= self.pt_min || !within(first.pt, self.leading_pt) {
            return;
        }
        let [eta_1, eta_2, eta_3] = jets.map(|jet| jet.momentum.pseudorapidity());
        let is_central = eta_1.abs().max(eta_2.abs()) < self.eta_max && within(eta_2.abs(), self.second_eta);
        let along = eta_2.signum() * (eta_3 - eta_2);
        let across = second.delta_phi(third);
        let is_heavy = (first.momentum + second.momentum).mass() >= self.mass_min;
        if is_central && is_heavy && within(along.hypot(across), self.distance) {
            fill.add(0, across.atan2(along), 1.0);
        }
    }

    fn hardest_jet_cut(&self) -> Option<f64> {
        Some(self.leading_pt[0])
    }

    fn check_infrared_safety(&self, _: bool) -> Result<(), Fault> {
        check_jets_are_hard("pt_min", self.pt_min)
    }
}
