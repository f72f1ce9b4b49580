//! Observables of the jets that pass a cut, in events whose hardest such jet lies in a range.

use super::{Named, within};
use crate::analysis::{Booking, Event, Fill, Jet, JetDefinition};
use serde::Deserialize;

#[derive(Clone, Deserialize)]
pub struct Selection {
    #[serde(flatten)]
    definition: JetDefinition,
    pt_min: f64,
    y_max: f64,
    pub leading_pt: [f64; 2],
}

impl Selection {
    /// The jets that pass, hardest first; `None` if the event fails. An event without jets counts as having P_T = 0.
    fn jets<'a>(&'a self, event: &'a mut Event) -> Option<impl Iterator<Item = &'a Jet>> {
        let jets =
            event.jets(self.definition).iter().filter(|jet| jet.pt > self.pt_min && jet.rapidity.abs() < self.y_max);
        within(jets.clone().next().map_or(0.0, |jet| jet.pt), self.leading_pt).then_some(jets)
    }

    fn hardest_two(&self, event: &mut Event) -> Option<[Jet; 2]> {
        let mut jets = self.jets(event)?;
        Some([*jets.next()?, *jets.next()?])
    }
}

#[derive(Clone, Deserialize)]
pub struct Multiplicity {
    #[serde(flatten)]
    pub selection: Selection,
    max_jets: u32,
}

impl Named for Multiplicity {
    fn book(&self, name: &str) -> Vec<Booking> {
        let edges: Vec<f64> = (0..=self.max_jets + 1).map(|n| f64::from(n) - 0.5).collect();
        vec![Booking::cross_section(name, &edges).labels("number of jets", "σ [pb]")]
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        if let Some(jets) = self.selection.jets(event) {
            fill.add(0, jets.count() as f64, 1.0);
        }
    }
}

#[derive(Clone, Deserialize)]
pub struct Mass {
    #[serde(flatten)]
    pub selection: Selection,
    edges: Vec<f64>,
}

impl Named for Mass {
    fn book(&self, name: &str) -> Vec<Booking> {
        vec![Booking::cross_section(name, &self.edges).labels("dijet mass M [GeV]", "dσ/dM [pb/GeV]")]
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        if let Some([first, second]) = self.selection.hardest_two(event) {
            fill.add(0, (first.momentum + second.momentum).mass(), 1.0);
        }
    }
}

#[derive(Clone, Deserialize)]
pub struct Azimuth {
    #[serde(flatten)]
    pub selection: Selection,
    edges: Vec<f64>,
}

impl Named for Azimuth {
    fn book(&self, name: &str) -> Vec<Booking> {
        vec![Booking::shape(name, &self.edges).labels("Δφ of the two hardest jets", "(1/σ) dσ/dΔφ")]
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        if let Some([first, second]) = self.selection.hardest_two(event) {
            // Jets that are exactly back to back belong in a bin that ends at π.
            fill.add(0, first.delta_phi(&second).min(std::f64::consts::PI - 1e-9), 1.0);
        }
    }
}
