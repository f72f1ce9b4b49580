//! One-jet-inclusive cross sections.

use super::kind::{AnalysisKind, Heading, JET_KEYS, JetKeys, RAPIDITY, between, check_jets_are_hard};
use crate::analysis::{Booking, Denominator, Event, Fill};
use crate::keys::Kind::{Edges, Input, InputOr, Texts};
use crate::keys::{Computed, Fault, keys};
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

/// Those of the embedded NLO table.
const PT_EDGES: [f64; 13] =
    [300.0, 400.0, 500.0, 600.0, 800.0, 1000.0, 1250.0, 1500.0, 1750.0, 2000.0, 2500.0, 3000.0, 3500.0];

/// Where the denominator of K comes from.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum NloSource {
    Compute,
    #[serde(untagged)]
    File(PathBuf),
}

keys! {
    /// The cross section of all jets against P_T in pb/GeV, and its ratio to NLO as `NAME/K`.
    pub struct InclusiveJets {
        #[serde(flatten)]
        pub jets: JetKeys = JET_KEYS;
        /// Greatest absolute rapidity of a jet
        pub y_max: f64 = RAPIDITY.or(2.0);
        /// Bin edges in P_T, GeV
        pub edges: Vec<f64> = Edges.or(PT_EDGES.into());
        /// The NLO denominator of K: a CSV or YODA file, or "compute" to run this card at fixed order too. Without it,
        /// the embedded table is used if it fits the card
        pub nlo: Option<NloSource> = InputOr("compute").optional(NloSource::File("table.csv".into()));
        /// Set once the table has been found.
        #[serde(skip)]
        pub denominator: Option<Denominator> = Computed, |()| None;
    }
}

impl AnalysisKind for InclusiveJets {
    fn usual_name(&self) -> &'static str {
        "jets"
    }

    fn book(&self, name: &str) -> Vec<Booking> {
        let booking = Booking::cross_section(name, &self.edges).labels("jet P_T [GeV]", "dσ/dP_T [pb/GeV]");
        vec![Booking { nlo: self.denominator.clone(), computes_nlo: self.nlo == Some(NloSource::Compute), ..booking }]
    }

    fn heading(&self, _: usize) -> Option<Heading> {
        Some(Heading::new("Inclusive jet cross section", [self.jets.describe(), format!("|y| < {}", self.y_max)]))
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        let jets = event.jets(self.jets.definition()).iter().take_while(|jet| jet.pt >= self.edges[0]);
        jets.filter(|jet| jet.rapidity.abs() < self.y_max).for_each(|jet| fill.add(0, jet.pt, 1.0));
    }

    fn hardest_jet_cut(&self) -> Option<f64> {
        Some(self.edges[0])
    }

    fn check_infrared_safety(&self, _: bool) -> Result<(), Fault> {
        check_jets_are_hard("edges", self.edges[0])
    }

    fn is_jet_spectrum(&self) -> bool {
        true
    }

    fn has_k(&self) -> bool {
        true
    }
}

keys! {
    /// The cross section of all jets per unit P_T and signed rapidity in pb/GeV. Several slices are named `NAME/y0`,
    /// `NAME/y1` and so on.
    pub struct RapiditySlices {
        #[serde(flatten)]
        jets: JetKeys = JET_KEYS;
        /// Bin edges in P_T, GeV
        pub edges: Vec<f64> = Edges.or(PT_EDGES.into());
        /// Edges of the slices in absolute rapidity
        y_edges: Vec<f64> = Edges.or(vec![0.0, 0.5, 1.0, 1.5, 2.0]);
        /// A YODA file with correction factors, for a single slice
        pub factor_file: Option<PathBuf> = Input.optional("CMS_2021_I1972986.yoda".into());
        /// The objects in that file to multiply by, bin by bin
        factors: Option<Vec<String>> = Texts.optional(vec!["d49-x01-y01".into()]);
        /// The product of the factors for each bin, once they have been read.
        #[serde(skip)]
        pub corrections: Vec<f64> = Computed, |()| Vec::new();
    }
}

impl RapiditySlices {
    pub fn factor_names(&self) -> &[String] {
        self.factors.as_deref().unwrap_or_default()
    }
}

impl AnalysisKind for RapiditySlices {
    fn usual_name(&self) -> &'static str {
        "slices"
    }

    fn book(&self, name: &str) -> Vec<Booking> {
        let slice = |(index, y): (usize, &[f64])| {
            let name = if self.y_edges.len() == 2 { name.into() } else { format!("{name}/y{index}") };
            let x_label = format!("jet P_T [GeV], {} ≤ |y| < {}", y[0], y[1]);
            let booking = Booking::cross_section(&name, &self.edges).labels(&x_label, "d²σ/dP_T dy [pb/GeV]");
            Booking { factors: self.corrections.clone(), ..booking }
        };
        self.y_edges.windows(2).enumerate().map(slice).collect()
    }

    fn heading(&self, slice: usize) -> Option<Heading> {
        let mut cuts = vec![self.jets.describe(), between("|y|", *self.y_edges.get(slice..)?.first_chunk()?, "")];
        if self.factor_file.is_some() {
            cuts.push("with correction factors".into());
        }
        Some(Heading::new("Inclusive jet cross section", cuts))
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        for jet in event.jets(self.jets.definition()).iter().take_while(|jet| jet.pt >= self.edges[0]) {
            if let Some(slice) = self.y_edges.windows(2).position(|y| (y[0]..y[1]).contains(&jet.rapidity.abs())) {
                fill.add(slice, jet.pt, 0.5 / (self.y_edges[slice + 1] - self.y_edges[slice]));
            }
        }
    }

    fn hardest_jet_cut(&self) -> Option<f64> {
        Some(self.edges[0])
    }

    fn check_infrared_safety(&self, _: bool) -> Result<(), Fault> {
        check_jets_are_hard("edges", self.edges[0])
    }

    fn is_jet_spectrum(&self) -> bool {
        true
    }

    fn check(&self) -> Result<(), Fault> {
        if self.y_edges[0] < 0.0 {
            return Err(Fault::new("y_edges", "the slices are in absolute rapidity", "start y_edges at 0 or above"));
        }
        if self.factor_file.is_some() == self.factor_names().is_empty() {
            return Err(Fault::new("factors", "factor_file and factors go together", "give both, or neither"));
        }
        if self.factor_file.is_some() && self.y_edges.len() > 2 {
            return Err(Fault::new(
                "factors",
                "factors belong to a single slice",
                "give each slice its own [[analysis]]",
            ));
        }
        Ok(())
    }
}
