//! A finished event, in the form that the writers take.

use crate::kinematics::Particle;
use crate::weights::Weights;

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
