//! Showered events as a Les Houches file, each with one colour flow, for a program that hadronises them.

use super::events::{EventRecord, RunInfo, mass, push_numbers};
use super::record::VERSION;
use super::totals::Totals;
use std::fmt::Write;

pub const FOOTER: &str = "</LesHouchesEvents>\n";

/// IDWTUP = −4 says that weights are in pb, may be negative, and average to the cross section.
pub fn header(info: &RunInfo, totals: Option<&Totals>) -> String {
    let declare = |name: &String| format!("<weight id=\"{name}\"> {name} </weight>\n");
    let weights: String = info.weight_names[1..].iter().map(declare).collect();
    let [a, b] = info.beams;
    let estimate = totals.and_then(|totals| totals.cross_sections().next()).unwrap_or(info.cross_section);
    format!(
        "<LesHouchesEvents version=\"3.0\">\n<header>\n<initrwgt>\n{weights}</initrwgt>\n</header>\n<init>\n\
         {} {} {:e} {:e} 0 0 {id} {id} -4 1\n{:24.16e} {:24.16e} 1.0 1\n\
         <generator name=\"deductor\" version=\"{VERSION}\"></generator>\n</init>\n",
        a.pdg,
        b.pdg,
        a.momentum.e,
        b.momentum.e,
        estimate.value,
        estimate.error,
        id = info.pdf_id,
    )
}

/// The event's scale is the shower's cutoff, from which another shower may go on.
pub fn write(info: &RunInfo, event: &EventRecord, text: &mut String) {
    let stage = &event.showered;
    let _ = write!(text, "<event>\n{} 1", 2 + stage.outgoing.len());
    push_numbers(text, [event.weights[0], info.kt_min, -1.0, event.alpha_s]);
    for (index, particle) in stage.incoming.iter().chain(&stage.outgoing).enumerate() {
        let [color, anticolor] = event.color_tags.get(index).copied().unwrap_or_default();
        let _ = write!(text, "\n{} {} {color} {anticolor}", particle.pdg, if index < 2 { "-1 0 0" } else { "1 1 2" });
        let p = particle.momentum;
        push_numbers(text, [p.x, p.y, p.z, p.e, mass(particle), 0.0, 9.0]);
    }
    text.push_str("\n<rwgt>\n");
    for (name, weight) in info.weight_names.iter().zip(&event.weights).skip(1) {
        let _ = writeln!(text, "<wgt id=\"{name}\"> {weight:e} </wgt>");
    }
    text.push_str("</rwgt>\n</event>\n");
}
