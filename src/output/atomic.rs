//! Files appear by rename, so a cut file never looks whole.

use crate::error::{Error, Result};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

/// The name that a file has while it is being written.
pub fn unfinished(path: &Path) -> PathBuf {
    path.with_added_extension("unfinished")
}

pub fn write_atomically(path: &Path, contents: &str) -> Result<()> {
    let temporary = unfinished(path);
    let write = || {
        let mut file = File::create(&temporary)?;
        file.write_all(contents.as_bytes())?;
        file.sync_data()?;
        fs::rename(&temporary, path)
    };
    write().map_err(|cause| {
        let _ = fs::remove_file(&temporary);
        Error::writing(path, cause)
    })
}
