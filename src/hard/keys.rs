//! The list of processes, and the tables that all of them share.

use super::process::{BornFactor, Character, LHC_ENERGY, Process};
use crate::keys::Kind::{Flag, Number};
use crate::keys::{Computed, Fault, choice, keys, variants};

variants! {
    /// The keys of each process.
    pub enum ProcessKeys: Process, chosen by ProcessName {
        Dijet(super::dijet::DijetKeys),
        DrellYan(super::drell_yan::DrellYanKeys),
        Ee(super::annihilation::AnnihilationKeys),
        Lhe(super::file::FileKeys),
    }
}

keys! {
    /// The hard process.
    pub struct HardKeys(table) {
        /// 2 -> 2 QCD, pp -> mu+ mu-, e+ e- -> q qbar, or a Les Houches file
        process: ProcessName = choice::<ProcessName>().or(ProcessName::Dijet);
        #[serde(flatten)]
        pub own: ProcessKeys = Computed, |()| process.read(table)?;
    }
}

keys! {
    /// Two protons, or an electron and a positron.
    pub struct BeamKeys(_, process: &Character) {
        /// Collision energy in GeV
        pub sqrt_s: Option<f64> =
            Number(2.0, 1e7).usually(Some(LHC_ENERGY), "the Z mass for `ee`; the file's own for `lhe`"),
            |_| process.sqrt_s;
    }
}

keys! {
    /// Further weights for the Born factor of `dijet` and `drell-yan`. They do not vary the shower.
    pub struct UncertaintyKeys {
        /// The seven-point variation of mu_r and mu_f
        pub scales: bool = Flag.or(false);
        /// Every member of the PDF set
        pub pdf: bool = Flag.or(false);
    }
}

impl UncertaintyKeys {
    pub fn check(&self, born_factor: BornFactor) -> Result<(), Fault> {
        let key = match self {
            Self { scales: true, .. } => "uncertainty.scales",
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
