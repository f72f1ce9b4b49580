//! The matrix-element correction of an S event: where the shower's first splitting K exceeds R, its rate is lowered to R.
//! Without it, H events of negative weight would have to take the excess away.

use super::first_splitting::{Context, FirstSplitting, Rate};
use super::real::Real;
use super::underlying::Process;
use crate::kinematics::Partons;
use crate::qcd::Parton;
use crate::shower::FirstSplittingCorrection;

/// ΔH is not lowered, and so gets a weight of one over the acceptance. Below this, H events take the rest.
const LEAST_ACCEPTANCE: f64 = 0.1;

pub struct RealCorrection {
    pub process: Process,
    pub first_splitting: FirstSplitting,
}

/// The factor f on the LC+ part of K that makes it the real |M|², within its limits. `shower` is the sum over all FKS pairs.
pub fn acceptance(real: f64, shower: Rate) -> f64 {
    let excess = shower.whole - real;
    if excess > 0.0 && shower.lc_plus > 0.0 { (1.0 - excess / shower.lc_plus).max(LEAST_ACCEPTANCE) } else { 1.0 }
}

impl FirstSplittingCorrection for RealCorrection {
    fn acceptance(&self, partons: Partons, emitter: Parton) -> f64 {
        let amplitudes = &*self.process.amplitudes;
        let real = Real::after_splitting(amplitudes, partons, emitter);
        let mut merged = Partons::default();
        let context = &mut Context::new(&self.process, &real, &mut merged);
        let own = self.first_splitting.of_pair(&real, real.own, context);
        let shower = own + self.first_splitting.of_other_pairs(&real, context);
        acceptance(amplitudes.real(&real.partons, &real.s), shower)
    }
}
