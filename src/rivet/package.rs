//! The driver for Rivet, and what Rivet is known to get wrong.

use crate::error::{Error, Result};
use crate::outside::{Breakdown, Driver, Installation};
use std::time::Duration;

/// For any one request.
pub const TIME_LIMIT: Duration = Duration::from_secs(1800);
/// Histograms that Rivet gets wrong if events have weights, since it divides those by a count of events.
const WRONG_WITH_WEIGHTS: [(&str, std::ops::RangeInclusive<u32>); 1] = [("ATLAS_2011_I917526", 13..=18)];

pub fn driver(installation: Installation) -> Result<Driver> {
    Driver::new(installation, include_str!("driver.cc"))
}

pub fn failure(breakdown: Breakdown) -> Error {
    Error::failed(format!("Rivet {breakdown}"))
        .help("check its installation, and that output.rivet suits the events; a run then goes on with --resume")
}

/// The paths of the histograms that are never written.
pub fn wrong_histograms() -> Vec<String> {
    let of_table = |analysis: &str, table: u32| [1, 2].map(|y| format!("/{analysis}/d{table:02}-x01-y{y:02}"));
    WRONG_WITH_WEIGHTS
        .into_iter()
        .flat_map(|(name, tables)| tables.flat_map(move |table| of_table(name, table)))
        .collect()
}

/// What the user must know of these analyses.
pub fn notes(analyses: &[String]) -> impl Iterator<Item = String> {
    let is_run = |name: &str| analyses.iter().any(|own| crate::tables::names::in_rivet_4(own) == name);
    WRONG_WITH_WEIGHTS.into_iter().filter(move |(name, _)| is_run(name)).map(|(name, tables)| {
        let (first, last) = tables.into_inner();
        format!("Rivet's tables d{first} to d{last} of {name} are wrong for weighted events, and are left out")
    })
}

/// Those in what Rivet has printed. It takes a single weight for one without a name, which does no harm.
pub fn warnings_in(printed: &str) -> impl Iterator<Item = String> {
    let warnings = printed.lines().filter_map(|line| Some(line.split_once("WARN")?.1.trim()));
    warnings.filter(|warning| !warning.contains("named weights")).map(|warning| format!("Rivet says: {warning}"))
}
