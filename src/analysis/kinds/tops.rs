//! A top quark and an antitop quark, stable or decayed.

use super::kind::{AnalysisKind, Heading};
use crate::analysis::{Booking, Event, Fill};
use crate::keys::Kind::Edges;
use crate::keys::{choice, keys};
use crate::qcd::TOP;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Asymmetry {
    ForwardBackward,
    Charge,
}

keys! {
    /// Top pairs, after the shower of their production and before any decay. `NAME/mass` and `NAME/pt` are cross
    /// sections against the pair's mass and P_T, and `NAME/top-pt` against the top quark's P_T. `NAME/asymmetry` is the
    /// asymmetry against the pair's P_T.
    pub struct TopPair {
        /// Bin edges in GeV
        mass_edges: Vec<f64> = Edges.or(vec![345.0, 400.0, 450.0, 500.0, 600.0, 700.0, 850.0, 1000.0]);
        /// Bin edges of the pair's P_T in GeV
        pt_edges: Vec<f64> = Edges.or(vec![0.0, 10.0, 20.0, 30.0, 45.0, 60.0, 100.0]);
        /// Bin edges in GeV
        top_pt_edges: Vec<f64> = Edges.or(vec![0.0, 50.0, 100.0, 150.0, 200.0, 300.0, 400.0]);
        /// `forward-backward` is the mean sign of y(top) - y(antitop). `charge` is the same with absolute rapidities
        asymmetry: Asymmetry = choice::<Asymmetry>().or(Asymmetry::ForwardBackward);
    }
}

impl AnalysisKind for TopPair {
    fn usual_name(&self) -> &'static str {
        "tops"
    }

    fn book(&self, name: &str) -> Vec<Booking> {
        let pair_pt = "P_T of the top pair [GeV]";
        let asymmetry = match self.asymmetry {
            Asymmetry::ForwardBackward => "forward-backward asymmetry",
            Asymmetry::Charge => "charge asymmetry",
        };
        vec![
            Booking::cross_section(&format!("{name}/mass"), &self.mass_edges)
                .labels("mass M of the top pair [GeV]", "dσ/dM [pb/GeV]"),
            Booking::cross_section(&format!("{name}/pt"), &self.pt_edges).labels(pair_pt, "dσ/dP_T [pb/GeV]"),
            Booking::cross_section(&format!("{name}/top-pt"), &self.top_pt_edges)
                .labels("P_T of the top quark [GeV]", "dσ/dP_T [pb/GeV]"),
            Booking::mean(&format!("{name}/asymmetry"), &self.pt_edges).labels(pair_pt, asymmetry),
        ]
    }

    fn heading(&self, histogram: usize) -> Option<Heading> {
        let titles = [
            "Mass of the top pair",
            "Transverse momentum of the top pair",
            "Transverse momentum of the top quark",
            "Asymmetry of top pairs against their recoil",
        ];
        Some(Heading::new(titles.get(histogram)?, ["no cuts".into()]))
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        let find = |pdg: i32| event.resonances.iter().copied().chain(event.particles()).find(|found| found.pdg == pdg);
        let (Some(top), Some(antitop)) = (find(TOP), find(-TOP)) else { return };
        let pair = top.momentum + antitop.momentum;
        let [y_top, y_antitop] = [top, antitop].map(|quark| quark.momentum.rapidity());
        let difference = match self.asymmetry {
            Asymmetry::ForwardBackward => y_top - y_antitop,
            Asymmetry::Charge => y_top.abs() - y_antitop.abs(),
        };
        fill.add(0, pair.mass(), 1.0);
        fill.add(1, pair.pt(), 1.0);
        fill.add(2, top.momentum.pt(), 1.0);
        fill.add(3, pair.pt(), difference.signum());
    }
}
