//! An event as the graph of HepMC.
//!
//! The beams (status 4) give the incoming partons after the shower (41), those the incoming particles of the hard process
//! (21), and those its resonances (22) and outgoing particles (23). The last give the final state (1), in part through
//! the resonances after their recoil (62, or 2 for a tau or a hadron). A hadronised event has Pythia's record in place
//! of all that.

use super::run_info::RunInfo;
use crate::event::{Entry, EventRecord, History, Vertex};
use crate::kinematics::Momentum;
use std::ops::Range;

const BEAM: i32 = 4;
const SHOWERED_INCOMING: i32 = 41;
const HARD_INCOMING: i32 = 21;
const HARD_RESONANCE: i32 = 22;
const HARD_OUTGOING: i32 = 23;
const SHOWERED_RESONANCE: i32 = 62;
const DECAYED: i32 = 2;
const FINAL: i32 = 1;

pub struct Node<'a> {
    pub entry: &'a Entry,
    pub status: i32,
    /// The position of the vertex that it goes into.
    pub end: Option<usize>,
}

/// The nodes are the two beams, and then the children of each vertex in turn.
pub struct Graph<'a> {
    pub nodes: Vec<Node<'a>>,
    pub vertices: Vec<Vertex>,
    /// The position of the vertex of the hard process.
    pub hard_vertex: usize,
}

fn hard_status(entry: &Entry) -> i32 {
    if entry.is_resonance { HARD_RESONANCE } else { HARD_OUTGOING }
}

fn showered_status(entry: &Entry) -> i32 {
    let is_tau_or_hadron = matches!(entry.particle.pdg.abs(), 15 | 101..1_000_000);
    match entry.is_resonance {
        true if is_tau_or_hadron => DECAYED,
        true => SHOWERED_RESONANCE,
        false => FINAL,
    }
}

impl<'a> Graph<'a> {
    pub fn new(info: &'a RunInfo, event: &'a EventRecord) -> Self {
        match event.hadrons.as_ref().and_then(|hadrons| hadrons.history.as_ref()) {
            Some(history) => Self::of_hadrons(history),
            None => Self::of_partons(info, event),
        }
    }

    /// The beams alone, which come out as they went in.
    pub fn of_beams(info: &'a RunInfo) -> Self {
        let mut graph = Self::begin(info);
        graph.add_vertex(vec![0, 1], &info.beams, |_| FINAL);
        graph
    }

    fn of_hadrons(history: &'a History) -> Self {
        let nodes = history.lines.iter().map(|line| Node { entry: &line.entry, status: line.status, end: line.end });
        let hard = history.lines.iter().find(|line| line.status == HARD_INCOMING).and_then(|line| line.end);
        Self { nodes: nodes.collect(), vertices: history.vertices.clone(), hard_vertex: hard.unwrap_or(0) }
    }

    fn begin(info: &'a RunInfo) -> Self {
        let beams = info.beams.iter().map(|entry| Node { entry, status: BEAM, end: None });
        Self { nodes: beams.collect(), vertices: Vec::new(), hard_vertex: 0 }
    }

    fn of_partons(info: &'a RunInfo, event: &'a EventRecord) -> Self {
        let mut graph = Self::begin(info);
        let mut parents = vec![0, 1];
        if event.hard.pdf.is_some() {
            parents = graph.add_vertex(parents, &event.showered.incoming, |_| SHOWERED_INCOMING).collect();
        }
        parents = graph.add_vertex(parents, &event.born.incoming, |_| HARD_INCOMING).collect();
        graph.hard_vertex = graph.vertices.len();
        let first_outgoing = graph.nodes.len();
        graph.add_outgoing(parents, &event.born.outgoing, hard_status);
        let undecayed = (first_outgoing..graph.nodes.len()).filter(|node| graph.nodes[*node].end.is_none()).collect();
        let shower_vertex = graph.vertices.len();
        graph.add_outgoing(undecayed, &event.showered.outgoing, showered_status);
        graph.displace_decays(shower_vertex);
        graph
    }

    fn add_vertex(
        &mut self,
        parents: Vec<usize>,
        children: impl IntoIterator<Item = &'a Entry>,
        status: fn(&Entry) -> i32,
    ) -> Range<usize> {
        for parent in &parents {
            self.nodes[*parent].end = Some(self.vertices.len());
        }
        let first = self.nodes.len();
        self.nodes.extend(children.into_iter().map(|entry| Node { entry, status: status(entry), end: None }));
        let children = first..self.nodes.len();
        self.vertices.push(Vertex { parents, children: children.clone(), position: Momentum::default() });
        children
    }

    /// Adds a vertex for the particles without a mother, and one for each decay.
    fn add_outgoing(&mut self, parents: Vec<usize>, outgoing: &'a [Entry], status: fn(&Entry) -> i32) {
        let mut pending = vec![(None, parents)];
        while let Some((mother, parents)) = pending.pop() {
            let daughters = (0..outgoing.len()).filter(|position| outgoing[*position].mother == mother);
            let nodes = self.add_vertex(parents, daughters.clone().map(|position| &outgoing[position]), status);
            let resonances = daughters.zip(nodes).filter(|(position, _)| outgoing[*position].is_resonance);
            pending.extend(resonances.map(|(position, node)| (Some(position), vec![node])));
        }
    }

    /// A resonance flies p cτ/m from where it is made. Only the vertices from `first` on are moved.
    fn displace_decays(&mut self, first: usize) {
        for vertex in first..self.vertices.len() {
            for child in self.vertices[vertex].children.clone() {
                let Node { entry, end: Some(decay), .. } = self.nodes[child] else { continue };
                let flight = if entry.mass > 0.0 { entry.lifetime / entry.mass } else { 0.0 };
                self.vertices[decay].position = self.vertices[vertex].position + entry.particle.momentum * flight;
            }
        }
    }
}
