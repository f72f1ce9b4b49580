//! Showered events as Les Houches records, each with one colour flow, for a program that hadronises them.

use super::run_info::RunInfo;
use super::totals::Totals;
use crate::analysis::Estimate;
use crate::event::{Entry, EventRecord, HardInfo, Stage};
use crate::hard::is_charged_lepton;
use crate::lhef::{FileScales, Head, INCOMING, LheEvent, LheParticle, NO_HELICITY, OUTGOING, ProcessLine, RESONANCE};
use crate::version::VERSION;

/// The accord's value for a coupling that is not known.
const UNKNOWN: f64 = -1.0;
/// This IDWTUP says that weights are in pb, may be negative, and average to the cross section.
const MEAN_IS_CROSS_SECTION: i32 = -4;
const SHOWER_SCALES: &str = "#scaleShowers";

/// Without the `totals` of a finished file, it has a first estimate of the cross sections.
pub fn head(info: &RunInfo, totals: Option<&Totals>) -> Head {
    let process_line = |(&id, first_estimate): (&i32, &Estimate)| {
        let (estimate, largest_weight) = totals.map_or((*first_estimate, 1.0), |totals| totals.of_process(id));
        ProcessLine { id, cross_section: estimate.value, error: estimate.error, largest_weight }
    };
    Head {
        beams: info.beams.map(|beam| beam.particle.pdg),
        energies: info.beams.map(|beam| beam.particle.momentum.e),
        pdf_groups: info.pdf_groups,
        pdf_sets: info.pdf_sets,
        strategy: MEAN_IS_CROSS_SECTION,
        processes: info.cross_sections.iter().map(process_line).collect(),
        declarations: info.declarations().skip(1).cloned().collect(),
        header: info.header.clone(),
        init_rest: format!("{}<generator name=\"deductor\" version=\"{VERSION}\"></generator>\n", info.init_rest),
        ..Head::default()
    }
}

fn particle(entry: &Entry, status: i32, mothers: [usize; 2]) -> LheParticle {
    let p = entry.particle.momentum;
    LheParticle {
        pdg: entry.particle.pdg,
        status,
        mothers: mothers.map(|line| line as i32),
        tags: entry.tags.map(|tag| tag as i32),
        components: [p.x, p.y, p.z, p.e],
        mass: entry.mass,
        lifetime: entry.lifetime,
        helicity: entry.helicity.unwrap_or(NO_HELICITY),
    }
}

fn particles(stage: &Stage) -> Vec<LheParticle> {
    let incoming = stage.incoming.iter().map(|entry| particle(entry, INCOMING, [0, 0]));
    let outgoing = stage.outgoing.iter().map(|entry| {
        // Lines count from 1, and the incoming particles have the first two.
        let mothers = entry.mother.map_or([1, 2], |mother| [mother + 3; 2]);
        particle(entry, if entry.is_resonance { RESONANCE } else { OUTGOING }, mothers)
    });
    incoming.chain(outgoing).collect()
}

/// `cutoff` is where the shower has ended, and `hard` the scale of the hard process.
///
/// No lepton has radiated, so each gets the hard scale, or the mass of its mother if that is larger. Pythia gives the
/// largest `pt_start` to every particle that has none, and to every resonance. So all others must have one, and an event
/// with a coloured resonance cannot free its leptons.
fn start_scales(stage: &Stage, cutoff: f64, hard: f64) -> Vec<(usize, f64)> {
    let has_colored_resonance = stage.outgoing.iter().any(|entry| entry.is_resonance && entry.tags != [0, 0]);
    let start = |entry: &Entry| {
        let is_free = is_charged_lepton(entry.particle.pdg) && !has_colored_resonance;
        let mother_mass = entry.mother.map_or(0.0, |mother| stage.outgoing[mother].mass);
        if is_free { hard.max(mother_mass) } else { cutoff }
    };
    let starts = [cutoff; 2].into_iter().chain(stage.outgoing.iter().map(start));
    starts.enumerate().collect()
}

fn scales(info: &RunInfo, event: &EventRecord, cutoff: f64) -> FileScales {
    let hard = &event.hard;
    FileScales {
        factorization: hard.mu_f,
        renormalization: hard.mu_f.map(|mu_f| hard.mu_r.unwrap_or(mu_f)),
        shower: hard.mu_f.map(|_| cutoff),
        limits: if info.has_lepton_scales { start_scales(&event.showered, cutoff, hard.scale) } else { Vec::new() },
    }
}

/// Pythia would start its further scatterings at the event's scale, which is our cutoff. `#scaleShowers` moves their start
/// to the hard scale, and leaves our partons their own limit.
fn remarks(hard: &HardInfo) -> String {
    let passed_on = hard.remarks.lines().filter(|remark| !remark.starts_with(SHOWER_SCALES));
    let passed_on: String = passed_on.flat_map(|remark| [remark, "\n"]).collect();
    format!("{passed_on}{SHOWER_SCALES} {0} {0}\n", hard.scale)
}

pub fn event(info: &RunInfo, event: &EventRecord) -> LheEvent {
    let weights = info.weights_of(event);
    LheEvent {
        weight: weights[0],
        weights: info.weight_names().map(String::from).zip(weights).skip(1).collect(),
        ..of_unit_weight(info, event)
    }
}

/// That of events which all have the weight 1 and no other.
pub fn head_of_unit_weights(info: &RunInfo) -> Head {
    let mut ids: Vec<i32> = info.cross_sections.keys().copied().collect();
    if ids.is_empty() {
        ids.push(1);
    }
    let processes = ids.into_iter().map(|id| ProcessLine { id, cross_section: 1.0, error: 0.0, largest_weight: 1.0 });
    Head { processes: processes.collect(), declarations: Vec::new(), ..head(info, None) }
}

/// The event's scale is where the shower has ended, and from where another may go on.
pub fn of_unit_weight(info: &RunInfo, event: &EventRecord) -> LheEvent {
    let hard = &event.hard;
    let scale = info.kt_min.min(hard.kt_max);
    LheEvent {
        process: if info.cross_sections.contains_key(&hard.process) { hard.process } else { 1 },
        weight: 1.0,
        scale,
        alpha_qed: hard.alpha_qed.unwrap_or(UNKNOWN),
        alpha_s: hard.alpha_s.unwrap_or(UNKNOWN),
        particles: particles(&event.showered),
        scales: scales(info, event, scale),
        remarks: remarks(hard),
        ..LheEvent::default()
    }
}
