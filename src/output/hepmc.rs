//! HepMC3 (Asciiv3) and HepMC2 (IO_GenEvent).
//!
//! An event is a chain of vertices: the beams (status 4) give the incoming partons after the shower (41), those the
//! incoming (21) and then the outgoing (23) particles of the hard process, and those the final state (1).

use super::events::{EventRecord, RunInfo, mass, push_numbers};
use super::record::VERSION;
use super::totals::Totals;
use crate::kinematics::Particle;
use std::fmt::Write;

pub const FOOTER3: &str = "HepMC::Asciiv3-END_EVENT_LISTING\n\n";
pub const HEADER2: &str = "HepMC::Version 2.06.09\nHepMC::IO_GenEvent-START_EVENT_LISTING\n";
pub const FOOTER2: &str = "HepMC::IO_GenEvent-END_EVENT_LISTING\n";

/// HepMC3 reads no more than this.
const MOST_CROSS_SECTIONS: usize = 1000;

/// The particles between one vertex and the next, with their status.
fn generations<'a>(info: &'a RunInfo, event: &'a EventRecord) -> Vec<(&'a [Particle], i32)> {
    let showered_legs = event.pdf.is_some().then_some((&event.showered.incoming[..], 41));
    let rest = [(&event.born.incoming[..], 21), (&event.born.outgoing[..], 23), (&event.showered.outgoing[..], 1)];
    [(&info.beams[..], 4)].into_iter().chain(showered_legs).chain(rest).collect()
}

pub fn header3(info: &RunInfo) -> String {
    let names = info.weight_names.join("\\|");
    format!(
        "HepMC::Version 3.02.06\nHepMC::Asciiv3-START_EVENT_LISTING\nW {names}\nT deductor\\|{VERSION}\\|parton shower\n"
    )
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

/// The weights of an event, if this line of either format has them.
pub fn weights_on(line: &str) -> Option<Vec<f64>> {
    let words: Vec<&str> = line.split(' ').collect();
    let weights = match &words[..] {
        ["W", weights @ ..] => weights,
        // In HepMC2 they follow ten numbers, an empty list of random states, and their own count.
        ["E", _, _, _, _, _, _, _, _, _, _, "0", _, weights @ ..] => weights,
        _ => return None,
    };
    weights.iter().map(|word| word.parse().ok()).collect::<Option<Vec<f64>>>().filter(|weights| !weights.is_empty())
}

pub fn write3(info: &RunInfo, event: &EventRecord, totals: &Totals, text: &mut String) {
    let generations = generations(info, event);
    let particles: usize = generations.iter().map(|generation| generation.0.len()).sum();
    let _ = write!(text, "E {} {} {particles}\nU GEV MM\nW", event.number, generations.len() - 1);
    push_numbers(text, event.weights.iter().copied());
    push_cross_sections(totals, text);
    if let Some(([x1, x2], scale, [xf1, xf2])) = event.pdf {
        let _ = write!(text, "\nA 0 GenPdfInfo {} {}", event.born.incoming[0].pdg, event.born.incoming[1].pdg);
        push_numbers(text, [x1, x2, scale, xf1, xf2]);
        let _ = write!(text, " {0} {0}", info.pdf_id);
    }
    for (name, value) in [("\nA 0 alphaQCD", event.alpha_s), ("\nA 0 event_scale", event.hard_scale)] {
        text.push_str(name);
        push_numbers(text, [value]);
    }
    let mut parents = 1..1;
    for (vertex, (particles, status)) in (0i32..).zip(generations) {
        if vertex > 0 {
            let _ = write!(text, "\nV {} 0 [{}", -vertex, parents.start);
            let _ = parents.clone().skip(1).try_for_each(|parent| write!(text, ",{parent}"));
            text.push(']');
        }
        parents = parents.end..parents.end + particles.len();
        for (id, particle) in parents.clone().zip(particles) {
            let _ = write!(text, "\nP {id} {} {}", -vertex, particle.pdg);
            let p = particle.momentum;
            push_numbers(text, [p.x, p.y, p.z, p.e, mass(particle)]);
            let _ = write!(text, " {status}");
        }
    }
    text.push('\n');
}

pub fn write2(info: &RunInfo, event: &EventRecord, totals: &Totals, text: &mut String) {
    let generations = generations(info, event);
    let last = generations.len() - 1;
    let particles = |index: usize| {
        let ((particles, status), end_vtx) = (generations[index], if index == last { 0 } else { -(index as i32) - 1 });
        let convert = |particle: &Particle| {
            let p = particle.momentum;
            let p = hepmc2::event::FourVector::txyz(p.e, p.x, p.y, p.z);
            hepmc2::event::Particle { id: particle.pdg, p, m: mass(particle), status, end_vtx, ..Default::default() }
        };
        particles.iter().map(convert).collect()
    };
    // The crate writes every particle that is listed, so only the beams are listed as incoming.
    let vertex = |index: usize| hepmc2::event::Vertex {
        barcode: -(index as i32),
        particles_in: if index == 1 { particles(0) } else { Vec::new() },
        particles_out: particles(index),
        ..Default::default()
    };
    let parton_id = event.born.incoming.map(|particle| particle.pdg);
    let estimate = totals.cross_sections().next().unwrap_or_default();
    let pdf_info =
        event.pdf.map(|(x, scale, xf)| hepmc2::event::PdfInfo { parton_id, x, scale, xf, pdf_id: [info.pdf_id; 2] });
    let record = hepmc2::Event {
        number: (event.number % (1 << 31)) as i32,
        scale: event.hard_scale,
        alpha_qcd: event.alpha_s,
        signal_process_vertex: 1 - last as i32,
        weights: event.weights.clone(),
        weight_names: info.weight_names.clone(),
        vertices: (1..=last).map(vertex).collect(),
        xs: hepmc2::event::CrossSection { cross_section: estimate.value, cross_section_error: estimate.error },
        pdf_info: pdf_info.unwrap_or_default(),
        length_unit: hepmc2::event::LengthUnit::MM,
        ..Default::default()
    };
    let written = hepmc2::Writer::with_header(Vec::new(), "")
        .and_then(|mut writer| writer.write(&record).map(|()| writer.into_inner()));
    number_particles(&String::from_utf8_lossy(&written.expect("writing to memory cannot fail")), text);
}

/// The crate gives every particle the barcode 0 and does not mark the beams. The HepMC2 library needs both.
fn number_particles(written: &str, text: &mut String) {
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
                (*orphans, *outgoing) = ("2".into(), "2".into())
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
