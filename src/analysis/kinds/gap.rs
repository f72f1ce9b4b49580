//! Gaps between jets, as defined by ATLAS in arXiv:1107.1641.

use super::kind::{
    AnalysisKind, HARD_JETS, Heading, JET_KEYS, JetKeys, RAPIDITY, between, check_jets_are_hard, within,
};
use crate::analysis::{Booking, Event, Fill, Jet};
use crate::keys::Kind::{Edges, NumberOr, Range};
use crate::keys::{ENERGY, Fault, choice, keys};
use serde::{Deserialize, Serialize};

const ANY_DISTANCE: [f64; 2] = [0.0, 100.0];

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Boundary {
    Hardest,
    ForwardBackward,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum GapAxis {
    Dy,
    MeanPt,
    Veto,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum VetoScale {
    MeanPt,
    #[serde(untagged)]
    Fixed(f64),
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Quantity {
    Fraction,
    Jets,
}

keys! {
    /// The share of events with no jet above the veto scale in the rapidity interval between two boundary jets.
    pub struct GapFraction(table) {
        #[serde(flatten)]
        jets: JetKeys = JET_KEYS;
        /// Least P_T of any jet in GeV
        pt_min: f64 = ENERGY.or(20.0);
        /// Greatest absolute rapidity of any jet
        y_max: f64 = RAPIDITY.or(4.4);
        /// Which two jets bound the gap
        boundary: Boundary = choice::<Boundary>().or(Boundary::Hardest);
        /// The variable on the axis; with `veto`, each bin's centre is its veto scale
        against: GapAxis = choice::<GapAxis>().or(GapAxis::Dy);
        /// Bin edges
        edges: Vec<f64> = Edges.usually(vec![0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0], "required unless against `dy`"),
            |usual| if against == GapAxis::Dy { usual } else { return Err(table.missing("edges", "[300, 400, 500]")) };
        /// Range of the rapidity distance of the boundary jets
        dy: [f64; 2] = Range.or(ANY_DISTANCE);
        /// Range of their mean P_T in GeV
        mean_pt: [f64; 2] = Range.or(HARD_JETS);
        /// The veto scale in GeV
        veto: VetoScale = NumberOr(0.0, 1e7, "mean-pt").or(VetoScale::Fixed(20.0));
        /// The gap fraction, or the mean number of jets in the gap
        quantity: Quantity = choice::<Quantity>().or(Quantity::Fraction);
    }
}

impl GapFraction {
    /// `jets` has the hardest first.
    fn boundary_jets<'a>(&self, mut jets: impl Iterator<Item = &'a Jet> + Clone) -> Option<[&'a Jet; 2]> {
        let by_rapidity = |a: &&Jet, b: &&Jet| a.rapidity.total_cmp(&b.rapidity);
        let all = jets.clone();
        let hardest = [jets.next()?, jets.next()?];
        Some(match self.boundary {
            Boundary::Hardest => hardest,
            Boundary::ForwardBackward => [all.clone().min_by(by_rapidity)?, all.max_by(by_rapidity)?],
        })
    }
}

impl AnalysisKind for GapFraction {
    fn usual_name(&self) -> &'static str {
        "gap"
    }

    fn book(&self, name: &str) -> Vec<Booking> {
        let x_label = match self.against {
            GapAxis::Dy => "Δy of the boundary jets",
            GapAxis::MeanPt => "mean P_T of the boundary jets [GeV]",
            GapAxis::Veto => "veto scale Q_0 [GeV]",
        };
        let y_label =
            if self.quantity == Quantity::Fraction { "gap fraction" } else { "mean number of jets in the gap" };
        let booking = Booking::mean(name, &self.edges).labels(x_label, y_label);
        vec![Booking { fills_every_bin: self.against == GapAxis::Veto, ..booking }]
    }

    fn heading(&self, _: usize) -> Option<Heading> {
        let pair = if self.boundary == Boundary::Hardest { "two hardest" } else { "two outermost" };
        let title = match self.quantity {
            Quantity::Fraction => format!("Share of events with no jet between the {pair} jets"),
            Quantity::Jets => format!("Number of jets between the {pair} jets"),
        };
        let mut cuts = vec![
            self.jets.describe(),
            format!("P_T > {} GeV, |y| < {}", self.pt_min, self.y_max),
            between("mean P_T", self.mean_pt, " GeV"),
        ];
        if self.dy != ANY_DISTANCE {
            cuts.push(between("Δy", self.dy, ""));
        }
        match (self.against, self.veto) {
            (GapAxis::Veto, _) => {}
            (_, VetoScale::Fixed(scale)) => cuts.push(format!("Q_0 = {scale} GeV")),
            (_, VetoScale::MeanPt) => cuts.push("Q_0 = mean P_T".into()),
        }
        Some(Heading::new(&title, cuts))
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        let jets = event.jets(self.jets.definition()).iter().take_while(|jet| jet.pt > self.pt_min);
        let jets = jets.filter(|jet| jet.rapidity.abs() < self.y_max);
        let Some([first, second]) = self.boundary_jets(jets.clone()) else { return };
        let low = first.rapidity.min(second.rapidity);
        let high = first.rapidity.max(second.rapidity);
        let mean_pt = 0.5 * (first.pt + second.pt);
        if !within(high - low, self.dy) || !within(mean_pt, self.mean_pt) {
            return;
        }
        let amount = |veto: f64| {
            let inside = jets.clone().filter(|jet| jet.pt > veto && low < jet.rapidity && jet.rapidity < high).count();
            if self.quantity == Quantity::Fraction { f64::from(inside == 0) } else { inside as f64 }
        };
        let veto = if let VetoScale::Fixed(scale) = self.veto { scale } else { mean_pt };
        match self.against {
            GapAxis::Dy => fill.add(0, high - low, amount(veto)),
            GapAxis::MeanPt => fill.add(0, mean_pt, amount(veto)),
            GapAxis::Veto => fill.add_to_every_bin(0, |_, scale| amount(scale)),
        }
    }

    fn hardest_jet_cut(&self) -> Option<f64> {
        Some(if self.against == GapAxis::MeanPt { self.mean_pt[0].max(self.edges[0]) } else { self.mean_pt[0] })
    }

    fn check_infrared_safety(&self, _: bool) -> Result<(), Fault> {
        check_jets_are_hard("pt_min", self.pt_min)
    }

    fn check(&self) -> Result<(), Fault> {
        let (key, lowest) = match (self.against, self.veto) {
            (GapAxis::Veto, _) => ("edges", 0.5 * (self.edges[0] + self.edges[1])),
            (_, VetoScale::Fixed(scale)) => ("veto", scale),
            (_, VetoScale::MeanPt) => return Ok(()),
        };
        if lowest < self.pt_min {
            let what = format!("the veto scale {lowest} GeV is below pt_min, so softer jets would be missed");
            return Err(Fault::new(key, what, "lower the analysis's pt_min"));
        }
        Ok(())
    }
}
