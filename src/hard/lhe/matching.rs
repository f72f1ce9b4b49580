//! Samples that were made for another program's matching or merging. This shower would count some of their radiation twice.

use super::stages::LARGEST_LIGHT_MASS;
use crate::error::{Error, Result};
use crate::hard::state::Born;
use crate::lhef::{Head, LheEvent, pieces, setting_on, without_remark};
use crate::text::{excerpt, number};
use std::collections::BTreeMap;

/// The most hard processes whose numbers of partons are followed.
const MOST_CORES: usize = 1000;
/// In GeV. POWHEG gives an event without radiation a scale below this.
const LEAST_HARD_SCALE: f64 = LARGEST_LIGHT_MASS;

#[derive(Clone, Copy)]
pub enum Scheme {
    McAtNlo,
    Mlm,
    FxFx,
    Unlops,
    NloMerging,
    CkkwL,
    Ckkw,
    Merging,
}

/// A scheme, and the words of the file that show it.
#[derive(Clone)]
pub struct Evidence {
    scheme: Scheme,
    words: String,
}

impl Scheme {
    pub fn shown_by(self, words: &str) -> Evidence {
        Evidence { scheme: self, words: excerpt(&words.split_whitespace().collect::<Vec<_>>().join(" ")) }
    }

    fn name(self) -> &'static str {
        match self {
            Self::McAtNlo => "MC@NLO matching",
            Self::Mlm => "MLM merging",
            Self::FxFx => "FxFx merging",
            Self::Unlops => "UNLOPS merging",
            Self::NloMerging => "FxFx or UNLOPS merging",
            Self::CkkwL => "CKKW-L, UMEPS or UNLOPS merging",
            Self::Ckkw => "CKKW merging (MEPS)",
            Self::Merging => "multi-jet merging",
        }
    }

    fn harm(self) -> &'static str {
        match self {
            Self::McAtNlo => {
                "they have the first emission of another shower subtracted, which this one does not put back"
            }
            _ => "this shower vetoes no emission, so it would count jets twice",
        }
    }
}

impl Evidence {
    /// The refusal or, if the card allows such samples, the note.
    pub fn judge(&self, file: &str, is_allowed: bool) -> Result<String> {
        let Self { scheme, words } = self;
        let what = format!("the events in {file} are made for {} (`{words}`): {}", scheme.name(), scheme.harm());
        if is_allowed {
            return Ok(format!("{what}; hard.allow_matched is set, so the results are not those of that scheme"));
        }
        Err(Error::input(what).help(
            "use a leading-order sample with one number of partons, or a POWHEG sample; hard.allow_matched = true \
             showers these events anyway",
        ))
    }
}

pub fn lines_of(head: &Head) -> impl Iterator<Item = &str> + Clone {
    head.header.lines().chain(head.init_rest.lines())
}

/// MadGraph can write leading-order events with the run card and the remarks of its NLO code.
pub fn is_leading_order_from_nlo_code(head: &Head) -> bool {
    lines_of(head).any(|line| {
        let is_process = ["generate", "add process"].iter().any(|command| line.trim_start().starts_with(command));
        (is_process && line.to_lowercase().contains("loonly")) || setting_on(line) == Some(("order", "LO"))
    })
}

/// Merging comes first, since a sample that is merged at NLO has the marks of MC@NLO too.
pub fn in_head(head: &Head) -> Option<Evidence> {
    let on_lines =
        |scheme_of: fn(&str) -> Option<Scheme>| lines_of(head).find_map(|line| Some(scheme_of(line)?.shown_by(line)));
    let merging = [madgraph_merging, sherpa_merging, alpgen_merging, pythia_merging].into_iter().find_map(on_lines);
    let named = || on_lines(names_mc_at_nlo).filter(|_| !has_exclusive_events(head));
    let matching = || on_lines(nlo_matching).or_else(named).filter(|_| !is_leading_order_from_nlo_code(head));
    merging.or_else(|| in_tags(head)).or_else(matching)
}

fn madgraph_merging(line: &str) -> Option<Scheme> {
    let (left, right) = setting_on(line)?;
    // MadGraph has the value first, and other programs the name.
    let (value, name) = if number(left).is_some() { (left, right) } else { (right, left) };
    match (name.to_lowercase().as_str(), number(value)?) {
        ("ickkw", 1.0 | 2.0) => Some(Scheme::Mlm),
        ("ickkw", 3.0) => Some(Scheme::FxFx),
        ("ickkw", 4.0) => Some(Scheme::Unlops),
        ("ktdurham" | "ptlund", scale) if scale > 0.0 => Some(Scheme::CkkwL),
        _ => None,
    }
}

/// The names and first values on a line of Sherpa's run card, in YAML or in the form of Sherpa 2.
pub fn sherpa_settings(line: &str) -> impl Iterator<Item = (String, &str)> {
    let without_remark = line.split(['#', '%']).next().unwrap_or_default();
    without_remark.split([';', ',', '{', '}']).filter_map(|setting| {
        let mut words = setting.split(|c: char| c.is_whitespace() || ":=".contains(c)).filter(|word| !word.is_empty());
        Some((words.next()?.to_uppercase(), words.next()?.trim_matches(['\'', '"'])))
    })
}

fn sherpa_merging(line: &str) -> Option<Scheme> {
    let is_scale = |value: &str| number(value).is_some_and(|scale| scale > 0.0) || value.contains('(');
    sherpa_settings(line).any(|(name, value)| name == "CKKW" && is_scale(value)).then_some(Scheme::Ckkw)
}

