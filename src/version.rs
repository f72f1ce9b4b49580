//! The version of the program and that of its stored files.

use crate::error::{Error, Result};
use crate::text;
use crate::text::MEBIBYTE;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use std::path::Path;

pub const VERSION: &str = env!("CARGO_PKG_VERSION");
/// That of `results.json` and `checkpoint.json`.
pub const FORMAT: u32 = 1;

/// No run comes near this. It keeps a damaged file from filling the memory.
const LARGEST_FILE: u64 = 4096 * MEBIBYTE;

/// Reads a stored file of any released format.
pub fn read_versioned<T: DeserializeOwned>(path: &Path) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        format: Option<u32>,
    }
    let text = text::read(path, LARGEST_FILE)?;
    match serde_json::from_str(&text).map_err(|cause| Error::reading(path, cause))? {
        Versioned { format: Some(FORMAT) } => serde_json::from_str(&text).map_err(|cause| Error::reading(path, cause)),
        Versioned { format: None } => {
            Err(Error::input(format!("{} is JSON, but no result of deductor", path.display()))
                .help("name the results.json of a run; from HEPData, download YAML, CSV or YODA in place of JSON"))
        }
        Versioned { format: Some(format) } => Err(Error::input(format!(
            "{} has format {format}, and deductor {VERSION} reads format {FORMAT}",
            path.display()
        ))
        .help("use the version of deductor that wrote it, or a later one")),
    }
}
