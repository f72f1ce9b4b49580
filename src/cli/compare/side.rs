//! One of the two things that are compared.

use super::pairs::Histogram;
use crate::analysis::{Curve, Layout};
use crate::error::Result;
use crate::store::{Record, read_as_stored, shared_events, upgrade};
use crate::tables::names::in_rivet_4;
use crate::tables::{self, Contents, Role, Table};
use std::collections::{BTreeSet, HashSet};
use std::path::Path;

pub struct Side {
    pub histograms: Vec<Histogram>,
    record: Option<Record>,
    /// Those of a result, or of a YODA file of ours.
    seeds: BTreeSet<u64>,
}

impl Side {
    /// `role` says which to take where a file has both data and a prediction under one name.
    pub fn read(path: &Path, role: Role) -> Result<Self> {
        if tables::is_results_and_no_table(path) {
            return Self::read_result(path);
        }
        let Contents { mut tables, seeds } = tables::read_contents(path, None)?;
        tables.retain(Table::is_main);
        let preferred: HashSet<String> =
            tables.iter().filter(|table| table.role == role).map(|table| in_rivet_4(&table.name)).collect();
        tables.retain(|table| !table.has_path || table.role == role || !preferred.contains(&in_rivet_4(&table.name)));
        let histograms = tables.into_iter().map(Histogram::of_table).collect();
        Ok(Self { histograms, record: None, seeds: seeds.into_iter().collect() })
    }

    /// A file that has only the histograms serves as well.
    fn read_result(path: &Path) -> Result<Self> {
        let mut curves = tables::read_curves(path)?;
        let mut record = read_as_stored(&tables::results_file(path)).ok();
        if let Some(record) = &mut record {
            let stored = record.layout.clone();
            upgrade(record);
            renew_k(&mut curves, &stored, &record.layout);
        }
        let histogram = |(name, curve): (String, Curve)| Histogram {
            table: Table::from_curve(&name, &curve),
            curve: Some(curve),
            replicas: None,
        };
        let seeds = record.iter().flat_map(Record::seeds).collect();
        Ok(Self { histograms: curves.into_iter().map(histogram).collect(), record, seeds })
    }

    /// Why the two are not independent, if they are not.
    pub fn dependence_on(&self, other: &Self) -> Option<String> {
        match self.record.as_ref().zip(other.record.as_ref()) {
            Some((ours, theirs)) => shared_events(ours, theirs),
            None => self.seeds.intersection(&other.seeds).next().map(|seed| format!("the same seed, {seed}")),
        }
    }

    /// Prepares the histograms for errors that include the correlation. Returns whether the stored sums allow that.
    pub fn add_replicas(&mut self) -> bool {
        let Some(record) = &self.record else { return false };
        for histogram in &mut self.histograms {
            histogram.replicas = record.sums.replicas(&record.layout, &histogram.table.name);
        }
        self.histograms.iter().all(|histogram| histogram.replicas.is_some())
    }
}

/// Divides each K by the present embedded NLO table, in place of the one that it was stored with.
fn renew_k(curves: &mut [(String, Curve)], stored: &Layout, present: &Layout) {
    for (before, after) in stored.histograms.iter().zip(&present.histograms) {
        let Some((old, new)) = before.nlo.as_ref().zip(after.nlo.as_ref()).filter(|(old, new)| old != new) else {
            continue;
        };
        let is_k = |(name, curve): &&mut (String, Curve)| *name == after.k_name() && curve.edges == after.edges;
        if let Some((_, curve)) = curves.iter_mut().find(is_k) {
            curve.change_table(old, new);
        }
    }
}
