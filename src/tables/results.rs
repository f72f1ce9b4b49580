//! The histograms of a stored result.

use super::{bundle, files};
use crate::analysis::Curve;
use crate::error::{Error, Result};
use crate::version::read_versioned;
use serde::Deserialize;
use std::path::{Path, PathBuf};

/// A directory stands for the `results.json` in it.
pub fn results_file(path: &Path) -> PathBuf {
    if path.is_dir() { path.join("results.json") } else { path.into() }
}

pub fn is_results(path: &Path) -> bool {
    path.is_dir() || bundle::kind(path) == "json"
}

/// The same where tables may be given too, so that a directory may be a download.
pub fn is_results_and_no_table(path: &Path) -> bool {
    is_results(path) && !files::is_folder_of_tables(path)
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
