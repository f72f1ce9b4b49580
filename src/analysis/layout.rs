//! Where each sum of a run is kept. A *slot* is a bin, or a bin's denominator; slot 0 is the cross section. A *column*
//! is a kind of weight; column 0 is the total.

use super::booking::{Booking, Normalization};
use crate::pdf::{Envelopes, ErrorType};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ColumnKind {
    Total,
    /// The real part of a term in the colour expansion.
    Order,
    /// Its imaginary part.
    Imaginary,
    /// The sum of all terms with one value of A + B + C, real or imaginary.
    Power,
    /// A product of the parts L, R and I of V_iπ.
    PhasePart,
    Scale,
    PdfMember,
    /// A further weight of a Les Houches file.
    FileWeight,
}

impl ColumnKind {
    /// Whether it is an alternative to the total, and not a part of it.
    pub fn is_variation(self) -> bool {
        matches!(self, Self::Scale | Self::PdfMember | Self::FileWeight)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub name: String,
    pub kind: ColumnKind,
}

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

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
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
        let mut starts = vec![1];
        self.histograms.iter().for_each(|booking| starts.push(starts[starts.len() - 1] + booking.slots()));
        starts
    }

    pub fn slots(&self) -> usize {
        1 + self.histograms.iter().map(Booking::slots).sum::<usize>()
    }

    pub fn roles(&self) -> Vec<Role> {
        let mut roles = vec![Role::Plain];
        for booking in &self.histograms {
            let (bins, start) = (booking.bins(), roles.len());
            roles.extend((0..booking.slots()).map(|slot| match booking.normalization {
                Normalization::Density => Role::Plain,
                _ if slot < bins => Role::Numerator(start + bins + slot),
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

    pub fn has_ratios(&self) -> bool {
        self.histograms.iter().any(Booking::is_ratio)
    }

    /// What is wrong with it, if anything. Observables and stored results come from outside.
    pub fn defect(&self) -> Option<String> {
        if self.columns.first().is_none_or(|column| column.kind != ColumnKind::Total) {
            return Some("the first weight is not the total".into());
        }
        let mut names = std::collections::HashSet::new();
        self.histograms.iter().find_map(|booking| {
            let Booking { name, edges, factors, nlo, .. } = booking;
            let ascending =
                edges.len() > 1 && edges.windows(2).all(|pair| (pair[1] - pair[0]).is_normal() && pair[0] < pair[1]);
            let tables =
                nlo.iter().flat_map(|nlo| [&nlo.value, &nlo.error]).chain((!factors.is_empty()).then_some(factors));
            if !ascending || tables.into_iter().any(|table| table.len() != booking.bins()) {
                Some(format!("the histogram \"{name}\" needs two or more ascending edges, and one number for each bin"))
            } else if !names.insert(name.clone()) || (nlo.is_some() && !names.insert(format!("{name}/K"))) {
                Some(format!("the name \"{name}\" is taken by two histograms"))
            } else {
                None
            }
        })
    }
}
