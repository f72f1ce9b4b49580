//! What a Les Houches file says of its power of α_s. With n partons in all, that is n − 2 in QCD. If a weak boson or a photon
//! joins two quark lines, it is n − 4.

use super::matching::{lines_of, sherpa_settings};
use super::verdicts::Mediator;
use crate::hard::matrix::Boson;
use crate::lhef::{Head, LheEvent, pieces, without_remark};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct StatedOrders {
    /// From the `<procinfo>` of LHEF 3.
    by_process: BTreeMap<i32, usize>,
    /// From Sherpa's card, if all its processes agree.
    of_all: Option<usize>,
    /// From MadGraph's, if all its processes have a limit.
    highest: Option<usize>,
    /// Whether MadGraph was left to choose, and so took the highest power that its model has.
    is_highest_possible: bool,
    /// Whether that model couples the Higgs boson to gluons.
    has_gluon_fusion: bool,
}

/// What follows the command on each line of MadGraph's card that names a process, up to any decays.
fn madgraph_processes(head: &Head) -> Vec<String> {
    let process = |line: &str| {
        let line = without_remark(line).trim().to_lowercase().replace("&lt;", "<").replace("&gt;", ">");
        let process = line.strip_prefix("generate ").or(line.strip_prefix("add process "))?;
        process.split(',').next().filter(|core| core.contains('>')).map(String::from)
    };
    lines_of(head).filter_map(process).collect()
}

/// The n of `COUPLING=n`, `COUPLING==n` or `COUPLING<=n`.
fn limit_on(coupling: &str, process: &str) -> Option<usize> {
    let limit_at = |(at, _): (usize, &str)| {
        let rest = process[at + coupling.len()..].trim_start();
        let number = ["<=", "==", "="].into_iter().find_map(|sign| rest.strip_prefix(sign))?.trim_start();
        number.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
    };
    process.match_indices(coupling).find_map(limit_at)
}

/// An exclusion after `/` may take away the gluon.
fn leaves_orders_open(process: &str) -> bool {
    let allows_weak_exchange = process.contains("qed") && limit_on("qed", process).is_none_or(|limit| limit > 1);
    !(allows_weak_exchange || process.contains("qcd") || process.contains("weighted") || process.contains('/'))
}

fn sherpa_order(head: &Head) -> Option<usize> {
    let is_order = |line: &&str| line.trim_start().starts_with("Order:");
    let power = |line: &str| sherpa_settings(line).find(|(name, _)| name == "QCD")?.1.parse().ok();
    let powers: Vec<usize> = lines_of(head).filter(is_order).map(power).collect::<Option<_>>()?;
    powers.first().copied().filter(|first| powers.iter().all(|other| other == first))
}

impl StatedOrders {
    pub fn of(head: &Head) -> Self {
        let tags = pieces(&head.header).chain(pieces(&head.init_rest)).filter(|tag| tag.name == "procinfo");
        let by_process = tags.filter_map(|tag| {
            Some((tag.attribute("iproc")?.trim().parse().ok()?, tag.attribute("qcdorder")?.trim().parse().ok()?))
        });
        let processes = madgraph_processes(head);
        let limits: Option<Vec<usize>> = processes.iter().map(|process| limit_on("qcd", process)).collect();
        let is_model = |line: &&str| ["import model", "add model"].iter().any(|own| line.trim_start().starts_with(own));
        Self {
            by_process: by_process.collect(),
            of_all: sherpa_order(head),
            highest: limits.and_then(|limits| limits.into_iter().max()),
            is_highest_possible: !processes.is_empty() && processes.iter().all(|process| leaves_orders_open(process)),
            has_gluon_fusion: lines_of(head).filter(is_model).any(|line| line.contains("heft") || line.contains("hgg")),
        }
    }

    /// For an event with two quark lines, and so many `partons`.
    pub fn mediator(&self, event: &LheEvent, partons: usize, boson: Boson) -> Mediator {
        let power = event.strong_power.or(self.by_process.get(&event.process).copied()).or(self.of_all);
        let has_qcd_in_model = boson != Boson::Higgs || self.has_gluon_fusion;
        match (power, power.or(self.highest)) {
            (_, Some(highest)) if highest <= partons - 4 => Mediator::Other,
            (Some(power), _) if power >= partons - 2 => Mediator::Gluon,
            (None, _) if self.is_highest_possible && has_qcd_in_model => Mediator::Gluon,
            _ => Mediator::Unknown,
        }
    }
}
