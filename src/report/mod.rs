//! What people look at: `report.html` with its plots, and the table at the end of a run.

mod axis;
mod figure;
mod figures;
mod html;
mod orders;
mod shown;
mod svg;
mod terminal;

pub use shown::{Measured, Shown};
pub use terminal::{closing_table, with_error};

use crate::error::{Error, Result};
use crate::output::write_atomically;
use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::Path;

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
