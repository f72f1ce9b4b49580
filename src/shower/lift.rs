//! Extra hard splittings of the incoming partons.
//!
//! One of them can lift a jet far up a steep spectrum, or make a hard jet far forward. Left as rare as they are, such events
//! would make up the variance. So they are drawn at an extra rate, which a weight takes back. Throughout, z = η^ξ.

use super::Shower;
use crate::hard::Born;
use crate::splitting::{Emitter, Scale};

/// The α_s/2π at which the rates are those given here.
const USUAL_COUPLING: f64 = 0.016;
/// The even part for an ordinary Born state, what each unit of its rarity adds, and the most.
const ORDINARY_RATE: f64 = 0.04;
const RATE_PER_RARITY: f64 = 0.03;
const LARGEST_RATE: f64 = 0.2;
/// The forward part grows with the logarithm of the contrast between these two, up to a rate that brings about one
/// splitting in two events.
const CONTRASTS: [f64; 2] = [3.0, 100.0];
const LARGEST_FORWARD_RATE: f64 = 0.025;
/// No splitting with k_T² below this share of its limit is lifted.
const LEAST_HARDNESS: f64 = 0.15;
/// So many trial points for each extra splitting keep the weight of a veto mild.
const TRIALS_PER_SPLITTING: f64 = 3.0;

/// The extra rate for each leg and each kind of trial.
#[derive(Clone, Copy, Default)]
pub struct Lift {
    /// Per dt dξ at the largest k_T. It falls as k_T².
    even: f64,
    /// Per dt d(ln² z)/2, at any hard k_T.
    forward: f64,
}

impl Lift {
    pub fn new(shower: &Shower, born: &Born) -> Self {
        if !shower.settings.steep_spectrum {
            return Self::default();
        }
        let contrast = born.sampling.contrast.clamp(CONTRASTS[0], CONTRASTS[1]);
        let strength = shower.splittings.coupling(born.scales.kt_max.powi(2)) / USUAL_COUPLING;
        Self {
            even: strength * (ORDINARY_RATE + RATE_PER_RARITY * born.sampling.rarity).min(LARGEST_RATE),
            forward: strength * LARGEST_FORWARD_RATE * (contrast / CONTRASTS[0]).ln()
                / (CONTRASTS[1] / CONTRASTS[0]).ln(),
        }
    }

    /// Per dt dξ, as its value at ξ = 0 and its slope. `None` if k_T² is too small.
    #[inline]
    fn line(self, leg: &Emitter, kt2: f64) -> Option<[f64; 2]> {
        let hardness = (kt2 / leg.kt2_max).min(1.0);
        (hardness > LEAST_HARDNESS).then_some([self.even * hardness, self.forward * leg.ln_eta * leg.ln_eta])
    }

    /// The same for the trial points that it needs, from this scale down.
    #[inline]
    pub fn trial_density(self, leg: &Emitter, scale: Scale) -> Option<[f64; 2]> {
        Some(self.line(leg, leg.own_scale(scale))?.map(|rate| TRIALS_PER_SPLITTING * rate))
    }

    /// Per dt dz.
    #[inline]
    pub fn rate(self, leg: &Emitter, z: f64, kt2: f64) -> f64 {
        let Some([start, slope]) = self.line(leg, kt2) else { return 0.0 };
        (start + slope * z.ln() / leg.ln_eta) / (z * -leg.ln_eta)
    }
}
