//! HepMC3 (Asciiv3).

use super::graph::Graph;
use super::run_info::RunInfo;
use super::totals::Totals;
use crate::event::{Entry, EventRecord, PdfPoint};
use crate::kinematics::Momentum;
use crate::text::push_numbers;
use crate::version::VERSION;
use std::fmt::Write;

pub const FOOTER: &str = "HepMC::Asciiv3-END_EVENT_LISTING\n\n";

/// HepMC3 reads no more than this.
const MOST_CROSS_SECTIONS: usize = 1000;

pub fn header(info: &RunInfo) -> String {
    let names = info.weight_names().collect::<Vec<_>>().join("\\|");
    let mut text = format!(
        "HepMC::Version 3.02.06\nHepMC::Asciiv3-START_EVENT_LISTING\nW {names}\nT deductor\\|{VERSION}\\|parton shower\n"
    );
    if let Some(version) = &info.pythia_version {
        let _ = writeln!(text, "T Pythia\\|{version}\\|hadronisation");
    }
    for weight in info.declarations() {
        let description = weight.description().replace('\\', "\\\\").replace(char::is_control, " ");
        if !description.is_empty() {
            let _ = writeln!(text, "A description:{} {description}", weight.id);
        }
    }
    text
}

/// Each weight has its own, or Rivet would scale every variation to the nominal cross section.
fn push_cross_sections(totals: &Totals, text: &mut String) {
    let mut numbers: Vec<f64> = totals.cross_sections().flat_map(|mean| [mean.value, mean.error]).collect();
    if numbers.len() >= 2 * MOST_CROSS_SECTIONS {
        numbers.truncate(2);
    }
    text.push_str("\nA 0 GenCrossSection");
    push_numbers(text, numbers[..2].iter().copied());
    let _ = write!(text, " {0} {0}", totals.events);
    push_numbers(text, numbers[2..].iter().copied());
}

/// Appends an attribute of the particle with this number, or with 0 of the event.
fn push_attribute(text: &mut String, owner: usize, name: &str, value: Option<f64>) {
    if let Some(value) = value {
        let _ = write!(text, "\nA {owner} {name}");
        push_numbers(text, [value]);
    }
}

/// Appends p_x, p_y, p_z, E and the mass.
fn push_momentum(text: &mut String, entry: &Entry) {
    let p = entry.particle.momentum;
    push_numbers(text, [p.x, p.y, p.z, p.e, entry.mass]);
}

fn push_attributes(info: &RunInfo, event: &EventRecord, graph: &Graph, text: &mut String) {
    let hard = &event.hard;
    if let Some(PdfPoint { x, scale, xf }) = hard.pdf {
        let [a, b] = event.born.incoming.map(|entry| entry.particle.pdg);
        let _ = write!(text, "\nA 0 GenPdfInfo {a} {b}");
        push_numbers(text, [x[0], x[1], scale, xf[0], xf[1]]);
        let _ = write!(text, " {} {}", info.pdf_sets[0].max(0), info.pdf_sets[1].max(0));
    }
    push_attribute(text, 0, "alphaQCD", hard.alpha_s);
    push_attribute(text, 0, "alphaQED", hard.alpha_qed);
    push_attribute(text, 0, "event_scale", Some(hard.scale));
    let _ = write!(text, "\nA 0 signal_process_id {}", hard.process);
    for (number, node) in (1..).zip(&graph.nodes) {
        push_attribute(text, number, "spin", node.entry.helicity);
        push_attribute(text, number, "lifetime", Some(node.entry.lifetime).filter(|lifetime| *lifetime > 0.0));
    }
}

pub fn write(info: &RunInfo, event: &EventRecord, totals: &Totals, text: &mut String) {
    let graph = Graph::new(info, event);
    let _ = write!(text, "E {} {} {}\nU GEV MM\nW", event.number, graph.vertices.len(), graph.nodes.len());
    push_numbers(text, info.weights_of(event));
    push_cross_sections(totals, text);
    push_attributes(info, event, &graph, text);
    let push_particle = |text: &mut String, position: usize, vertex: i32| {
        let node = &graph.nodes[position];
        let _ = write!(text, "\nP {} {vertex} {}", position + 1, node.entry.particle.pdg);
        push_momentum(text, node.entry);
        let _ = write!(text, " {}", node.status);
    };
    push_particle(text, 0, 0);
    push_particle(text, 1, 0);
    for (number, vertex) in (1..).zip(&graph.vertices) {
        let _ = write!(text, "\nV -{number} 0 [");
        for parent in &vertex.parents {
            let _ = write!(text, "{},", parent + 1);
        }
        text.pop();
        text.push(']');
        if vertex.position != Momentum::default() {
            text.push_str(" @");
            push_numbers(text, [vertex.position.x, vertex.position.y, vertex.position.z, vertex.position.e]);
        }
        for child in vertex.children.clone() {
            push_particle(text, child, -number);
        }
    }
    text.push('\n');
}
