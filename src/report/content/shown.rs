//! The runs and the data in a report.

use crate::analysis::{Booking, Curve};
use crate::card::{CardSettings, stored_settings};
use crate::console;
use crate::hard::Order;
use crate::keys::CountOrAll;
use crate::rivet::RIVET_FILE;
use crate::shower::Scheme;
use crate::store::Record;
use crate::tables::{Table, names, yoda};

/// A run, as a report shows it.
pub struct Shown<'a> {
    pub label: String,
    pub record: &'a Record,
    /// The positions of the other runs in its report that have some of its events.
    pub shares_events_with: Vec<usize>,
    /// `None` if its card is damaged.
    pub(super) settings: Option<CardSettings>,
    pub(super) curves: Vec<(String, Curve)>,
    /// Rivet's histograms, with their variations.
    pub(super) rivet: Vec<Table>,
    /// By histogram, (Σw)²/Σw² of each filled bin.
    entries: Vec<(&'a Booking, Vec<f64>)>,
}

impl<'a> Shown<'a> {
    /// Without a label, the run is called by its colour treatment.
    pub fn new(record: &'a Record, label: Option<String>) -> Self {
        let settings = stored_settings(&record.card);
        let label = label.or_else(|| settings.as_ref().map(describe)).unwrap_or("run".into());
        let curves = record.sums.curves(&record.layout);
        let entries = record.sums.entries_by_bin(&record.layout);
        Self { label, record, shares_events_with: Vec::new(), settings, curves, rivet: Vec::new(), entries }
    }

    /// `text` is that of its `rivet.yoda`. A report does without one that cannot be read.
    pub fn add_rivet(&mut self, text: &str) {
        match yoda::parse(RIVET_FILE, text) {
            Ok(tables) => self.rivet = tables.into_iter().filter(|table| !table.name.contains("/_")).collect(),
            Err(error) => console::warn(&format!("Rivet's histograms are not shown: {error}")),
        }
    }

    /// The least and the greatest effective sample size of a filled bin, in the histograms that are wanted.
    pub fn entries_in(&self, is_wanted: impl Fn(&Booking) -> bool) -> Option<[f64; 2]> {
        let wanted = self.entries.iter().filter(|(booking, _)| is_wanted(booking));
        let entries: Vec<f64> = wanted.flat_map(|(_, entries)| entries.iter().copied()).collect();
        Some([entries.iter().copied().reduce(f64::min)?, entries.iter().copied().reduce(f64::max)?])
    }

    /// Without the partons that stand beside hadrons.
    pub(super) fn main_curves(&self) -> impl Iterator<Item = &(String, Curve)> {
        self.curves.iter().filter(|(name, _)| !self.record.layout.is_of_partons(name))
    }

    pub(super) fn has_shower(&self) -> bool {
        self.settings.as_ref().is_none_or(|settings| settings.hard.order != Order::NloFixed)
    }

    /// With its own name, which may be that of another version of Rivet.
    pub fn named_curve(&self, name: &str) -> Option<&(String, Curve)> {
        let renamed = || self.curves.iter().find(|curve| names::in_rivet_4(&curve.0) == names::in_rivet_4(name));
        self.curves.iter().find(|curve| curve.0 == name).or_else(renamed)
    }

    pub fn tables(&self) -> impl Iterator<Item = Table> {
        self.curves.iter().map(|(name, curve)| Table::from_curve(name, curve))
    }
}

/// The tables of a data file, and what to call them.
#[derive(Clone)]
pub struct Measured {
    pub label: String,
    pub tables: Vec<Table>,
}

impl Measured {
    pub(super) fn table(&self, name: &str) -> Option<&Table> {
        names::find(&self.tables, name)
    }
}

fn describe(settings: &CardSettings) -> String {
    if settings.hard.order == Order::NloFixed {
        return "NLO, fixed order".into();
    }
    let interval = settings.color.interval.first();
    let n_delta = interval.map_or(CountOrAll::Count(0), |interval| interval.n_delta);
    let mut words = vec![match (settings.shower.max_splittings, settings.color.scheme, n_delta) {
        (Some(0), ..) => "Born".into(),
        (_, Scheme::Lc, _) => "LC".into(),
        (_, Scheme::Trajectory, _) if settings.color.v_ipi => "trajectories".into(),
        (_, Scheme::Trajectory, _) => "trajectories without V_iπ".into(),
        (.., CountOrAll::Count(0)) => "LC+".into(),
        _ => format!("N_Δ = {n_delta}"),
    }];
    if let Some(interval) = interval {
        let own =
            [("N_Re", interval.n_re), ("N_iπ", interval.n_ipi)].into_iter().filter(|(_, limit)| *limit != n_delta);
        words.extend(own.map(|(name, limit)| format!("{name} = {limit}")));
    }
    if settings.threshold.enabled {
        words.push("Full".into());
    }
    if settings.hard.order == Order::Nlo {
        words.insert(0, "NLO matched".into());
    }
    words.join(", ")
}
