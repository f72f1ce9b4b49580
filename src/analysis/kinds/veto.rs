//! A veto on further jets, for any process. The defaults follow ATLAS's top pairs, arXiv:1203.5015.

use super::kind::{AnalysisKind, Heading, JET_KEYS, JetKeys, RAPIDITY, between, check_jets_are_hard, within};
use crate::analysis::{Booking, Event, Fill};
use crate::keys::Kind::{Count, Edges, Range};
use crate::keys::{ENERGY, Fault, choice, keys};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Vetoed {
    Hardest,
    Sum,
}

keys! {
    /// The share of events with no jet above a veto scale in a range of rapidity. Each bin's centre is its veto scale.
    pub struct JetVeto {
        #[serde(flatten)]
        jets: JetKeys = JET_KEYS;
        /// Least P_T of any jet in GeV
        pt_min: f64 = ENERGY.or(25.0);
        /// Greatest absolute rapidity of any jet
        y_max: f64 = RAPIDITY.or(2.4);
        /// Range of absolute rapidity in which a jet can veto
        y: [f64; 2] = Range.or([0.0, 2.1]);
        /// What must stay below the veto scale: the P_T of the hardest such jet, or the sum over all
        veto: Vetoed = choice::<Vetoed>().or(Vetoed::Hardest);
        /// Require this number n of b jets. The n hardest b jets do not count for the veto
        pub b_jets: usize = Count(0, 100).or(0);
        /// Require this number n of further jets. The n hardest of them do not count for the veto
        hard_jets: usize = Count(0, 100).or(0);
        /// Least P_T in GeV of the jets that `hard_jets` requires
        hard_pt_min: f64 = ENERGY.following(25.0, "that of `pt_min`"), |_| pt_min;
        /// Bin edges in GeV
        edges: Vec<f64> = Edges.or(vec![20.0, 30.0, 40.0, 50.0, 60.0, 80.0, 100.0, 140.0, 200.0]);
    }
}

impl JetVeto {
    fn scales(&self) -> impl Iterator<Item = f64> {
        self.edges.windows(2).map(|bin| 0.5 * (bin[0] + bin[1]))
    }

    /// The P_T that is held against the veto scale. `None` if the event lacks the jets that it needs.
    fn activity(&self, event: &mut Event) -> Option<f64> {
        let bottoms = if self.b_jets > 0 { event.bottom_tags() } else { Default::default() };
        let jets = event.jets(self.jets.definition()).iter().take_while(|jet| jet.pt > self.pt_min);
        let mut missing_b_jets = self.b_jets;
        let mut missing_hard_jets = self.hard_jets;
        let mut activity: f64 = 0.0;
        for jet in jets.filter(|jet| jet.rapidity.abs() < self.y_max) {
            if missing_b_jets > 0 && bottoms.tag(jet) {
                missing_b_jets -= 1;
            } else if missing_hard_jets > 0 && jet.pt > self.hard_pt_min {
                missing_hard_jets -= 1;
            } else if within(jet.rapidity.abs(), self.y) {
                activity = if self.veto == Vetoed::Sum { activity + jet.pt } else { activity.max(jet.pt) };
            }
        }
        (missing_b_jets + missing_hard_jets == 0).then_some(activity)
    }
}

impl AnalysisKind for JetVeto {
    fn usual_name(&self) -> &'static str {
        "veto"
    }

    fn book(&self, name: &str) -> Vec<Booking> {
        let x_label = if self.veto == Vetoed::Sum { "veto scale Q_sum [GeV]" } else { "veto scale Q_0 [GeV]" };
        let booking = Booking::mean(name, &self.edges).labels(x_label, "gap fraction");
        vec![Booking { fills_every_bin: true, ..booking }]
    }

    fn heading(&self, _: usize) -> Option<Heading> {
        let mut cuts = vec![
            self.jets.describe(),
            format!("P_T > {} GeV", self.pt_min),
            format!("veto in {}", between("|y|", self.y, "")),
        ];
        if self.b_jets > 0 {
            cuts.push(format!("beside {} b jets", self.b_jets));
        }
        if self.hard_jets > 0 {
            cuts.push(format!("beside {} jets above {} GeV", self.hard_jets, self.hard_pt_min));
        }
        let title = match self.veto {
            Vetoed::Hardest => "Share of events with no further jet above Q_0",
            Vetoed::Sum => "Share of events whose further jets sum to less than Q_sum",
        };
        Some(Heading::new(title, cuts))
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        let Some(activity) = self.activity(event) else { return };
        fill.add_to_every_bin(0, |_, scale| f64::from(activity <= scale));
    }

    fn hardest_jet_cut(&self) -> Option<f64> {
        (self.hard_jets > 0).then_some(self.hard_pt_min)
    }

    fn check_infrared_safety(&self, _: bool) -> Result<(), Fault> {
        if self.b_jets > 0 {
            return Err(Fault::new("b_jets", "a gluon that splits into b and anti-b makes a b jet", "set b_jets = 0"));
        }
        check_jets_are_hard("pt_min", self.pt_min)
    }

    fn check(&self) -> Result<(), Fault> {
        if let Some(lowest) = self.scales().next().filter(|lowest| *lowest < self.pt_min) {
            let what = format!("the veto scale {lowest} GeV is below pt_min, so softer jets would be missed");
            return Err(Fault::new("edges", what, "lower the analysis's pt_min"));
        }
        if self.y[0] < 0.0 || self.y[1] > self.y_max {
            let what = format!("the range of absolute rapidity must lie between 0 and y_max = {}", self.y_max);
            return Err(Fault::new("y", what, "change y, or raise y_max").or_at("y_max"));
        }
        Ok(())
    }
}
