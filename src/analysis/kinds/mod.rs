//! The analyses that a card can choose. Their fields are the keys of the card.

mod dijets;
mod gap;
mod inclusive;
mod shapes;
mod summary;

pub use gap::{GapAxis, Veto};
pub use inclusive::InclusiveJets;
#[cfg(test)]
pub(super) use shapes::thrust;

use super::booking::K_PART;
use super::{Booking, Event, Fill, Observable};
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Clone, Deserialize)]
pub struct Analysis {
    pub name: String,
    /// Other names for the histograms `NAME/PART`, by their PART.
    #[serde(default)]
    pub paths: BTreeMap<String, String>,
    #[serde(flatten)]
    pub kind: AnalysisKind,
}

#[derive(Clone, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum AnalysisKind {
    InclusiveJets(InclusiveJets),
    RapiditySlices(inclusive::RapiditySlices),
    GapFraction(gap::GapFraction),
    JetMultiplicity(dijets::Multiplicity),
    DijetMass(dijets::Mass),
    DijetAzimuth(dijets::Azimuth),
    DrellYan(shapes::ColorlessSystem),
    Thrust(shapes::Thrust),
    Summary(summary::Summary),
    Unitarity(summary::Unitarity),
}

/// An [`Observable`] whose name comes from the card.
trait Named {
    fn book(&self, name: &str) -> Vec<Booking>;
    fn measure(&self, event: &mut Event, fill: &mut Fill);
}

impl AnalysisKind {
    fn inner(&self) -> &dyn Named {
        match self {
            Self::InclusiveJets(inner) => inner,
            Self::RapiditySlices(inner) => inner,
            Self::GapFraction(inner) => inner,
            Self::JetMultiplicity(inner) => inner,
            Self::DijetMass(inner) => inner,
            Self::DijetAzimuth(inner) => inner,
            Self::DrellYan(inner) => inner,
            Self::Thrust(inner) => inner,
            Self::Summary(inner) => inner,
            Self::Unitarity(inner) => inner,
        }
    }

    /// The least P_T of the hard jets that it looks at.
    pub fn hardest_jet_cut(&self) -> Option<f64> {
        match self {
            Self::InclusiveJets(jets) => Some(jets.edges[0]),
            Self::RapiditySlices(slices) => Some(slices.edges[0]),
            Self::GapFraction(gap) if gap.against == GapAxis::MeanPt => Some(gap.mean_pt[0].max(gap.edges[0])),
            Self::GapFraction(gap) => Some(gap.mean_pt[0]),
            Self::JetMultiplicity(inner) => Some(inner.selection.leading_pt[0]),
            Self::DijetMass(inner) => Some(inner.selection.leading_pt[0]),
            Self::DijetAzimuth(inner) => Some(inner.selection.leading_pt[0]),
            _ => None,
        }
    }
}

impl Analysis {
    fn part_of<'a>(&self, booking: &'a Booking) -> Option<&'a str> {
        booking.name.strip_prefix(&self.name)?.strip_prefix('/')
    }

    /// The PART of each of its histograms `NAME/PART`.
    pub fn parts(&self) -> Vec<String> {
        if matches!(self.kind, AnalysisKind::InclusiveJets(_)) {
            return vec![K_PART.into()];
        }
        self.kind
            .inner()
            .book(&self.name)
            .iter()
            .filter_map(|booking| self.part_of(booking).map(String::from))
            .collect()
    }
}

impl Observable for Analysis {
    fn book(&self) -> Vec<Booking> {
        let mut bookings = self.kind.inner().book(&self.name);
        for booking in &mut bookings {
            if let Some(path) = self.part_of(booking).and_then(|part| self.paths.get(part)) {
                booking.name = path.clone();
            }
            booking.k_path = self.paths.get(K_PART).cloned();
        }
        bookings
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        self.kind.inner().measure(event, fill);
    }
}

fn within(x: f64, [low, high]: [f64; 2]) -> bool {
    (low..high).contains(&x)
}
