//! `deductor compare`

use crate::analysis::{Curve, Estimate};
use crate::console;
use crate::error::Result;
use crate::tables::{self, Table};
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Values without any error agree if they do to this relative accuracy.
const ROUNDING: f64 = 1e-7;

#[derive(clap::Args)]
pub struct Arguments {
    /// A result: its directory, results.json or YODA file
    result: PathBuf,
    /// The same, or measured data in YODA, or a CSV table
    reference: PathBuf,
    /// A histogram disagrees if its chi-squared or its common shift is this many standard deviations out, or one pull is one more than that
    #[arg(long, value_name = "S", default_value_t = 4.0, value_parser = positive)]
    sigma: f64,
    /// Compare only these histograms; a CSV table is taken for the first
    #[arg(long, value_name = "NAME")]
    histogram: Vec<String>,
}

fn positive(text: &str) -> Result<f64, &'static str> {
    crate::text::number(text).filter(|sigma| *sigma > 0.0).ok_or("write a positive number, for example 4")
}

/// A table, and the curve it came from if it is a result's.
type Histogram = (Table, Option<Curve>);

fn read(path: &Path) -> Result<Vec<Histogram>> {
    if tables::is_results(path) {
        return Ok(tables::read_curves(path)?
            .into_iter()
            .map(|(name, curve)| (Table::from_curve(&name, &curve), Some(curve)))
            .collect());
    }
    let is_main = |table: &Table| !table.name.ends_with(']') && table.name != "_cross_section";
    Ok(tables::read(path, None)?.into_iter().filter(is_main).map(|table| (table, None)).collect())
}

/// The relative error of a K's NLO table in each bin, and the K without it.
fn without_table_error((table, curve): &Histogram) -> Option<(Vec<f64>, Table)> {
    let mut curve = curve.clone().filter(|curve| curve.statistical_error.len() == curve.total.error.len())?;
    let relative = |(bin, own): (Estimate, &f64)| (bin.error.powi(2) - own * own).max(0.0).sqrt() / bin.value.abs();
    let shared = curve.total.bins().zip(&curve.statistical_error).map(relative).collect();
    curve.total.error = curve.statistical_error.clone();
    Some((shared, Table::from_curve(&table.name, &curve)))
}

/// The edges, the result and the reference of each bin that both have. Two K with the same NLO table share its error,
/// so that is left out.
fn common_bins(result: &Histogram, reference: &Histogram) -> Vec<([f64; 2], Estimate, Estimate)> {
    let same_table = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-3 * a || (a - b).is_nan());
    let statistical =
        without_table_error(result).zip(without_table_error(reference)).filter(|(a, b)| same_table(&a.0, &b.0));
    let (ours, theirs) = statistical.as_ref().map_or((&result.0, &reference.0), |(a, b)| (&a.1, &b.1));
    // A bin that a result has, but left empty, is 0 ± 0 and not absent.
    let booked = |(_, curve): &Histogram, edges: [f64; 2]| {
        curve.as_ref().is_some_and(|curve| curve.edges.windows(2).any(|own| own == edges))
    };
    let filled = ours.bins.iter().filter_map(|bin| {
        Some((
            bin.edges,
            bin.estimate,
            theirs.bin(&bin.edges).or(booked(reference, bin.edges).then(Estimate::default))?,
        ))
    });
    let empty = theirs.bins.iter().filter(|bin| ours.bin(&bin.edges).is_none() && booked(result, bin.edges));
    filled.chain(empty.map(|bin| (bin.edges, Estimate::default(), bin.estimate))).collect()
}

