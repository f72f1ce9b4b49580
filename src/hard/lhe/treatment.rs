//! What is done to an event that the user should know of, and why one may be refused.

use std::collections::BTreeMap;

/// How many events have each.
pub type Treatments = BTreeMap<Treatment, u64>;
/// What is wrong, and its cure.
pub type Refusal = (String, &'static str);
pub const REGENERATE: &str = "check the program that wrote the file";
pub const NO_JUNCTIONS: &str = "junctions, which violate baryon number, are not supported";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Treatment {
    FullColor,
    FullColorOfFive,
    FullColorOfSix,
    FullColorWithBoson,
    QcdByOthers,
    Electroweak,
    Untold,
    NotQcd,
    TaggedFlow,
    OnlyFlow,
    NoColor,
    MassesRemoved,
    MassiveFermion,
    MassiveScalar,
    Decays,
    DecayHasRadiated,
    MassLost,
    NoRoomForMass,
    OneLeg,
    KeepsLepton,
    KeepsColorless,
    OwnScale,
    LowScale,
    OwnLimits,
    NoScale,
    MothersMended,
    ResonanceMoved,
    OffShell,
    OneOfSeveralFlows,
    OneOfTwoFlows,
}

impl Treatment {
    /// Whether it matters only to a shower that goes beyond LC+.
    pub fn lacks_interference(self) -> bool {
        matches!(self, Self::OneOfSeveralFlows | Self::OneOfTwoFlows)
    }

    pub fn describe(self) -> &'static str {
        match self {
            Self::FullColor => "are 2 -> 2 QCD: their full colour density matrix is rebuilt from the kinematics",
            Self::FullColorOfFive => "are 2 -> 3 QCD: their full colour density matrix is rebuilt from the kinematics",
            Self::FullColorOfSix => "are 2 -> 4 QCD: their full colour density matrix is rebuilt from the kinematics",
            Self::FullColorWithBoson => {
                "are QCD with one boson: their full colour density matrix is rebuilt from the kinematics"
            }
            Self::QcdByOthers => {
                "do not show by themselves that they are QCD; they are taken for it, since every event of their process that \
                 shows its kind is QCD"
            }
            Self::Electroweak => "are electroweak, as vector-boson fusion is, and keep the file's colour flow",
            Self::Untold => {
                "may be QCD with one boson, or electroweak, or have a Higgs boson that couples to a c or b; neither the \
                 header nor the couplings nor the flows tell, so they keep the file's colour flow. If all are the first, set \
                 hard.color = \"rebuild\""
            }
            Self::NotQcd => {
                "have the partons of a QCD process, but a resonance, couplings or a colour flow that is not QCD's, and keep \
                 that flow; hard.color = \"rebuild\" or \"file\" treats all events alike"
            }
            Self::OneOfSeveralFlows => "start from one colour flow of several",
            Self::OneOfTwoFlows => "start from one of two electroweak colour flows",
            Self::TaggedFlow => "start from the file's colour flow, so their hard process is in leading colour",
            Self::OnlyFlow => "have no colour tags, and start from the only colour flow that they can have",
            Self::NoColor => "have no coloured particle, and pass through unchanged",
            Self::MassesRemoved => "have light partons with a mass, which are made massless at the same total momentum",
            Self::MassiveFermion => "have coloured fermions that keep their masses",
            Self::MassiveScalar => "have massive coloured particles that radiate as scalars",
            Self::Decays => {
                "have resonances that decay to coloured particles and keep their masses; each decay showers by itself, with \
                 no interference between production and decays"
            }
            Self::DecayHasRadiated => {
                "have a decay that has emitted a gluon already, and so stays below the event's scale"
            }
            Self::MassLost => "have a resonance that decays to partons; the shower does not keep its mass",
            Self::NoRoomForMass => {
                "have a massless c or b and too little energy to give it a mass; it stays massless despite \
                 shower.massive_quarks"
            }
            Self::OneLeg => {
                "have one incoming particle without colour, which does not radiate; the whole final state takes the recoil"
            }
            Self::KeepsLepton => {
                "are deep inelastic scattering: the scattered lepton keeps its momentum, and the incoming parton takes the \
                 recoil"
            }
            Self::KeepsColorless => {
                "have colourless particles beside partons that come from no hadron; only the partons take the recoil"
            }
            Self::LowScale => {
                "have a scale below that of their hard process; it limits k_T at all angles, and Lambda starts from the hard \
                 process"
            }
            Self::OwnScale => {
                "are 2 -> 2 with a scale that is not their P_T, and stay below that scale; hard.shower_scale = \"pt\" \
                 takes the P_T, or for top pairs the transverse mass"
            }
            Self::OwnLimits => "give single partons their own scale, which limits all radiation that comes from them",
            Self::NoScale => "give no scale, and start from their P_T if they are 2 -> 2 QCD, or else their total mass",
            Self::MothersMended => {
                "have mothers that contradict their momenta; each resonance gets the daughters that add up to it"
            }
            Self::ResonanceMoved => {
                "have a resonance with the mass of its daughters but another momentum; it gets that of the daughters"
            }
            Self::OffShell => {
                "have a particle whose mass contradicts its momentum; a light parton is put on its mass shell, and any \
                 other keeps its momentum"
            }
        }
    }
}

pub fn particle_name(pdg: i32) -> String {
    let name = match pdg.abs() {
        1..=5 => "quark",
        6 => "top quark",
        11 => "electron",
        13 => "muon",
        21 => "gluon",
        22 => "photon",
        23 => "Z boson",
        24 => return format!("W boson ({pdg})"),
        25 => "Higgs boson",
        2112 => "neutron",
        2212 => "proton",
        1_000_021 => "gluino",
        1_000_001..=1_000_006 | 2_000_001..=2_000_006 => "squark",
        1_000_000_000.. => "nucleus",
        _ => "particle",
    };
    format!("{}{name} ({pdg})", if pdg < 0 { "anti" } else { "" })
}

/// A document may have one bad event, or this share of them. The same holds for the events that lack a further weight.
pub const LARGEST_BAD_SHARE: f64 = 0.01;

pub fn is_rare(count: u64, events: u64) -> bool {
    count < events && (count <= 1 || count as f64 <= LARGEST_BAD_SHARE * events as f64)
}
