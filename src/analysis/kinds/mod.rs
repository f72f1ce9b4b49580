//! The analyses that a card can choose. Each is a struct of keys that implements [`AnalysisKind`], and
//! has one line in [`KindKeys`].

mod coherence;
mod custom;
mod dijets;
mod gap;
mod inclusive;
mod inside;
mod kind;
mod leptons;
mod pull;
mod resolution;
mod selection;
mod summary;
#[cfg(test)]
mod tests;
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
        PullAngle(pull::PullAngle),
        JetMass(inside::JetMass),
        JetShape(inside::JetShape),
        LundPlane(inside::LundPlane),
        DrellYan(leptons::ColorlessSystem),
        TopPair(tops::TopPair),
        Thrust(thrust::Thrust),
        Y23(resolution::Resolution),
        Custom(custom::Custom),
        Summary(summary::Summary),
        Unitarity(summary::Unitarity),
    }
}
