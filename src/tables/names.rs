//! Which path of a YODA file goes with which histogram.

use super::Table;
use crate::error::{Error, Result};

/// The analyses of our cards that Rivet 4 has renamed: as Rivet 3 calls them, and as Rivet 4 does.
const RENAMED: [(&str, &str); 2] =
    [("ALEPH_2004_S5765862", "ALEPH_2004_I636645"), ("ATLAS_2011_S9126244", "ATLAS_2011_I917526")];

/// The path as Rivet 4 has it.
pub fn in_rivet_4(name: &str) -> String {
    let (analysis, rest) = name.split_at(name.find([':', '/']).unwrap_or(name.len()));
    let analysis = RENAMED.iter().find(|(old, _)| *old == analysis).map_or(analysis, |(_, new)| new);
    format!("{analysis}{rest}")
}

/// A Rivet path without the options of its analysis: `A:MODE=EL/d01` becomes `A/d01`.
fn without_options(name: &str) -> String {
    let bare = |part: &str| match part.split_once(':') {
        Some((analysis, options)) if options.contains('=') => analysis.to_string(),
        _ => part.to_string(),
    };
    name.split('/').map(bare).collect::<Vec<_>>().join("/")
}

/// The position of `name` among `names`, as either version of Rivet has it; or else of the one name that differs only in
/// that one of the two has Rivet options, as reference data never do.
pub fn position<'a>(names: impl Iterator<Item = &'a str> + Clone, name: &str) -> Option<usize> {
    if let Some(position) = names.clone().position(|other| other == name) {
        return Some(position);
    }
    let name = in_rivet_4(name);
    let names: Vec<String> = names.map(in_rivet_4).collect();
    names.iter().position(|other| *other == name).or_else(|| {
        let bare = without_options(&name);
        let mut similar =
            names.iter().enumerate().filter(|(_, other)| **other == bare || without_options(other) == name);
        similar.next().filter(|_| similar.next().is_none()).map(|found| found.0)
    })
}

pub fn find<'a>(tables: &'a [Table], name: &str) -> Option<&'a Table> {
    position(tables.iter().map(|table| table.name.as_str()), name).map(|index| &tables[index])
}

/// Of the tables in a CSV file, the one with this heading or number (from 1), or else the first.
pub fn choose(file: &str, mut tables: Vec<Table>, choice: Option<&str>) -> Result<Table> {
    let list: Vec<String> = (1..).zip(&tables).map(|(number, table)| format!("{number} \"{}\"", table.name)).collect();
    let index = match choice {
        Some(choice) => {
            let by_number = choice.parse().ok().and_then(|number: usize| number.checked_sub(1));
            tables.iter().position(|table| table.name == choice).or(by_number)
        }
        None => Some(0),
    };
    let index = index.filter(|index| *index < tables.len()).ok_or_else(|| {
        Error::input(format!("{file} has no table `{}`", choice.unwrap_or_default()))
            .help(format!("choose from {}", list.join(", ")))
    })?;
    if choice.is_none() && list.len() > 1 {
        crate::console::warn(&format!(
            "{file} has the tables {}; the first is used, and --table chooses",
            list.join(", ")
        ));
    }
    Ok(tables.swap_remove(index))
}

/// The histogram that a table without a path stands for. It is one with its bins: a K if the table's column says so,
/// and otherwise the one whose values are closest in size.
pub fn closest<'a>(table: &Table, histograms: impl Iterator<Item = &'a Table>) -> Option<&'a Table> {
    let distance = |histogram: &Table| {
        let ratios = histogram.bins.iter().filter_map(|bin| {
            let theirs = table.matching(bin.edges).next()?;
            Some(theirs.estimate.value / bin.estimate.value)
        });
        let logs: Vec<f64> = ratios.map(|ratio| ratio.abs().ln().abs()).collect();
        let can_be_meant = !logs.is_empty() && (table.name != "K" || histogram.name.ends_with("/K"));
        can_be_meant.then(|| logs.iter().filter(|log| log.is_finite()).sum::<f64>())
    };
    let candidates = histograms.filter_map(|histogram| Some((distance(histogram)?, histogram)));
    candidates.min_by(|a, b| a.0.total_cmp(&b.0)).map(|found| found.1)
}