/// Alpgen lists its parameters as `7 1.0 ! ickkw`.
fn alpgen_merging(line: &str) -> Option<Scheme> {
    let words: Vec<&str> = line.split_whitespace().collect();
    matches!(words[..], [_, value, "!", "ickkw"] if number(value) == Some(1.0)).then_some(Scheme::Mlm)
}

/// The settings for the shower, where a header has them.
fn pythia_merging(line: &str) -> Option<Scheme> {
    let (name, _) = setting_on(line).filter(|(_, value)| value.eq_ignore_ascii_case("on"))?;
    match name.to_lowercase().split_once(':')? {
        ("jetmatching", "merge") => Some(Scheme::Merging),
        ("merging", "doktmerging" | "domgmerging" | "doptlundmerging" | "docutbasedmerging") => Some(Scheme::CkkwL),
        _ => None,
    }
}

/// As a word of its own, since every banner of MadGraph has `MadGraph5_aMC@NLO`.
fn names_mc_at_nlo(line: &str) -> Option<Scheme> {
    let mut words = without_remark(line).split(|c: char| c.is_whitespace() || "<>\"'".contains(c));
    words.any(|word| word == "MC@NLO").then_some(Scheme::McAtNlo)
}

fn nlo_matching(line: &str) -> Option<Scheme> {
    let of_madgraph = setting_on(line).is_some_and(|(_, name)| name.eq_ignore_ascii_case("parton_shower"));
    let of_sherpa = sherpa_settings(line)
        .any(|(name, value)| matches!((name.as_str(), value), ("NLO_MODE" | "NLO_QCD_MODE", "MC@NLO" | "3")));
    (of_madgraph || of_sherpa).then_some(Scheme::McAtNlo)
}

/// The tags of LHEF 2 and 3.
fn in_tags(head: &Head) -> Option<Evidence> {
    let tags = || pieces(&head.header).chain(pieces(&head.init_rest));
    let merging = tags().find(|tag| tag.name == "mergeinfo").map(|tag| Scheme::Merging.shown_by(tag.markup));
    let matching = tags().find(|tag| match tag.name {
        "procinfo" => tag.attribute("scheme") == Some("MC@NLO"),
        "generator" => tag.attribute("name").unwrap_or(tag.content()) == "MC@NLO",
        _ => false,
    });
    merging.or(matching.map(|tag| Scheme::McAtNlo.shown_by(tag.markup)))
}

/// For a file that has lost its header.
fn in_attribute(name: &str, value: &str) -> Option<Evidence> {
    let is_count = || number(value).is_some_and(|count| count >= 0.0);
    let scheme = match name {
        "npNLO" if is_count() => Scheme::NloMerging,
        "npLO" if is_count() => Scheme::Merging,
        _ if name.starts_with("pt_clust_") => Scheme::Mlm,
        _ => return None,
    };
    Some(scheme.shown_by(&format!("{name}={value}")))
}

/// The same, from all that an event has.
pub fn in_event(event: &LheEvent) -> Option<Evidence> {
    const REMARK: &str = "#aMCatNLO";
    let of_remark = || event.remarks.contains(REMARK).then(|| Scheme::McAtNlo.shown_by(REMARK));
    let of_attribute = event.other_attributes.iter().rev().find_map(|(name, value)| in_attribute(name, value));
    of_attribute.or_else(of_remark)
}

/// Whether the header names a program whose events have several numbers of partons, and may be showered as they are.
pub fn has_exclusive_events(head: &Head) -> bool {
    lines_of(head).map(str::to_lowercase).any(|line| line.contains("powheg") || line.contains("name=\"deductor\""))
}

/// The numbers of partons with which each hard process comes, for files that do not say what they are.
#[derive(Default)]
pub struct Multiplicities {
    /// By the PDG codes of all that is produced beside light partons.
    cores: BTreeMap<Vec<i32>, Counts>,
}

#[derive(Default)]
struct Counts {
    most: usize,
    /// Among the events that leave the shower room for a jet.
    fewest: Option<usize>,
}

impl Multiplicities {
    pub fn add(&mut self, event: &LheEvent, born: &Born) {
        let produced = born.lines.partons.iter().chain(&born.lines.colorless).map(|line| &event.particles[*line]);
        let partons = produced.clone().filter(|particle| particle.is_parton()).count();
        let mut core: Vec<i32> = produced.filter(|particle| !particle.is_parton()).map(|other| other.pdg).collect();
        core.sort_unstable();
        if self.cores.len() == MOST_CORES && !self.cores.contains_key(&core) {
            return;
        }
        let counts = self.cores.entry(core).or_default();
        counts.most = counts.most.max(partons);
        if born.scales.kt_max > LEAST_HARD_SCALE {
            counts.fewest = Some(counts.fewest.map_or(partons, |fewest| fewest.min(partons)));
        }
    }

    pub fn note(&self) -> Option<String> {
        let range = |counts: &Counts| Some((counts.fewest.filter(|fewest| *fewest < counts.most)?, counts.most));
        let (fewest, most) = self.cores.values().find_map(range)?;
        Some(format!(
            "the same particles are produced with {fewest} and with {most} partons, as in an MC@NLO or a merged sample; \
             if that is one process, the shower counts its jets twice"
        ))
    }
}
