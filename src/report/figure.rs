//! One plot of a report, and a curve as a trace in it.

use super::svg::{Plot, Style, Trace};
use crate::analysis::{Curve, Series};
use crate::tables::Bin;

#[derive(Clone, Copy, PartialEq)]
pub enum Group {
    Histograms,
    Orders,
    Weights,
}

pub struct Figure {
    pub group: Group,
    pub name: String,
    pub svg: String,
    pub caption: String,
}

impl Figure {
    pub fn new(group: Group, name: String, plot: &Plot, caption: String) -> Self {
        Self { group, name, svg: plot.to_svg(), caption }
    }
}

/// The bins of `series` in which the curve's total is not empty.
pub fn trace(label: &str, style: Style, curve: &Curve, series: &Series) -> Trace {
    let bins = curve.edges.windows(2).zip(series.bins()).zip(curve.total.bins()).filter(|(_, total)| !total.is_empty());
    Trace {
        label: label.into(),
        style,
        bins: bins.map(|((edges, estimate), _)| Bin { edges: [edges[0], edges[1]], estimate }).collect(),
    }
}
