//! What a result remembers of its Les Houches documents: enough to know one again, and to tell whether two are of one
//! process.

use crate::lhef::{Head, LheEvent, OUTGOING};
use crate::text;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::collections::BTreeSet;
use std::ops::Range;

/// The cross sections of one process differ by less than so many errors plus this share of their size.
const ERRORS_APART: f64 = 5.0;
const SHARE_APART: f64 = 0.02;
/// The most process numbers, and the most final states, that are kept.
const KEPT: usize = 32;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Identity {
    pub file: String,
    /// The good events, and the bad ones.
    pub events: u64,
    pub skipped: u64,
    /// Of every number in the document that can affect a result.
    pub checksum: String,
    /// Of the particles and their momenta alone, so it stays when a file is reweighted.
    pub kinematics: String,
    /// The checksum that the first release stored; see `release_1_0`.
    pub first_checksum: String,
    /// Whether that release would have given some event another scale, colour or weight.
    pub was_misread: bool,
    /// Whether it has decays that are showered by themselves. It is absent from results made before any were.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub has_decays: Option<bool>,
    pub beams: [i32; 2],
    pub energies: [f64; 2],
    pub pdf_sets: [i32; 2],
    pub processes: BTreeSet<i32>,
    /// The PDG codes of what comes out beside partons, without their signs.
    pub final_states: BTreeSet<Vec<i32>>,
    /// In pb, with its error.
    pub cross_section: [f64; 2],
    /// What its events are ordered by, if they are not in random order.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ordered_by: Option<String>,
}

impl Identity {
    /// That of a whole sample.
    pub fn checksum_of<'a>(documents: impl IntoIterator<Item = &'a Self>) -> String {
        text::checksum(
            documents.into_iter().fold(Sha256::new(), |hasher, document| hasher.chain_update(&document.checksum)),
        )
    }

    pub fn note_process_of(&mut self, event: &LheEvent) {
        let outgoing = event.with_status(OUTGOING).map(|line| &event.particles[line]);
        let mut state: Vec<i32> =
            outgoing.filter(|particle| !particle.is_parton()).map(|particle| particle.pdg.abs()).collect();
        state.sort_unstable();
        keep_first(&mut self.final_states, state);
        keep_first(&mut self.processes, event.process);
    }

    /// The warning for a result that has only a part of an ordered document. `showered` are its events, counted over all
    /// of `documents`.
    pub fn bias_of_part(documents: &[Self], showered: impl Iterator<Item = Range<u64>> + Clone) -> Option<String> {
        let mut end = 0;
        documents.iter().find_map(|Self { file, events, ordered_by, .. }| {
            let start = end;
            end += events;
            let quantity = ordered_by.as_ref()?;
            let within = |range: Range<u64>| range.end.min(end).saturating_sub(range.start.max(start));
            let used: u64 = showered.clone().map(within).sum();
            (1..*events).contains(&used).then(|| {
                format!(
                    "the events of {file} are ordered by their {quantity}, so a result from only {used} of its {events} \
                     is biased; use them all, in one run or in merged shards, or shuffle the file"
                )
            })
        })
    }

    /// What shows that the two are not of one process, if anything.
    pub fn difference(&self, other: &Self) -> Option<String> {
        let [a, error_a] = self.cross_section;
        let [b, error_b] = other.cross_section;
        let allowed = ERRORS_APART * error_a.hypot(error_b) + SHARE_APART * a.abs().max(b.abs());
        let is_close = |beam: usize| (self.energies[beam] / other.energies[beam] - 1.0).abs() < 1e-6;
        let what = if self.kinematics == other.kinematics && self.checksum != other.checksum {
            "their weights, colours or headers, although they have the same momenta".into()
        } else if self.beams != other.beams || !is_close(0) || !is_close(1) {
            "their beams".into()
        } else if self.pdf_sets != other.pdf_sets {
            format!("their PDF sets, {} and {}", self.pdf_sets[0], other.pdf_sets[0])
        } else if self.processes.is_disjoint(&other.processes) {
            "their process numbers".into()
        } else if self.final_states.is_disjoint(&other.final_states) {
            "their final states".into()
        } else if (a - b).abs() > allowed {
            format!("their cross sections, {a:.4e} and {b:.4e} pb")
        } else {
            return None;
        };
        Some(format!("{} and {} are not samples of one process: they differ in {what}", self.file, other.file))
    }
}

fn keep_first<T: Ord>(set: &mut BTreeSet<T>, item: T) {
    set.insert(item);
    if set.len() > KEPT {
        set.pop_last();
    }
}

/// The checksums of a document. They are of numbers, so layout and compression make no difference. Results store them,
/// so what goes into them must never change.
#[derive(Default)]
pub struct Checksums {
    all: Sha256,
    kinematics: Sha256,
}

pub fn add(hasher: &mut Sha256, numbers: impl IntoIterator<Item = f64>) {
    for number in numbers {
        hasher.update(number.to_le_bytes());
    }
}

impl Checksums {
    pub fn new(head: &Head) -> Self {
        let mut all = Sha256::new();
        add(&mut all, [head.beams, head.pdf_groups, head.pdf_sets].into_iter().flatten().map(f64::from));
        add(&mut all, head.energies);
        add(&mut all, [head.strategy.into(), f64::from(head.event_norm as u8), head.trials_per_event.unwrap_or(1.0)]);
        add(&mut all, head.other_cross_section.unwrap_or_default());
        add(&mut all, head.processes.iter().flat_map(|line| [line.id.into(), line.cross_section, line.error]));
        Self { all, ..Self::default() }
    }

    pub fn add(&mut self, event: &LheEvent) {
        for particle in &event.particles {
            let p = particle.momentum();
            add(&mut self.kinematics, [particle.pdg.into(), p.x, p.y, p.z]);
            add(&mut self.all, [particle.status.into(), p.e, particle.mass, particle.lifetime, particle.helicity]);
            add(&mut self.all, particle.mothers.into_iter().chain(particle.tags).map(f64::from));
        }
        add(
            &mut self.all,
            [event.process.into(), event.weight, event.scale, event.alpha_qed, event.alpha_s, event.trials],
        );
        let scales = &event.scales;
        add(
            &mut self.all,
            [scales.factorization, scales.renormalization, scales.shower].map(|scale| scale.unwrap_or(0.0)),
        );
        add(&mut self.all, scales.limits.iter().flat_map(|(line, scale)| [*line as f64, *scale]));
        for (id, weight) in &event.weights {
            self.all.update(id);
            add(&mut self.all, [if weight.is_finite() { *weight } else { f64::INFINITY }]);
        }
    }

    pub fn finish(self, identity: &mut Identity) {
        identity.kinematics = text::checksum(self.kinematics);
        identity.checksum = text::checksum(self.all.chain_update(&identity.kinematics));
    }
}
