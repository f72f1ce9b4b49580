//! `deductor compare`

mod pairs;
mod side;
mod verdict;

use crate::console;
use crate::error::Result;
use crate::tables::{Role, Table, choice, locate, names};
use pairs::Histogram;
use side::Side;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Arguments {
    /// A result: its directory, results.json or YODA file
    result: PathBuf,
    /// The same, or measured data: YODA, CSV or YAML, or a folder or archive from HEPData
    reference: PathBuf,
    /// A histogram disagrees if its chi-squared or its common shift is this many standard deviations out, or one pull is one more than that
    #[arg(long, value_name = "S", default_value_t = 4.0, value_parser = positive)]
    sigma: f64,
    /// Compare only these histograms; a CSV or YAML table is taken for the first
    #[arg(long, value_name = "NAME")]
    histogram: Vec<String>,
    /// Which table of a download from HEPData to take, by its heading, its name or its number from 1
    #[arg(long, value_name = "TABLE")]
    table: Option<String>,
}

fn positive(text: &str) -> Result<f64, &'static str> {
    crate::text::number(text).filter(|sigma| *sigma > 0.0).ok_or("write a positive number, for example 4")
}

/// CSV and YAML tables have no path. Those that are meant get the names of the `others` that they stand for.
fn named(
    histograms: Vec<Histogram>,
    path: &Path,
    others: &[Histogram],
    arguments: &Arguments,
) -> Result<Vec<Histogram>> {
    if histograms.iter().all(|histogram| histogram.table.has_path) {
        return Ok(histograms);
    }
    let tables = histograms.into_iter().map(|histogram| histogram.table).collect();
    let others: Vec<&Table> = others.iter().map(|other| &other.table).collect();
    let asked = arguments.histogram.first().map(String::as_str);
    let tables = choice::assign(&path.display().to_string(), tables, &others, arguments.table.as_deref(), asked)?;
    Ok(tables.into_iter().map(Histogram::of_table).collect())
}

fn find<'a>(histograms: &'a [Histogram], name: &str) -> Option<&'a Histogram> {
    names::position(histograms.iter().map(|histogram| histogram.table.name.as_str()), name).map(|at| &histograms[at])
}

/// Prints the comparison, and returns whether they agree; `None` if there is nothing to compare.
fn judge(result: &Histogram, reference: &Histogram, sigma: f64, text: &mut String) -> Option<bool> {
    let name = &result.table.name;
    for (side, table) in [("result", &result.table), ("reference", &reference.table)] {
        if !table.origin.description.is_empty() {
            let _ = writeln!(text, "{name}: the {side} is {}", table.origin.description);
        }
        for note in &table.left_out {
            let _ = writeln!(text, "{name}: in the {side}, {note}");
        }
    }
    if result.table.is_unread() || reference.table.is_unread() {
        let _ = writeln!(text, "{name}\n  NOT COMPARED: none of its bins can be used\n");
        return None;
    }
    let ours = result.table.bins.len();
    let theirs = reference.table.bins.len();
    let shared = result.bins_shared_with(reference);
    if shared < ours && reference.bins_shared_with(result) < theirs {
        let _ = writeln!(text, "{name}\n  DISAGREES: only {shared} bins have the same edges, of {ours} and {theirs}\n");
        return Some(false);
    }
    let pairs = pairs::pairs(result, reference);
    (!pairs.is_empty()).then(|| verdict::test(result, &pairs, sigma, text))
}

/// Runs that share events differ by less than their errors, so independent errors would let a real difference pass.
fn allow_for_shared_events(result: &mut Side, reference: &mut Side) {
    let Some(why) = result.dependence_on(reference) else { return };
    let consequence = if result.add_replicas() && reference.add_replicas() {
        "the pulls use the error of their correlated difference, which is measured from groups of events"
    } else {
        "their correlation cannot be measured from these files, so the pulls are too small and \"agrees\" proves little; \
         compare the results.json of this release, or rerun one with another --seed"
    };
    console::warn(&format!("the two runs have {why}, and are not independent: {consequence}"));
}

pub fn execute(arguments: &Arguments) -> Result<ExitCode> {
    let reference_path = locate::for_argument(&arguments.reference);
    let mut result = Side::read(&arguments.result, Role::Prediction)?;
    let mut reference = Side::read(&reference_path, Role::Data)?;
    allow_for_shared_events(&mut result, &mut reference);
    let mut results = named(result.histograms, &arguments.result, &reference.histograms, arguments)?;
    let own_name = |name: &String| find(&results, name).map(|result| result.table.name.clone());
    let chosen: Vec<String> = arguments.histogram.iter().filter_map(own_name).collect();
    let asked = |name: &String| arguments.histogram.is_empty() || chosen.contains(name);
    results.retain(|result| asked(&result.table.name));
    let references = named(reference.histograms, &reference_path, &results, arguments)?;

    let mut text = String::new();
    let mut verdicts = Vec::new();
    let mut unread = 0;
    for result in &results {
        if let Some(reference) = find(&references, &result.table.name) {
            verdicts.extend(judge(result, reference, arguments.sigma, &mut text));
            unread += usize::from(result.table.is_unread() || reference.table.is_unread());
        }
    }
    // A data file may hold much else, but what a stored result has, or the user asks for, must be there.
    let stored = references.iter().filter(|reference| reference.curve.is_some()).map(|reference| &reference.table.name);
    let needed = stored.filter(|_| arguments.histogram.is_empty()).chain(&arguments.histogram);
    let mut missing: Vec<&String> =
        needed.filter(|name| find(&results, name).is_none() || find(&references, name).is_none()).collect();
    missing.dedup();
    for name in &missing {
        let _ = writeln!(text, "{name}\n  DISAGREES: it is not in both files; --histogram chooses what to compare\n");
    }
    let agreeing = verdicts.iter().filter(|agrees| **agrees).count();
    let wanted = verdicts.len() + missing.len() + if arguments.histogram.is_empty() { 0 } else { unread };
    if unread > 0 {
        let _ = writeln!(text, "histograms that both files have, but that could not be compared: {unread}");
    }
    let _ = if verdicts.is_empty() && unread > 0 {
        writeln!(text, "nothing was compared")
    } else if verdicts.is_empty() {
        writeln!(text, "the files have no filled histogram of the same name, so nothing was compared")
    } else {
        writeln!(text, "{agreeing} of {wanted} histograms agree at the threshold of {} sigma", arguments.sigma)
    };
    console::answer(&text)?;
    Ok(if agreeing > 0 && agreeing == wanted { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
