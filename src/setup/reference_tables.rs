//! The tables that analyses divide or multiply by: NLO cross sections for K, and correction factors.

use crate::analysis::{
    Analysis, Booking, Denominator, InclusiveJets, JetAlgorithm, KindKeys, Layout, NloSource, RapiditySlices,
};
use crate::card::{Card, CardSettings};
use crate::error::Result;
use crate::hard::{Hadrons, ProcessKeys};
use crate::pdf::{Pdf, PdfSet};
use crate::tables::{self, Table};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

const EMBEDDED_NLO: &str = include_str!("../../data/jets_13tev_nlo.csv");
const EMBEDDED_RADII: [f64; 2] = [0.4, 0.7];
/// By radius. They are parsed once, since a merge asks for them with every result.
static EMBEDDED_TABLES: LazyLock<[Option<Table>; 2]> = LazyLock::new(|| {
    EMBEDDED_RADII.map(|radius| tables::csv::parse("the embedded NLO table", EMBEDDED_NLO, Some(radius)).ok())
});

struct Finder<'a> {
    card: &'a Card,
    pdf: &'a Pdf,
    notes: &'a mut Vec<String>,
    /// Many analyses take their factors from one file.
    factor_files: HashMap<PathBuf, Vec<Table>>,
}

/// The card's analyses, with their tables. A rerun takes those from the `stored` result, and needs no file.
pub fn attach(card: &Card, pdf: &Pdf, stored: Option<&Layout>, notes: &mut Vec<String>) -> Result<Vec<Analysis>> {
    let mut finder = Finder { card, pdf, notes, factor_files: HashMap::new() };
    let mut analyses = card.settings.analysis.clone();
    for (index, Analysis { name, own, .. }) in analyses.iter_mut().enumerate() {
        let booked = stored.and_then(|layout| layout.histograms.iter().find(|booking| booking.name == *name));
        if let KindKeys::InclusiveJets(jets) = own {
            jets.denominator = finder.denominator(index, name, jets, booked)?;
        }
        if let KindKeys::RapiditySlices(slices) = own {
            slices.corrections = finder.corrections(index, slices, booked)?;
        }
    }
    Ok(analyses)
}

impl Finder<'_> {
    fn denominator(
        &mut self,
        index: usize,
        name: &str,
        jets: &InclusiveJets,
        booked: Option<&Booking>,
    ) -> Result<Option<Denominator>> {
        let path = match &jets.nlo {
            Some(NloSource::File(path)) => path,
            Some(NloSource::Compute) => return Ok(None),
            None => return Ok(self.embedded(name, jets)),
        };
        if let Some(booked) = booked {
            return Ok(booked.nlo.clone());
        }
        let cure = "give the table every bin of `edges`, with a positive value";
        own_table(path, name, jets)?
            .map(Some)
            .map_err(|what| self.card.fault(&format!("analysis.{index}.nlo"), what, cure))
    }

    fn embedded(&mut self, name: &str, jets: &InclusiveJets) -> Option<Denominator> {
        let table = embedded_table(self.card, self.pdf, jets);
        if let Err(why) = table {
            let or_compute =
                if self.card.settings.hard.own.amplitudes().is_some() { ", or be \"compute\"" } else { "" };
            self.notes.push(format!(
                "there is no \"{name}/K\": the embedded NLO table is for {why}; `nlo` can name your own{or_compute}"
            ));
        }
        table.ok()
    }

    fn corrections(&mut self, index: usize, slices: &RapiditySlices, booked: Option<&Booking>) -> Result<Vec<f64>> {
        if let Some(booked) = booked {
            return Ok(booked.factors.clone());
        }
        let Some(path) = &slices.factor_file else { return Ok(Vec::new()) };
        if !self.factor_files.contains_key(path) {
            self.factor_files.insert(path.clone(), tables::read(path, None)?);
        }
        product(&self.factor_files[path], slices.factor_names(), &slices.edges, self.notes).map_err(|what| {
            let what = format!("{}: {what}", path.display());
            self.card.fault(
                &format!("analysis.{index}.factors"),
                what,
                "check the names and the edges against the file",
            )
        })
    }
}

fn denominator(table: &Table, edges: &[f64]) -> Result<Denominator, String> {
    let bins = table.all_bins(edges)?;
    if let Some(bin) = bins.iter().position(|bin| bin.value <= 0.0) {
        return Err(format!("is not positive from {} to {}", edges[bin], edges[bin + 1]));
    }
    let (value, error) = bins.iter().map(|bin| (bin.value, bin.error)).unzip();
    Ok(Denominator { value, error })
}

