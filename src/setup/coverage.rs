//! Whether the PDF grid and the coupling reach as far as the run needs.

use super::variants::START_FACTORS;
use crate::card::Card;
use crate::error::{Error, Result};
use crate::hard::{HardSource, Order, Reach, SCALE_FACTORS};
use crate::splitting::{LARGEST_COUPLING, Splittings};

/// How far below its least Q a grid may be used, held constant. Only the last splittings ever get there.
const FROZEN_REACH: f64 = 0.7;
/// A third parton raises H_T/2 to at most about this many times the Born P_T.
const REAL_SCALE_REACH: f64 = 2.0;

pub struct Coverage<'a> {
    pub card: &'a Card,
    pub splittings: &'a Splittings,
    /// The name of the PDF set.
    pub set: &'a str,
}

impl Coverage<'_> {
    pub fn check(&self, source: &dyn HardSource, notes: &mut Vec<String>) -> Result<()> {
        let has_shower = self.card.settings.hard.order != Order::NloFixed;
        if has_shower {
            self.check_coupling()?;
        }
        let Some(reach) = source.reach() else { return Ok(()) };
        self.check_hard_states(&reach, source.beams().sqrt_s())?;
        if has_shower {
            self.check_cutoff(notes)?;
        }
        Ok(())
    }

    fn check_coupling(&self) -> Result<()> {
        let coupling = self.splittings.coupling(self.splittings.kt2_min) * std::f64::consts::TAU;
        if (0.0..=LARGEST_COUPLING).contains(&coupling) {
            return Ok(());
        }
        let what = format!("alpha_s is {coupling:.2} at this cutoff, which is not perturbative");
        Err(self.card.fault("shower.kt_min", what, "raise shower.kt_min"))
    }

    fn uncovered(&self, key: &str, need: String, cure: &str) -> Error {
        let [q_min, q_max] = self.splittings.pdf.q_range();
        let grid = format!("x from {:e} and Q from {q_min} to {q_max} GeV", self.splittings.pdf.x_min());
        let what = format!("the grid of {} covers {grid}, but the run needs {need}", self.set);
        self.card.fault(key, what, format!("{cure}, or choose a set with a wider grid"))
    }

    fn check_hard_states(&self, reach: &Reach, sqrt_s: f64) -> Result<()> {
        let settings = &self.card.settings;
        let [q_min, q_max] = self.splittings.pdf.q_range();
        let varied = SCALE_FACTORS.iter().filter(|_| settings.uncertainty.scales);
        let spread = varied.map(|(_, on_f)| *on_f).fold(1.0, f64::max);
        let start_spread = if settings.uncertainty.shower { START_FACTORS[1] } else { 1.0 };
        if reach.x_min < self.splittings.pdf.x_min() {
            return Err(self.uncovered(
                reach.keys[0],
                format!("x down to {:.1e}", reach.x_min),
                "raise the hard scale",
            ));
        }
        if let Some(softest) = reach.softest {
            let for_threshold = if settings.threshold.enabled { softest.start / start_spread } else { f64::INFINITY };
            let lowest = for_threshold.min(softest.factorization / spread);
            if lowest < q_min {
                return Err(self.uncovered(
                    reach.keys[0],
                    format!("Q down to {lowest:.3} GeV"),
                    "raise the hard scale",
                ));
            }
        }
        // An initial-state virtuality is bounded by the start of the shower, and by the limit on k_T.
        let for_shower = (reach.hardest.start * start_spread).min(sqrt_s).max((reach.hardest.kt_max * sqrt_s).sqrt());
        let for_nlo = if settings.has_nlo() { REAL_SCALE_REACH } else { 1.0 };
        let highest = for_shower.max(reach.hardest.factorization * spread * for_nlo);
        if highest > q_max {
            let cure = "lower the hard scale or the energy";
            return Err(self.uncovered(reach.keys[1], format!("Q up to {highest:.0} GeV"), cure));
        }
        Ok(())
    }

    fn check_cutoff(&self, notes: &mut Vec<String>) -> Result<()> {
        let settings = &self.card.settings;
        let kt_min = settings.shower.kt_min;
        let [q_min, _] = self.splittings.pdf.q_range();
        let is_used = settings.shower.max_splittings != Some(0) || settings.threshold.enabled;
        if !is_used || kt_min >= q_min {
            return Ok(());
        }
        if kt_min < FROZEN_REACH * q_min {
            return Err(self.uncovered("shower.kt_min", format!("Q down to {kt_min} GeV"), "raise shower.kt_min"));
        }
        let set = self.set;
        notes.push(format!(
            "shower.kt_min is below the grid of {set}; densities are held at their values for Q = {q_min} GeV"
        ));
        Ok(())
    }
}
