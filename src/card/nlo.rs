//! What NLO asks of the rest of a card.

use super::settings::CardSettings;
use crate::analysis::Analysis;
use crate::hard::{BornFactor, Order};
use crate::keys::{CountOrAll, Fault, Table};
use crate::output::EventFormat;
use crate::shower::{Scheme, ShowerKeys};
use serde_json::json;

const FIXED: &str = "hard.order = \"nlo-fixed\"";
const OR_MATCH: &str = "or match to the shower with hard.order = \"nlo\"";
/// Below this 2 P_T/√s, which is 200 GeV at 13 TeV, the threshold factor adds a quarter and more to matched jets.
const FAR_FROM_THRESHOLD: f64 = 0.03;

impl CardSettings {
    pub fn computes_denominators(&self) -> bool {
        self.analysis.iter().any(Analysis::computes_nlo)
    }

    /// Whether anything is computed at NLO.
    pub fn has_nlo(&self) -> bool {
        self.hard.order != Order::Lo || self.computes_denominators()
    }

    pub(super) fn check_nlo(&self, warnings: &mut Vec<String>) -> Result<(), Fault> {
        self.check_process_has_nlo()?;
        if self.hard.order != Order::Lo && self.shower.massive_quarks {
            let what = "the NLO amplitudes, and the matching to them, have massless quarks";
            let cure = "set it to false, or hard.order to \"lo\"; Pythia gets c and b with their masses either way";
            return Err(Fault::new("shower.massive_quarks", what, cure));
        }
        let is_fixed = self.hard.order == Order::NloFixed;
        for (index, analysis) in self.analysis.iter().enumerate() {
            if is_fixed || analysis.computes_nlo() {
                self.check_at_fixed_order(analysis).map_err(|fault| fault.within(&format!("analysis.{index}")))?;
            }
        }
        if is_fixed {
            return self.check_has_no_shower(warnings);
        }
        warnings.extend(self.threshold_warning());
        let ends_early = self.shower.max_time.is_some() || self.shower.max_splittings == Some(0);
        if self.hard.order == Order::Nlo && ends_early {
            let warning = "the shower ends early, so the matching gives all softer radiation down to shower.kt_min at \
                           first order; expect large and negative weights";
            warnings.push(warning.into());
        }
        match (self.hard.has_scale_per_jet(), self.computes_denominators()) {
            (true, false) => Err(Fault::new(
                "hard.scale",
                "hard.scale = \"jet\" is for spectra at fixed order, since an event has no one jet's P_T",
                format!("set scale = \"ht\", or {FIXED}"),
            )),
            (true, true) => {
                warnings.push("hard.scale = \"jet\" applies only to the denominators of K".into());
                Ok(())
            }
            (false, _) => Ok(()),
        }
    }

    fn threshold_warning(&self) -> Option<String> {
        let is_matched_dijet = self.hard.order == Order::Nlo && self.hard.own.character().pt_cut.is_some();
        let (cut, name) = self.lowest_jet_cut().filter(|_| is_matched_dijet && self.threshold.enabled)?;
        (2.0 * cut < FAR_FROM_THRESHOLD * self.beams.sqrt_s?).then(|| {
            format!(
                "\"{name}\" starts at P_T = {cut} GeV, far from threshold, where the threshold factor takes matched jets \
                 well above NLO; compare with threshold.enabled = false"
            )
        })
    }

    fn check_process_has_nlo(&self) -> Result<(), Fault> {
        if self.hard.own.amplitudes().is_some() {
            return Ok(());
        }
        let why = "NLO is built in for the processes \"dijet\", \"drell-yan\" and \"ee\", but not for [hard.point], \"ttbar\" or \"lhe\"";
        if self.hard.order != Order::Lo {
            return Err(Fault::new("hard.order", why, "set order = \"lo\", or remove it"));
        }
        match self.analysis.iter().position(Analysis::computes_nlo) {
            Some(index) => Err(Fault::new(format!("analysis.{index}.nlo"), why, "name a table in its place")),
            None => Ok(()),
        }
    }

    /// A fault names its keys without the path of their table.
    fn check_at_fixed_order(&self, analysis: &Analysis) -> Result<(), Fault> {
        let named = format!("the analysis \"{}\" ({})", analysis.name, analysis.kind_name());
        let has_hadron_beams = self.hard.own.character().born_factor == BornFactor::Own;
        analysis.own.check_infrared_safety(has_hadron_beams).map_err(|fault| {
            let what = format!("{named} is not infrared safe, and so has no value at fixed order: {}", fault.what);
            Fault { what, ..fault }
        })?;
        if self.hard.has_scale_per_jet() && !analysis.own.is_jet_spectrum() {
            let what = format!("{named} is no jet spectrum, so hard.scale = \"jet\" gives it no scale");
            return Err(Fault::new("kind", what, "set hard.scale = \"ht\", or remove this analysis"));
        }
        Ok(())
    }

    /// Keys that ask for further physics are refused. Those that only set up the shower may stay.
    fn check_has_no_shower(&self, warnings: &mut Vec<String>) -> Result<(), Fault> {
        let has_insertions = self.color.interval.iter().any(|interval| interval.n_delta != CountOrAll::Count(0));
        let refusals = [
            (self.threshold.enabled, "threshold.enabled", "no threshold factor", "set it to false"),
            (self.uncertainty.shower, "uncertainty.shower", "no shower to vary", "set it to false"),
            (has_insertions, "color.interval.0", "exact colour, and no shower to insert into", "remove the intervals"),
            (
                self.output.events != EventFormat::None,
                "output.events",
                "no events, only histograms",
                "set it to \"none\"",
            ),
            (!self.output.rivet.is_empty(), "output.rivet", "no events, only histograms", "remove it"),
            (self.hadronization.enabled, "hadronization.enabled", "no events to hadronise", "set it to false"),
            (self.output.file.is_some(), "output.file", "no events, only histograms", "remove it"),
        ];
        if let Some((_, key, lack, cure)) = refusals.into_iter().find(|refusal| refusal.0) {
            return Err(Fault::new(key, format!("{FIXED} has {lack}"), format!("{cure}, {OR_MATCH}")));
        }
        let usual = ShowerKeys::read(&Table::empty(), self.hard.own.character().starts_at_hard_scale)?;
        if json!(self.shower) != json!(usual) || self.color.scheme != Scheme::LcPlus {
            warnings.push(format!("[shower] and [color] have no effect with {FIXED}"));
        }
        Ok(())
    }
}
