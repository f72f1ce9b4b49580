//! Gaps between jets, as defined by ATLAS in arXiv:1107.1641.

use super::{Named, within};
use crate::analysis::{Booking, Event, Fill, Jet, JetDefinition};
use serde::Deserialize;

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Boundary {
    Hardest,
    ForwardBackward,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum GapAxis {
    Dy,
    MeanPt,
    Veto,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Veto {
    MeanPt,
    #[serde(untagged)]
    Fixed(f64),
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Quantity {
    Fraction,
    Jets,
}

#[derive(Clone, Deserialize)]
pub struct GapFraction {
    #[serde(flatten)]
    definition: JetDefinition,
    pub pt_min: f64,
    y_max: f64,
    boundary: Boundary,
    pub against: GapAxis,
    pub edges: Vec<f64>,
    dy: [f64; 2],
    pub mean_pt: [f64; 2],
    pub veto: Veto,
    quantity: Quantity,
}

impl GapFraction {
    /// `jets` has the hardest first.
    fn boundary_jets<'a>(&self, mut jets: impl Iterator<Item = &'a Jet> + Clone) -> Option<[&'a Jet; 2]> {
        let by_rapidity = |a: &&Jet, b: &&Jet| a.rapidity.total_cmp(&b.rapidity);
        let (all, hardest) = (jets.clone(), [jets.next()?, jets.next()?]);
        Some(match self.boundary {
            Boundary::Hardest => hardest,
            Boundary::ForwardBackward => [all.clone().min_by(by_rapidity)?, all.max_by(by_rapidity)?],
        })
    }
}

impl Named for GapFraction {
    fn book(&self, name: &str) -> Vec<Booking> {
        let x_label = match self.against {
            GapAxis::Dy => "Δy of the boundary jets",
            GapAxis::MeanPt => "mean P_T of the boundary jets [GeV]",
            GapAxis::Veto => "veto scale Q_0 [GeV]",
        };
        let y_label =
            if self.quantity == Quantity::Fraction { "gap fraction" } else { "mean number of jets in the gap" };
        vec![Booking::mean(name, &self.edges).labels(x_label, y_label)]
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        let jets = event.jets(self.definition).iter().take_while(|jet| jet.pt > self.pt_min);
        let jets = jets.filter(|jet| jet.rapidity.abs() < self.y_max);
        let Some([first, second]) = self.boundary_jets(jets.clone()) else { return };
        let (low, high) = (first.rapidity.min(second.rapidity), first.rapidity.max(second.rapidity));
        let mean_pt = 0.5 * (first.pt + second.pt);
        if !within(high - low, self.dy) || !within(mean_pt, self.mean_pt) {
            return;
        }
        let amount = |veto: f64| {
            let inside = jets.clone().filter(|jet| jet.pt > veto && low < jet.rapidity && jet.rapidity < high).count();
            if self.quantity == Quantity::Fraction { f64::from(inside == 0) } else { inside as f64 }
        };
        let veto = if let Veto::Fixed(scale) = self.veto { scale } else { mean_pt };
        match self.against {
            GapAxis::Dy => fill.add(0, high - low, amount(veto)),
            GapAxis::MeanPt => fill.add(0, mean_pt, amount(veto)),
            GapAxis::Veto => self
                .edges
                .windows(2)
                .map(|bin| 0.5 * (bin[0] + bin[1]))
                .for_each(|veto| fill.add(0, veto, amount(veto))),
        }
    }
}
