//! A splitting that has been chosen, and what it does to the momenta, the flavours and the colour.

use crate::color::{CommonRandoms, Density, Truncation};
use crate::kinematics::{Map, Partons, QuarkMasses};
use crate::qcd::{Flavor, Parton};

/// What a splitting of parton l does to colour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ColorChange {
    Emission,
    /// g → q q̄, or g ← q. The flag tells whether l, taken as outgoing, is the quark.
    GluonToPair {
        becomes_quark: bool,
    },
    /// q ← g
    QuarkToGluon,
}

impl ColorChange {
    /// ψ → H^LC+ ψ over its own rate, as in Eq. (76). `w` and `sides` are read for gluon emission only. Without `sides`,
    /// a gluon from a gluon goes to both sides of it.
    pub fn apply(
        self,
        density: &mut Density,
        emitter: Parton,
        w: &[f64],
        sides: Option<&CommonRandoms>,
        truncation: Truncation,
    ) {
        match self {
            Self::Emission => density.emit_gluon(emitter, w, sides, truncation),
            Self::GluonToPair { becomes_quark } => density.split_gluon(emitter, becomes_quark, truncation),
            Self::QuarkToGluon => density.convert_to_gluon(emitter, truncation),
        }
    }
}

/// A splitting that has not yet been carried out.
pub struct Splitting {
    pub emitter: Parton,
    pub map: Map,
    pub z: f64,
    pub kt2: f64,
    /// The new flavour of the emitter, and that of the new parton.
    pub flavors: [Flavor; 2],
    pub change: ColorChange,
}

impl Splitting {
    /// Gives `partons` the momenta and the flavours after it.
    #[inline]
    pub fn apply(&self, partons: &mut Partons) {
        let emitted = self.map.apply(partons, self.emitter);
        partons.flavors[self.emitter] = self.flavors[0];
        partons.push(self.flavors[1], emitted);
    }

    /// The same, with the masses of any new quarks, and with the limit on k_T that the new parton inherits.
    #[inline]
    pub fn carry_out(&self, partons: &mut Partons, masses: QuarkMasses) {
        self.apply(partons);
        let mass = masses.of(self.flavors[1]);
        if mass > 0.0 {
            partons.note_new_quarks(self.emitter, mass);
        }
        if let Some(limit) = partons.kt_limit(self.emitter) {
            partons.kt_limits.push(limit);
        }
    }
}
