//! Where each sum of a run is kept. A *slot* is a bin, or a bin's denominator; slot 0 is the cross section. Each has
//! one sum for each [`Column`]; column 0 is the total.

use super::booking::{Booking, Normalization};
use crate::pdf::{Envelopes, ErrorType};
use crate::weights::{Column, ColumnKind, ComparedScheme, OrderTerm};
use serde::{Deserialize, Serialize};
use std::collections::{HashMap, HashSet};

/// What a slot is to the others.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Plain,
    /// It is divided by the slot with this number.
    Numerator(usize),
    Denominator,
    /// A denominator that takes the Born weight.
    BornDenominator,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Layout {
    pub histograms: Vec<Booking>,
    /// Variations come last.
    pub columns: Vec<Column>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pdf_error_type: Option<ErrorType>,
    /// The parameter variations among the PDF members.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pdf_envelopes: Envelopes,
}

impl Layout {
    /// The first slot of each histogram, and lastly the number of slots.
    pub fn starts(&self) -> Vec<usize> {
        Self::starts_of(&self.histograms)
    }

    pub(super) fn starts_of(histograms: &[Booking]) -> Vec<usize> {
        let mut starts = vec![1];
        histograms.iter().for_each(|booking| starts.push(starts[starts.len() - 1] + booking.slots()));
        starts
    }

    pub fn slots(&self) -> usize {
        1 + self.histograms.iter().map(Booking::slots).sum::<usize>()
    }

    /// With the histograms of partons that stand beside those of hadrons taken out. They come last, so all others keep
    /// their slots.
    pub fn without_partons(&self) -> Self {
        let histograms = self.histograms.iter().filter(|booking| !booking.is_of_partons).cloned().collect();
        Self { histograms, ..self.clone() }
    }

    /// For each slot of a histogram of hadrons, that of its partons. Slot 0 and those of a computed NLO have none.
    pub fn slots_of_partons(&self) -> Vec<Option<usize>> {
        let starts = self.starts();
        let count = self.histograms.iter().filter(|booking| booking.is_of_partons).count();
        let mut slots = vec![None; starts[count]];
        for histogram in 0..count {
            let own = starts[count + histogram]..starts[count + histogram + 1];
            own.zip(&mut slots[starts[histogram]..]).for_each(|(own, slot)| *slot = Some(own));
        }
        slots
    }

    /// Whether the histogram with this name is one of partons beside one of hadrons.
    pub fn is_of_partons(&self, name: &str) -> bool {
        self.histograms.iter().any(|booking| booking.is_of_partons && booking.name == name)
    }

    pub fn roles(&self) -> Vec<Role> {
        let mut roles = vec![Role::Plain];
        for booking in &self.histograms {
            let bins = booking.bins();
            let start = roles.len();
            roles.extend((0..booking.slots()).map(|slot| match booking.normalization {
                Normalization::Density => Role::Plain,
                _ if slot < bins => Role::Numerator(start + booking.denominator(slot)),
                Normalization::OverBorn => Role::BornDenominator,
                _ => Role::Denominator,
            }));
        }
        roles
    }

    /// The column of the denominator that goes with a column of a numerator. The orders of a ratio share the total
    /// denominator, so they add up to the ratio.
    #[inline]
    pub fn denominator_column(&self, column: usize) -> usize {
        if self.columns[column].kind.is_variation() { column } else { 0 }
    }

    /// The column of LC+, if the run has further orders and tells them apart.
    pub fn leading_column(&self) -> Option<usize> {
        let position = |power: u8| self.columns.iter().position(|column| column.term == Some(OrderTerm::Power(power)));
        position(1).and(position(0))
    }

    /// The schemes of `color.compare`, each with its column.
    pub fn schemes(&self) -> Vec<(ComparedScheme, usize)> {
        self.columns.iter().enumerate().filter_map(|(position, column)| Some((column.scheme?, position))).collect()
    }

    /// Whether sums of the two can be added once both keep only the columns that they share.
    pub fn fits(&self, other: &Self) -> bool {
        let required = |layout: &Self| -> Vec<(String, ColumnKind)> {
            let columns = layout.columns.iter().filter(|column| !column.is_optional());
            columns.map(|column| (column.name.clone(), column.kind)).collect()
        };
        self.histograms.len() == other.histograms.len()
            && self.histograms.iter().zip(&other.histograms).all(|(ours, theirs)| ours.fits(theirs))
            && required(self) == required(other)
            && self.pdf_error_type == other.pdf_error_type
    }

    /// Where each of `columns` stands here, if it does.
    pub fn positions_of(&self, columns: &[Column]) -> Vec<usize> {
        let own = self.columns.iter().enumerate();
        let positions: HashMap<_, _> = own.map(|(position, column)| ((&column.name, column.kind), position)).collect();
        columns.iter().filter_map(|column| positions.get(&(&column.name, column.kind)).copied()).collect()
    }

    pub fn keep_columns(&mut self, kept: &[usize]) {
        let members = |layout: &Self| layout.columns.iter().filter(|c| c.kind == ColumnKind::PdfMember).count();
        let before = members(self);
        self.columns = kept.iter().map(|position| self.columns[*position].clone()).collect();
        // The members that a run can lack are the parameter variations.
        if members(self) < before {
            self.pdf_envelopes.clear();
        }
    }

    pub fn has_ratios(&self) -> bool {
        self.histograms.iter().any(Booking::is_ratio)
    }

    /// What is wrong with it, if anything. Observables and stored results come from outside.
    pub fn defect(&self) -> Option<String> {
        if self.columns.first().is_none_or(|column| column.kind != ColumnKind::Total) {
            return Some("the first weight is not the total".into());
        }
        if let Some(column) = self.columns.iter().find(|column| column.lacks_term()) {
            return Some(format!("the weight \"{}\" is no order of colour", column.name));
        }
        let mut names = HashSet::new();
        self.histograms.iter().find_map(|booking| {
            let Booking { name, edges, factors, nlo, .. } = booking;
            let ascending =
                edges.len() > 1 && edges.windows(2).all(|pair| (pair[1] - pair[0]).is_normal() && pair[0] < pair[1]);
            let tables =
                nlo.iter().flat_map(|nlo| [&nlo.value, &nlo.error]).chain((!factors.is_empty()).then_some(factors));
            if !ascending || tables.into_iter().any(|table| table.len() != booking.bins()) {
                Some(format!("the histogram \"{name}\" needs two or more ascending edges, and one number for each bin"))
            } else if booking.computes_nlo && (booking.is_ratio() || nlo.is_some()) {
                Some(format!("the histogram \"{name}\" has two denominators"))
            } else if !names.insert(name.clone())
                || (booking.has_k() && !names.insert(booking.k_name()))
                || (booking.computes_nlo && !names.insert(booking.nlo_name()))
            {
                Some(format!("the name \"{name}\" is taken by two histograms"))
            } else {
                None
            }
        })
    }
}
