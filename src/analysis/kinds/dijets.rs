//! Observables of the jets that pass a cut, in events whose hardest such jet lies in a range.

use super::kind::{
    AnalysisKind, HARD_JETS, Heading, JET_KEYS, JetKeys, RAPIDITY, between, check_jets_are_hard, within,
};
use crate::analysis::{Booking, Event, Fill, Jet};
use crate::keys::Kind::{Count, Edges, Range};
use crate::keys::{ENERGY, Fault, Group, choice, keys};
use serde::{Deserialize, Serialize};

const SELECTION: Group<Selection> = Group(Selection::description, Selection::read);
const PAIR_SELECTION: Group<PairSelection> = Group(PairSelection::description, PairSelection::read);
const MASS_EDGES: [f64; 11] = [600.0, 800.0, 1000.0, 1250.0, 1500.0, 2000.0, 2500.0, 3000.0, 4000.0, 5000.0, 6000.0];
/// The last lies just above π.
#[allow(clippy::approx_constant)]
const AZIMUTH_EDGES: [f64; 9] = [1.6, 2.0, 2.3, 2.5, 2.7, 2.85, 3.0, 3.07, 3.1416];
/// Jets that are exactly back to back belong in a bin that ends at π.
const LARGEST_AZIMUTH: f64 = std::f64::consts::PI - 1e-9;

keys! {
    struct Selection {
        #[serde(flatten)]
        jets: JetKeys = JET_KEYS;
        /// Least P_T of a jet in GeV
        pt_min: f64 = ENERGY.or(30.0);
        /// Greatest absolute rapidity of a jet
        y_max: f64 = RAPIDITY.or(2.0);
        /// Range of P_T of the hardest jet in GeV
        leading_pt: [f64; 2] = Range.or(HARD_JETS);
    }
}

impl Selection {
    fn heading(&self, title: &str) -> Heading {
        let of_each = format!("P_T > {} GeV, |y| < {}", self.pt_min, self.y_max);
        Heading::new(
            title,
            [self.jets.describe(), of_each, format!("hardest jet: {}", between("P_T", self.leading_pt, " GeV"))],
        )
    }

    fn accepts(&self, jet: &Jet) -> bool {
        jet.pt > self.pt_min && jet.rapidity.abs() < self.y_max
    }

    /// The jets that pass, hardest first; `None` if the event fails. An event without jets counts as having P_T = 0.
    fn jets<'a>(&'a self, event: &'a mut Event) -> Option<impl Iterator<Item = &'a Jet>> {
        let jets = event.jets(self.jets.definition()).iter().filter(|jet| self.accepts(jet));
        within(jets.clone().next().map_or(0.0, |jet| jet.pt), self.leading_pt).then_some(jets)
    }
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum PairChoice {
    AfterCut,
    BeforeCut,
}

keys! {
    struct PairSelection {
        #[serde(flatten)]
        cuts: Selection = SELECTION;
        /// `after-cut` takes the two hardest jets within `y_max`. `before-cut` takes the two hardest of all, and drops
        /// the event if one is beyond `y_max`
        pair: PairChoice = choice::<PairChoice>().or(PairChoice::AfterCut);
    }
}

impl PairSelection {
    fn hardest_two(&self, event: &mut Event) -> Option<[Jet; 2]> {
        if self.pair == PairChoice::AfterCut {
            let mut jets = self.cuts.jets(event)?;
            return Some([*jets.next()?, *jets.next()?]);
        }
        let pair: [Jet; 2] = *event.jets(self.cuts.jets.definition()).first_chunk()?;
        (pair.iter().all(|jet| self.cuts.accepts(jet)) && within(pair[0].pt, self.cuts.leading_pt)).then_some(pair)
    }
}

keys! {
    /// The cross section in pb for exactly n jets.
    pub struct Multiplicity {
        #[serde(flatten)]
        selection: Selection = SELECTION;
        /// The number of jets in the last bin
        max_jets: u32 = Count(1, 200).or(8);
    }
}

impl AnalysisKind for Multiplicity {
    fn usual_name(&self) -> &'static str {
        "multiplicity"
    }

    fn book(&self, name: &str) -> Vec<Booking> {
        let edges: Vec<f64> = (0..=self.max_jets + 1).map(|n| f64::from(n) - 0.5).collect();
        vec![Booking::cross_section(name, &edges).labels("number of jets", "σ [pb]")]
    }

    fn heading(&self, _: usize) -> Option<Heading> {
        Some(self.selection.heading("Number of jets"))
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        if let Some(jets) = self.selection.jets(event) {
            fill.add(0, jets.count() as f64, 1.0);
        }
    }

    fn hardest_jet_cut(&self) -> Option<f64> {
        Some(self.selection.leading_pt[0])
    }

    fn check_infrared_safety(&self, _: bool) -> Result<(), Fault> {
        check_jets_are_hard("pt_min", self.selection.pt_min)
    }
}

keys! {
    /// The cross section against the mass of the two hardest jets, in pb/GeV.
    pub struct Mass {
        #[serde(flatten)]
        selection: PairSelection = PAIR_SELECTION;
        /// Bin edges in GeV
        edges: Vec<f64> = Edges.or(MASS_EDGES.into());
    }
}

impl AnalysisKind for Mass {
    fn usual_name(&self) -> &'static str {
        "mass"
    }

    fn book(&self, name: &str) -> Vec<Booking> {
        vec![Booking::cross_section(name, &self.edges).labels("dijet mass M [GeV]", "dσ/dM [pb/GeV]")]
    }

    fn heading(&self, _: usize) -> Option<Heading> {
        Some(self.selection.cuts.heading("Mass of the two hardest jets"))
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        if let Some([first, second]) = self.selection.hardest_two(event) {
            fill.add(0, (first.momentum + second.momentum).mass(), 1.0);
        }
    }

    fn hardest_jet_cut(&self) -> Option<f64> {
        Some(self.selection.cuts.leading_pt[0])
    }

    fn check_infrared_safety(&self, _: bool) -> Result<(), Fault> {
        check_jets_are_hard("pt_min", self.selection.cuts.pt_min)
    }
}

keys! {
    /// The normalised distribution of the azimuthal angle between the two hardest jets.
    pub struct Azimuth {
        #[serde(flatten)]
        selection: PairSelection = PAIR_SELECTION;
        /// Bin edges in radians
        edges: Vec<f64> = Edges.or(AZIMUTH_EDGES.into());
    }
}

impl AnalysisKind for Azimuth {
    fn usual_name(&self) -> &'static str {
        "azimuth"
    }

    fn book(&self, name: &str) -> Vec<Booking> {
        vec![Booking::shape(name, &self.edges).labels("Δφ of the two hardest jets", "(1/σ) dσ/dΔφ")]
    }

    fn heading(&self, _: usize) -> Option<Heading> {
        Some(self.selection.cuts.heading("Azimuthal angle between the two hardest jets"))
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        if let Some([first, second]) = self.selection.hardest_two(event) {
            fill.add(0, first.delta_phi(&second).min(LARGEST_AZIMUTH), 1.0);
        }
    }

    fn hardest_jet_cut(&self) -> Option<f64> {
        Some(self.selection.cuts.leading_pt[0])
    }

    fn check_infrared_safety(&self, _: bool) -> Result<(), Fault> {
        check_jets_are_hard("pt_min", self.selection.cuts.pt_min)
    }
}
