//! Analyses for checking the shower itself.

use super::Named;
use crate::analysis::booking::Normalization;
use crate::analysis::{Booking, Event, Fill, JetAlgorithm, JetDefinition};
use serde::Deserialize;

#[derive(Clone, Deserialize)]
pub struct Summary {}

impl Named for Summary {
    fn book(&self, name: &str) -> Vec<Booking> {
        let edges = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
        let quantities = "1 | splittings | none | central gap | jets | P_T ratio | ln ŝ ratio";
        vec![Booking::cross_section(name, &edges).labels(quantities, "weighted mean")]
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        let (splittings, hard_scale) = (event.splittings(), event.hard_scale());
        let [before, after] = [event.born.total, event.partons.total].map(|total| total.dot(total));
        let jets = event.jets(JetDefinition::new(JetAlgorithm::AntiKt, 0.4));
        let quantities = [
            1.0,
            splittings as f64,
            f64::from(splittings == 0),
            f64::from(!jets.iter().any(|jet| jet.pt > 20.0 && jet.rapidity.abs() < 1.0)),
            jets.iter().filter(|jet| jet.pt > 30.0).count() as f64,
            jets.first().map_or(0.0, |jet| jet.pt / hard_scale),
            (after / before).ln(),
        ];
        quantities.into_iter().enumerate().for_each(|(bin, quantity)| fill.add(0, bin as f64, quantity));
    }
}

/// The paper's test of probability conservation.
#[derive(Clone, Deserialize)]
pub struct Unitarity {
    edges: Vec<f64>,
}

impl Named for Unitarity {
    fn book(&self, name: &str) -> Vec<Booking> {
        vec![
            Booking::new(name, &self.edges, Normalization::OverBorn)
                .labels("starting time t_0", "σ(showered) / σ(Born)"),
        ]
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        fill.add(0, event.start_time.value(), 1.0);
    }
}
