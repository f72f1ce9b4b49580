//! From records to text, in the form of LHEF 3.

use super::event::{FileScales, LheEvent, LheParticle};
use super::head::{Attributes, Declaration, Head, ProcessLine};
use crate::text::{escape, push_numbers};
use std::fmt::Write;

pub const FOOTER: &str = "</LesHouchesEvents>\n";

fn attributes(attributes: &Attributes) -> String {
    let is_name = |name: &str| name.chars().all(|c| c.is_ascii_alphanumeric() || "_-.:".contains(c));
    let valid = attributes.iter().filter(|(name, _)| is_name(name));
    valid.map(|(name, value)| format!(" {name}=\"{}\"", escape(value))).collect()
}

fn declarations(weights: &[Declaration]) -> String {
    let declare = |weight: &Declaration| {
        let text = if weight.description().is_empty() { &weight.id } else { &weight.text };
        format!("<weight id=\"{}\"{}> {} </weight>\n", weight.id, attributes(&weight.attributes), escape(text))
    };
    let in_group = |members: &[Declaration]| {
        let lines: String = members.iter().map(declare).collect();
        match &members[0].group {
            Some(group) => format!("<weightgroup{}>\n{lines}</weightgroup>\n", attributes(group)),
            None => lines,
        }
    };
    weights.chunk_by(|a, b| a.group == b.group).map(in_group).collect()
}

impl ProcessLine {
    /// Its width does not depend on its numbers, so a header can be rewritten in place once those are known.
    fn to_text(self) -> String {
        let Self { id, cross_section, error, largest_weight } = self;
        format!("{cross_section:24.16e} {error:24.16e} {largest_weight:24.16e} {id}\n")
    }
}

impl Head {
    /// All that stands before the first event.
    pub fn to_text(&self) -> String {
        let Self { header, init_rest, strategy, .. } = self;
        let [a, b] = self.beams;
        let [energy_a, energy_b] = self.energies;
        let [group_a, group_b] = self.pdf_groups;
        let [set_a, set_b] = self.pdf_sets;
        let weights = declarations(&self.declarations);
        let count = self.processes.len();
        let processes: String = self.processes.iter().map(|line| line.to_text()).collect();
        format!(
            "<LesHouchesEvents version=\"3.0\">\n<header>\n{header}<initrwgt>\n{weights}</initrwgt>\n</header>\n<init>\n\
             {a} {b} {energy_a:e} {energy_b:e} {group_a} {group_b} {set_a} {set_b} {strategy} {count}\n\
             {processes}{init_rest}</init>\n"
        )
    }
}

impl LheParticle {
    fn write(&self, text: &mut String) {
        let [first, last] = self.mothers;
        let [color, anticolor] = self.tags;
        let _ = write!(text, "\n{} {} {first} {last} {color} {anticolor}", self.pdg, self.status);
        push_numbers(text, self.components);
        push_numbers(text, [self.mass, self.lifetime, self.helicity]);
    }
}

impl FileScales {
    fn write(&self, text: &mut String) {
        let common = [("muf", self.factorization), ("mur", self.renormalization), ("mups", self.shower)];
        if self.limits.is_empty() && common.iter().all(|(_, scale)| scale.is_none()) {
            return;
        }
        text.push_str("\n<scales");
        for (name, scale) in common.into_iter().filter_map(|(name, scale)| Some((name, scale?))) {
            let _ = write!(text, " {name}=\"{scale:e}\"");
        }
        for (particle, scale) in &self.limits {
            let _ = write!(text, " pt_start_{}=\"{scale:e}\"", particle + 1);
        }
        text.push_str("></scales>");
    }
}

impl LheEvent {
    /// Appends it to `text`. The ids of its weights must hold no quotes or markup.
    pub fn write(&self, text: &mut String) {
        let _ = write!(text, "<event>\n{} {}", self.particles.len(), self.process);
        push_numbers(text, [self.weight, self.scale, self.alpha_qed, self.alpha_s]);
        for particle in &self.particles {
            particle.write(text);
        }
        self.scales.write(text);
        text.push_str("\n<rwgt>\n");
        for (id, weight) in &self.weights {
            let _ = writeln!(text, "<wgt id=\"{id}\"> {weight:e} </wgt>");
        }
        text.extend(["</rwgt>\n", &self.remarks, "</event>\n"]);
    }
}

#[cfg(test)]
#[test]
fn what_is_written_reads_back_the_same() {
    let read = |text: String| {
        let mut reader = super::Reader::new(Box::new(std::io::Cursor::new(text)), "").unwrap();
        let head = reader.next_head().unwrap().unwrap();
        let event = LheEvent::parse(reader.next_event().unwrap().unwrap().text.unwrap(), &head.declarations).unwrap();
        (head, event)
    };
    let (head, mut event) = read(include_str!("../../tests/fixtures/samples/events.lhe").into());
    event.scales = FileScales { shower: Some(0.1), limits: vec![(2, 1.0 / 3.0)], ..FileScales::default() };
    let mut text = head.to_text();
    event.write(&mut text);
    let (head_again, again) = read(text + FOOTER);
    let of_head = |head: &Head| (head.beams, head.energies, head.strategy, head.processes[0].cross_section);
    assert_eq!(of_head(&head_again), of_head(&head));
    let lines = |event: &LheEvent| -> Vec<_> {
        event.particles.iter().map(|line| (line.pdg, line.status, line.mothers, line.tags, line.components)).collect()
    };
    assert_eq!(lines(&again), lines(&event));
    assert!(!event.weights.is_empty() && again.weights == event.weights && again.weight == event.weight);
    assert_eq!((again.scales.shower, again.scales.limits), (event.scales.shower, event.scales.limits));
}
