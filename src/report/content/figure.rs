//! One plot or table of a report, and a curve as a trace in it.

use crate::analysis::{Curve, Series};
use crate::report::draw::{Plot, Style, Trace};
use crate::tables::Bin;

#[derive(Clone, Copy, PartialEq)]
pub enum Group {
    Schemes,
    Histograms,
    Rivet,
    Hadrons,
    Orders,
    Weights,
}

pub struct Figure {
    pub group: Group,
    pub name: String,
    pub plot: Plot,
    pub caption: String,
}

impl Figure {
    /// All its text.
    pub fn words(&self) -> String {
        format!("{}\n{}", self.plot.words(), self.caption)
    }
}

/// A histogram whose bins are quantities of their own.
pub struct Listing {
    pub title: String,
    pub setting: Vec<String>,
    /// The first row has the headings, and the first column the names.
    pub cells: Vec<Vec<String>>,
    pub caption: String,
}

impl Listing {
    /// All its text below the title.
    pub fn words(&self) -> String {
        [self.setting.clone(), self.cells.concat(), vec![self.caption.clone()]].concat().join("\n")
    }
}

/// The bins of `series` in which the curve's total is not empty. If all are, they stay, and give the axis its range.
pub fn trace(label: &str, style: Style, curve: &Curve, series: &Series) -> Trace {
    let is_filled = curve.total.is_filled();
    let bins = curve.edges.windows(2).zip(series.bins()).zip(curve.total.bins());
    let bins = bins.filter(|(_, total)| !is_filled || !total.is_empty());
    Trace {
        label: label.into(),
        style,
        bins: bins.map(|((edges, estimate), _)| Bin { edges: [edges[0], edges[1]], estimate }).collect(),
    }
}
