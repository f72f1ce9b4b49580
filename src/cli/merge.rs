//! `deductor merge`

use crate::error::{Error, Result};
use crate::run::{Directory, merge};
use crate::{console, report};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// Results to add up: directories, or their results.json
    #[arg(required = true, value_name = "DIR")]
    results: Vec<PathBuf>,
    /// Directory for the merged result
    #[arg(long, value_name = "DIR")]
    output: PathBuf,
    /// Replace an existing result
    #[arg(long)]
    force: bool,
}

pub fn execute(arguments: &Arguments) -> Result<()> {
    let record = merge(&arguments.results)?;
    let directory_of = |path: &Path| {
        path.canonicalize().ok().and_then(|path| Some(if path.is_dir() { &path } else { path.parent()? }.to_path_buf()))
    };
    let output = arguments.output.canonicalize().ok();
    let is_replaced = |path: &&PathBuf| {
        (path.is_dir() || path.ends_with(crate::run::RESULTS) || path.ends_with(crate::run::CHECKPOINT))
            && directory_of(path) == output
    };
    if let Some(input) = arguments.results.iter().filter(|_| output.is_some()).find(is_replaced) {
        return Err(Error::input(format!("the output would replace the input {}", input.display()))
            .help("choose another --output"));
    }
    let directory = Directory::open(&arguments.output)?;
    directory.clear(arguments.force, None, None)?;
    directory.write_results(&record)?;
    record.notes.iter().chain(&record.warnings()).for_each(|warning| console::warn(warning));
    console::answer(&report::closing_table(&record))
}
