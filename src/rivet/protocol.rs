//! The requests to `driver.cc`.

use super::package::wrong_histograms;
use crate::analysis::Estimate;
use crate::output::Graph;
use crate::outside::Message;
use std::path::{Path, PathBuf};

const START: u8 = 0;
const ANALYZE: u8 = 1;
const FINALIZE: u8 = 2;
const MERGE: u8 = 3;

fn add_event(request: &mut Message, graph: &Graph, weights: &[f64]) {
    weights.iter().fold(request.count(weights.len()), |request, weight| request.number(*weight));
    request.count(graph.nodes.len());
    for node in &graph.nodes {
        request.number(node.entry.particle.pdg).number(node.status);
        request.momentum(node.entry.particle.momentum).number(node.entry.mass);
        request.number(node.end.map_or(-1.0, |vertex| vertex as f64));
    }
    request.count(graph.vertices.len());
    for vertex in &graph.vertices {
        request.momentum(vertex.position).count(vertex.children.start).count(vertex.children.end);
    }
}

pub fn start(analyses: &[String], weight_names: &[String], beams: &Graph) -> Message {
    let mut request = Message::default();
    request.number(START).texts(analyses).texts(weight_names);
    add_event(&mut request, beams, &vec![1.0; weight_names.len()]);
    request
}

pub fn analyze(events: &[(Graph, Vec<f64>)]) -> Message {
    let mut request = Message::default();
    request.number(ANALYZE).count(events.len());
    events.iter().for_each(|(graph, weights)| add_event(&mut request, graph, weights));
    request
}

/// There is one cross section for each weight.
pub fn finalize(file: &Path, cross_sections: impl Iterator<Item = Estimate>) -> Message {
    let mut request = Message::default();
    request.number(FINALIZE).text(file.as_os_str().as_encoded_bytes()).texts(&wrong_histograms());
    cross_sections.fold(&mut request, |request, own| request.number(own.value).number(own.error));
    request
}

pub fn merge(files: &[PathBuf]) -> Message {
    let files: Vec<&[u8]> = files.iter().map(|file| file.as_os_str().as_encoded_bytes()).collect();
    let mut request = Message::default();
    request.number(MERGE).texts(&files).texts(&wrong_histograms());
    request
}
