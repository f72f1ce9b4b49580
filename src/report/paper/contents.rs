//! What the page of the paper's figures says, however it is written.

use super::catalogue::{PaperFigure, Subject, figures_of};
use super::finding::{ENOUGH_EVENTS, Finding};
use crate::card::PaperCard;
use crate::report::content::{Shown, explain};
use crate::store::Record;
use crate::version::VERSION;

pub const TITLE: &str = "The figures of Nagy and Soper's paper";
pub const NOT_RUN: &str = "This figure has no events yet. The same command goes on with it.";

pub const METHOD: [&str; 3] = [
    "Figs. 5 to 16 test that the shower conserves probability, Eq. (81). A, B and C are the powers of ΔH, ΔV_Re and V_iπ. \
     The terms of each order must cancel. A mean over all t_0 is weighted by the cross section from P_T = 20 GeV.",
    "Figs. 17 to 19 show the jet cross section over that of NLO, Eq. (84). The curves in LC+ are from the same events as those \
     with insertions, so their difference is known better than either. The paper names no PDF set, jet radius or NLO scale; \
     we take CT14qed_central, R = 0.4 and P_T/√2.",
    "The bars are statistical errors. Where a curve is the sum of two terms, their errors are added linearly. Each figure has the \
     paper's axes, widened where our curves need more room. The paper states no vertical range for Fig. 5.",
];

/// A run for the figures.
pub struct PaperRun {
    pub card: PaperCard,
    /// Its place, from the page.
    pub directory: String,
    pub record: Record,
}

pub struct Entry {
    pub figure: &'static PaperFigure,
    /// `None` if a run that it needs has no events.
    pub finding: Option<Finding>,
}

pub struct Contents<'a> {
    pub entries: Vec<Entry>,
    pub runs: &'a [PaperRun],
}

impl Entry {
    fn new(figure: &'static PaperFigure, runs: &[PaperRun]) -> Self {
        let shown = |card: PaperCard| {
            let run = runs.iter().find(|run| run.card == card && run.record.events() > 0)?;
            Some(Shown::new(&run.record, None))
        };
        let finding = || match &figure.subject {
            Subject::Conservation(own) => own.finding(figure, &shown(own.card)?),
            Subject::Jets(own) => own.finding(figure, [&shown(own.cards[0])?, &shown(own.cards[1])?]),
        };
        let is_short = |run: &PaperRun| figure.cards().contains(&run.card) && run.record.events() < ENOUGH_EVENTS;
        let is_too_early = runs.iter().any(is_short);
        let finding = finding().map(|own| if is_too_early { own.withheld() } else { own.beside_axis(figure.range) });
        Self { figure, finding }
    }
}

impl<'a> Contents<'a> {
    pub fn new(figures: &[&'static PaperFigure], runs: &'a [PaperRun]) -> Self {
        Self { entries: figures.iter().map(|figure| Entry::new(figure, runs)).collect(), runs }
    }

    pub fn introduction(&self) -> String {
        format!(
            "The paper is Z. Nagy and D. E. Soper, arXiv:1902.02105. These figures are made by deductor {VERSION}, an independent \
             implementation of its method. The paper's own curves are not shown, since it does not list their values."
        )
    }

    /// The first row has the headings.
    pub fn table_of_runs(&self) -> Vec<Vec<String>> {
        let row = |run: &PaperRun| {
            let numbers = figures_of(run.card, self.entries.iter().map(|entry| entry.figure));
            let events = format!("{}{}", run.record.events(), if run.record.is_partial() { " (partial)" } else { "" });
            let seconds = format!("{:.0}", run.record.cpu_seconds);
            vec![run.card.name.into(), numbers.join(", "), events, seconds, run.directory.clone()]
        };
        let headings = ["card", "figures", "events", "CPU time [s]", "its own report is in"].map(String::from);
        [headings.into()].into_iter().chain(self.runs.iter().map(row)).collect()
    }

    /// Each starts with the name of its card.
    pub fn warnings(&self) -> Vec<String> {
        let of_run = |run: &'a PaperRun| {
            let all = run.record.notes.iter().cloned().chain(run.record.warnings());
            all.map(|warning| format!("{}: {warning}", run.card.name))
        };
        self.runs.iter().flat_map(of_run).collect()
    }

    pub fn symbols(&self) -> Vec<&'static str> {
        let plots = self.entries.iter().flat_map(|entry| &entry.finding).map(|finding| finding.plot.words());
        let has_parts = self.runs.iter().any(|run| run.card == PaperCard::PHASE);
        explain(&plots.chain(has_parts.then(|| "L, R and I".into())).collect::<Vec<_>>().join("\n"))
    }
}
