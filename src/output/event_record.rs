//! Events and runs as the writers see them.

use crate::analysis::Estimate;
use crate::kinematics::Particle;
use crate::lhef::Declaration;
use crate::weights::{Combination, Weights};
use std::collections::BTreeMap;

/// A momentum whose mass is below this share of its energy is massless, but for rounding.
const ROUNDING: f64 = 1e-6;

/// A particle, with all that a file can say of it.
#[derive(Clone, Copy, Default)]
pub struct Entry {
    pub particle: Particle,
    pub mass: f64,
    /// The colour and the anticolour tag. For Les Houches output only.
    pub tags: [usize; 2],
    /// Whether it decays in the event.
    pub is_resonance: bool,
    /// The position of the resonance that it comes from, among the outgoing particles.
    pub mother: Option<usize>,
    /// In mm.
    pub lifetime: f64,
    pub helicity: Option<f64>,
}

impl From<Particle> for Entry {
    fn from(particle: Particle) -> Self {
        let is_parton = particle.pdg == 21 || particle.pdg.abs() <= 5;
        let mass = if is_parton { 0.0 } else { particle.momentum.mass() };
        let mass = if mass > ROUNDING * particle.momentum.e { mass } else { 0.0 };
        Self { particle, mass, ..Self::default() }
    }
}

/// The particles before or after the shower.
#[derive(Clone)]
pub struct Stage {
    pub incoming: [Entry; 2],
    /// A resonance stands before what it decays to.
    pub outgoing: Vec<Entry>,
}

impl Stage {
    /// Sorts `outgoing` by generation, with the daughters of each resonance in a row and resonances first among them.
    pub fn new(incoming: [Entry; 2], outgoing: Vec<Entry>) -> Self {
        if !outgoing.iter().any(|entry| entry.is_resonance) {
            return Self { incoming, outgoing };
        }
        let daughters = |mother: Option<usize>| {
            let mut daughters: Vec<usize> = (0..outgoing.len()).filter(|at| outgoing[*at].mother == mother).collect();
            daughters.sort_by_key(|at| !outgoing[*at].is_resonance);
            daughters
        };
        let mut order = daughters(None);
        let mut next = 0;
        while let Some(&mother) = order.get(next) {
            order.extend(daughters(Some(mother)));
            next += 1;
        }
        let new_position = |old: usize| order.iter().position(|at| *at == old);
        let moved = |at: &usize| Entry { mother: outgoing[*at].mother.and_then(new_position), ..outgoing[*at] };
        Self { incoming, outgoing: order.iter().map(moved).collect() }
    }
}

/// The parton densities of the hard process.
#[derive(Clone, Copy)]
pub struct PdfPoint {
    pub x: [f64; 2],
    pub scale: f64,
    /// 0 if they are not known.
    pub xf: [f64; 2],
}

/// What is known of the hard process, beside its particles.
#[derive(Default)]
pub struct HardInfo {
    /// The Les Houches process number.
    pub process: i32,
    pub scale: f64,
    /// No splitting of the production has a larger k_T.
    pub kt_max: f64,
    pub alpha_s: Option<f64>,
    pub alpha_qed: Option<f64>,
    /// With hadron beams.
    pub pdf: Option<PdfPoint>,
    /// The rest is passed on from a Les Houches file.
    pub mu_f: Option<f64>,
    pub mu_r: Option<f64>,
    pub remarks: String,
}

pub struct EventRecord {
    pub number: u64,
    pub weights: Weights,
    pub born: Stage,
    pub showered: Stage,
    pub hard: HardInfo,
}

#[derive(Default)]
pub struct RunInfo {
    pub beams: [Entry; 2],
    /// The total and the orders of colour.
    pub orders: Vec<Combination>,
    /// One for each of those, and for each variation. Their ids hold no spaces, quotes or markup.
    pub weights: Vec<Declaration>,
    /// The positions of those that would be 0 in every event, ascending. They are left out, since readers divide by
    /// the sum of each weight.
    pub vanishing: Vec<usize>,
    /// PDFGUP and PDFSUP of the hard process.
    pub pdf_groups: [i32; 2],
    pub pdf_sets: [i32; 2],
    pub kt_min: f64,
    /// Whether each event tells Pythia from which scale its charged leptons radiate.
    pub has_lepton_scales: bool,
    /// By process number, a first estimate for a header that needs one.
    pub cross_sections: BTreeMap<i32, Estimate>,
    /// Markup from a Les Houches file, for its header and for the end of its `<init>`.
    pub header: String,
    pub init_rest: String,
}

impl RunInfo {
    /// In the order of their names. Adding 0 turns −0 into 0.
    pub fn weights_of(&self, event: &EventRecord) -> Vec<f64> {
        self.written(event.weights.columns(&self.orders)).map(|weight| weight + 0.0).collect()
    }

    /// Takes one item for each of `weights`, and keeps those of the weights in the file.
    fn written<T>(&self, items: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        let is_written = |position: &usize| self.vanishing.binary_search(position).is_err();
        items.enumerate().filter(move |(position, _)| is_written(position)).map(|(_, item)| item)
    }

    pub fn declarations(&self) -> impl Iterator<Item = &Declaration> {
        self.written(self.weights.iter())
    }

    pub fn weight_names(&self) -> impl Iterator<Item = &str> {
        self.declarations().map(|weight| weight.id.as_str())
    }
}
