//! The table that closes a run.

use super::means;
use super::significance::is_random;
use crate::analysis::{Curve, Estimate};
use crate::hadrons::Hadronization;
use crate::hard::Order;
use crate::output::EventFormat;
use crate::rivet::RIVET_FILE;
use crate::store::Record;
use serde_json::json;
use std::fmt::Write;

/// Beyond this many rows, histograms are left to the files.
const MAX_ROWS: usize = 150;

/// A value and its error, rounded to two digits of the error.
pub fn with_error(Estimate { value, error }: Estimate) -> String {
    let error = if is_random(Estimate { value, error }, value) { error } else { 0.0 };
    let power = |x: f64| if x > 0.0 { x.log10().floor() as i32 } else { 0 };
    let leading = power(value.abs().max(error));
    let last = if error > 0.0 { (power(error) - 1).max(leading - 6) } else { leading - 4 };
    if (-3..5).contains(&leading) {
        return format!("{value:.0$} ± {error:.0$}", (-last).max(0) as usize);
    }
    let unit = 10f64.powi(leading);
    format!("({1:.0$} ± {2:.0$})e{leading}", (leading - last) as usize, value / unit, error / unit)
}

pub fn closing_table(record: &Record) -> String {
    let events = record.sums.events;
    let partial = if record.is_partial() { " (partial)" } else { "" };
    let mut text = format!("{events} events{partial}, {:.1} s of CPU\n", record.cpu_seconds);
    let _ = writeln!(text, "cross section: {} pb", with_error(record.sums.cross_section(0)));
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
    for (name, curve) in record.sums.curves(&record.layout.without_partons()) {
        rows += curve.total.value.len();
        if rows > MAX_ROWS {
            return text + "\nThe further histograms are in results.json.\n";
        }
        add_histogram(&name, &curve, means::per_event(record, &name, &curve), &mut text);
    }
    text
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
