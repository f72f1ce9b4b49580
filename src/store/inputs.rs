//! The files that a command reads, and so must never write.

use crate::card::{self, InputPath};
use crate::error::{Error, Result};
use crate::output::unfinished;
use crate::pdf::PdfSet;
use serde_json::Value;
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Inputs(Vec<PathBuf>);

impl Inputs {
    pub fn new(files: impl IntoIterator<Item = PathBuf>) -> Self {
        Self(files.into_iter().collect())
    }

    /// Adds every file that a resolved card names.
    pub fn with_card(mut self, card: &Value) -> Self {
        for InputPath { path, .. } in card::input_paths(card) {
            self.0.push(if path == "-" { "/dev/stdin".into() } else { path.into() });
        }
        let set = card["pdf"]["set"].as_str().and_then(|set| PdfSet::find(set).ok());
        self.0.extend(set.iter().flat_map(PdfSet::files));
        self
    }

    /// Links count as the file itself. A pipe is never opened here, since that would wait for its other end.
    pub fn contain(&self, path: &Path) -> bool {
        let is_same = |input: &PathBuf| input.is_file() && same_file::is_same_file(input, path).unwrap_or(false);
        path.is_file() && self.0.iter().any(is_same)
    }

    /// Refuses to write `path`, or the file that it is while it is being written, if that is an input.
    pub fn protect(&self, path: &Path) -> Result<()> {
        match [path.into(), unfinished(path)].into_iter().find(|path: &PathBuf| self.contain(path)) {
            Some(input) => Err(Error::input(format!("the output would replace the input {}", input.display()))
                .help("choose another --output or output.file")),
            None => Ok(()),
        }
    }
}