/// Of several objects, the one with the analysis's name is taken, or else the only one with its bins.
fn own_table(path: &Path, name: &str, jets: &InclusiveJets) -> Result<Result<Denominator, String>> {
    let mut tables = tables::read(path, Some(jets.jets.definition().radius))?;
    tables.retain(Table::is_main);
    let mut named: Vec<&Table> = tables.iter().filter(|table| tables.len() == 1 || table.is_called(name)).collect();
    if named.is_empty() {
        named.extend(tables::names::find(&tables, name));
    }
    let fitting: Vec<&Table> = tables.iter().filter(|table| table.all_bins(&jets.edges).is_ok()).collect();
    let found = match (&named[..], &fitting[..]) {
        ([table], _) | (_, [table]) => denominator(table, &jets.edges),
        _ => Err(format!("has {} objects with these bins, and not just one named \"{name}\"", fitting.len())),
    };
    Ok(found.map_err(|what| format!("the table {} {what}", path.display())))
}

/// The embedded table, or what about its set-up differs from the run's.
fn embedded_table(card: &Card, pdf: &Pdf, jets: &InclusiveJets) -> Result<Denominator, &'static str> {
    let settings = &card.settings;
    let is_embedded_pdf =
        || settings.pdf.set.is_none() || PdfSet::embedded().member(0).is_ok_and(|own| own.checksum == pdf.checksum);
    let conditions = [
        (matches!(&settings.hard.own, ProcessKeys::Dijet(dijet) if dijet.point.is_none()), "sampled dijet events"),
        (settings.beams.sqrt_s == Some(13000.0), "13 TeV"),
        (settings.beams.hadrons == Some(Hadrons::Protons), "two protons"),
        (settings.coupling.fixed.is_none() && is_embedded_pdf(), "the embedded PDF set and its coupling"),
        (jets.jets.definition().algorithm == JetAlgorithm::AntiKt, "the anti-kT algorithm"),
        (EMBEDDED_RADII.contains(&jets.jets.definition().radius), "the radius 0.4 or 0.7"),
        (jets.y_max == 2.0, "y_max = 2"),
    ];
    if let Some((_, why)) = conditions.into_iter().find(|condition| !condition.0) {
        return Err(why);
    }
    embedded_rows(jets.jets.definition().radius, &jets.edges).ok_or("the default edges")
}

fn embedded_rows(radius: f64, edges: &[f64]) -> Option<Denominator> {
    let position = EMBEDDED_RADII.iter().position(|own| *own == radius)?;
    let table = EMBEDDED_TABLES[position].as_ref()?;
    denominator(table, edges).ok().filter(|_| table.bins.len() + 1 == edges.len())
}

/// Where a stored result divides by the embedded table, gives it the present one. Returns whether that differs.
pub fn renew_embedded(settings: &CardSettings, layout: &mut Layout) -> bool {
    let mut changed = false;
    for analysis in &settings.analysis {
        let KindKeys::InclusiveJets(InclusiveJets { jets, nlo: None, .. }) = &analysis.own else { continue };
        let booking = layout.histograms.iter_mut().find(|booking| analysis.name == booking.name);
        let Some(booking) = booking.filter(|booking| booking.nlo.is_some()) else { continue };
        if let Some(table) = embedded_rows(jets.definition().radius, &booking.edges) {
            changed |= booking.nlo.as_ref() != Some(&table);
            booking.nlo = Some(table);
        }
    }
    changed
}

/// The product of the named objects. One that only repeats another is a fault of the file, and counts once.
fn product(tables: &[Table], names: &[String], edges: &[f64], notes: &mut Vec<String>) -> Result<Vec<f64>, String> {
    let mut factors: Vec<(&String, Vec<f64>)> = Vec::new();
    for name in names {
        let table =
            tables.iter().find(|table| table.is_called(name)).ok_or(format!("there is no object \"{name}\""))?;
        let values = denominator(table, edges).map_err(|what| format!("\"{name}\" {what}"))?.value;
        match factors.iter().find(|earlier| earlier.1 == values && values.iter().any(|value| *value != values[0])) {
            Some((earlier, _)) => notes.push(format!(
                "the factor \"{name}\" is an exact copy of \"{earlier}\" in its file, and is applied only once"
            )),
            None => factors.push((name, values)),
        }
    }
    Ok((0..edges.len() - 1).map(|bin| factors.iter().map(|factor| factor.1[bin]).product()).collect())
}
