//! The analyses that a card can choose. Each is a struct of keys that implements [`AnalysisKind`], and
//! has one line in [`KindKeys`].

mod coherence;
mod dijets;
mod gap;
mod inclusive;
mod kind;
mod leptons;
mod resolution;
mod summary;
mod thrust;
mod tops;
mod veto;

pub use inclusive::{InclusiveJets, NloSource, RapiditySlices};
pub use kind::Heading;

use crate::keys::variants;
use kind::AnalysisKind;

variants! {
    /// The keys of each kind of analysis. The card's word for it is the name of the variant.
    pub enum KindKeys: AnalysisKind, chosen by KindName {
        InclusiveJets(inclusive::InclusiveJets),
        RapiditySlices(inclusive::RapiditySlices),
        GapFraction(gap::GapFraction),
        JetVeto(veto::JetVeto),
        JetMultiplicity(dijets::Multiplicity),
        DijetMass(dijets::Mass),
        DijetAzimuth(dijets::Azimuth),
        Coherence(coherence::Coherence),
        DrellYan(leptons::ColorlessSystem),
        TopPair(tops::TopPair),
        Thrust(thrust::Thrust),
        Y23(resolution::Resolution),
        Summary(summary::Summary),
        Unitarity(summary::Unitarity),
    }
}
