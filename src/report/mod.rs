//! What people look at: `report.html` with its plots, and the table at the end of a run.

mod content;
mod draw;
mod html;

pub use content::{Measured, Shown, closing_table, with_error};

use crate::console;
use crate::error::{Error, Result};
use crate::output::write_atomically;
use content::figures;
use draw::{Plot, export, svg};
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

/// Whether the files of a plot can have this stem: they are not there, or they are our own.
fn is_free(stem: &Path) -> bool {
    let [drawing, numbers] = ["svg", "csv"].map(|extension| stem.with_extension(extension));
    (!drawing.exists() || is_plot(&drawing)) && (!numbers.exists() || start_of(&numbers).starts_with(export::HEADER))
}

/// The script is `STEM.plot.py`, since one named like a module of Python would hide that from all scripts beside it.
fn write_plot(directory: &Path, stem: &str, plot: &Plot) -> Result<()> {
    let numbers = format!("{stem}.csv");
    write_atomically(&directory.join(format!("{stem}.svg")), &plot.to_svg())?;
    write_atomically(&directory.join(&numbers), &plot.to_csv())?;
    let script = directory.join(format!("{stem}.plot.py"));
    if script.exists() && !std::fs::read_to_string(&script).is_ok_and(|old| export::is_untouched(&old)) {
        console::warn(&format!(
            "{} has been edited, and is left as it is; remove it to get a new one",
            script.display()
        ));
        return Ok(());
    }
    write_atomically(&script, &plot.to_script(&numbers))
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
