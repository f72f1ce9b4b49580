//! Binned numbers from outside: measured data, NLO tables and stored results, as YODA, CSV or JSON.

pub mod csv;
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
    pub edges: [f64; 2],
    pub estimate: Estimate,
}

/// Bins that need not be adjacent. Empty ones are left out.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// Empty if the file does not say.
    pub name: String,
    pub bins: Vec<Bin>,
}

impl Table {
    pub fn from_curve(name: &str, curve: &Curve) -> Self {
        let bins = curve
            .edges
            .windows(2)
            .zip(curve.total.bins())
            .map(|(edges, estimate)| Bin { edges: [edges[0], edges[1]], estimate });
        Self { name: name.into(), bins: bins.filter(|bin| !bin.estimate.is_empty()).collect() }
    }

    /// The bin with these edges, to the digits that files commonly keep.
    pub fn bin(&self, edges: &[f64]) -> Option<Estimate> {
        let close = |a: f64, b: f64| (a - b).abs() <= 1e-4 * (edges[1] - edges[0]) + 1e-6 * b.abs();
        self.bins
            .iter()
            .find(|bin| close(bin.edges[0], edges[0]) && close(bin.edges[1], edges[1]))
            .map(|bin| bin.estimate)
    }

    /// Every bin of `edges`, or the edges of the first that is missing.
    pub fn all_bins(&self, edges: &[f64]) -> Result<Vec<Estimate>, [f64; 2]> {
        edges.windows(2).map(|edges| self.bin(edges).ok_or([edges[0], edges[1]])).collect()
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
    let (name, text) = (path.display().to_string(), text::read(path, MAX_BYTES)?);
    if text.lines().any(yoda::begins_object) {
        yoda::parse(&name, &text)
    } else {
        Ok(vec![csv::parse(&name, &text, radius)?])
    }
}
