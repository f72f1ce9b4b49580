//! The files that end a run or a merge.

use crate::error::Result;
use crate::report::Shown;
use crate::store::{Directory, Record};
use crate::{console, report, text};

/// `results.json` comes last, so where it is, the rest is too. `of_rivet` is from [`Record::finish_rivet`].
pub fn write_results(directory: &Directory, record: &Record, of_rivet: Option<&str>) -> Result<()> {
    directory.write_yoda(record)?;
    let mut shown = Shown::new(record, None);
    if let Some(yoda) = of_rivet {
        directory.write_rivet(yoda)?;
        shown.add_rivet(yoda);
    }
    let [page, plots] = directory.report_paths();
    let older = report::write(&page, &plots, &[shown], &[])?;
    if !older.is_empty() {
        let older = text::some_of(&older);
        console::warn(&format!("these plots in {} are of an earlier result: {older}", plots.display()));
    }
    directory.write_record(record)
}
