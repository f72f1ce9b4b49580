//! The files that end a run or a merge.

use crate::error::Result;
use crate::report::Shown;
use crate::store::{Directory, Record};
use crate::{console, report, text};

/// `results.json` comes last, so where it is, the rest is too.
pub fn write_results(directory: &Directory, record: &Record) -> Result<()> {
    directory.write_yoda(record)?;
    let [page, plots] = directory.report_paths();
    let older = report::write(&page, &plots, &[Shown::new(record, None)], &[])?;
    if !older.is_empty() {
        let older = text::some_of(&older);
        console::warn(&format!("these plots in {} are of an earlier result: {older}", plots.display()));
    }
    directory.write_record(record)
}
