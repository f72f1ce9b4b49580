//! From raw sums to values with errors.

use super::booking::{BinNames, Booking, Denominator};
use super::estimate::{Estimate, Series};
use super::layout::Layout;
use super::sums::Sums;
use crate::pdf::parameter_members;
use crate::weights::{ColumnKind, ComparedScheme, OrderTerm};
use serde::{Deserialize, Serialize, Serializer};
use std::collections::BTreeMap;

/// A bin whose variance comes from fewer events than this has an error that cannot be trusted.
const FEW_EVENTS: f64 = 4.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Band {
    pub low: Vec<f64>,
    pub high: Vec<f64>,
}

pub type Terms = BTreeMap<OrderTerm, Series>;

/// A histogram in another scheme of colour.
#[derive(Clone, Debug, PartialEq)]
pub struct InScheme {
    pub total: Series,
    /// The card's own scheme less this one.
    pub difference: Series,
}

impl Serialize for InScheme {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { total, difference } = self;
        serializer.collect_map([
            ("value", &total.value),
            ("error", &total.error),
            ("difference", &difference.value),
            ("difference_error", &difference.error),
        ])
    }
}

fn by_name<S: Serializer>(terms: &BTreeMap<impl ToString, impl Serialize>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(terms.iter().map(|(term, series)| (term.to_string(), series)))
}

/// A histogram as `results.json` has it. Its orders are not read back from there; they follow from the sums.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Curve {
    pub edges: Vec<f64>,
    #[serde(flatten)]
    pub total: Series,
    /// For K: the error without that of its denominator.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub statistical_error: Vec<f64>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty", serialize_with = "by_name", skip_deserializing)]
    pub orders: Terms,
    #[serde(skip_serializing_if = "BTreeMap::is_empty", serialize_with = "by_name", skip_deserializing)]
    pub imaginary_orders: Terms,
    #[serde(skip_serializing_if = "BTreeMap::is_empty", serialize_with = "by_name", skip_deserializing)]
    pub powers: Terms,
    #[serde(skip_serializing_if = "BTreeMap::is_empty", serialize_with = "by_name", skip_deserializing)]
    pub phase_parts: Terms,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub variations: BTreeMap<String, Series>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub bands: BTreeMap<String, Band>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty", serialize_with = "by_name", skip_deserializing)]
    pub schemes: BTreeMap<ComparedScheme, InScheme>,
    pub x_label: String,
    pub y_label: String,
}

impl Curve {
    pub fn bin_names(&self) -> BinNames<'_> {
        BinNames::new(&self.edges, &self.x_label)
    }

    /// Turns the total of a K with the `old` NLO table into that with the `new` one.
    pub fn change_table(&mut self, old: &Denominator, new: &Denominator) {
        let divisors: Vec<f64> = new.value.iter().zip(&old.value).map(|(new, old)| new / old).collect();
        let statistical = Series { value: self.total.value.clone(), error: self.statistical_error.clone() };
        if statistical.error.len() == divisors.len() {
            *self = with_table_error(
                Self { edges: self.edges.clone(), total: statistical.over(&divisors), ..Self::default() },
                new,
            );
        }
    }
}

impl Sums {
    fn mean(&self, at: usize) -> Estimate {
        Estimate::of_mean(self.events, self.sum[at], self.square[at])
    }

    /// The ratio of two slots. Its error follows from the scatter of numerator − ratio × denominator.
    fn ratio(&self, at: usize, denominator: usize) -> Estimate {
        let n = self.events as f64;
        let sum = self.sum[denominator];
        if sum == 0.0 {
            return Estimate::default();
        }
        let value = self.sum[at] / sum;
        let scatter = self.square[at] - 2.0 * value * self.cross[at] + value * value * self.square[denominator];
        Estimate {
            value,
            error: if n > 1.0 { (scatter.max(0.0) * n / (n - 1.0)).sqrt() / sum.abs() } else { value.abs() },
        }
    }

    pub fn cross_section(&self, column: usize) -> Estimate {
        self.mean(column)
    }

    pub(super) fn series(&self, layout: &Layout, booking: &Booking, start: usize, column: usize) -> Series {
        let columns = layout.columns.len();
        let bin = |bin: usize| {
            let at = (start + bin) * columns + column;
            let denominator = (start + booking.denominator(bin)) * columns + layout.denominator_column(column);
            let raw = if booking.is_ratio() { self.ratio(at, denominator) } else { self.mean(at) };
            raw.times(booking.factor(bin))
        };
        (0..booking.bins()).map(bin).collect()
    }

    /// The denominator of a histogram's K: its table, or what the run has computed.
    pub(super) fn nlo(&self, layout: &Layout, booking: &Booking, start: usize) -> Option<Denominator> {
        if !booking.computes_nlo {
            return booking.nlo.clone();
        }
        let Series { value, error } = self.series(layout, booking, start + booking.bins(), 0);
        Some(Denominator { value, error })
    }

