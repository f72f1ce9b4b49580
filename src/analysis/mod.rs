//! Jets, observables and histograms. Nothing here knows how an event was made.

mod booking;
mod curve;
mod event;
mod jackknife;
mod jets;
mod kinds;
mod layout;
mod observables;
mod precision;
mod sums;
mod tally;
#[cfg(test)]
mod tests;

pub use booking::{Booking, Denominator, Fill};
pub use curve::{Band, Curve, Estimate, Series, Terms};
pub use event::{Event, JetCache};
pub use jackknife::{Replicas, error_of_difference};
#[cfg(feature = "internals")]
pub use jets::Clustering;
pub use jets::{Jet, JetAlgorithm, JetDefinition};
pub use kinds::{Analysis, AnalysisKind, GapAxis, InclusiveJets, Veto};
pub use layout::Layout;
pub use observables::Observables;
pub use sums::{Sums, WEIGHT_EDGES};
pub use tally::{Entries, Tally};

/// Something to histogram. The run supplies weights, errors, colour orders, merging and plots.
///
/// `examples/01_own_observable.rs` shows one in use.
pub trait Observable: Send + Sync {
    /// Its histograms. [`Fill`] refers to them by their position in this list.
    fn book(&self) -> Vec<Booking>;

    /// Fills the histograms for one state. It may be called after every splitting of an event, so the result must
    /// depend on nothing but `event`.
    fn measure(&self, event: &mut Event, fill: &mut Fill);
}
