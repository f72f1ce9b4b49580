//! The plots of Rivet's histograms, on its reference data.

use super::figure::{Figure, Group};
use super::histograms::{divided, ratio_panel};
use super::setting;
use super::shown::Shown;
use crate::analysis::Estimate;
use crate::report::draw::{Panel, Plot, Style, Trace};
use crate::rivet::Reference;
use crate::tables::{Bin, Table, names};
use crate::weights::ColumnKind;
use std::collections::{HashMap, HashSet};

pub const DATA_LABEL: &str = "data";

/// The tables of one run, by their names.
type Tables<'a> = HashMap<&'a str, &'a Table>;

/// Those of the nominal weight that have something in them, each once.
pub fn histograms(runs: &[Shown]) -> Vec<Table> {
    let mut seen = HashSet::new();
    let filled = runs.iter().flat_map(|run| &run.rivet).filter(|table| table.is_main() && !table.bins.is_empty());
    filled.filter(|table| seen.insert(&table.name)).cloned().collect()
}

/// The envelope of the `nominal` histogram and the `varied` ones.
fn envelope(nominal: &Table, varied: &[&Table]) -> Vec<Bin> {
    let of_bin = |bin: &Bin| {
        let others = varied.iter().filter_map(|table| table.matching(bin.edges).next());
        let values = others.chain([bin]).map(|own| own.estimate.value);
        let low = values.clone().fold(f64::INFINITY, f64::min);
        let high = values.fold(f64::NEG_INFINITY, f64::max);
        Bin { estimate: Estimate { value: 0.5 * (low + high), error: 0.5 * (high - low) }, ..*bin }
    };
    nominal.bins.iter().map(of_bin).collect()
}

/// Those of the scales and of the shower, with their names.
fn bands(nominal: &Table, run: &Shown, tables: &Tables) -> Vec<(&'static str, Vec<Bin>)> {
    let band = |name, belongs: fn(ColumnKind) -> bool| {
        let columns = run.record.layout.columns.iter().filter(|column| belongs(column.kind));
        let varied = columns.filter_map(|column| tables.get(format!("{}[{}]", nominal.name, column.name).as_str()));
        let varied: Vec<&Table> = varied.copied().collect();
        (!varied.is_empty()).then(|| (name, envelope(nominal, &varied)))
    };
    [band("scale", |kind| kind == ColumnKind::Scale), band("shower", ColumnKind::varies_shower)]
        .into_iter()
        .flatten()
        .collect()
}

/// The histogram of each run that has it, and then their bands.
fn predictions(name: &str, runs: &[Shown], tables: &[Tables]) -> Vec<Trace> {
    let mut lines = Vec::new();
    let mut areas = Vec::new();
    for (position, (run, tables)) in runs.iter().zip(tables).enumerate() {
        let Some(nominal) = tables.get(name) else { continue };
        let has_widths = nominal.bins.iter().all(|bin| bin.edges[0] < bin.edges[1]);
        let style = if has_widths { Style::steps(position) } else { Style::Data(1 + position) };
        lines.push(Trace { label: run.label.clone(), style, bins: nominal.bins.clone() });
        for (kind, bins) in bands(nominal, run, tables) {
            let hatch = areas.len();
            let (label, color) = match runs.len() {
                1 => (format!("{kind} band"), 1 + hatch),
                _ => (format!("{}: {kind} band", run.label), position),
            };
            areas.push(Trace { label, style: Style::Band { color, hatch }, bins });
        }
    }
    [lines, areas].concat()
}

fn figure(name: &str, runs: &[Shown], tables: &[Tables], reference: &Reference) -> Figure {
    let data = names::find(&reference.data, name).filter(|table| !table.bins.is_empty());
    let data = data.map(|table| Trace { label: DATA_LABEL.into(), style: Style::Data(0), bins: table.bins.clone() });
    let traces: Vec<Trace> = data.into_iter().chain(predictions(name, runs, tables)).collect();
    let lower = match &traces[..] {
        [first, _, ..] => Some(ratio_panel(&first.label, traces.iter().map(|trace| divided(trace, first)).collect())),
        _ => None,
    };
    let shown: Vec<&Shown> = runs.iter().zip(tables).filter(|own| own.1.contains_key(name)).map(|own| own.0).collect();
    let label = |key| reference.labels.get(name, key);
    let plot = Plot {
        title: label("Title").unwrap_or(name.into()),
        setting: [setting::of_runs(&shown), vec![format!("Rivet: {name}")]].concat(),
        x_label: label("XLabel").unwrap_or_default(),
        main: Panel::new(&label("YLabel").unwrap_or_default(), traces, None),
        lower,
    };
    let caption = "Bars are errors of one standard deviation, as Rivet gives them.".into();
    Figure { group: Group::Rivet, name: format!("rivet/{name}"), plot, caption }
}

/// One for each of the [`histograms`].
pub fn figures(histograms: &[Table], runs: &[Shown], reference: &Reference) -> Vec<Figure> {
    let tables: Vec<Tables> =
        runs.iter().map(|run| run.rivet.iter().map(|own| (own.name.as_str(), own)).collect()).collect();
    histograms.iter().map(|histogram| figure(&histogram.name, runs, &tables, reference)).collect()
}
