//! The table that closes a run.

use super::means;
use super::numbers::with_error;
use super::schemes::Differences;
use super::shown::Shown;
use crate::analysis::{Curve, Estimate};
use crate::hadrons::Hadronization;
use crate::hard::Order;
use crate::output::EventFormat;
use crate::rivet::RIVET_FILE;
use crate::store::Record;
use crate::unweighting::Unweighting;
use serde_json::json;
use std::fmt::Write;

/// Beyond this many rows, histograms are left to the files.
const MAX_ROWS: usize = 150;

pub fn closing_table(record: &Record) -> String {
    let events = record.events();
    let partial = if record.is_partial() { " (partial)" } else { "" };
    let mut text = format!("{events} events{partial}, {:.1} s of CPU\n", record.cpu_seconds);
    let _ = writeln!(text, "cross section: {} pb", with_error(record.sums.cross_section(0)));
    match &record.unweighting {
        Some(unweighting) => add_unweighting(unweighting, &mut text),
        None => add_weights(record, &mut text),
    }
    if !record.trajectories.is_empty() {
        let [wide, moved] = [record.trajectories.wide_per_event(), 100.0 * record.trajectories.moved_rate()];
        let _ =
            writeln!(text, "trajectories: {wide:.3} wide pairs measured an event, {moved:.2}% of the soft rate moved");
    }
    if let Some(Hadronization { pythia_version, events, rejected, .. }) = &record.hadronization {
        let _ = writeln!(text, "hadrons: {events} showers went to Pythia {pythia_version}, which rejected {rejected}");
    }
    if let Some(rivet) = &record.rivet {
        let _ = writeln!(text, "the histograms of Rivet {} are in {RIVET_FILE} and in the report", rivet.version);
    }
    let mut rows = 0;
    for differences in Differences::of(&Shown::new(record, None)) {
        let cells = differences.cells();
        rows += cells.len();
        if rows > MAX_ROWS {
            return text + "\nThe further differences, and the histograms, are in results.json.\n";
        }
        add_table(&differences.title(), &cells, &mut text);
    }
    for (name, curve) in record.sums.curves(&record.layout.without_partons()) {
        rows += curve.total.value.len();
        if rows > MAX_ROWS {
            return text + "\nThe further histograms are in results.json.\n";
        }
        add_histogram(&name, &curve, means::per_event(record, &name, &curve), &mut text);
    }
    text
}

fn add_unweighting(unweighting: &Unweighting, text: &mut String) {
    let [events, trials, above] = [unweighting.events(), unweighting.trials(), unweighting.above_maximum];
    let [negative, effective] = [100.0 * unweighting.negative_share(), 100.0 * unweighting.effective_share()];
    let _ = writeln!(text, "unweighted: {events} events from {trials} trials, {above} of them above the maximum");
    let _ = writeln!(text, "negative weights: {negative:.1}% of the events written; effective share {effective:.1}%");
}

fn add_weights(record: &Record, text: &mut String) {
    let is_matched = record.card["hard"]["order"] == json!(Order::Nlo);
    if let Some(shares) = record.sums.negative_shares().filter(|_| is_matched) {
        let [hard, showered] = [100.0 * shares.hard, 100.0 * shares.showered];
        let _ = writeln!(
            text,
            "negative weights: {hard:.1}% of the events from the matching, {showered:.1}% after the shower"
        );
    }
    let has_events = record.card["output"]["events"] != json!(EventFormat::None);
    if let Some(shares) =
        record.sums.negative_shares().filter(|shares| has_events && !is_matched && shares.showered > 0.0)
    {
        let _ = writeln!(text, "negative weights: {:.1}% of the events written", 100.0 * shares.showered);
    }
}

fn add_table(title: &str, cells: &[Vec<String>], text: &mut String) {
    let _ = writeln!(text, "\n{title}");
    let width = |column: usize| cells.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    for row in cells {
        let padded = row.iter().enumerate().map(|(column, cell)| format!("  {cell:<0$} ", width(column)));
        let _ = writeln!(text, "{}", padded.collect::<String>().trim_end());
    }
}

fn add_histogram(name: &str, curve: &Curve, means: Option<Vec<Estimate>>, text: &mut String) {
    let names = curve.bin_names();
    let axis = if names.are_quantities() { String::new() } else { format!(" against {}", curve.x_label) };
    let _ = writeln!(text, "\n{name}: {}{axis}", curve.y_label);
    for (index, (edges, bin)) in curve.edges.windows(2).zip(curve.total.bins()).enumerate() {
        let value = if bin.is_empty() { "0".into() } else { with_error(bin) };
        let _ = match &means {
            Some(means) => {
                writeln!(text, "  {:<40} {value:<22} pb; per event {}", names.of(index), with_error(means[index]))
            }
            None if names.are_quantities() => writeln!(text, "  {:<40} {value}", names.of(index)),
            None => writeln!(text, "{:>9} to {:<8} {value}", edges[0], edges[1]),
        };
    }
}
