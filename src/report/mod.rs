//! What people look at: `report.html` with its plots, and the table at the end of a run.

mod axis;
mod figure;
mod figures;
mod html;
mod orders;
mod svg;
mod terminal;

pub use terminal::{closing_table, with_error};

use crate::analysis::Curve;
use crate::error::{Error, Result};
use crate::output::{Record, write_atomically};
use crate::tables::Table;
use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// A run, as a report shows it.
pub struct Shown<'a> {
    pub label: String,
    pub record: &'a Record,
    curves: Vec<(String, Curve)>,
}

impl<'a> Shown<'a> {
    /// Without a label, the run is called by its colour treatment.
    pub fn new(record: &'a Record, label: Option<String>) -> Self {
        Self { label: label.unwrap_or_else(|| describe(record)), record, curves: record.sums.curves(&record.layout) }
    }

    fn curve(&self, name: &str) -> Option<&Curve> {
        self.curves.iter().find(|curve| curve.0 == name).map(|curve| &curve.1)
    }

    pub fn tables(&self) -> impl Iterator<Item = Table> {
        self.curves.iter().map(|(name, curve)| Table::from_curve(name, curve))
    }
}

/// The tables of a data file, and what to call them.
pub struct Measured {
    pub label: String,
    pub tables: Vec<Table>,
}

fn describe(record: &Record) -> String {
    let (card, interval) = (&record.card, &record.card["color"]["interval"][0]);
    let limit = |key: &str| interval[key].to_string().replace('"', "");
    let mut words = vec![match () {
        () if card["shower"]["max_splittings"] == 0 => "Born".into(),
        () if card["color"]["scheme"] == "lc" => "LC".into(),
        () if interval.is_null() || interval["n_delta"] == 0 => "LC+".into(),
        () => format!("N_Δ = {}", limit("n_delta")),
    }];
    let lowered =
        [("n_re", "N_Re"), ("n_ipi", "N_iπ")].into_iter().filter(|(key, _)| interval[key] != interval["n_delta"]);
    words.extend(lowered.map(|(key, name)| format!("{name} = {}", limit(key))));
    words.extend((card["threshold"]["enabled"] == true).then(|| "Full".into()));
    words.join(", ")
}

fn start_of(path: &Path) -> String {
    let mut start = Vec::new();
    let _ = File::open(path).and_then(|file| file.take(1024).read_to_end(&mut start));
    String::from_utf8_lossy(&start).into()
}

/// Whether this program wrote the page at `path`.
pub fn is_report(path: &Path) -> bool {
    start_of(path).contains(html::TITLE)
}

fn is_plot(path: &Path) -> bool {
    path.is_file() && svg::is_ours(&start_of(path))
}

/// Writes the page `path`, and each of its plots into `plots`. A plot gets a number where its name is taken by another,
/// or by a file that is not one of our plots. Returns the names of the earlier plots that are still there.
pub fn write(path: &Path, plots: &Path, runs: &[Shown], data: &[Measured]) -> Result<Vec<String>> {
    let figures = figures::all(runs, data);
    std::fs::create_dir_all(plots).map_err(|cause| Error::writing(plots, cause))?;
    let mut taken = HashSet::new();
    for figure in &figures {
        let plain = |c: char| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' };
        let stem: String = figure.name.chars().map(plain).take(120).collect();
        let mut names = [format!("{stem}.svg")].into_iter().chain((2..).map(|copy| format!("{stem}-{copy}.svg")));
        let is_free = |name: &String| !plots.join(name).exists() || is_plot(&plots.join(name));
        let name = names.find(|name| is_free(name) && taken.insert(name.to_lowercase())).unwrap_or_default();
        write_atomically(&plots.join(name), &figure.svg)?;
    }
    write_atomically(path, &html::page(runs, &figures))?;
    let found = std::fs::read_dir(plots).into_iter().flatten().flatten().filter(|entry| is_plot(&entry.path()));
    let names = found.map(|entry| entry.file_name().to_string_lossy().into_owned());
    Ok(names.filter(|name| !taken.contains(&name.to_lowercase())).collect())
}
