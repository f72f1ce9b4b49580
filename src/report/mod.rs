//! What people look at: `report.html` with its plots, the table at the end of a run, and the paper's figures.

mod content;
mod draw;
mod files;
mod html;
mod paper;

pub use content::{Measured, Shown, closing_table, with_error};
pub use paper::{PAPER_FIGURES, PaperFigure, PaperRun, check_room_for_paper, figures_of, write_paper};

use crate::error::{Error, Result};
use crate::output::write_atomically;
use content::figures;
use files::{is_free, is_plot, start_of, write_plot};
use std::collections::HashSet;
use std::path::Path;

/// Whether this program wrote the page at `path`.
pub fn is_report(path: &Path) -> bool {
    start_of(path).contains(&html::title(html::REPORT))
}

/// Writes the page `path`, and each of its plots into `plots`. A plot gets a number where its name is taken by another,
/// or by a file that is not one of our plots. Returns the names of the earlier plots that are still there.
pub fn write(path: &Path, plots: &Path, runs: &[Shown], data: &[Measured]) -> Result<Vec<String>> {
    let contents = figures::all(runs, data);
    std::fs::create_dir_all(plots).map_err(|cause| Error::writing(plots, cause))?;
    let mut taken = HashSet::new();
    for figure in &contents.figures {
        let plain = |c: char| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' };
        let stem: String = figure.name.chars().map(plain).take(120).collect();
        let mut stems = [stem.clone()].into_iter().chain((2..).map(|copy| format!("{stem}-{copy}")));
        let stem =
            stems.find(|stem| is_free(&plots.join(stem)) && taken.insert(format!("{}.svg", stem.to_lowercase())));
        write_plot(plots, &stem.unwrap_or_default(), &figure.plot)?;
    }
    write_atomically(path, &html::page(runs, &contents))?;
    let found = std::fs::read_dir(plots).into_iter().flatten().flatten().filter(|entry| is_plot(&entry.path()));
    let names = found.map(|entry| entry.file_name().to_string_lossy().into_owned());
    Ok(names.filter(|name| !taken.contains(&name.to_lowercase())).collect())
}
