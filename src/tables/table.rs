//! A table of bins, whatever file it comes from.

use crate::analysis::{Curve, Estimate};
use crate::error::Error;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bin {
    /// They are equal for a point that has no width.
    pub edges: [f64; 2],
    pub estimate: Estimate,
}

/// Whether edges agree to the digits that files commonly keep. An edge that was worked out from a centre and a width is
/// less exact. But a last bin that ends at 9999 must not pass for one that starts a little earlier.
pub fn same_edges(a: [f64; 2], b: [f64; 2]) -> bool {
    let width = b[1] - b[0];
    let close = |x: f64, y: f64| (x - y).abs() <= 1e-4 * y.abs().max(0.1 * width).min(width) + 1e-6 * y.abs();
    close(a[0], b[0]) && close(a[1], b[1])
}

/// Whether two bins can be set against each other: they have the same edges, or one is a point within the other.
pub fn bins_match(a: [f64; 2], b: [f64; 2]) -> bool {
    let is_point_within =
        |point: [f64; 2], [low, high]: [f64; 2]| point[0] == point[1] && (low..high).contains(&point[0]);
    same_edges(a, b) || is_point_within(a, b) || is_point_within(b, a)
}

/// What a table holds. A plot divides by one that comes early in this list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// From HEPData, or under `/REF/` in YODA.
    Data,
    /// A plain CSV table, or a YODA object with `IsRef`, which a prediction may have from the data that gave it its bins.
    #[default]
    Unknown,
    /// Any other YODA object.
    Prediction,
}

/// Where a table without a path comes from. What is not known is empty.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// That of HEPData's table in its submission, from 1.
    pub(super) number: Option<usize>,
    pub(super) title: String,
    pub(super) file: String,
    /// The number of the paper in INSPIRE.
    pub(super) inspire: Option<u64>,
    /// The end of its path in HEPData's YODA file, such as `d01-x01-y02`.
    pub(super) rivet_id: Option<String>,
    /// Those that tell it from the other quantities.
    pub(super) qualifiers: Vec<String>,
    /// 0 if its axis is the likeliest of the variables, 1 for the next, and so on.
    pub(super) axis: usize,
    pub(super) is_slice: bool,
    /// What it was called before it took the name of a histogram.
    pub description: String,
}

/// Bins that need not be adjacent, and that may come more than once. Empty ones are left out.
#[derive(Clone, Debug, Default)]
pub struct Table {
    pub name: String,
    pub bins: Vec<Bin>,
    /// Whether the name is that of a histogram. In CSV and YAML it is at most the heading of the values.
    pub has_path: bool,
    pub role: Role,
    pub origin: Origin,
    /// What the file has that is not among the bins, and why.
    pub left_out: Vec<String>,
}

impl Table {
    pub fn from_curve(name: &str, curve: &Curve) -> Self {
        let bins = curve
            .edges
            .windows(2)
            .zip(curve.total.bins())
            .map(|(edges, estimate)| Bin { edges: [edges[0], edges[1]], estimate });
        let bins = bins.filter(|bin| !bin.estimate.is_empty()).collect();
        Self { name: name.into(), bins, has_path: true, role: Role::Prediction, ..Self::default() }
    }

    /// Warns of a table that cannot be read, and holds its place among the others.
    pub(super) fn damaged(error: &Error) -> Self {
        crate::console::warn(&format!("a table is passed over: {error}"));
        Self { left_out: error.to_string().lines().take(1).map(String::from).collect(), ..Self::default() }
    }

    /// Whether it has no bins because none could be read, and not because all are empty.
    pub fn is_unread(&self) -> bool {
        self.bins.is_empty() && !self.left_out.is_empty()
    }

    pub fn matching(&self, edges: [f64; 2]) -> impl Iterator<Item = &Bin> + Clone {
        self.bins.iter().filter(move |bin| bins_match(bin.edges, edges))
    }

    /// One value for every bin of `edges`, or what stands in the way of that. A point is no average over a bin.
    pub fn all_bins(&self, edges: &[f64]) -> Result<Vec<Estimate>, String> {
        let left_out: String = self.left_out.iter().map(|note| format!("; {note}")).collect();
        let one_value = |edges: &[f64]| {
            let [low, high] = [edges[0], edges[1]];
            let mut found = self.bins.iter().filter(|bin| same_edges(bin.edges, [low, high])).map(|bin| bin.estimate);
            let first = found.next().ok_or_else(|| format!("has no bin from {low} to {high}{left_out}"))?;
            if found.any(|other| other != first) {
                return Err(format!("has several different values from {low} to {high}"));
            }
            Ok(first)
        };
        edges.windows(2).map(one_value).collect()
    }

    /// Whether `name` is its name, or the end of its path in Rivet.
    pub fn is_called(&self, name: &str) -> bool {
        let is_numbered =
            self.origin.rivet_id.as_deref() == Some(name) && self.origin.axis == 0 && !self.origin.is_slice;
        self.name == name || self.name.ends_with(&format!("/{name}")) || is_numbered
    }

    /// Whether it is a histogram itself, and not one of its orders or variations, or hidden as Rivet hides `/_XSEC`.
    pub fn is_main(&self) -> bool {
        !self.has_path || !(self.name.ends_with(']') || self.name == "_cross_section")
    }
}
