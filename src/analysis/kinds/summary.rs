//! Analyses for checking the shower itself.

use super::kind::{AnalysisKind, Heading};
use crate::analysis::booking::{NAME_SEPARATOR, Normalization};
use crate::analysis::{Booking, Event, Fill, JetAlgorithm, JetDefinition};
use crate::keys::Kind::Edges;
use crate::keys::keys;

const JETS: JetDefinition = JetDefinition::new(JetAlgorithm::AntiKt, 0.4);
/// In GeV: a jet above the first spoils the central gap, and one above the second is counted.
const GAP_VETO: f64 = 20.0;
const COUNTED_PT: f64 = 30.0;

keys! {
    /// Seven numbers for a quick check of the shower. Each is the weighted mean of one quantity: (1) the constant 1,
    /// which gives the cross section; (2) the number of splittings; (3) whether there was no splitting; (4) whether no
    /// jet above 20 GeV has an absolute rapidity below 1; (5) the number of jets above 30 GeV; (6) the hardest jet's
    /// P_T over the hard scale; (7) the logarithm of the factor by which the shower raises s-hat. Jets are anti-kT with
    /// R = 0.4.
    pub struct Summary {}
}

impl AnalysisKind for Summary {
    fn usual_name(&self) -> &'static str {
        "summary"
    }

    fn book(&self, name: &str) -> Vec<Booking> {
        let edges = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
        let quantities = [
            "weight",
            "number of splittings",
            "no splitting",
            "no jet above 20 GeV at |y| < 1",
            "jets above 30 GeV",
            "hardest jet's P_T over the hard scale",
            "ln of ŝ after over ŝ before",
        ];
        vec![Booking::cross_section(name, &edges).labels(&quantities.join(NAME_SEPARATOR), "weighted mean")]
    }

    fn heading(&self, _: usize) -> Option<Heading> {
        let cuts = ["anti-k_T jets with R = 0.4 at any rapidity".into()];
        Some(Heading::new("Summary of the shower", cuts))
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        let splittings = event.splittings();
        let hard_scale = event.hard_scale();
        let [before, after] = [event.born.total, event.partons.total].map(|total| total.dot(total));
        let jets = event.jets(JETS);
        let quantities = [
            1.0,
            splittings as f64,
            f64::from(splittings == 0),
            f64::from(!jets.iter().any(|jet| jet.pt > GAP_VETO && jet.rapidity.abs() < 1.0)),
            jets.iter().filter(|jet| jet.pt > COUNTED_PT).count() as f64,
            jets.first().map_or(0.0, |jet| jet.pt / hard_scale),
            (after / before).ln(),
        ];
        quantities.into_iter().enumerate().for_each(|(bin, quantity)| fill.add(0, bin as f64, quantity));
    }
}

keys! {
    /// A test that the shower conserves probability, as in Eq. (81) of the paper. It gives the showered cross section
    /// over the Born one, against the starting time t0. It also stores imaginary parts, and the parts L, R and I of
    /// V_ipi.
    pub struct Unitarity {
        /// Bin edges in t0
        edges: Vec<f64> = Edges.or(vec![0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 12.0]);
    }
}

impl AnalysisKind for Unitarity {
    fn usual_name(&self) -> &'static str {
        "unitarity"
    }

    fn book(&self, name: &str) -> Vec<Booking> {
        vec![
            Booking::new(name, &self.edges, Normalization::OverBorn)
                .labels("starting time t_0", "σ(showered) / σ(Born)"),
        ]
    }

    fn heading(&self, _: usize) -> Option<Heading> {
        Some(Heading::new("Conservation of probability", ["no cuts".into()]))
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        fill.add(0, event.start_time.value(), 1.0);
    }

    fn tests_conservation(&self) -> bool {
        true
    }
}
