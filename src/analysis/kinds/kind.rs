//! What a kind of analysis implements, and the keys that many of them share.

use crate::analysis::{Booking, Event, Fill, JetAlgorithm, JetDefinition};
use crate::keys::Kind::Number;
use crate::keys::{Fault, Group, Kind, Table, choice, keys};
use std::collections::BTreeMap;

/// What stands above the plot of a histogram.
pub struct Heading {
    /// In words.
    pub title: String,
    /// The jet definition and the cuts.
    pub cuts: Vec<String>,
}

impl Heading {
    pub fn new(title: &str, cuts: impl IntoIterator<Item = String>) -> Self {
        Self { title: title.into(), cuts: cuts.into_iter().collect() }
    }
}

/// A cut in words. `unit` begins with a space, unless it is empty.
pub fn between(symbol: &str, [low, high]: [f64; 2], unit: &str) -> String {
    if high >= HARD_JETS[1] { format!("{symbol} > {low}{unit}") } else { format!("{low} < {symbol} < {high}{unit}") }
}

/// An [`Observable`](crate::analysis::Observable) whose fields are keys of the card, and whose name comes from there.
pub trait AnalysisKind: Send + Sync {
    /// The default of the key `name`.
    fn usual_name(&self) -> &'static str;

    fn book(&self, name: &str) -> Vec<Booking>;

    fn measure(&self, event: &mut Event, fill: &mut Fill);

    /// That of one of its histograms, by its position. Without one, a plot has the histogram's name as its title.
    fn heading(&self, _histogram: usize) -> Option<Heading> {
        None
    }

    /// Whether its keys fit each other. A fault names them without the path of their table.
    fn check(&self) -> Result<(), Fault> {
        Ok(())
    }

    /// What is legal in its keys, but probably not meant.
    fn warning(&self) -> Option<String> {
        None
    }

    /// The least P_T of the hard jets that it looks at, which the Born cut must stay well below.
    fn hardest_jet_cut(&self) -> Option<f64> {
        None
    }

    /// Whether it can be computed at fixed order. A fault names its keys as [`Self::check`] does.
    fn check_infrared_safety(&self, _has_hadron_beams: bool) -> Result<(), Fault> {
        Err(Fault::new("kind", "it counts partons, or asks about the shower", "remove this analysis"))
    }

    /// Which of its logarithms k_T ordering is known to get wrong, with or without insertions of ΔH and ΔV_Re.
    fn flaw_of_kt_ordering(&self, _has_real_insertions: bool) -> Option<&'static str> {
        None
    }

    /// Whether the hadrons of an event may enter it where the partons give no hint of that.
    fn may_need_hadrons(&self) -> bool {
        false
    }

    /// Whether each entry is one jet, at its P_T.
    fn is_jet_spectrum(&self) -> bool {
        false
    }

    /// Whether it may have the further histogram `NAME/K`.
    fn has_k(&self) -> bool {
        false
    }

    /// Whether it needs plain weights, with their imaginary parts and the parts of V_iπ.
    fn tests_conservation(&self) -> bool {
        false
    }

    /// The default of the key `paths`.
    fn usual_paths(&self, _name: &str, _table: &Table) -> Option<BTreeMap<String, String>> {
        None
    }
}

pub const RAPIDITY: Kind = Number(0.0, 100.0);
/// A range of P_T in GeV that has no upper end in practice.
pub const HARD_JETS: [f64; 2] = [300.0, 1e6];
pub const JET_KEYS: Group<JetKeys> = Group(JetKeys::description, JetKeys::read);

keys! {
    pub struct JetKeys {
        /// Jet algorithm
        algorithm: JetAlgorithm = choice::<JetAlgorithm>().or(JetAlgorithm::AntiKt);
        /// Jet radius
        radius: f64 = Number(0.01, 3.0).or(0.4);
    }
}

impl JetKeys {
    pub fn definition(&self) -> JetDefinition {
        JetDefinition::new(self.algorithm, self.radius)
    }

    pub fn describe(&self) -> String {
        let algorithm = match self.algorithm {
            JetAlgorithm::AntiKt => "anti-k_T",
            JetAlgorithm::Kt => "k_T",
            JetAlgorithm::Cambridge => "Cambridge/Aachen",
        };
        format!("{algorithm} jets with R = {}", self.radius)
    }
}

pub fn within(x: f64, [low, high]: [f64; 2]) -> bool {
    (low..high).contains(&x)
}

/// For infrared safety. `least` is the least P_T of a jet that counts, and comes from `key`.
pub fn check_jets_are_hard(key: &str, least: f64) -> Result<(), Fault> {
    if least > 0.0 {
        return Ok(());
    }
    Err(Fault::new(key, "it counts jets however soft they are", format!("start {key} above 0")))
}
