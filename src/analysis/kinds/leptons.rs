//! The lepton pair of Drell-Yan, or whatever else an event has without colour.

use super::kind::{AnalysisKind, Heading, RAPIDITY, between, within};
use crate::analysis::{Booking, Event, Fill};
use crate::hard::is_charged_lepton;
use crate::keys::Kind::{Edges, Flag, Range};
use crate::keys::{ENERGY, Fault, Table, keys};
use crate::kinematics::Momentum;
use std::collections::BTreeMap;

const MASS_EDGES: [f64; 12] = [66.0, 76.0, 82.0, 86.0, 88.0, 90.0, 92.0, 94.0, 96.0, 100.0, 106.0, 116.0];
/// Each histogram's part of the name, and the key of its edges.
const PARTS: [(&str, &str); 4] =
    [("mass", "mass_edges"), ("rapidity", "y_edges"), ("pt", "pt_edges"), ("phi-star", "phi_star_edges")];
const PHI_STAR: usize = 3;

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
        /// Bin edges of `NAME/phi-star`: tan((pi - dphi)/2)/cosh(deta/2) of events with two charged leptons
        phi_star_edges: Option<Vec<f64>> = Edges.optional(vec![0.0, 0.05, 0.1, 0.5, 1.0]);
        /// Every charged lepton of an event must have at least this P_T in GeV
        lepton_pt_min: Option<f64> = ENERGY.optional(27.0);
        /// Every charged lepton must have an absolute pseudorapidity below this
        lepton_eta_max: Option<f64> = RAPIDITY.optional(2.5);
        /// The mass of the colourless particles must be in this range, in GeV
        mass_range: Option<[f64; 2]> = Range.optional([66.0, 116.0]);
        /// Divide by the cross section of the events that pass those cuts
        normalize: bool = Flag.or(false);
    }
}

/// φ* of Banfi, Redford, Vesterinen, Waller and Wyatt, Eur. Phys. J. C 71 (2011) 1600.
fn phi_star(a: Momentum, b: Momentum) -> f64 {
    let acoplanarity = (a.x * b.y - a.y * b.x).abs().atan2(-a.x * b.x - a.y * b.y);
    (0.5 * acoplanarity).tan() / (0.5 * (a.pseudorapidity() - b.pseudorapidity())).cosh()
}

impl ColorlessSystem {
    fn accepts(&self, lepton: Momentum) -> bool {
        self.lepton_pt_min.is_none_or(|least| lepton.pt() >= least)
            && self.lepton_eta_max.is_none_or(|most| lepton.pseudorapidity().abs() < most)
    }
}

impl AnalysisKind for ColorlessSystem {
    fn usual_name(&self) -> &'static str {
        "pair"
    }

    fn book(&self, name: &str) -> Vec<Booking> {
        let axes = [
            (Some(&self.mass_edges), "mass M [GeV]", ["dσ/dM [pb/GeV]", "(1/σ) dσ/dM [1/GeV]"]),
            (Some(&self.y_edges), "rapidity y", ["dσ/dy [pb]", "(1/σ) dσ/dy"]),
            (Some(&self.pt_edges), "P_T [GeV]", ["dσ/dP_T [pb/GeV]", "(1/σ) dσ/dP_T [1/GeV]"]),
            (self.phi_star_edges.as_ref(), "φ*", ["dσ/dφ* [pb]", "(1/σ) dσ/dφ*"]),
        ];
        let book = if self.normalize { Booking::shape } else { Booking::cross_section };
        let mut bookings = Vec::new();
        for ((part, _), (edges, x_label, y_labels)) in PARTS.into_iter().zip(axes) {
            if let Some(edges) = edges {
                bookings.push(
                    book(&format!("{name}/{part}"), edges).labels(x_label, y_labels[usize::from(self.normalize)]),
                );
            }
        }
        bookings
    }

    fn heading(&self, histogram: usize) -> Option<Heading> {
        let titles = [
            "Mass of the colourless particles",
            "Rapidity of the colourless particles",
            "Transverse momentum of the colourless particles",
            "Acoplanarity φ* of the two leptons",
        ];
        let cuts = [
            self.lepton_pt_min.map(|least| format!("lepton P_T > {least} GeV")),
            self.lepton_eta_max.map(|most| format!("lepton |η| < {most}")),
            self.mass_range.map(|range| between("M", range, " GeV")),
        ];
        Some(Heading::new(titles.get(histogram)?, cuts.into_iter().flatten()))
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        let colorless = event.colorless();
        let Some(system) = colorless.iter().map(|particle| particle.momentum).reduce(|a, b| a + b) else { return };
        let mut leptons = colorless.iter().filter(|own| is_charged_lepton(own.pdg)).map(|lepton| lepton.momentum);
        let has_mass = self.mass_range.is_none_or(|range| within(system.mass(), range));
        if !has_mass || !leptons.clone().all(|lepton| self.accepts(lepton)) {
            return;
        }
        for (histogram, x) in [system.mass(), system.rapidity(), system.pt()].into_iter().enumerate() {
            fill.add(histogram, x, 1.0);
        }
        if let (Some(_), Some(a), Some(b), None) =
            (&self.phi_star_edges, leptons.next(), leptons.next(), leptons.next())
        {
            fill.add(PHI_STAR, phi_star(a, b), 1.0);
        }
    }

    fn check_infrared_safety(&self, _: bool) -> Result<(), Fault> {
        Ok(())
    }

    fn usual_paths(&self, name: &str, table: &Table) -> Option<BTreeMap<String, String>> {
        let is_rivet_path = name.rsplit('/').next()?.replace(|c: char| c.is_ascii_digit(), "") == "d-x-y";
        let given: Vec<&str> = PARTS.into_iter().filter(|(_, edges)| table.has(edges)).map(|(part, _)| part).collect();
        (is_rivet_path && given.len() == 1).then(|| [(given[0].into(), name.into())].into())
    }
}
