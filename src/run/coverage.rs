//! Whether the PDF grid and the coupling reach as far as the run needs.

use super::generator::Source;
use crate::card::{Card, Process};
use crate::error::Result;
use crate::hard::Physics;
use crate::splitting::Splittings;

/// How far below its least Q a grid may be used, held constant. Only the last splittings ever get there.
const FROZEN_REACH: f64 = 0.7;
/// Beyond this α_s at the cutoff, the shower is meaningless and its multiplicity explodes.
const LARGEST_COUPLING: f64 = 1.2;

pub fn check(
    card: &Card,
    physics: &Physics,
    splittings: &Splittings,
    source: &Source,
    set: &str,
    notes: &mut Vec<String>,
) -> Result<()> {
    let (settings, sqrt_s) = (&card.settings, physics.sqrt_s());
    let (kt_min, [q_min, q_max]) = (settings.shower.kt_min, physics.pdf.q_range());
    let coupling = splittings.coupling(kt_min * kt_min) * std::f64::consts::TAU;
    if !(0.0..=LARGEST_COUPLING).contains(&coupling) {
        return Err(card.fault(
            "shower.kt_min",
            format!("alpha_s is {coupling:.2} at this cutoff, which is not perturbative"),
            "raise shower.kt_min",
        ));
    }
    // The key that sets the range, the range of the hard scale, and the least momentum fraction.
    let (key, [low, high], x_min) = match (source, &settings.hard.process) {
        (Source::Point(point, _), _) => {
            ("hard.point.pt", [point.pt; 2], point.momentum_fractions(sqrt_s).into_iter().fold(1.0, f64::min))
        }
        (Source::File(sample), _) => {
            let Some(eta_min) = sample.findings.eta_min else { return Ok(()) };
            ("hard.file", [f64::INFINITY, sample.findings.scale_max], eta_min)
        }
        (_, &Process::Dijet { pt_min, pt_max }) => {
            ("hard.pt_min", [pt_min, pt_max.min(0.5 * sqrt_s)], (2.0 * pt_min / sqrt_s).powi(2))
        }
        (_, &Process::DrellYan { mass_min, mass_max }) => {
            ("hard.mass_min", [mass_min, mass_max.min(sqrt_s)], (mass_min / sqrt_s).powi(2))
        }
        _ => return Ok(()),
    };
    let uncovered = |key: &str, need: String, cure: &str| {
        let grid = format!("x from {:e} and Q from {q_min} to {q_max} GeV", physics.pdf.x_min());
        Err(card.fault(
            key,
            format!("the grid of {set} covers {grid}, but the run needs {need}"),
            format!("{cure}, or choose a set with a wider grid"),
        ))
    };
    let (spread, mu_s) = (if settings.uncertainty.scales { 2.0 } else { 1.0 }, settings.shower.mu_s);
    let lowest = low * (physics.mu_f / spread).min(if settings.threshold.enabled { mu_s } else { f64::INFINITY });
    // An initial-state virtuality is bounded by the start of the shower, and by k_T ≤ the hard scale.
    let highest = (high * (physics.mu_f * spread).max(mu_s.min(sqrt_s / high))).max((high * sqrt_s).sqrt());
    if x_min < physics.pdf.x_min() {
        return uncovered(key, format!("x down to {x_min:.1e}"), "raise the hard scale");
    }
    if lowest < q_min {
        return uncovered(key, format!("Q down to {lowest:.3} GeV"), "raise the hard scale");
    }
    if highest > q_max {
        return uncovered(
            &key.replace("_min", "_max"),
            format!("Q up to {highest:.0} GeV"),
            "lower the hard scale or the energy",
        );
    }
    if settings.shower.max_splittings != Some(0) || settings.threshold.enabled {
        if kt_min < FROZEN_REACH * q_min {
            return uncovered("shower.kt_min", format!("Q down to {kt_min} GeV"), "raise shower.kt_min");
        }
        notes.extend((kt_min < q_min).then(|| {
            format!("shower.kt_min is below the grid of {set}; densities are held at their values for Q = {q_min} GeV")
        }));
    }
    Ok(())
}
