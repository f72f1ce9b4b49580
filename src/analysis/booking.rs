//! What an observable books, and how it fills that.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Normalization {
    /// Weight per event and per unit of the axis.
    Density,
    /// Over the weights of the entries in the same bin.
    Mean,
    /// Per unit of the axis, over the weights of all entries.
    Shape,
    /// Over the Born weights of the entries in the same bin.
    OverBorn,
}

pub(super) const K_PART: &str = "K";
const NLO_PART: &str = "NLO";
const PARTONS_PART: &str = "partons";
pub(super) const NAME_SEPARATOR: &str = " | ";

/// What people call the bins of a histogram.
pub struct BinNames<'a> {
    edges: &'a [f64],
    /// One for each bin, if each is a quantity of its own.
    quantities: Option<Vec<&'a str>>,
}

impl<'a> BinNames<'a> {
    pub fn new(edges: &'a [f64], x_label: &'a str) -> Self {
        let names: Vec<&str> = x_label.split(NAME_SEPARATOR).collect();
        Self { edges, quantities: (names.len() > 1 && names.len() + 1 == edges.len()).then_some(names) }
    }

    pub fn are_quantities(&self) -> bool {
        self.quantities.is_some()
    }

    pub fn of(&self, bin: usize) -> String {
        self.list(&[bin])
    }

    /// For ascending bins. Neighbours make one range.
    pub fn list(&self, bins: &[usize]) -> String {
        let range = |run: &[usize]| format!("{} to {}", self.edges[run[0]], self.edges[run[run.len() - 1] + 1]);
        let names: Vec<String> = match &self.quantities {
            Some(quantities) => bins.iter().map(|bin| quantities[*bin].into()).collect(),
            None => bins.chunk_by(|a, b| a + 1 == *b).map(range).collect(),
        };
        crate::text::some_of(&names)
    }

    /// The same as a part of a sentence.
    pub fn place(&self, bins: &[usize]) -> String {
        let list = self.list(bins);
        if self.are_quantities() { format!("in “{list}”") } else { format!("from {list}") }
    }
}

/// A table to divide by, which gives the histogram `NAME/K`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Denominator {
    pub value: Vec<f64>,
    pub error: Vec<f64>,
}

/// The description of one histogram.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Booking {
    pub(crate) name: String,
    pub(crate) edges: Vec<f64>,
    pub(crate) normalization: Normalization,
    pub(crate) x_label: String,
    pub(crate) y_label: String,
    /// A factor on each bin, or none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) factors: Vec<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) nlo: Option<Denominator>,
    /// Whether the run itself makes the denominator of K, in slots that follow those of the bins.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) computes_nlo: bool,
    /// The name of K, if it is not `NAME/K`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) k_path: Option<String>,
    /// Whether it stands beside a histogram of hadrons, and has the partons of the same events.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) is_of_partons: bool,
    /// Whether an event that enters one bin enters them all, as with a veto scale on the axis. Only the warm-up asks.
    #[serde(skip)]
    pub(crate) fills_every_bin: bool,
}

impl Booking {
    pub(crate) fn new(name: &str, edges: &[f64], normalization: Normalization) -> Self {
        let name = name.into();
        let edges = edges.into();
        Self {
            name,
            edges,
            normalization,
            x_label: String::new(),
            y_label: String::new(),
            factors: vec![],
            nlo: None,
            computes_nlo: false,
            k_path: None,
            is_of_partons: false,
            fills_every_bin: false,
        }
    }

    /// A cross section in pb per unit of the axis. The edges must ascend.
    pub fn cross_section(name: &str, edges: &[f64]) -> Self {
        Self::new(name, edges, Normalization::Density)
    }

    /// The weighted mean, in each bin, of the amounts filled. With amounts of 0 and 1 it is a fraction.
    pub fn mean(name: &str, edges: &[f64]) -> Self {
        Self::new(name, edges, Normalization::Mean)
    }

    /// A distribution divided by the weight of all entries, those outside the edges included.
    pub fn shape(name: &str, edges: &[f64]) -> Self {
        Self::new(name, edges, Normalization::Shape)
    }

    /// Sets the titles of the axes. If `x` is one name for each bin, joined by `" | "`, reports show a table in place of a
    /// plot.
    pub fn labels(self, x: &str, y: &str) -> Self {
        Self { x_label: x.into(), y_label: y.into(), ..self }
    }

    /// Whether the two differ at most in their labels, and in what is not stored.
    pub(crate) fn fits(&self, other: &Self) -> bool {
        let relabelled = other.clone().labels(&self.x_label, &self.y_label);
        *self == Self { fills_every_bin: self.fills_every_bin, ..relabelled }
    }

    pub(crate) fn partons_name(&self) -> String {
        format!("{}/{PARTONS_PART}", self.name)
    }

