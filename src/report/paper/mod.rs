//! The page with the paper's figures, and its files.

mod catalogue;
mod conservation;
mod contents;
mod finding;
mod jets;
mod page;
#[cfg(test)]
mod tests;

pub use catalogue::{PAPER_FIGURES, PaperFigure, figures_of};
pub use contents::PaperRun;

use super::files::{is_free, start_of, write_plot};
use super::html;
use crate::error::{Error, Result};
use crate::output::write_atomically;
use crate::store::{PLOTS, REPORT};
use contents::{Contents, TITLE};
use std::path::{Path, PathBuf};

const MARKDOWN: &str = "figures.md";

/// Refuses a directory in which the page would replace anything but an earlier such page.
pub fn check_room_for_paper(directory: &Path, figures: &[&PaperFigure]) -> Result<()> {
    let marks = [(REPORT, html::title(TITLE)), (MARKDOWN, page::markdown_heading())];
    let pages = marks.iter().map(|(name, mark)| (directory.join(name), mark));
    let mut taken: Vec<PathBuf> =
        pages.filter(|(path, mark)| path.exists() && !start_of(path).contains(*mark)).map(|(path, _)| path).collect();
    let stems = figures.iter().map(|figure| directory.join(PLOTS).join(figure.stem()));
    taken.extend(stems.filter(|stem| !is_free(stem)).map(|stem| stem.with_extension("*")));
    match taken.first() {
        Some(path) => Err(Error::input(format!("{} exists already, and is not from `deductor paper`", path.display()))
            .help("move it away, or choose another --output")),
        None => Ok(()),
    }
}

/// A figure whose runs are not among the `runs` is listed as missing.
pub fn write_paper(directory: &Path, figures: &[&'static PaperFigure], runs: &[PaperRun]) -> Result<()> {
    let contents = Contents::new(figures, runs);
    let plots = directory.join(PLOTS);
    std::fs::create_dir_all(&plots).map_err(|cause| Error::writing(&plots, cause))?;
    for entry in &contents.entries {
        if let Some(finding) = &entry.finding {
            write_plot(&plots, &entry.figure.stem(), &finding.plot)?;
        }
    }
    write_atomically(&directory.join(MARKDOWN), &page::to_markdown(&contents))?;
    write_atomically(&directory.join(REPORT), &page::to_html(&contents))
}
