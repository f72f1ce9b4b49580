//! All tables of a card, each in the type that its module declares: the order in which they are read, and the checks
//! that need more than one of them.

use crate::analysis::{Analysis, KindName};
use crate::hard::{BeamKeys, BornFactor, Character, HardKeys, Order, ProcessKeys, Subject, UncertaintyKeys};
use crate::keys::Kind::{Count, Number};
use crate::keys::{CountOrAll, Fault, Table, keys};
use crate::output::{Estimator, EventFormat, HadronizationKeys, OutputKeys};
use crate::pdf::{CouplingKeys, PdfKeys};
use crate::shower::{ColorKeys, LOW_CUTOFF, Scheme, ShowerKeys};
use crate::threshold::ThresholdKeys;
use crate::weights::ComparedScheme;
use serde::Serialize;
use serde_json::Value;

/// The most events in a run, and the default where something else ends it.
pub const MAX_EVENTS: u64 = 1_000_000_000_000;
/// Recoil lifts jets up to about this many times the Born P_T, so a Born cut that is closer loses some of them.
const RECOIL_MARGIN: f64 = 1.5;
/// The same for a third parton as hard as the Born P_T.
const NLO_MARGIN: f64 = 2.0;

keys! {
    /// How much to generate.
    pub struct RunKeys(table, process: &Character) {
        /// Number of events, over all shards. With `output.unweight`, of those written
        pub events: u64 =
            Count(1, MAX_EVENTS).usually(100_000, "the upper limit with `precision` or a Les Houches file"),
            |usual| if process.is_finite || table.has("precision") { MAX_EVENTS } else { usual };
        /// Seed of the random numbers; the results do not depend on the number of threads
        pub seed: u64 = Count(0, i64::MAX as u64).or(1);
        /// Stop once every bin has this relative error and enough entries; `events` is then only a cap
        pub precision: Option<f64> = Number(1e-6, 1.0).optional(0.01);
    }
}

#[derive(Serialize)]
pub struct CardSettings {
    pub run: RunKeys,
    pub beams: BeamKeys,
    pub pdf: PdfKeys,
    pub coupling: CouplingKeys,
    pub hard: HardKeys,
    pub shower: ShowerKeys,
    pub color: ColorKeys,
    pub threshold: ThresholdKeys,
    pub hadronization: HadronizationKeys,
    pub uncertainty: UncertaintyKeys,
    pub analysis: Vec<Analysis>,
    pub output: OutputKeys,
}

fn read_analyses(card: &Table, subject: Subject) -> Result<Vec<Analysis>, Fault> {
    if card.has("analysis") {
        return card.list("analysis").iter().map(|table| Analysis::read(table, None)).collect();
    }
    let kinds: &[KindName] = match subject {
        Subject::Jets => &[KindName::InclusiveJets],
        Subject::LeptonPair => &[KindName::DrellYan],
        Subject::EventShape => &[KindName::Thrust],
        Subject::TopPair => &[KindName::TopPair, KindName::JetVeto],
        Subject::Unknown => &[KindName::InclusiveJets, KindName::Summary],
    };
    kinds.iter().map(|kind| Analysis::read(&Table::empty(), Some(*kind))).collect()
}

fn tests_conservation(analyses: &[Analysis]) -> bool {
    analyses.iter().any(|analysis| analysis.own.tests_conservation())
}

/// Otherwise the noise of the Born sampling is the larger, and the telescoped sum leaves out most of the weight's.
fn weight_noise_matters(output: &OutputKeys, shower: &ShowerKeys, process: &Character) -> bool {
    let is_plain = output.estimator == Estimator::Plain || output.unweight;
    is_plain || shower.has_low_cutoff() || process.born_factor == BornFactor::Unit
}

fn remove_nulls(value: &mut Value) {
    match value {
        Value::Object(table) => {
            table.retain(|_, inner| !inner.is_null());
            table.values_mut().for_each(remove_nulls);
        }
        Value::Array(list) => list.iter_mut().for_each(remove_nulls),
        _ => {}
    }
}

impl CardSettings {
    /// Each table is read after those that its defaults depend on.
    pub(super) fn read(card: &Table) -> Result<Self, Fault> {
        let hard = HardKeys::read(&card.inner("hard"))?;
        let process = hard.own.character();
        let shower = ShowerKeys::read(&card.inner("shower"), process.starts_at_hard_scale)?;
        let analysis = read_analyses(card, process.subject)?;
        let of_hadrons = card.inner("hadronization");
        let needs_plain_weights =
            tests_conservation(&analysis) || HadronizationKeys::read(&of_hadrons, false, false)?.enabled;
        let output = OutputKeys::read(&card.inner("output"), needs_plain_weights, hard.order == Order::NloFixed)?;
        // The partons cannot tell what Rivet looks at, what top quarks decay to, the event shape of two narrow jets,
        // or what an expression asks for.
        let partons_mislead = !output.rivet.is_empty()
            || analysis.iter().any(|analysis| analysis.own.may_need_hadrons())
            || matches!(hard.own, ProcessKeys::Ttbar(_) | ProcessKeys::Ee(_));
        let has_events = output.events != EventFormat::None || output.unweight;
        let hadronization = HadronizationKeys::read(&of_hadrons, has_events, partons_mislead)?;
        let weight_noise_matters = weight_noise_matters(&output, &shower, &process);
        let pdf = card.inner("pdf");
        Ok(Self {
            run: RunKeys::read(&card.inner("run"), &process)?,
            beams: BeamKeys::read(&card.inner("beams"), &process)?,
            pdf: PdfKeys::read(&pdf)?.with_plain_set(&pdf)?,
            coupling: CouplingKeys::read(&card.inner("coupling"))?,
            color: ColorKeys::read(&card.inner("color"), weight_noise_matters, output.unweight)?,
            threshold: ThresholdKeys::read(&card.inner("threshold"))?,
            uncertainty: UncertaintyKeys::read(&card.inner("uncertainty"))?,
            hard,
            shower,
            hadronization,
            analysis,
            output,
        })
    }