/// Prints the pulls and the tests of one histogram, and returns whether it agrees.
fn test(name: &str, bins: &[([f64; 2], Estimate, Estimate)], sigma: f64, text: &mut String) -> bool {
    let _ = writeln!(text, "{name}\n{:>22} {:>24} {:>24} {:>8}", "bin", "result", "reference", "pull");
    let (mut chi2, mut largest, mut overlap, mut norm) = (0.0, 0.0f64, 0.0, 0.0);
    for &([low, high], ours, theirs) in bins {
        let error = ours.error.hypot(theirs.error).max(ROUNDING * ours.value.abs().max(theirs.value.abs()));
        let pull = (ours.value - theirs.value) / error;
        let [ours_text, theirs_text] = [ours, theirs].map(crate::report::with_error);
        let _ = writeln!(
            text,
            "{:>22} {ours_text:>24} {theirs_text:>24} {pull:>+8.2}",
            format!("{} to {}", low as f32, high as f32)
        );
        (chi2, largest) = (chi2 + pull * pull, largest.max(pull.abs()));
        (overlap, norm) = (overlap + pull * theirs.value / error, norm + (theirs.value / error).powi(2));
    }
    // The cube root of χ²/n is close to normal (Wilson and Hilferty, PNAS 17 (1931) 684).
    let (n, variance) = (bins.len() as f64, 2.0 / (9.0 * bins.len() as f64));
    let chi2_sigma = ((chi2 / n).cbrt() - 1.0 + variance) / variance.sqrt();
    // The best fit of result = (1 + shift) × reference.
    let (shift, shift_error) = if norm > 0.0 { (overlap / norm, norm.sqrt().recip()) } else { (0.0, f64::INFINITY) };
    let agrees = chi2_sigma <= sigma && shift.abs() <= sigma * shift_error && largest <= sigma + 1.0;
    let _ = writeln!(
        text,
        "  {}: chi2 = {chi2:.1} for {n} bins ({chi2_sigma:+.1} sigma), largest pull {largest:.1}, common shift ({:+.2} ± {:.2})%; a shift beyond {:.2}% fails\n",
        if agrees { "agrees" } else { "DISAGREES" },
        100.0 * shift,
        100.0 * shift_error,
        100.0 * sigma * shift_error
    );
    agrees
}

pub fn execute(arguments: &Arguments) -> Result<ExitCode> {
    let (mut results, mut references) = (read(&arguments.result)?, read(&arguments.reference)?);
    let mut text = String::new();
    let asked = |name: &String| arguments.histogram.is_empty() || arguments.histogram.contains(name);
    results.retain(|result| asked(&result.0.name));
    if let [(table, None)] = &mut references[..]
        && matches!(table.name.as_str(), "" | "K")
    {
        name_table(table, &results, arguments.histogram.first());
    }
    let (mut compared, mut failed) = (0, 0);
    for result in &results {
        let Some(reference) = references.iter().find(|reference| reference.0.name == result.0.name) else { continue };
        let bins = common_bins(result, reference);
        let (ours, theirs) = (result.0.bins.len(), reference.0.bins.len());
        if bins.len() < ours.min(theirs) {
            let _ = writeln!(
                text,
                "{}\n  DISAGREES: only {} bins have the same edges, of {ours} and {theirs}\n",
                result.0.name,
                bins.len()
            );
            (compared, failed) = (compared + 1, failed + 1);
        } else if !bins.is_empty() {
            (compared, failed) =
                (compared + 1, failed + usize::from(!test(&result.0.name, &bins, arguments.sigma, &mut text)));
        }
    }
    // A data file may hold much else, but what a stored result has, or the user asks for, must be there.
    let stored = references
        .iter()
        .filter(|reference| reference.1.is_some())
        .map(|reference| &reference.0.name)
        .filter(|name| asked(name));
    let has = |list: &[Histogram], name: &String| list.iter().any(|histogram| histogram.0.name == *name);
    let mut missing: Vec<&String> =
        stored.chain(&arguments.histogram).filter(|name| !has(&results, name) || !has(&references, name)).collect();
    missing.dedup();
    for name in &missing {
        let _ = writeln!(text, "{name}\n  DISAGREES: it is not in both files; --histogram chooses what to compare\n");
    }
    let _ = match compared {
        0 => writeln!(text, "the files have no filled histogram of the same name, so nothing was compared"),
        _ => writeln!(
            text,
            "{} of {} histograms agree at the threshold of {} sigma",
            compared - failed,
            compared + missing.len(),
            arguments.sigma
        ),
    };
    console::answer(&text)?;
    Ok(if compared > 0 && failed == 0 && missing.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// A CSV table has no name. It stands for the histogram asked for; or else for one with its bins: a K if its column
/// says so, and otherwise the one whose values are closest in size.
fn name_table(table: &mut Table, results: &[Histogram], asked: Option<&String>) {
    let distance = |result: &Table| {
        let logs = result
            .bins
            .iter()
            .filter_map(|bin| Some((table.bin(&bin.edges)?.value / bin.estimate.value).abs().ln().abs()));
        logs.reduce(|a, b| a + b).filter(|_| table.name != "K" || result.name.ends_with("/K"))
    };
    let closest = results
        .iter()
        .filter_map(|(result, _)| Some((distance(result)?, &result.name)))
        .min_by(|a, b| a.0.total_cmp(&b.0));
    table.name = asked.or(closest.map(|found| found.1)).cloned().unwrap_or_default();
}
