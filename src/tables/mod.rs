//! Binned numbers from outside: measured data, NLO tables and stored results, as YODA, CSV or JSON.

pub mod csv;
mod errors;
mod hepdata;
mod locate;
pub mod names;
mod rows;
#[cfg(test)]
mod tests;
pub mod yoda;

use crate::analysis::{Curve, Estimate};
use crate::error::{Error, Result};
use crate::output::read_versioned;
use crate::text::{self, MEBIBYTE};
use serde::Deserialize;
use std::path::{Path, PathBuf};

const MAX_BYTES: u64 = 512 * MEBIBYTE;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bin {
    /// They are equal for a point that has no width.
    pub edges: [f64; 2],
    pub estimate: Estimate,
}

/// Whether edges agree to the digits that files commonly keep.
fn same_edges(a: [f64; 2], b: [f64; 2]) -> bool {
    let close = |x: f64, y: f64| (x - y).abs() <= 1e-4 * (b[1] - b[0]) + 1e-6 * y.abs();
    close(a[0], b[0]) && close(a[1], b[1])
}

/// Whether two bins can be set against each other: they have the same edges, or one is a point within the other.
pub fn bins_match(a: [f64; 2], b: [f64; 2]) -> bool {
    let is_point_within =
        |point: [f64; 2], [low, high]: [f64; 2]| point[0] == point[1] && (low..high).contains(&point[0]);
    same_edges(a, b) || is_point_within(a, b) || is_point_within(b, a)
}

/// Bins that need not be adjacent, and that may come more than once. Empty ones are left out.
#[derive(Clone, Debug, Default)]
pub struct Table {
    pub name: String,
    pub bins: Vec<Bin>,
    /// Whether the name is that of a histogram. In a CSV file it is at most the heading of a column.
    pub has_path: bool,
}

impl Table {
    pub fn from_curve(name: &str, curve: &Curve) -> Self {
        let bins = curve
            .edges
            .windows(2)
            .zip(curve.total.bins())
            .map(|(edges, estimate)| Bin { edges: [edges[0], edges[1]], estimate });
        Self { name: name.into(), bins: bins.filter(|bin| !bin.estimate.is_empty()).collect(), has_path: true }
    }

    pub fn matching(&self, edges: [f64; 2]) -> impl Iterator<Item = &Bin> + Clone {
        self.bins.iter().filter(move |bin| bins_match(bin.edges, edges))
    }

    /// One value for every bin of `edges`, or what stands in the way of that. A point is no average over a bin.
    pub fn all_bins(&self, edges: &[f64]) -> Result<Vec<Estimate>, String> {
        let one_value = |edges: &[f64]| {
            let [low, high] = [edges[0], edges[1]];
            let mut found = self.bins.iter().filter(|bin| same_edges(bin.edges, [low, high])).map(|bin| bin.estimate);
            let first = found.next().ok_or(format!("has no bin from {low} to {high}"))?;
            if found.any(|other| other != first) {
                return Err(format!("has several different values from {low} to {high}"));
            }
            Ok(first)
        };
        edges.windows(2).map(one_value).collect()
    }

    /// Whether it is a histogram itself, and not one of its orders or variations, or hidden as Rivet hides `/_XSEC`.
    pub fn is_main(&self) -> bool {
        !self.has_path || !(self.name.ends_with(']') || self.name == "_cross_section")
    }
}

/// A directory stands for the `results.json` in it.
pub fn results_file(path: &Path) -> PathBuf {
    if path.is_dir() { path.join("results.json") } else { path.into() }
}

pub fn is_results(path: &Path) -> bool {
    path.is_dir() || path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"))
}

/// The histograms of a `results.json`. Nothing else need be in the file.
pub fn read_curves(path: &Path) -> Result<Vec<(String, Curve)>> {
    #[derive(Deserialize)]
    struct Results {
        histograms: serde_json::Map<String, serde_json::Value>,
    }
    let path = results_file(path);
    let curve = |(name, value)| {
        let curve: Curve =
            serde_json::from_value(value).map_err(|cause| Error::reading(&path, format!("in \"{name}\": {cause}")))?;
        if [curve.total.value.len() + 1, curve.total.error.len() + 1] != [curve.edges.len(); 2] {
            return Err(Error::reading(&path, format!("\"{name}\" needs one value and one error for each bin")));
        }
        Ok((name, curve))
    };
    read_versioned::<Results>(&path)?.histograms.into_iter().map(curve).collect()
}

/// Reads YODA or CSV, whichever the text is. `radius` picks rows from a CSV table that has several.
pub fn read(path: &Path, radius: Option<f64>) -> Result<Vec<Table>> {
    let path = &locate::for_card(path);
    parse(&path.display().to_string(), &read_text(path)?, radius)
}

pub fn read_text(path: &Path) -> Result<String> {
    text::read(path, MAX_BYTES)
}

pub fn parse(file: &str, text: &str, radius: Option<f64>) -> Result<Vec<Table>> {
    if text.lines().any(yoda::begins_object) {
        return yoda::parse(file, text);
    }
    let measured = if csv::has_header(text) { Vec::new() } else { hepdata::parse(file, text)? };
    if measured.is_empty() { Ok(vec![csv::parse(file, text, radius)?]) } else { Ok(measured) }
}
