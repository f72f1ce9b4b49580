//! The table of a histogram whose bins are named quantities.

use super::figure::Listing;
use super::lines::{self, Line};
use super::numbers::with_error;
use super::shown::{Measured, Shown};
use super::{means, setting, truncation};
use crate::weights::OrderTerm;

/// A heading, and a cell for each of the `bins` of the first line.
fn column(heading: String, bins: usize, cell: impl Fn(usize) -> Option<String>) -> Vec<String> {
    [heading].into_iter().chain((0..bins).map(|bin| cell(bin).unwrap_or_default())).collect()
}

pub fn listing(name: &str, runs: &[Shown], data: &[Measured]) -> Option<Listing> {
    let lines = lines::of_histogram(name, runs);
    let first = lines.first()?;
    let bins = first.series.value.len();
    let edges = |bin: usize| [first.curve.edges[bin], first.curve.edges[bin + 1]];
    let own_bin = |line: &Line, bin: usize| line.bin_at(edges(bin));
    let mut columns = vec![column(first.curve.y_label.clone(), bins, |bin| Some(first.curve.bin_names().of(bin)))];
    let mut of_means = "";
    for line in lines.iter().filter(|line| line.is_total) {
        if let Some(means) = means::per_event(line.run.record, name, line.curve) {
            let mean = |bin| Some(with_error(means[own_bin(line, bin)?]));
            columns.push(column(format!("{}, per event", line.label), bins, mean));
            of_means = " Except per event, each number is in pb: it is the mean times the cross section.";
        }
    }
    for line in &lines {
        columns.push(column(line.label.clone(), bins, |bin| Some(with_error(line.estimate(own_bin(line, bin)?)))));
        for (kind, band) in line.curve.bands.iter().filter(|_| line.is_total) {
            let limits = |bin| own_bin(line, bin).map(|bin| format!("{:.3e} to {:.3e}", band.low[bin], band.high[bin]));
            columns.push(column(format!("its {kind} band"), bins, limits));
        }
    }
    for line in &lines[1..] {
        let difference = |bin| Some(with_error(line.minus(first, [own_bin(line, bin)?, bin])));
        columns.push(column(format!("{} less {}", line.label, first.label), bins, difference));
    }
    for (term, series) in first.curve.powers.iter().filter(|_| !first.is_total) {
        if let OrderTerm::Power(power @ 1..) = term {
            columns.push(column(format!("order {power}"), bins, |bin| series.bins().nth(bin).map(with_error)));
        }
    }
    for (file, table) in data.iter().filter_map(|file| Some((file, file.table(name)?))) {
        let measured = |bin| Some(with_error(table.matching(edges(bin)).next()?.estimate));
        columns.push(column(file.label.clone(), bins, measured));
    }

    let totals = lines.iter().filter(|line| line.is_total);
    let estimates =
        totals.clone().filter_map(|line| Some(format!(" {}: {}", line.label, truncation::describe(line.curve)?)));
    let caption = format!(
        "Errors are one standard deviation.{of_means}{}{}{}",
        lines::describe_errors(&lines),
        lines::describe_differences(&lines),
        estimates.collect::<String>()
    );
    let (title, setting) = setting::of_histogram(name, &totals.map(|line| line.run).collect::<Vec<_>>());
    let cells = (0..=bins).map(|row| columns.iter().map(|column| column[row].clone()).collect()).collect();
    Some(Listing { title: format!("{title} ({name})"), setting, cells, caption })
}
