//! `deductor merge`

use crate::card::{Card, CardText, take_input_paths};
use crate::error::{Error, Result};
use crate::job::write_results;
use crate::store::{CHECKPOINT, Directory, Inputs, latest_file, merge};
use crate::tables::results_file;
use crate::{console, report};
use std::path::PathBuf;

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
    /// Record the input files under the paths that this card has, if the runs read copies of them
    #[arg(long, value_name = "CARD")]
    paths_from: Option<PathBuf>,
}

pub fn execute(arguments: &Arguments) -> Result<()> {
    let mut record = merge(&arguments.results)?;
    if let Some(path) = &arguments.paths_from {
        let original = Card::new(CardText::read(path)?)?;
        for own in [&mut record.card].into_iter().chain(&mut record.card_given) {
            take_input_paths(own, &original.resolved);
        }
    }
    let files = arguments.results.iter().flat_map(|path| [latest_file(path), results_file(path)]);
    let inputs = Inputs::new(files).with_card(&record.card);
    let directory = Directory::for_record(&arguments.output, &record)?;
    let checkpoint = directory.path.join(CHECKPOINT);
    inputs.protect(&checkpoint)?;
    if checkpoint.exists() {
        return Err(Error::input(format!("{} holds an unfinished run", directory.path.display()))
            .help("choose another --output"));
    }
    directory.check_room(arguments.force, &inputs)?;
    let of_rivet = record.finish_rivet()?;
    directory.clear(None, &inputs)?;
    write_results(&directory, &record, of_rivet.as_deref())?;
    record.notes.iter().chain(&record.warnings()).for_each(|warning| console::warn(warning));
    console::answer(&report::closing_table(&record))?;
    record.check_losses()
}
