//! HepMC2 (IO_GenEvent).

use super::graph::{Graph, Node};
use super::run_info::RunInfo;
use super::totals::Totals;
use crate::event::{EventRecord, PdfPoint};
use crate::kinematics::Momentum;
use hepmc2::event::{CrossSection, FourVector, LengthUnit, Particle, PdfInfo, Vertex};
use std::fmt::Write;

pub const HEADER: &str = "HepMC::Version 2.06.09\nHepMC::IO_GenEvent-START_EVENT_LISTING\n";
pub const FOOTER: &str = "HepMC::IO_GenEvent-END_EVENT_LISTING\n";

/// The format's value for a coupling that is not known.
const UNKNOWN: f64 = -1.0;

fn barcode(vertex: usize) -> i32 {
    -1 - vertex as i32
}

fn particle(node: &Node) -> Particle {
    let id = node.entry.particle.pdg;
    let p = node.entry.particle.momentum;
    let p = FourVector::txyz(p.e, p.x, p.y, p.z);
    let end_vtx = node.end.map_or(0, barcode);
    Particle { id, p, m: node.entry.mass, status: node.status, end_vtx, ..Particle::default() }
}

/// The crate writes every particle that is listed, so only the beams are listed as incoming.
fn vertex(graph: &Graph, position: usize) -> Vertex {
    let Momentum { e: t, x, y, z } = graph.vertices[position].position;
    let beams = if position == 0 { &graph.nodes[..2] } else { &[] };
    let particles_in = beams.iter().map(particle).collect();
    let particles_out = graph.nodes[graph.vertices[position].children.clone()].iter().map(particle).collect();
    Vertex { barcode: barcode(position), x, y, z, t, particles_in, particles_out, ..Vertex::default() }
}

pub fn write(info: &RunInfo, event: &EventRecord, totals: &Totals, text: &mut String) {
    let graph = Graph::new(info, event);
    let hard = &event.hard;
    let parton_id = event.born.incoming.map(|entry| entry.particle.pdg);
    let pdf_id = info.pdf_sets.map(|set| set.max(0));
    let pdf_info = hard.pdf.map(|PdfPoint { x, scale, xf }| PdfInfo { parton_id, x, scale, xf, pdf_id });
    let estimate = totals.cross_sections().next().unwrap_or_default();
    let record = hepmc2::Event {
        number: (event.number % (1 << 31)) as i32,
        scale: hard.scale,
        alpha_qcd: hard.alpha_s.unwrap_or(UNKNOWN),
        alpha_qed: hard.alpha_qed.unwrap_or(UNKNOWN),
        signal_process_id: hard.process,
        signal_process_vertex: barcode(graph.hard_vertex),
        weights: info.weights_of(event),
        weight_names: info.weight_names().map(String::from).collect(),
        vertices: (0..graph.vertices.len()).map(|position| vertex(&graph, position)).collect(),
        xs: CrossSection { cross_section: estimate.value, cross_section_error: estimate.error },
        pdf_info: pdf_info.unwrap_or_default(),
        length_unit: LengthUnit::MM,
        ..Default::default()
    };
    let written = hepmc2::Writer::with_header(Vec::new(), "")
        .and_then(|mut writer| writer.write(&record).map(|()| writer.into_inner()));
    number_particles(&graph, &String::from_utf8_lossy(&written.expect("writing to memory cannot fail")), text);
}

/// The crate gives every particle the barcode 0 and does not mark the beams. The HepMC2 library needs both.
fn number_particles(graph: &Graph, written: &str, text: &mut String) {
    let mut barcode = 0;
    for line in written.lines() {
        let mut fields: Vec<String> =
            if line.starts_with(['E', 'V']) { line.split(' ').map(String::from).collect() } else { vec![] };
        match (&mut fields[..], line.strip_prefix("P 0 ")) {
            ([kind, _, _, _, _, _, _, _, _, first_beam, second_beam, ..], _) if kind == "E" => {
                (*first_beam, *second_beam) = ("1".into(), "2".into())
            }
            // The beams are this vertex's orphans, and do not count as outgoing.
            ([_, id, _, _, _, _, _, orphans, outgoing, ..], _) if id == "-1" => {
                *orphans = "2".into();
                *outgoing = graph.vertices[0].children.len().to_string();
            }
            (_, Some(rest)) => {
                barcode += 1;
                fields = vec![format!("P {barcode} {rest}")];
            }
            _ => fields = vec![line.into()],
        }
        let _ = writeln!(text, "{}", fields.join(" "));
    }
}
