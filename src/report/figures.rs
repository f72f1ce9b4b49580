//! Which plots a report has, and what is in them.

use super::figure::{Figure, Group, trace};
use super::svg::{Panel, Plot, Style, Trace};
use super::{Measured, Shown, orders};
use crate::analysis::{Band, Curve, Estimate, Series, WEIGHT_EDGES};
use crate::tables::{Bin, Table, names};

pub fn all(runs: &[Shown], data: &[Measured]) -> Vec<Figure> {
    let mut seen = std::collections::HashSet::new();
    let curves = runs.iter().flat_map(|run| &run.curves).filter(|(name, _)| seen.insert(name));
    let mut figures: Vec<Figure> = curves.map(|(name, curve)| histogram(name, curve, runs, data)).collect();
    // Without a run, the data are shown by themselves.
    let tables = data
        .iter()
        .flat_map(|file| &file.tables)
        .filter(|table| runs.is_empty() && !table.bins.is_empty() && seen.insert(&table.name));
    figures.extend(tables.map(|table| histogram(&table.name, &Curve::default(), runs, data)));
    for run in runs {
        let curves = run
            .curves
            .iter()
            .filter(|(name, _)| run.record.layout.histograms.iter().any(|booking| booking.name == *name));
        figures.extend(curves.flat_map(|(name, curve)| orders::figures(name, curve, &run.label)));
    }
    if !runs.is_empty() {
        figures.push(weights(runs));
    }
    figures
}

fn band_series(Band { low, high }: &Band) -> Series {
    low.iter().zip(high).map(|(low, high)| Estimate { value: 0.5 * (low + high), error: 0.5 * (high - low) }).collect()
}

fn histogram(name: &str, first: &Curve, runs: &[Shown], data: &[Measured]) -> Figure {
    let shown: Vec<(usize, &Shown, &Curve)> =
        runs.iter().enumerate().filter_map(|(i, run)| Some((i, run, run.curve(name)?))).collect();
    let mut traces = Vec::new();
    for &(index, run, curve) in &shown {
        for (offset, (kind, band)) in curve.bands.iter().enumerate() {
            let (label, color) = if shown.len() == 1 {
                (format!("{kind} band"), index + 1 + offset)
            } else {
                (format!("{}: {kind}", run.label), index)
            };
            traces.push(trace(&label, Style::Band(color), curve, &band_series(band)));
        }
        traces.push(trace(&run.label, Style::Steps(index), curve, &curve.total));
    }
    let mut reference = traces.iter().find(|trace| matches!(trace.style, Style::Steps(_))).cloned();
    if let Some((leading, curve)) =
        shown.first().filter(|_| shown.len() == 1).and_then(|&(_, _, curve)| Some((orders::leading(curve)?, curve)))
    {
        reference = Some(trace("LC+", Style::Steps(6), curve, leading));
        traces.splice(0..0, reference.clone());
    }
    let measured = data.iter().filter_map(|file| Some((&file.label, names::find(&file.tables, name)?)));
    for (index, (label, table)) in measured.enumerate() {
        let style = if index == 0 { Style::Data } else { Style::Steps(runs.len() + index) };
        traces.push(Trace { label: label.clone(), style, bins: table.bins.clone() });
        reference = if index == 0 { traces.last().cloned() } else { reference };
    }
    let caption = match &reference {
        Some(reference) if traces.len() > 1 => {
            format!("Bands are errors of one standard deviation. The lower panel divides by {}.", reference.label)
        }
        _ => "The band is the error of one standard deviation. The lower panel shows its relative size.".into(),
    };
    let lower = reference.map(|reference| {
        let name = if reference.style == Style::Data { "data" } else { &reference.label };
        let y_label =
            if name.chars().count() <= 6 && traces.len() > 1 { format!("ratio to {name}") } else { "ratio".into() };
        let reference = Table { bins: reference.bins, ..Table::default() };
        Panel { y_label, traces: traces.iter().map(|trace| divided(trace, &reference)).collect(), baseline: Some(1.0) }
    });
    let main = Panel { y_label: first.y_label.clone(), traces, baseline: None };
    Figure::new(
        Group::Histograms,
        name.into(),
        &Plot { title: name.into(), x_label: first.x_label.clone(), main, lower },
        caption,
    )
}

/// Each trace keeps its own relative error, so the reference's shows as a band about 1.
fn divided(trace: &Trace, reference: &Table) -> Trace {
    let divide = |bin: &Bin| {
        let by = reference.matching(bin.edges).next().map(|by| by.estimate.value).filter(|by| *by != 0.0)?;
        Some(Bin {
            estimate: Estimate { value: bin.estimate.value / by, error: bin.estimate.error / by.abs() },
            ..*bin
        })
    };
    Trace { label: String::new(), style: trace.style, bins: trace.bins.iter().filter_map(divide).collect() }
}

fn weights(runs: &[Shown]) -> Figure {
    let (first, width, _) = WEIGHT_EDGES;
    let distribution = |(index, run): (usize, &Shown)| {
        let events = run.record.sums.events as f64;
        let bin = |(bin, &count): (usize, &u64)| {
            let estimate = Estimate { value: count as f64 / events, error: (count as f64).sqrt() / events };
            (count > 0).then_some(Bin { edges: [bin, bin + 1].map(|edge| first + width * edge as f64), estimate })
        };
        Trace {
            label: run.label.clone(),
            style: Style::Steps(index),
            bins: run.record.sums.weight_counts.iter().enumerate().filter_map(bin).collect(),
        }
    };
    let main = Panel {
        y_label: "share of events".into(),
        traces: runs.iter().enumerate().map(distribution).collect(),
        baseline: None,
    };
    let plot = Plot { title: "weights".into(), x_label: "event weight / Born weight".into(), main, lower: None };
    let caption = "The outer bins also hold everything beyond them. With the telescoped estimator, the weight is that after the last splitting that changed a histogram.";
    Figure::new(Group::Weights, "weights".into(), &plot, caption.into())
}
