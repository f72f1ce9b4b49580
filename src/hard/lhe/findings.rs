//! What the good events of a sample show, for the checks of a run and the notes to its user.

use super::matching::Multiplicities;
use super::scales::process_scale;
use super::treatment::{Treatment, Treatments};
use crate::hard::state::{Born, Contents};
use crate::lhef::{INCOMING, LheEvent, NO_HELICITY, OUTGOING, RESONANCE};
use crate::qcd::Flavor;
use std::collections::BTreeSet;

/// The most tags and attributes that are remembered as passed over.
const MOST_PASSED_OVER: usize = 100;

#[derive(Default)]
pub struct Findings {
    pub events: u64,
    pub scale_max: f64,
    /// The largest scale from which Λ starts, before the card's factor.
    pub start_max: f64,
    /// The least momentum fraction of an incoming parton.
    pub eta_min: Option<f64>,
    pub has_parton_helicities: bool,
    pub has_other_helicities: bool,
    pub has_lifetimes: bool,
    pub has_parton_resonances: bool,
    pub contents: Contents,
    pub has_remarks: bool,
    pub passed_over: BTreeSet<String>,
    /// The events with each incoming flavour, as a proton has it, by [`Flavor::index`].
    pub incoming: [u64; Flavor::COUNT],
    pub(super) multiplicities: Multiplicities,
    treatments: Treatments,
    /// Of XWGTUP, and of each further weight.
    weight_sum: f64,
    further_sums: Vec<(String, f64)>,
}

impl Findings {
    pub(super) fn add(&mut self, event: LheEvent, born: &Born) {
        self.events += 1;
        self.scale_max = self.scale_max.max(born.scales.kt_max);
        self.start_max = self.start_max.max(born.scales.kt_max).max(process_scale(&born.partons));
        self.eta_min = born.partons.eta[..born.partons.incoming].iter().copied().chain(self.eta_min).reduce(f64::min);
        self.add_partons(born);
        for particle in &event.particles {
            // Some programs write 0 for every particle, though no fermion or gluon can have it.
            let has_helicity = particle.helicity != NO_HELICITY && particle.helicity != 0.0;
            self.has_parton_helicities |= has_helicity && particle.is_parton();
            self.has_other_helicities |= has_helicity && !particle.is_parton();
            self.has_lifetimes |= particle.lifetime > 0.0;
            self.has_parton_resonances |= particle.status == RESONANCE && particle.is_parton();
            if ![INCOMING, OUTGOING, RESONANCE].contains(&particle.status) && self.passed_over.len() < MOST_PASSED_OVER
            {
                self.passed_over.insert(format!("particles with status {}", particle.status));
            }
        }
        self.contents.add(&event);
        self.has_remarks |= !event.remarks.is_empty();
        if self.passed_over.len() < MOST_PASSED_OVER {
            self.passed_over.extend(event.passed_over);
        }
        self.add_weights(event.weight, event.weights);
    }

    /// Those of one document.
    pub(super) fn add_treatments(&mut self, treatments: Treatments) {
        for (treatment, count) in treatments {
            *self.treatments.entry(treatment).or_default() += count;
        }
    }

    fn add_partons(&mut self, born: &Born) {
        let partons = &born.partons;
        for flavor in Flavor::all().filter(|flavor| partons.legs().any(|leg| partons.in_proton(leg) == *flavor)) {
            self.incoming[flavor.index()] += 1;
        }
    }

    /// Only events that have the ids of the first, in its order, are counted.
    fn add_weights(&mut self, weight: f64, further: Vec<(String, f64)>) {
        if self.events == 1 {
            self.weight_sum = weight;
            self.further_sums = further;
        } else if further.iter().map(|weight| &weight.0).eq(self.further_sums.iter().map(|sum| &sum.0)) {
            self.weight_sum += weight;
            self.further_sums.iter_mut().zip(further).for_each(|(sum, weight)| sum.1 += weight.1);
        }
    }

    /// The mean of a further weight over that of XWGTUP.
    pub(super) fn ratio_to_event_weight(&self, id: &str) -> Option<f64> {
        self.further_sums.iter().find(|sum| sum.0 == id).map(|sum| sum.1 / self.weight_sum)
    }

    pub fn loses_resonances(&self) -> bool {
        self.treatments.contains_key(&Treatment::MassLost)
    }

    pub(super) fn notes(&self) -> impl Iterator<Item = String> {
        self.treatments.keys().filter(|own| !own.lacks_interference()).filter_map(|treatment| self.note_on(*treatment))
    }

    /// For a shower that goes beyond LC+, by the `method` that it names.
    pub fn notes_on_interference(&self, method: &str) -> impl Iterator<Item = String> {
        let of_several = self.note_on(Treatment::OneOfSeveralFlows).map(|start| {
            format!(
                "{start}, and lack an interference that is as large as the effect of the {method}; the colour effect beyond \
                 LC+ is incomplete, and may even have the wrong sign"
            )
        });
        let of_two = self.note_on(Treatment::OneOfTwoFlows).map(|start| {
            format!("{start}; the {method} lack their interference, which is small only if the two jets are far apart")
        });
        of_several.into_iter().chain(of_two)
    }

    fn note_on(&self, treatment: Treatment) -> Option<String> {
        Some(format!("{} of {} events {}", self.treatments.get(&treatment)?, self.events, treatment.describe()))
    }
}
