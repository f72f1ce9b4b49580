//! Showered events as a Les Houches file, each with one colour flow, for a program that hadronises them.

use super::event_record::{Entry, EventRecord, RunInfo};
use super::numbers::{push_momentum, push_numbers};
use super::record::VERSION;
use super::totals::Totals;
use crate::hard::lhe::{Attributes, Declaration, INCOMING, NO_HELICITY, OUTGOING, RESONANCE};
use crate::text::escape;
use std::fmt::Write;

pub const FOOTER: &str = "</LesHouchesEvents>\n";

/// The accord's value for a coupling that is not known.
const UNKNOWN: f64 = -1.0;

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

/// The event's scale is where the shower has ended, and from where another may go on.
pub fn write(info: &RunInfo, event: &EventRecord, text: &mut String) {
    let stage = &event.showered;
    let hard = &event.hard;
    let process = if info.cross_sections.contains_key(&hard.process) { hard.process } else { 1 };
    let _ = write!(text, "<event>\n{} {process}", 2 + stage.outgoing.len());
    let weights = info.weights_of(event);
    let scale = info.kt_min.min(hard.scale);
    push_numbers(text, [weights[0], scale, hard.alpha_qed.unwrap_or(UNKNOWN), hard.alpha_s.unwrap_or(UNKNOWN)]);
    for entry in &stage.incoming {
        push_particle(text, entry, INCOMING, [0, 0]);
    }
    for entry in &stage.outgoing {
        // Lines count from 1, and the incoming particles have the first two.
        let mothers = entry.mother.map_or([1, 2], |mother| [mother + 3; 2]);
        push_particle(text, entry, if entry.is_resonance { RESONANCE } else { OUTGOING }, mothers);
    }
    if let Some(mu_f) = hard.mu_f {
        let mu_r = hard.mu_r.unwrap_or(mu_f);
        let _ = write!(text, "\n<scales muf=\"{mu_f:e}\" mur=\"{mu_r:e}\" mups=\"{scale:e}\"></scales>");
    }
    text.push_str("\n<rwgt>\n");
    for (name, weight) in info.weight_names().zip(&weights).skip(1) {
        let _ = writeln!(text, "<wgt id=\"{name}\"> {weight:e} </wgt>");
    }
    let _ = write!(text, "</rwgt>\n{}</event>\n", hard.remarks);
}
