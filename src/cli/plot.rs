//! `deductor plot`

use crate::console;
use crate::error::{Error, Result};
use crate::report::{self, Measured, Shown};
use crate::store::{Inputs, read_result, shared_events};
use crate::tables::{self, Role, Table, choice, locate, names, results_file};
use std::path::{Path, PathBuf};

/// How often a warning names what is left out of one file.
const MOST_NOTES: usize = 8;

#[derive(clap::Args)]
pub struct Arguments {
    /// Results (directories or results.json) and tables to overlay: YODA, CSV or YAML, or a folder or archive from HEPData
    #[arg(required = true, value_name = "DIR")]
    inputs: Vec<PathBuf>,
    /// Directory for report.html and plots/, or the name of the .html file
    #[arg(long, value_name = "DIR", default_value = "report")]
    output: PathBuf,
    /// What the legend calls each input, in their order
    #[arg(long, value_name = "TEXT")]
    label: Vec<String>,
    /// Which table of a download from HEPData to overlay, by its heading, its name or its number from 1
    #[arg(long, value_name = "TABLE")]
    table: Option<String>,
    /// Replace the report of a run, or any other page, at the output
    #[arg(long)]
    force: bool,
}

fn short_name(path: &Path) -> String {
    let path = if path.ends_with(crate::store::RESULTS) { path.parent().unwrap_or(path) } else { path };
    let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
    name.trim_end_matches(".gz").trim_end_matches(".yoda").trim_end_matches(".json").into()
}

/// A file that has data and a prediction under one name counts as two.
fn read_tables(path: &Path, label: String) -> Result<Vec<Measured>> {
    let tables = tables::read_contents(&locate::for_argument(path), None)?.tables;
    let (data, others): (Vec<Table>, Vec<Table>) = tables.iter().cloned().partition(|table| table.role == Role::Data);
    if !others.iter().any(|other| other.has_path && names::find(&data, &other.name).is_some()) {
        return Ok(vec![Measured { label, tables }]);
    }
    Ok(vec![Measured { label: format!("{label} (data)"), tables: data }, Measured { label, tables: others }])
}

/// CSV and YAML tables have no path. They stand for histograms of the runs, or without runs for those of YODA files.
fn name_tables(data: &mut [Measured], of_runs: &[Table], choice: Option<&str>) -> Result<()> {
    let is_named = |table: &&Table| table.has_path && table.is_main();
    let of_files: Vec<Table> = data.iter().flat_map(|file| &file.tables).filter(is_named).cloned().collect();
    let histograms: Vec<&Table> = if of_runs.is_empty() { &of_files } else { of_runs }.iter().collect();
    for file in data {
        let tables = std::mem::take(&mut file.tables);
        file.tables = if histograms.is_empty() {
            choice::for_display(&file.label, tables, choice)?
        } else {
            choice::assign(&file.label, tables, &histograms, choice, None)?
        };
    }
    Ok(())
}

/// Says what of a file the report has, where that is not plain, and what it lacks. Without runs it shows every table.
fn account_for(file: &Measured, of_runs: Option<&[Table]>) {
    let overlaid =
        |histograms: &[Table]| histograms.iter().filter_map(|own| names::find(&file.tables, &own.name)).collect();
    let shown: Vec<&Table> = of_runs.map_or_else(|| file.tables.iter().collect(), overlaid);
    for table in shown.iter().filter(|table| of_runs.is_some() && !table.origin.description.is_empty()) {
        console::say(&format!("{} is shown with {} of {}", table.name, table.origin.description, file.label));
    }
    let notes = shown.iter().flat_map(|table| table.left_out.iter().map(|note| format!("in {}, {note}", table.name)));
    let notes: Vec<String> = notes.collect();
    notes.iter().take(MOST_NOTES).for_each(|note| console::warn(&format!("{}: {note}", file.label)));
    if notes.len() > MOST_NOTES {
        console::warn(&format!("{}: something is left out in {} more places", file.label, notes.len() - MOST_NOTES));
    }
    if notes.is_empty() && shown.iter().all(|table| table.bins.is_empty()) {
        let which = if of_runs.is_some() { " with the name of one in the runs" } else { "" };
        console::warn(&format!("{} has no filled histogram{which}, so it is not shown", file.label));
    }
}

pub fn execute(arguments: &Arguments) -> Result<()> {
    if arguments.label.len() > arguments.inputs.len() {
        return Err(Error::input("there are more labels than inputs").help("give at most one --label for each"));
    }
    let mut records = Vec::new();
    let mut data = Vec::new();
    for (index, path) in arguments.inputs.iter().enumerate() {
        let label = arguments.label.get(index).cloned();
        if tables::is_results_and_no_table(path) {
            records.push((read_result(&results_file(path))?, label, path));
        } else {
            data.extend(read_tables(path, label.unwrap_or_else(|| short_name(path)))?);
        }
    }
    let mut runs: Vec<Shown> = records.iter().map(|(record, label, _)| Shown::new(record, label.clone())).collect();
    for (run, (_, label, path)) in runs.iter_mut().zip(&records).filter(|_| records.len() > 1) {
        run.label = label.clone().unwrap_or_else(|| format!("{} ({})", short_name(path), run.label));
    }
    for (run, (record, _, path)) in runs.iter_mut().zip(&records) {
        match record.rivet.as_ref().map_or(Ok(None), |rivet| rivet.file_beside(&results_file(path))) {
            Ok(file) => file.iter().for_each(|(_, yoda)| run.add_rivet(yoda)),
            Err(missing) => console::warn(&format!("Rivet's histograms are not shown: {missing}")),
        }
    }
    for run in &mut runs {
        let shares_events = |other: &usize| shared_events(run.record, &records[*other].0).is_some();
        run.shares_events_with = (0..records.len()).filter(shares_events).collect();
    }
    let histograms: Vec<Table> = runs.iter().flat_map(Shown::tables).collect();
    name_tables(&mut data, &histograms, arguments.table.as_deref())?;
    for file in &data {
        account_for(file, (!runs.is_empty()).then_some(&histograms));
    }
    let output = &arguments.output;
    let is_file = arguments.output.extension().is_some_and(|extension| extension == "html");
    let (page, plots) = if is_file {
        (output.clone(), output.with_extension("plots"))
    } else {
        (output.join("report.html"), output.join("plots"))
    };
    Inputs::new(arguments.inputs.iter().map(|path| results_file(path))).protect(&page)?;
    if !arguments.force && page.exists() {
        let is_of_run = page.ends_with("report.html") && page.with_file_name(crate::store::RESULTS).exists();
        if is_of_run || !report::is_report(&page) {
            let what =
                if is_of_run { "is the report of a run" } else { "exists already, and is not a report of deductor" };
            return Err(
                Error::input(format!("{} {what}", page.display())).help("choose another --output, or add --force")
            );
        }
    }
    report::write(&page, &plots, &runs, &data)?;
    console::answer(&format!("{}\n", page.display()))
}
