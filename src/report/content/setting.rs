//! The title of a plot, and the lines that state its physics.

use super::shown::Shown;
use crate::analysis::Heading;
use crate::card::CardSettings;
use crate::hard::{Order, ProcessKeys};
use crate::kinematics::{Beams, ELECTRON, PROTON};

/// A line is broken before it has more letters.
const LINE_LENGTH: usize = 74;

fn beam_name(code: i32) -> String {
    let names = [(PROTON, "p", "p̄"), (ELECTRON, "e⁻", "e⁺"), (13, "μ⁻", "μ⁺"), (22, "γ", "γ")];
    let known = names.into_iter().find(|name| name.0 == code.abs());
    known.map_or_else(|| format!("({code})"), |(_, particle, anti)| if code > 0 { particle } else { anti }.into())
}

fn order(settings: &CardSettings) -> &'static str {
    match (settings.hard.order, &settings.hard.own, settings.shower.max_splittings) {
        (Order::NloFixed, ..) => "NLO at fixed order",
        (Order::Nlo, ..) => "NLO matched to the shower",
        (Order::Lo, ProcessKeys::Lhe(_), Some(0)) => "not showered",
        (Order::Lo, ProcessKeys::Lhe(_), _) => "showered",
        (Order::Lo, _, Some(0)) => "LO without a shower",
        (Order::Lo, ..) => "LO with a shower",
    }
}

/// The process, the energy and the order.
fn physics(run: &Shown) -> Option<[String; 3]> {
    let settings = run.settings.as_ref()?;
    let of_file = run.record.input_documents.first().map(|file| Beams { codes: file.beams, energies: file.energies });
    let codes = of_file.map(|beams| beams.codes).or(settings.beams.hadrons.map(|hadrons| hadrons.codes()));
    let beams = codes.map_or("unknown beams".into(), |codes| codes.map(beam_name).concat());
    let energy = match of_file.map(Beams::sqrt_s).or(settings.beams.sqrt_s) {
        Some(sqrt_s) if sqrt_s >= 1000.0 => format!("√s = {} TeV", sqrt_s.round() / 1000.0),
        Some(sqrt_s) => format!("√s = {} GeV", (10.0 * sqrt_s).round() / 10.0),
        None => String::new(),
    };
    let level = if settings.hadronization.enabled { ", hadronised" } else { "" };
    Some([settings.hard.own.describe(&beams), energy, format!("{}{level}", order(settings))])
}

/// Each of the `choices` once.
fn either(choices: impl Iterator<Item = String>) -> String {
    let mut distinct: Vec<String> = Vec::new();
    for choice in choices {
        if !distinct.contains(&choice) {
            distinct.push(choice);
        }
    }
    distinct.join(" or ")
}

fn in_lines(parts: impl Iterator<Item = String>) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for part in parts.filter(|part| !part.is_empty()) {
        match lines.last_mut() {
            Some(line) if line.chars().count() + part.chars().count() < LINE_LENGTH => *line += &format!(", {part}"),
            _ => lines.push(part),
        }
    }
    lines
}

/// The lines for a plot of all events of these runs.
pub fn of_runs(runs: &[&Shown]) -> Vec<String> {
    let all: Vec<[String; 3]> = runs.iter().filter_map(|run| physics(run)).collect();
    in_lines((0..3).map(|part| either(all.iter().map(|parts| parts[part].clone()))))
}

/// The title and the lines for the histogram `name`. Where the runs differ, the lines say "or".
pub fn of_histogram(name: &str, runs: &[&Shown]) -> (String, Vec<String>) {
    let heading = |run: &&Shown| run.settings.as_ref()?.analysis.iter().find_map(|analysis| analysis.heading(name));
    let headings: Vec<Heading> = runs.iter().filter_map(heading).collect();
    let count = headings.iter().map(|heading| heading.cuts.len()).max().unwrap_or(0);
    let cut =
        |part: usize| either(headings.iter().map(|own| own.cuts.get(part).cloned().unwrap_or("no such cut".into())));
    let title = headings.first().map_or(name.into(), |heading| heading.title.clone());
    (title, [of_runs(runs), in_lines((0..count).map(cut))].concat())
}
