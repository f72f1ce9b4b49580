//! The measured data that come with Rivet's analyses, and the labels of their plots.

use super::labels::Labels;
use crate::console;
use crate::tables::{self, Role, Table, locate};
use std::collections::BTreeSet;
use std::path::PathBuf;

/// A `.plot` file is a few pages long.
const LARGEST_FILE: u64 = 10_000_000;

#[derive(Default)]
pub struct Reference {
    pub data: Vec<Table>,
    pub labels: Labels,
}

impl Reference {
    /// For the analyses that have made these `histograms`. What is not found or not readable is warned of, and left out.
    pub fn of(histograms: &[Table]) -> Self {
        let analyses: BTreeSet<&str> = histograms.iter().filter_map(|own| own.name.split([':', '/']).next()).collect();
        let directories = locate::rivet_directories();
        if directories.is_empty() {
            console::warn("Rivet is not installed here, so the report lacks its data and the labels of its plots");
        }
        let find = |name: String| -> Option<PathBuf> {
            directories.iter().map(|directory| locate::nearby(&directory.join(&name))).find(|path| path.is_file())
        };
        let mut reference = Self::default();
        for analysis in analyses {
            match find(format!("{analysis}.yoda")).map(|path| tables::read(&path, None)) {
                Some(Ok(tables)) => reference.data.extend(tables.into_iter().filter(|table| table.role == Role::Data)),
                Some(Err(error)) => console::warn(&format!("the report lacks the data of {analysis}: {error}")),
                None => {}
            }
            let labels = find(format!("{analysis}.plot")).and_then(|path| crate::text::read(&path, LARGEST_FILE).ok());
            reference.labels.add(&labels.unwrap_or_default());
        }
        reference
    }
}