    /// Every histogram, each followed by its K if it has one, and by the denominator if that is computed.
    pub fn curves(&self, layout: &Layout) -> Vec<(String, Curve)> {
        let mut curves = Vec::new();
        for (booking, start) in layout.histograms.iter().zip(layout.starts()) {
            let series = |column| self.series(layout, booking, start, column);
            let difference = |scheme| self.difference(layout, booking, start, scheme);
            curves.push((booking.name.clone(), build(layout, booking, series, difference)));
            let Some(nlo) = self.nlo(layout, booking, start) else { continue };
            // Eq. (84)
            let k = build(
                layout,
                booking,
                |column| series(column).over(&nlo.value),
                |scheme| difference(scheme).over(&nlo.value),
            );
            curves.push((booking.k_name(), with_table_error(k, &nlo)));
            if booking.computes_nlo {
                curves.push((booking.nlo_name(), bare(booking, Series { value: nlo.value, error: nlo.error })));
            }
        }
        curves
    }

    /// By histogram, the bins in which a few events make up the variance: (Σw²)²/Σw⁴ is small.
    pub fn dominated_bins<'a>(&self, layout: &'a Layout) -> Vec<(&'a Booking, Vec<usize>)> {
        let is_dominated = |slot: usize| {
            self.fourth[slot] > 0.0 && self.square[slot * layout.columns.len()].powi(2) < FEW_EVENTS * self.fourth[slot]
        };
        let of_histogram = |(booking, start): (&'a Booking, usize)| {
            let has_denominators = booking.slots() > booking.bins();
            let in_denominator = |bin: usize| has_denominators && is_dominated(start + booking.denominator(bin));
            let in_any_slot = |bin: &usize| is_dominated(start + bin) || in_denominator(*bin);
            (booking, (0..booking.bins()).filter(in_any_slot).collect::<Vec<_>>())
        };
        let histograms = layout.histograms.iter().zip(layout.starts()).filter(|(booking, _)| !booking.is_of_partons);
        histograms.map(of_histogram).filter(|found| !found.1.is_empty()).collect()
    }
}

/// Without orders or variations.
fn bare(booking: &Booking, total: Series) -> Curve {
    let x_label = booking.x_label.clone();
    let y_label = booking.y_label.clone();
    Curve { edges: booking.edges.clone(), total, x_label, y_label, ..Curve::default() }
}

/// `series` takes a column, and `difference` the position of a scheme.
fn build(
    layout: &Layout,
    booking: &Booking,
    series: impl Fn(usize) -> Series,
    difference: impl Fn(usize) -> Series,
) -> Curve {
    let mut curve = bare(booking, series(0));
    for (position, (scheme, column)) in layout.schemes().into_iter().enumerate() {
        curve.schemes.insert(scheme, InScheme { total: series(column), difference: difference(position) });
    }
    let mut scales = Vec::new();
    let mut members = Vec::new();
    let mut showers = Vec::new();
    for (index, column) in layout.columns.iter().enumerate().skip(1) {
        let series = series(index);
        match column.kind {
            ColumnKind::Scale => scales.push(series.value.clone()),
            ColumnKind::PdfMember => members.push(series.value.clone()),
            kind if kind.varies_shower() => showers.push(series.value.clone()),
            _ => {}
        }
        match (column.kind, column.term) {
            (ColumnKind::Order, Some(term)) => curve.orders.insert(term, series),
            (ColumnKind::Imaginary, Some(term)) => curve.imaginary_orders.insert(term, series),
            (ColumnKind::Power, Some(term)) => curve.powers.insert(term, series),
            (ColumnKind::PhasePart, Some(term)) => curve.phase_parts.insert(term, series),
            _ => curve.variations.insert(column.name.clone(), series),
        };
    }
    let envelope =
        |total: f64, values: &[f64]| values.iter().fold((total, total), |(low, high), x| (low.min(*x), high.max(*x)));
    for (name, table) in [("scale", scales), ("shower", showers)] {
        if !table.is_empty() {
            curve.bands.insert(name.into(), band(&curve.total, &table, envelope));
        }
    }
    let error_type = layout.pdf_error_type.filter(|_| members.len() > 1 + parameter_members(&layout.pdf_envelopes));
    if let Some(error_type) = error_type {
        let limits = |_, values: &[f64]| error_type.limits(&layout.pdf_envelopes, values);
        curve.bands.insert("pdf".into(), band(&curve.total, &members, limits));
    }
    curve
}

/// `limits` takes the total of a bin and its value in each row of `table`.
fn band(total: &Series, table: &[Vec<f64>], limits: impl Fn(f64, &[f64]) -> (f64, f64)) -> Band {
    let bin = |(bin, total): (usize, &f64)| limits(*total, &table.iter().map(|row| row[bin]).collect::<Vec<_>>());
    let (low, high) = total.value.iter().enumerate().map(bin).unzip();
    Band { low, high }
}

fn with_table_error(mut k: Curve, nlo: &Denominator) -> Curve {
    k.statistical_error = k.total.error.clone();
    for (bin, error) in k.total.error.iter_mut().enumerate().filter(|(bin, _)| nlo.value[*bin] != 0.0) {
        *error = error.hypot(k.total.value[bin] * nlo.error[bin] / nlo.value[bin]);
    }
    Curve { y_label: "K = σ / σ(NLO)".into(), ..k }
}
