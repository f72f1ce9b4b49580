//! Plots of the terms in the colour expansion.

use super::figures::{Figure, Group, trace};
use super::svg::{Panel, Plot, Style, Trace};
use crate::analysis::{Curve, Series};
use std::collections::BTreeMap;

/// The factors of a key such as `H1_V0_IPI2`, each with its power.
fn factors(key: &str) -> impl Iterator<Item = (&str, usize)> {
    key.split('_')
        .map(|part| part.split_at(part.trim_end_matches(|c: char| c.is_ascii_digit()).len()))
        .map(|(name, power)| (name, power.parse().unwrap_or(0)))
}

fn total_power(key: &str) -> usize {
    factors(key).map(|factor| factor.1).sum()
}

fn label(key: &str) -> String {
    let factor = |(name, power): (&str, usize)| {
        let symbols = [("H", "ΔH"), ("V", "ΔV"), ("RE", "(ΔH, ΔV)"), ("IPI", "V_iπ")];
        let raised: String =
            power.to_string().bytes().filter_map(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(usize::from(digit - b'0'))).collect();
        format!(
            "{}{}",
            symbols.iter().find(|symbol| symbol.0 == name).map_or(name, |symbol| symbol.1),
            if power > 1 { &raised } else { "" }
        )
    };
    factors(key).filter(|factor| factor.1 > 0).map(factor).collect::<Vec<_>>().join(" ")
}

/// The LC+ part of a curve that has further orders.
pub fn leading(curve: &Curve) -> Option<&Series> {
    curve.powers.get("DELTA0")
}

/// The terms with the given total power whose keys start with one of `starts`, unless they vanish identically.
fn terms<'a>(
    group: &'a BTreeMap<String, Series>,
    starts: &'a [&str],
    power: usize,
) -> impl Iterator<Item = (&'a String, &'a Series)> {
    let wanted = move |key: &str| starts.iter().any(|start| key.starts_with(start)) && total_power(key) == power;
    group.iter().filter(move |(key, series)| wanted(key) && series.bins().any(|bin| !bin.is_empty()))
}

pub fn figures(name: &str, curve: &Curve, run: &str) -> Vec<Figure> {
    let highest = curve.orders.keys().map(|key| total_power(key)).max().unwrap_or(0);
    let figure = |suffix: String, y_label: &str, traces: Vec<Trace>, caption: String| {
        let main = Panel { y_label: y_label.into(), traces, baseline: Some(0.0) };
        let plot =
            Plot { title: format!("{name}: {suffix} ({run})"), x_label: curve.x_label.clone(), main, lower: None };
        (!plot.main.traces.is_empty()).then(|| Figure::new(Group::Orders, format!("{name} {suffix}"), &plot, caption))
    };
    let sums: Vec<(usize, &Series)> =
        (1..=highest).flat_map(|n| terms(&curve.powers, &["DELTA"], n).map(move |term| (n, term.1))).collect();
    let mut figures = Vec::new();
    if let Some(&(last, series)) = sums.last() {
        let relative = |&(power, series): &(usize, &Series)| {
            let label = format!("order {power}{}", if power == last { " (truncation estimate)" } else { "" });
            trace(&label, Style::Steps(power - 1), curve, &series.over(&curve.total.value))
        };
        let size = series.over(&curve.total.value);
        let rms = |values: &[f64]| 100.0 * (values.iter().map(|x| x * x).sum::<f64>() / values.len() as f64).sqrt();
        let caption = format!(
            "Each order in A + B + C, over the total. The last one estimates what the truncation leaves out: {:.2}% RMS over the bins, where its error is {:.2}%.",
            rms(&size.value),
            rms(&size.error)
        );
        figures.extend(figure("colour orders".into(), "order / total", sums.iter().map(relative).collect(), caption));
    }
    for power in (1..=highest).filter(|_| !curve.phase_parts.is_empty()) {
        let traces = |group, starts: &'static [&str], total: Option<&Series>| -> Vec<Trace> {
            let parts = terms(group, starts, power)
                .enumerate()
                .map(|(i, (key, series))| trace(&label(key), Style::Steps(i), curve, series));
            let parts: Vec<Trace> = parts.collect();
            let total = total.filter(|_| !parts.is_empty()).map(|total| trace("total", Style::Total, curve, total));
            parts.into_iter().chain(total).collect()
        };
        let (sum, phase) = (format!("DELTA{power}"), format!("H0_V0_IPI{power}"));
        let (phase_group, phase_axis) =
            if power % 2 == 0 { (&curve.orders, "real part") } else { (&curve.imaginary_orders, "imaginary part") };
        let caption = || String::from("The terms must cancel in the total, if the observable is inclusive.");
        figures.extend(figure(
            format!("order {power}"),
            "real part",
            traces(&curve.orders, &["H"], curve.powers.get(&sum)),
            caption(),
        ));
        let imaginary = traces(&curve.imaginary_orders, &["H"], curve.powers.get(&format!("IM_{sum}")));
        figures.extend(figure(format!("order {power}, imaginary"), "imaginary part", imaginary, caption()));
        figures.extend(figure(
            format!("phase {power}"),
            phase_axis,
            traces(&curve.phase_parts, &["L"], phase_group.get(&phase)),
            caption(),
        ));
    }
    figures
}
