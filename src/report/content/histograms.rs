//! The plot of one histogram: the runs with their bands, any data, and their ratios.

use super::figure::{Figure, Group, trace};
use super::lines::{self, Line};
use super::setting;
use super::shown::{Measured, Shown};
use crate::analysis::{Band, Estimate, Series};
use crate::report::draw::{Panel, Plot, Style, Trace};
use crate::tables::{Bin, Role, Table};

fn band_series(Band { low, high }: &Band) -> Series {
    low.iter().zip(high).map(|(low, high)| Estimate { value: 0.5 * (low + high), error: 0.5 * (high - low) }).collect()
}

pub fn steps(line: &Line) -> Trace {
    trace(&line.label, Style::steps(line.style), line.curve, &line.series)
}

/// Each has its own hatch. Those of one run differ in colour too, and those of several take the colour of their run.
fn bands(lines: &[Line]) -> Vec<Trace> {
    let totals: Vec<&Line> = lines.iter().filter(|line| line.is_total).collect();
    let all = totals.iter().flat_map(|line| line.curve.bands.iter().map(move |band| (line, band)));
    let band = |(hatch, (line, (kind, band))): (usize, (&&Line, (&String, &Band)))| {
        let (label, color) = match totals.len() {
            1 => (format!("{kind} band"), line.style + lines.len() + hatch),
            _ => (format!("{}: {kind} band", line.label), line.style),
        };
        trace(&label, Style::Band { color, hatch }, line.curve, &band_series(band))
    };
    all.enumerate().map(band).collect()
}

/// It keeps its own relative error.
pub fn divided(trace: &Trace, reference: &Trace) -> Trace {
    let reference = Table { bins: reference.bins.clone(), ..Table::default() };
    let divide = |bin: &Bin| {
        let by = reference.matching(bin.edges).next().map(|by| by.estimate.value).filter(|by| *by != 0.0)?;
        Some(Bin {
            estimate: Estimate { value: bin.estimate.value / by, error: bin.estimate.error / by.abs() },
            ..*bin
        })
    };
    Trace { bins: trace.bins.iter().filter_map(divide).collect(), ..trace.clone() }
}

fn over_line(line: &Line, reference: &Line) -> Trace {
    let own = steps(line);
    let divide = |bin: &Bin| {
        let bins = [line.bin_at(bin.edges)?, reference.bin_at(bin.edges)?];
        Some(Bin { estimate: line.over(reference, bins), ..*bin }).filter(|bin| bin.estimate.value.is_finite())
    };
    Trace { bins: own.bins.iter().filter_map(divide).collect(), ..own }
}

/// The lower panel without data, and what it shows.
pub fn ratios_to_first_line(lines: &[Line], bands: &[Trace]) -> Option<(Panel, String)> {
    let (reference, others) = lines.split_first().filter(|(reference, _)| reference.curve.total.is_filled())?;
    let mut traces: Vec<Trace> = others.iter().map(|line| over_line(line, reference)).collect();
    traces.extend(bands.iter().map(|band| divided(band, &steps(reference))));
    let mut caption = format!(" The lower panel divides by {}.{}", reference.label, lines::describe_errors(lines));
    if others.is_empty() || others.iter().any(|line| !line.is_correlated_with(reference)) {
        let own: Series = (0..reference.series.value.len()).map(|bin| reference.estimate(bin)).collect();
        let noise = trace(&format!("error of {}", reference.label), Style::Noise, reference.curve, &own);
        traces.push(divided(&noise, &noise));
        caption += &format!(" The grey area is the {}.", noise.label);
    }
    Some((ratio_panel(&reference.label, traces), caption))
}

pub fn ratio_panel(divisor: &str, traces: Vec<Trace>) -> Panel {
    Panel { note: format!("divided by {divisor}"), ..Panel::new("ratio", traces, Some(1.0)) }
}

/// What the bins hold, as events of weight 1.
fn describe_entries(name: &str, run: &Shown) -> String {
    let Some((name, _)) = run.named_curve(name).filter(|(_, curve)| curve.total.is_filled()) else {
        return format!(" No event of {} has entered it: do its bins and cuts suit the process?", run.label);
    };
    let Some([least, most]) = run.entries_in(|booking| booking.name == *name || booking.k_name() == *name) else {
        return String::new();
    };
    format!(" The bins of {} are worth {least:.0} to {most:.0} events of equal weight.", run.label)
}

/// The tables that the files have for a histogram, with data first. Beside data, a prediction is drawn as a run is, in the
/// styles from `first_style` on.
fn from_files(name: &str, files: &[Measured], first_style: usize) -> Vec<(Role, Trace)> {
    let mut tables: Vec<_> = files.iter().filter_map(|file| Some((&file.label, file.table(name)?))).collect();
    tables.retain(|(_, table)| !table.bins.is_empty());
    tables.sort_by_key(|(_, table)| table.role);
    let has_data = tables.first().is_some_and(|(_, table)| table.role == Role::Data);
    let trace = |(position, (label, table)): (usize, (&String, &Table))| {
        let has_widths = table.bins.iter().all(|bin| bin.edges[0] < bin.edges[1]);
        let is_steps = has_data && table.role == Role::Prediction && has_widths;
        let style = if is_steps { Style::steps(first_style + position - 1) } else { Style::Data(position) };
        (table.role, Trace { label: label.clone(), style, bins: table.bins.clone() })
    };
    tables.into_iter().enumerate().map(trace).collect()
}

pub fn figure(name: &str, runs: &[Shown], data: &[Measured]) -> Figure {
    let lines = lines::of_histogram(name, runs);
    let bands = bands(&lines);
    let first_free_style = lines.iter().map(|line| line.style + 1).max().unwrap_or(0) + bands.len();
    let (roles, points): (Vec<Role>, Vec<Trace>) = from_files(name, data, first_free_style).into_iter().unzip();
    let traces = [points.clone(), lines.iter().map(steps).collect(), bands.clone()].concat();
    let (lower, of_ratios) = match points.first() {
        Some(first) => {
            let panel = ratio_panel(&first.label, traces.iter().map(|trace| divided(trace, first)).collect());
            let what = if roles[0] == Role::Prediction { "" } else { "the data, " };
            (Some(panel), format!(" The lower panel divides by {what}{}.", first.label))
        }
        None => ratios_to_first_line(&lines, &bands).map_or((None, String::new()), |(panel, text)| (Some(panel), text)),
    };

    let shown: Vec<&Shown> = lines.iter().filter(|line| line.is_total).map(|line| line.run).collect();
    let entries: String = shown.iter().map(|run| describe_entries(name, run)).collect();
    let differences = lines::describe_differences(&lines);
    let caption = format!("Bars are errors of one standard deviation.{of_ratios}{differences}{entries}");
    let (title, setting) = setting::of_histogram(name, &shown);
    let [x_label, y_label] =
        lines.first().map_or(["", ""], |line| [&line.curve.x_label, &line.curve.y_label].map(String::as_str));
    let plot = Plot { title, setting, x_label: x_label.into(), main: Panel::new(y_label, traces, None), lower };
    Figure { group: Group::Histograms, name: name.into(), plot, caption }
}
