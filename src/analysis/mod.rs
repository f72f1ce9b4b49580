//! Jets, observables and histograms. Nothing here knows how an event was made.

mod booking;
mod clustering;
mod curve;
mod differences;
mod estimate;
mod event;
mod expression;
mod importance;
mod jackknife;
mod jets;
mod keys;
mod kinds;
mod layout;
mod observables;
mod precision;
mod substructure;
mod sums;
mod tally;
#[cfg(test)]
mod tests;
mod thrust;
mod tiles;

pub use booking::{BinNames, Booking, Denominator, Fill};
pub use clustering::Clustering;
pub use curve::{Band, Curve, InScheme, Terms};
pub use estimate::{Estimate, Series};
pub use event::{Event, JetCache};
pub use importance::{Amounts, EventImportance};
pub use jackknife::{Replicas, error_of_difference, error_of_mean_ratio, error_of_ratio};
pub use jets::{Jet, JetAlgorithm, JetDefinition, Jets};
pub use keys::Analysis;
pub use kinds::{Heading, InclusiveJets, KindKeys, KindName, NloSource, RapiditySlices};
pub use layout::Layout;
pub use observables::{Observable, Observables};
pub use sums::{Sums, WEIGHT_EDGES};
pub use tally::{Entries, Tally};
#[cfg(feature = "internals")]
pub use thrust::thrust;
