//! The tables that a card can have, in the order of the reference.

use super::settings::RunKeys;
use crate::analysis::{Analysis, KindName};
use crate::hard::{BeamKeys, HardKeys, PointKeys, ProcessName, UncertaintyKeys};
use crate::keys::{Description, Key, Kind, Table};
use crate::output::{HadronizationKeys, OutputKeys};
use crate::pdf::{CouplingKeys, PdfKeys};
use crate::shower::{ColorKeys, IntervalKeys, ShowerKeys};
use crate::threshold::ThresholdKeys;
use std::sync::LazyLock;

const MAX_ANALYSES: usize = 500;
const MAX_INTERVALS: usize = 32;

#[derive(Clone, Copy, PartialEq)]
pub enum Presence {
    Once,
    /// An array of at most so many tables.
    Repeated(usize),
}

pub struct Section {
    pub path: &'static str,
    pub presence: Presence,
    pub own: Description,
    /// If its first key decides what further keys it has: those, for each of the choices.
    variants: Vec<Description>,
}

pub static SECTIONS: LazyLock<Vec<Section>> = LazyLock::new(|| {
    let once = |path, own| Section { path, presence: Presence::Once, own, variants: Vec::new() };
    let repeated = |path, own, most| Section { presence: Presence::Repeated(most), ..once(path, own) };
    let processes = ProcessName::ALL.iter().map(|process| process.description()).collect();
    let kinds = KindName::ALL.iter().map(|kind| with_default_name(*kind)).collect();
    vec![
        once("run", RunKeys::description()),
        once("beams", BeamKeys::description()),
        once("pdf", PdfKeys::description()),
        once("coupling", CouplingKeys::description()),
        Section { variants: processes, ..once("hard", HardKeys::description()) },
        once("hard.point", PointKeys::description()),
        once("shower", ShowerKeys::description()),
        once("color", ColorKeys::description()),
        repeated("color.interval", IntervalKeys::description(), MAX_INTERVALS),
        once("threshold", ThresholdKeys::description()),
        once("hadronization", HadronizationKeys::description()),
        once("uncertainty", UncertaintyKeys::description()),
        Section { variants: kinds, ..repeated("analysis", Analysis::description(), MAX_ANALYSES) },
        once("output", OutputKeys::description()),
    ]
});

fn with_default_name(kind: KindName) -> Description {
    let mut description = kind.description();
    if let Ok(analysis) = Analysis::read(&Table::empty(), Some(kind)) {
        description.doc += &format!(" Default name: `{}`.", analysis.name);
    }
    description
}

impl Section {
    pub fn header(&self) -> String {
        match self.presence {
            Presence::Once => format!("[{}]", self.path),
            Presence::Repeated(_) => format!("[[{}]]", self.path),
        }
    }

    /// Each choice of its first key, with the further keys that go with it.
    pub fn variants(&self) -> impl Iterator<Item = (&'static str, &Description)> {
        let names = if let Kind::Choice(names) = self.own.keys[0].kind { names } else { &[] };
        names.iter().copied().zip(&self.variants)
    }

    /// The keys of a table whose first key has this value.
    pub fn keys_for(&self, choice: Option<&str>) -> impl Iterator<Item = &Key> {
        let chosen = self.variants().find(|(name, _)| Some(*name) == choice);
        self.own.keys.iter().chain(chosen.into_iter().flat_map(|(_, further)| &further.keys))
    }

    /// Those of any choice.
    pub fn all_keys(&self) -> impl Iterator<Item = &Key> {
        self.own.keys.iter().chain(self.variants.iter().flat_map(|further| &further.keys))
    }
}

/// Whether the key at this dotted path names a file or a directory that a run reads.
pub fn names_input(path: &str) -> bool {
    let (table, name) = path.rsplit_once('.').unwrap_or_default();
    let table = table.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    let mut keys = SECTIONS.iter().filter(|section| section.path == table).flat_map(Section::all_keys);
    path == "pdf.set"
        || keys.any(|key| key.name == name && matches!(key.kind, Kind::Input | Kind::InputOr(_) | Kind::Inputs))
}
