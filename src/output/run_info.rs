//! A run as the writers of event files see it.

use crate::analysis::Estimate;
use crate::event::{Entry, EventRecord};
use crate::lhef::Declaration;
use crate::weights::{Combination, VariationIndex};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct RunInfo {
    pub beams: [Entry; 2],
    /// The total and the orders of colour.
    pub orders: Vec<Combination>,
    /// The variations that the events have.
    pub variations: Vec<VariationIndex>,
    /// One for each order, then one for each variation. Their ids hold no spaces, quotes or markup.
    pub weights: Vec<Declaration>,
    /// The positions of those that would be 0 in every event, ascending. They are left out, since readers divide by
    /// the sum of each weight.
    pub vanishing: Vec<usize>,
    /// PDFGUP and PDFSUP of the hard process.
    pub pdf_groups: [i32; 2],
    pub pdf_sets: [i32; 2],
    pub kt_min: f64,
    /// With one, HepMC has only the events that Pythia has hadronised. The others have the weight 0.
    pub pythia_version: Option<String>,
    /// Whether each event tells Pythia from which scale its charged leptons radiate.
    pub has_lepton_scales: bool,
    /// By process number, a first estimate for a header that needs one.
    pub cross_sections: BTreeMap<i32, Estimate>,
    /// Markup from a Les Houches file, for its header and for the end of its `<init>`.
    pub header: String,
    pub init_rest: String,
}

impl RunInfo {
    /// In the order of their names. Adding 0 turns −0 into 0.
    pub fn weights_of(&self, event: &EventRecord) -> Vec<f64> {
        let orders = self.orders.iter().map(|order| order.of(&event.weights.by_order));
        let variations = self.variations.iter().map(|index| event.weights.variation(*index));
        let mut weights: Vec<f64> = self.written(orders.chain(variations)).map(|weight| weight + 0.0).collect();
        if let Some(unweighted) = event.unweighted {
            weights[0] = unweighted.nominal;
        }
        weights
    }

    /// Takes one item for each of `weights`, and keeps those of the weights in the file.
    fn written<T>(&self, items: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        let is_written = |position: &usize| self.vanishing.binary_search(position).is_err();
        items.enumerate().filter(move |(position, _)| is_written(position)).map(|(_, item)| item)
    }

    pub fn declarations(&self) -> impl Iterator<Item = &Declaration> {
        self.written(self.weights.iter())
    }

    pub fn weight_names(&self) -> impl Iterator<Item = &str> {
        self.declarations().map(|weight| weight.id.as_str())
    }
}
