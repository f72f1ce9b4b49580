//! A finished event, in the form that the writers take.

use super::entry::Entry;
use super::hadrons::Hadrons;
use crate::weights::Weights;
use std::sync::Arc;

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

/// What an event of an unweighted file has beyond its weights.
#[derive(Clone, Copy)]
pub struct Unweighted {
    /// The sum of its orders, without their rounding, so that equal weights are equal to the last digit.
    pub nominal: f64,
    /// The factor that takes the mean weight of the file so far to the cross section, and its relative error.
    pub correction: (f64, f64),
}

pub struct EventRecord {
    pub number: u64,
    pub weights: Weights,
    pub unweighted: Option<Unweighted>,
    pub born: Stage,
    pub showered: Stage,
    pub hard: HardInfo,
    /// What Pythia has made of `showered`.
    pub hadrons: Option<Arc<Hadrons>>,
}