    /// The histogram `NAME/partons`. It has no K.
    pub(crate) fn of_partons(&self) -> Self {
        let name = self.partons_name();
        Self { name, nlo: None, computes_nlo: false, k_path: None, is_of_partons: true, ..self.clone() }
    }

    pub(crate) fn has_k(&self) -> bool {
        self.nlo.is_some() || self.computes_nlo
    }

    /// That of a denominator that the run computes.
    pub(crate) fn nlo_name(&self) -> String {
        format!("{}/{NLO_PART}", self.name)
    }

    pub(crate) fn k_name(&self) -> String {
        self.k_path.clone().unwrap_or_else(|| format!("{}/{K_PART}", self.name))
    }

    pub(crate) fn bins(&self) -> usize {
        self.edges.len().saturating_sub(1)
    }

    #[inline]
    fn bin_of(&self, x: f64) -> Option<usize> {
        self.edges.partition_point(|edge| *edge <= x).checked_sub(1).filter(|bin| *bin < self.bins())
    }

    /// What turns the mean or the ratio in a bin into its value.
    pub(crate) fn factor(&self, bin: usize) -> f64 {
        let per_width = matches!(self.normalization, Normalization::Density | Normalization::Shape);
        self.factors.get(bin).unwrap_or(&1.0) / if per_width { self.edges[bin + 1] - self.edges[bin] } else { 1.0 }
    }

    pub(crate) fn is_ratio(&self) -> bool {
        self.normalization != Normalization::Density
    }

    /// The sums that it needs: one for each bin, and after those one for each bin's denominator.
    pub(crate) fn slots(&self) -> usize {
        self.bins() * (1 + usize::from(self.is_ratio() || self.computes_nlo))
    }

    /// The slot of a bin's denominator, counted from the histogram's first. All bins of a shape use that of the first.
    pub(crate) fn denominator(&self, bin: usize) -> usize {
        if self.normalization == Normalization::Shape { self.bins() } else { self.bins() + bin }
    }
}

/// Takes the entries of one observable for one state.
pub struct Fill<'a> {
    pub(crate) bookings: &'a [Booking],
    /// The first slot of each booking.
    pub(crate) starts: &'a [usize],
    pub(crate) entries: &'a mut Vec<(usize, f64)>,
    /// The x of each entry, if that is wanted.
    pub(crate) positions: Option<&'a mut Vec<f64>>,
}

impl Fill<'_> {
    /// Adds `amount` (1 to count) at `x` to the observable's histogram number `histogram`. A bin holds its lower edge.
    ///
    /// An event that gives a histogram an `x` or an `amount` that is not a number is left out of that histogram, and
    /// reported.
    ///
    /// # Panics
    /// If the observable has not booked that many histograms.
    #[inline]
    pub fn add(&mut self, histogram: usize, x: f64, amount: f64) {
        self.add_entries(histogram, x, amount);
        self.note_position(x);
    }

    /// Adds to every bin of a mean the `amount` for its number and its centre. It saves the search for each bin.
    pub(crate) fn add_to_every_bin(&mut self, histogram: usize, amount: impl Fn(usize, f64) -> f64) {
        let booking = &self.bookings[histogram];
        let start = self.starts[histogram];
        for (bin, edges) in booking.edges.windows(2).enumerate() {
            let centre = 0.5 * (edges[0] + edges[1]);
            self.entries.push((start + bin, amount(bin, centre)));
            self.entries.push((start + booking.denominator(bin), 1.0));
            self.note_position(centre);
        }
    }

    /// Adds `amount` to a shape at each of the `places`. Its denominator counts them as one entry, even if there is none.
    pub(crate) fn add_as_one(&mut self, histogram: usize, places: impl Iterator<Item = f64>, amount: f64) {
        let booking = &self.bookings[histogram];
        let start = self.starts[histogram];
        self.entries.push((start + booking.denominator(0), 1.0));
        self.note_position(booking.edges[0]);
        for x in places {
            self.entries.extend(booking.bin_of(x).map(|bin| (start + bin, amount)));
            self.note_position(x);
        }
    }

    #[inline]
    fn note_position(&mut self, x: f64) {
        if let Some(positions) = &mut self.positions {
            positions.resize(self.entries.len(), x);
        }
    }

    #[inline]
    fn add_entries(&mut self, histogram: usize, x: f64, amount: f64) {
        let booking = &self.bookings[histogram];
        let start = self.starts[histogram];
        if x.is_nan() {
            // This has the event reported, where dropping the entry would hide it.
            return self.entries.push((start, f64::NAN));
        }
        if booking.normalization == Normalization::Shape {
            self.entries.push((start + booking.denominator(0), 1.0));
        }
        let Some(bin) = booking.bin_of(x) else { return };
        self.entries.push((start + bin, amount));
        if matches!(booking.normalization, Normalization::Mean | Normalization::OverBorn) {
            self.entries.push((start + booking.denominator(bin), 1.0));
        }
    }
}
