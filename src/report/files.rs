//! The files of a plot, and how to tell ours from others.

use super::draw::{Plot, export, svg};
use crate::console;
use crate::error::Result;
use crate::output::write_atomically;
use std::fs::File;
use std::io::Read;
use std::path::Path;

pub fn start_of(path: &Path) -> String {
    let mut start = Vec::new();
    let _ = File::open(path).and_then(|file| file.take(1024).read_to_end(&mut start));
    String::from_utf8_lossy(&start).into()
}

pub fn is_plot(path: &Path) -> bool {
    path.is_file() && svg::is_ours(&start_of(path))
}

/// Whether the files of a plot can have this stem: they are not there, or they are our own.
pub fn is_free(stem: &Path) -> bool {
    let [drawing, numbers] = ["svg", "csv"].map(|extension| stem.with_extension(extension));
    (!drawing.exists() || is_plot(&drawing)) && (!numbers.exists() || start_of(&numbers).starts_with(export::HEADER))
}

/// The script is `STEM.plot.py`, since one named like a module of Python would hide that from all scripts beside it.
pub fn write_plot(directory: &Path, stem: &str, plot: &Plot) -> Result<()> {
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