    /// As results store it: every key that applies.
    pub fn to_json(&self) -> Value {
        let mut value = serde_json::to_value(self).expect("keys are named by texts, and paths were read from texts");
        remove_nulls(&mut value);
        value
    }

    /// `[color]` as a run in the `compared` scheme would have it.
    pub fn color_of(&self, compared: ComparedScheme) -> ColorKeys {
        self.color.of_scheme(compared, weight_noise_matters(&self.output, &self.shower, &self.hard.own.character()))
    }

    /// Whether an analysis needs plain weights, with their imaginary parts and the parts of V_iπ.
    pub fn tests_conservation(&self) -> bool {
        tests_conservation(&self.analysis)
    }

    /// Refuses keys that contradict each other, and warns of what is legal but probably not meant.
    pub(super) fn check(&self, card: &Table, warnings: &mut Vec<String>) -> Result<(), Fault> {
        if card.inner("hard").has("point") && !matches!(self.hard.own, ProcessKeys::Dijet(_)) {
            let what = "[hard.point] needs the process \"dijet\"";
            return Err(Fault::new("hard.point", what, "remove the table, or change hard.process"));
        }
        if self.beams.hadrons.is_some() && matches!(self.hard.own, ProcessKeys::Ee(_)) {
            let what = "the process \"ee\" has no hadron beams";
            return Err(Fault::new("beams.hadrons", what, "remove beams.hadrons, or change hard.process"));
        }
        let process = self.hard.own.character();
        self.hard.own.check(self.beams.sqrt_s.unwrap_or(f64::INFINITY))?;
        self.check_unweighting(warnings)?;
        self.check_nlo(warnings)?;
        self.uncertainty.check(process.born_factor, self.hard.order)?;
        self.check_hadronization(warnings)?;
        self.color.check(&self.shower, warnings)?;
        self.check_compared(warnings)?;
        self.check_threshold(process.born_factor, warnings)?;
        for (index, analysis) in self.analysis.iter().enumerate() {
            analysis.check(&self.analysis[..index]).map_err(|fault| fault.within(&format!("analysis.{index}")))?;
            warnings.extend(analysis.own.warning().map(|warning| format!("\"{}\": {warning}", analysis.name)));
        }
        warnings.extend(process.pt_cut.and_then(|pt_min| self.high_cut_warning(pt_min)));
        self.warn_of_wrong_logarithms(warnings);
        self.warn_of_partial_coupling_weights(warnings);
        self.output.check(self.tests_conservation())
    }

    fn warn_of_partial_coupling_weights(&self, warnings: &mut Vec<String>) {
        if !self.uncertainty.shower || self.output.events == EventFormat::None {
            return;
        }
        if self.color.scheme == Scheme::Trajectory {
            let warning = "in the event file, the SHOWER_ALPHAS weights vary the rates of a trajectory, but not its colour \
                           exchange; the histograms vary both. For events that vary both, make separate runs with \
                           shower.alpha_s_scale";
            warnings.push(warning.into());
        }
        if self.shower.has_low_cutoff() {
            warnings.push(format!(
                "in the event file, the SHOWER_ALPHAS weights vary only the splittings above k_T = {LOW_CUTOFF} GeV; the \
                 histograms vary all of them. For events that vary all, make separate runs with shower.alpha_s_scale"
            ));
        }
    }

    fn check_threshold(&self, born_factor: BornFactor, warnings: &mut Vec<String>) -> Result<(), Fault> {
        let ThresholdKeys { enabled, n_delta } = self.threshold;
        if enabled {
            born_factor.check_known("threshold.enabled")?;
        }
        if enabled && matches!(self.hard.own, ProcessKeys::Ttbar(_)) {
            let what = "the threshold factor is for massless partons, and so not for top pairs";
            return Err(Fault::new("threshold.enabled", what, "set it to false"));
        }
        match (enabled, n_delta) {
            (_, CountOrAll::Count(0)) => {}
            (true, _) => self.color.scheme.check_correctable("threshold.n_delta", "threshold.n_delta corrects")?,
            (false, _) => warnings.push("threshold.n_delta has no effect without threshold.enabled = true".into()),
        }
        Ok(())
    }

    /// The least P_T of the hard jets of any analysis, and the name of that analysis.
    pub(super) fn lowest_jet_cut(&self) -> Option<(f64, &String)> {
        let cuts = self.analysis.iter().filter_map(|analysis| Some((analysis.own.hardest_jet_cut()?, &analysis.name)));
        cuts.min_by(|a, b| a.0.total_cmp(&b.0))
    }

    fn high_cut_warning(&self, pt_min: f64) -> Option<String> {
        let margin = match (self.has_nlo(), self.shower.max_splittings) {
            (true, _) => NLO_MARGIN,
            (false, Some(0)) => 1.0,
            (false, _) => RECOIL_MARGIN,
        };
        let (cut, name) = self.lowest_jet_cut().filter(|lowest| lowest.0 < margin * pt_min)?;
        Some(format!(
            "\"{name}\" starts at P_T = {cut} GeV, so hard.pt_min = {pt_min} GeV cuts into its first bins; lower pt_min to half of that"
        ))
    }
}
