//! What hadrons and Rivet ask of the rest of a card.

use super::settings::CardSettings;
use crate::analysis::{Analysis, KindKeys};
use crate::hard::ProcessKeys;
use crate::keys::Fault;
use crate::output::{Estimator, EventFormat};

/// In GeV. Above this cutoff, much of what jets see is Pythia's shower.
const HIGHEST_HANDOVER: f64 = 10.0;

impl CardSettings {
    /// Whether Pythia gets the events, from this run or from its file.
    pub fn hands_over(&self) -> bool {
        self.hadronization.enabled || self.output.events == EventFormat::Lhe
    }

    pub(super) fn check_hadronization(&self, warnings: &mut Vec<String>) -> Result<(), Fault> {
        self.hadronization.check(self.output.events == EventFormat::Lhe, warnings)?;
        if !self.hands_over() {
            self.shower.warn_of_unused_masses(warnings);
        }
        if !self.hadronization.enabled {
            if !self.output.rivet.is_empty() {
                warnings
                    .push("Rivet gets partons, and its data are of hadrons; set hadronization.enabled = true".into());
            }
            return Ok(());
        }
        if self.tests_conservation() {
            let what = "the analysis `unitarity` tests the shower alone";
            return Err(Fault::new("hadronization.enabled", what, "set it to false, or remove that analysis"));
        }
        if self.output.estimator != Estimator::Plain {
            let what = "hadrons are there only at the end of a shower, so they need the plain estimator";
            return Err(Fault::new("output.estimator", what, "remove output.estimator"));
        }
        if self.shower.kt_min > HIGHEST_HANDOVER {
            let kt_min = self.shower.kt_min;
            warnings.push(format!("all radiation below shower.kt_min = {kt_min} GeV is Pythia's, in leading colour"));
        }
        warnings.extend(self.analysis.iter().filter_map(|analysis| self.warning_of_hadrons(analysis)));
        Ok(())
    }

    fn warning_of_hadrons(&self, Analysis { name, own, .. }: &Analysis) -> Option<String> {
        match own {
            KindKeys::RapiditySlices(slices) if slices.factor_file.is_some() => Some(format!(
                "\"{name}\" has hadrons already, so its factors must not hold a non-perturbative correction"
            )),
            KindKeys::JetVeto(veto) if veto.b_jets == 0 && matches!(self.hard.own, ProcessKeys::Ttbar(_)) => {
                Some(format!(
                    "Pythia decays the top quarks, so their own jets veto in \"{name}\"; for further jets alone, set b_jets = 2, \
                 and let the W bosons decay to leptons in hadronization.settings"
                ))
            }
            _ => None,
        }
    }
}
