//! One-jet-inclusive cross sections.

use super::Named;
use crate::analysis::{Booking, Denominator, Event, Fill, JetDefinition};
use serde::Deserialize;
use std::path::PathBuf;

#[derive(Clone, Deserialize)]
pub struct InclusiveJets {
    #[serde(flatten)]
    pub definition: JetDefinition,
    pub y_max: f64,
    pub edges: Vec<f64>,
    pub nlo: Option<PathBuf>,
    /// Set once the table has been found.
    #[serde(skip)]
    pub denominator: Option<Denominator>,
}

impl Named for InclusiveJets {
    fn book(&self, name: &str) -> Vec<Booking> {
        let booking = Booking::cross_section(name, &self.edges).labels("jet P_T [GeV]", "dσ/dP_T [pb/GeV]");
        vec![Booking { nlo: self.denominator.clone(), ..booking }]
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        let jets = event.jets(self.definition).iter().take_while(|jet| jet.pt >= self.edges[0]);
        jets.filter(|jet| jet.rapidity.abs() < self.y_max).for_each(|jet| fill.add(0, jet.pt, 1.0));
    }
}

#[derive(Clone, Deserialize)]
pub struct RapiditySlices {
    #[serde(flatten)]
    definition: JetDefinition,
    pub edges: Vec<f64>,
    pub y_edges: Vec<f64>,
    pub factor_file: Option<PathBuf>,
    #[serde(default)]
    pub factors: Vec<String>,
    /// The product of the factors for each bin, once they have been read.
    #[serde(skip)]
    pub corrections: Vec<f64>,
}

impl Named for RapiditySlices {
    fn book(&self, name: &str) -> Vec<Booking> {
        let slice = |(index, y): (usize, &[f64])| {
            let name = if self.y_edges.len() == 2 { name.into() } else { format!("{name}/y{index}") };
            let x_label = format!("jet P_T [GeV], {} ≤ |y| < {}", y[0], y[1]);
            let booking = Booking::cross_section(&name, &self.edges).labels(&x_label, "d²σ/dP_T dy [pb/GeV]");
            Booking { factors: self.corrections.clone(), ..booking }
        };
        self.y_edges.windows(2).enumerate().map(slice).collect()
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        for jet in event.jets(self.definition).iter().take_while(|jet| jet.pt >= self.edges[0]) {
            if let Some(slice) = self.y_edges.windows(2).position(|y| (y[0]..y[1]).contains(&jet.rapidity.abs())) {
                fill.add(slice, jet.pt, 0.5 / (self.y_edges[slice + 1] - self.y_edges[slice]));
            }
        }
    }
}
