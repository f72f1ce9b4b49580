//! The list of processes, and the tables that all of them share.

use super::processes::{
    AnnihilationKeys, BornFactor, Character, DijetKeys, DrellYanKeys, DynamicScale, FileKeys, LHC_ENERGY, Process,
    TopPairKeys,
};
use super::state::Hadrons;
use crate::keys::Kind::{Flag, Number};
use crate::keys::{Computed, Fault, choice, keys, variants};
use serde::{Deserialize, Serialize};

variants! {
    /// The keys of each process.
    pub enum ProcessKeys: Process, chosen by ProcessName {
        Dijet(DijetKeys),
        DrellYan(DrellYanKeys),
        Ee(AnnihilationKeys),
        Ttbar(TopPairKeys),
        Lhe(FileKeys),
    }
}

/// The order in α_s of the hard process.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Order {
    Lo,
    /// Matched to the shower.
    Nlo,
    NloFixed,
}

keys! {
    /// The hard process.
    pub struct HardKeys(table) {
        /// 2 -> 2 QCD, pp -> mu+ mu-, e+ e- -> q qbar, top pairs, or a Les Houches file
        process: ProcessName = choice::<ProcessName>().or(ProcessName::Dijet);
        /// Leading order; NLO matched to the shower; or NLO at fixed order, with no shower
        pub order: Order = choice::<Order>().or(Order::Lo);
        #[serde(flatten)]
        pub own: ProcessKeys = Computed, |()| process.read(table)?;
    }
}

impl HardKeys {
    /// Whether at fixed order each jet is entered with its own P_T as the scale.
    pub fn has_scale_per_jet(&self) -> bool {
        matches!(&self.own, ProcessKeys::Dijet(dijet) if dijet.scale == DynamicScale::Jet)
    }
}

keys! {
    /// Two hadrons, an electron and a positron, or those of a Les Houches file.
    pub struct BeamKeys(_, process: &Character) {
        /// Collision energy in GeV
        pub sqrt_s: Option<f64> =
            Number(2.0, 1e7).usually(Some(LHC_ENERGY), "the Z mass for `ee`; the file's own for `lhe`"),
            |_| process.sqrt_s;
        /// Two protons, or a proton along +z and an antiproton
        pub hadrons: Option<Hadrons> =
            choice::<Hadrons>().following(Some(Hadrons::Protons), "absent for `ee`; the file's own for `lhe`"),
            |usual| usual.filter(|_| process.born_factor != BornFactor::Unknown);
    }
}

keys! {
    /// Further weights, and the bands that they make.
    pub struct UncertaintyKeys {
        /// The seven-point variation of mu_r and mu_f in the hard process: for `dijet`, `drell-yan`, `ttbar`, and `ee` at NLO
        pub scales: bool = Flag.or(false);
        /// Every member of the PDF set in the hard process: for `dijet`, `drell-yan` and `ttbar`
        pub pdf: bool = Flag.or(false);
        /// Vary the shower: halve and double the scale of its alpha_s, halve and double mu_s, and take the other
        /// ordering
        pub shower: bool = Flag.or(false);
    }
}

impl UncertaintyKeys {
    pub fn check(&self, born_factor: BornFactor, order: Order) -> Result<(), Fault> {
        let key = match self {
            // Every process has a coupling of its own at NLO.
            Self { scales: true, .. } if order == Order::Lo => "uncertainty.scales",
            Self { pdf: true, .. } => "uncertainty.pdf",
            _ => return Ok(()),
        };
        born_factor.check_known(key)?;
        if born_factor == BornFactor::Unit {
            return Err(Fault::new(
                key,
                "[hard.point] has weight 1, so there is no Born factor to vary",
                "set it to false",
            ));
        }
        Ok(())
    }
}
