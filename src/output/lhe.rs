//! Showered events as a Les Houches file, each with one colour flow, for a program that hadronises them.

use super::event_record::{Entry, EventRecord, HardInfo, RunInfo, Stage};
use super::numbers::{push_momentum, push_numbers};
use super::record::VERSION;
use super::totals::Totals;
use crate::hard::is_charged_lepton;
use crate::hard::lhe::{Attributes, Declaration, INCOMING, NO_HELICITY, OUTGOING, RESONANCE};
use crate::text::escape;
use std::fmt::Write;

pub const FOOTER: &str = "</LesHouchesEvents>\n";

/// The accord's value for a coupling that is not known.
const UNKNOWN: f64 = -1.0;
const SHOWER_SCALES: &str = "#scaleShowers";

fn attributes(attributes: &Attributes) -> String {
    let is_name = |name: &str| name.chars().all(|c| c.is_ascii_alphanumeric() || "_-.:".contains(c));
    let valid = attributes.iter().filter(|(name, _)| is_name(name));
    valid.map(|(name, value)| format!(" {name}=\"{}\"", escape(value))).collect()
}

fn declarations(weights: &[&Declaration]) -> String {
    let declare = |weight: &&Declaration| {
        let text = if weight.description().is_empty() { &weight.id } else { &weight.text };
        format!("<weight id=\"{}\"{}> {} </weight>\n", weight.id, attributes(&weight.attributes), escape(text))
    };
    let in_group = |members: &[&Declaration]| {
        let lines: String = members.iter().map(declare).collect();
        match &members[0].group {
            Some(group) => format!("<weightgroup{}>\n{lines}</weightgroup>\n", attributes(group)),
            None => lines,
        }
    };
    weights.chunk_by(|a, b| a.group == b.group).map(in_group).collect()
}

/// Their width is fixed, since they are rewritten once the `totals` are known.
fn process_lines(info: &RunInfo, totals: Option<&Totals>) -> String {
    let mut lines = String::new();
    for (process, first_estimate) in &info.cross_sections {
        let (estimate, largest) = match totals {
            Some(totals) => totals.of_process(*process),
            None => (*first_estimate, 1.0),
        };
        let _ = writeln!(lines, "{:24.16e} {:24.16e} {largest:24.16e} {process}", estimate.value, estimate.error);
    }
    lines
}

/// IDWTUP = −4 says that weights are in pb, may be negative, and average to the cross section.
pub fn header(info: &RunInfo, totals: Option<&Totals>) -> String {
    let RunInfo { header, init_rest, pdf_groups: [group_a, group_b], pdf_sets: [set_a, set_b], .. } = info;
    let [a, b] = info.beams.map(|beam| beam.particle);
    let beams = format!("{} {} {:e} {:e}", a.pdg, b.pdg, a.momentum.e, b.momentum.e);
    let weights = declarations(&info.declarations().skip(1).collect::<Vec<_>>());
    let count = info.cross_sections.len();
    let processes = process_lines(info, totals);
    format!(
        "<LesHouchesEvents version=\"3.0\">\n<header>\n{header}<initrwgt>\n{weights}</initrwgt>\n</header>\n<init>\n\
         {beams} {group_a} {group_b} {set_a} {set_b} -4 {count}\n{processes}{init_rest}\
         <generator name=\"deductor\" version=\"{VERSION}\"></generator>\n</init>\n"
    )
}

fn push_particle(text: &mut String, entry: &Entry, status: i32, [first, last]: [usize; 2]) {
    let [color, anticolor] = entry.tags;
    let _ = write!(text, "\n{} {status} {first} {last} {color} {anticolor}", entry.particle.pdg);
    push_momentum(text, entry);
    push_numbers(text, [entry.lifetime, entry.helicity.unwrap_or(NO_HELICITY)]);
}

/// `cutoff` is where the shower has ended, and `hard` the scale of the hard process.
///
/// No lepton has radiated, so each gets the hard scale, or the mass of its mother if that is larger. Pythia gives the
/// largest `pt_start` to every particle that has none, and to every resonance. So all others must have one, and an event
/// with a coloured resonance cannot free its leptons.
fn push_start_scales(text: &mut String, stage: &Stage, cutoff: f64, hard: f64) {
    let has_colored_resonance = stage.outgoing.iter().any(|entry| entry.is_resonance && entry.tags != [0, 0]);
    let start = |entry: &Entry| {
        let is_free = is_charged_lepton(entry.particle.pdg) && !has_colored_resonance;
        let mother_mass = entry.mother.map_or(0.0, |mother| stage.outgoing[mother].mass);
        if is_free { hard.max(mother_mass) } else { cutoff }
    };
    let starts = [cutoff; 2].into_iter().chain(stage.outgoing.iter().map(start));
    for (line, start) in (1..).zip(starts) {
        let _ = write!(text, " pt_start_{line}=\"{start:e}\"");
    }
}

fn push_scales(text: &mut String, info: &RunInfo, event: &EventRecord, cutoff: f64) {
    let hard = &event.hard;
    if hard.mu_f.is_none() && !info.has_lepton_scales {
        return;
    }
    text.push_str("\n<scales");
    if let Some(mu_f) = hard.mu_f {
        let mu_r = hard.mu_r.unwrap_or(mu_f);
        let _ = write!(text, " muf=\"{mu_f:e}\" mur=\"{mu_r:e}\" mups=\"{cutoff:e}\"");
    }
    if info.has_lepton_scales {
        push_start_scales(text, &event.showered, cutoff, hard.scale);
    }
    text.push_str("></scales>");
}

/// Pythia would start its further scatterings at the event's scale, which is our cutoff. `#scaleShowers` moves their start
/// to the hard scale, and leaves our partons their own limit.
fn push_remarks(text: &mut String, hard: &HardInfo) {
    for remark in hard.remarks.lines().filter(|remark| !remark.starts_with(SHOWER_SCALES)) {
        text.extend([remark, "\n"]);
    }
    let _ = writeln!(text, "{SHOWER_SCALES} {0} {0}", hard.scale);
}

/// The event's scale is where the shower has ended, and from where another may go on.
pub fn write(info: &RunInfo, event: &EventRecord, text: &mut String) {
    let stage = &event.showered;
    let hard = &event.hard;
    let process = if info.cross_sections.contains_key(&hard.process) { hard.process } else { 1 };
    let _ = write!(text, "<event>\n{} {process}", 2 + stage.outgoing.len());
    let weights = info.weights_of(event);
    let scale = info.kt_min.min(hard.kt_max);
    push_numbers(text, [weights[0], scale, hard.alpha_qed.unwrap_or(UNKNOWN), hard.alpha_s.unwrap_or(UNKNOWN)]);
    for entry in &stage.incoming {
        push_particle(text, entry, INCOMING, [0, 0]);
    }
    for entry in &stage.outgoing {
        // Lines count from 1, and the incoming particles have the first two.
        let mothers = entry.mother.map_or([1, 2], |mother| [mother + 3; 2]);
        push_particle(text, entry, if entry.is_resonance { RESONANCE } else { OUTGOING }, mothers);
    }
    push_scales(text, info, event, scale);
    text.push_str("\n<rwgt>\n");
    for (name, weight) in info.weight_names().zip(&weights).skip(1) {
        let _ = writeln!(text, "<wgt id=\"{name}\"> {weight:e} </wgt>");
    }
    text.push_str("</rwgt>\n");
    push_remarks(text, hard);
    text.push_str("</event>\n");
}
