//! Which plots a report has, and what is in them.

use super::figure::{Figure, Group, Listing};
use super::hadrons::Levels;
use super::schemes::Differences;
use super::shown::{Measured, Shown};
use super::{histograms, orders, quantities, rivet, setting};
use crate::analysis::{Estimate, WEIGHT_EDGES};
use crate::report::draw::{Panel, Plot, Style, Trace};
use crate::rivet::Reference;
use crate::tables::names::in_rivet_4;
use crate::tables::{Bin, Role, Table};
use std::collections::HashSet;

#[derive(Default)]
pub struct Contents {
    /// The tables that go with the figures of [`Group::Schemes`].
    pub differences: Vec<Listing>,
    pub listings: Vec<Listing>,
    pub figures: Vec<Figure>,
}

impl Contents {
    /// One sentence for each symbol that any table or plot uses.
    pub fn symbols(&self) -> Vec<&'static str> {
        let listings = self.differences.iter().chain(&self.listings);
        let words = listings.map(Listing::words).chain(self.figures.iter().map(Figure::words));
        super::symbols::explain(&words.collect::<Vec<_>>().join("\n"))
    }
}

pub fn all(runs: &[Shown], data: &[Measured]) -> Contents {
    let mut contents = Contents::default();
    for differences in runs.iter().flat_map(Differences::of) {
        match differences.are_quantities() {
            true => contents.differences.push(differences.listing()),
            false => contents.figures.extend(differences.figures()),
        }
    }
    let of_rivet = rivet::histograms(runs);
    let mut data = data.to_vec();
    if !of_rivet.is_empty() {
        let reference = Reference::of(&of_rivet);
        contents.figures.extend(rivet::figures(&of_rivet, runs, &reference));
        // Our own histograms may have Rivet's names.
        let is_new =
            |table: &Table| data.iter().all(|file| file.table(&table.name).is_none_or(|own| own.role != Role::Data));
        let tables = reference.data.into_iter().filter(is_new).collect();
        data.push(Measured { label: rivet::DATA_LABEL.into(), tables });
    }
    let data = &data;
    let mut seen = HashSet::new();
    for (name, curve) in runs.iter().flat_map(Shown::main_curves).filter(|(name, _)| seen.insert(in_rivet_4(name))) {
        if curve.bin_names().are_quantities() {
            contents.listings.extend(quantities::listing(name, runs, data));
        } else {
            contents.figures.push(histograms::figure(name, runs, data));
        }
    }
    if runs.is_empty() {
        let mut seen = HashSet::new();
        let tables = data.iter().flat_map(|file| &file.tables);
        let filled = tables.filter(|table| !table.bins.is_empty() && seen.insert(in_rivet_4(&table.name)));
        contents.figures.extend(filled.map(|table| histograms::figure(&table.name, runs, data)));
        return contents;
    }
    for run in runs {
        let is_booked = |name: &String| run.record.layout.histograms.iter().any(|booking| booking.name == *name);
        for (name, curve) in
            run.main_curves().filter(|(name, curve)| is_booked(name) && !curve.bin_names().are_quantities())
        {
            contents.figures.extend(orders::figures(name, curve, run));
        }
        for levels in run.record.layout.histograms.iter().filter_map(|booking| Levels::of(booking, run)) {
            match levels.are_quantities() {
                true => contents.listings.push(levels.listing()),
                false => contents.figures.push(levels.figure()),
            }
        }
    }
    if runs.iter().any(Shown::has_shower) {
        contents.figures.push(weights(runs));
    }
    contents
}

fn weights(runs: &[Shown]) -> Figure {
    let (first, width, _) = WEIGHT_EDGES;
    let distribution = |(index, run): (usize, &Shown)| {
        let events = run.record.sums.weight_counts.iter().map(|count| *count as f64).sum::<f64>();
        let bin = |(bin, &count): (usize, &u64)| {
            let estimate = Estimate { value: count as f64 / events, error: (count as f64).sqrt() / events };
            (count > 0).then_some(Bin { edges: [bin, bin + 1].map(|edge| first + width * edge as f64), estimate })
        };
        Trace {
            label: run.label.clone(),
            style: Style::steps(index),
            bins: run.record.sums.weight_counts.iter().enumerate().filter_map(bin).collect(),
        }
    };
    let plot = Plot {
        title: "Weights that the shower gives".into(),
        setting: setting::of_runs(&runs.iter().collect::<Vec<_>>()),
        x_label: "event weight / Born weight".into(),
        main: Panel::new("share of events", runs.iter().enumerate().map(distribution).collect(), None),
        lower: None,
    };
    let caption = "The outer bins also hold everything beyond them. With the telescoped estimator, the weight is that after the \
                   last splitting that changed a histogram.";
    Figure { group: Group::Weights, name: "weights".into(), plot, caption: caption.into() }
}
