//! Emission enhancement for the hard splittings of the incoming partons.
//!
//! One such splitting can carry a jet far up a steep spectrum, or make a hard jet far forward. Left as rare as they
//! are, those events would make up the variance. So they are drawn at an extra rate, which a weight takes back. That
//! rate grows with the ratio in the [migration map](Born::migration_map), which tells how much the run wants the state
//! after the splitting.

use super::settings::SamplingSettings;
use crate::hard::{Born, ByMigration, MIGRATION_STEPS};
use crate::qcd::Parton;
use crate::splitting::{Emitter, Scale, Splittings};

// See `rate_for`. They were tuned on jets and on gaps.
const RATE_PER_RATIO: f32 = 0.4;
const ORDINARY_RATIO: f32 = 1.5;
const RATE_PER_SQUARED_RATIO: f32 = 0.012;
/// The most that the extra rates of both legs add up to, per dt and for each kind of trial.
const LARGEST_TOTAL: f64 = 0.7;
/// No splitting with k_T² below this share of its limit is enhanced.
const LEAST_HARDNESS: f64 = 0.3;
/// So many trial points for each extra splitting keep the weight of a veto mild.
const TRIALS_PER_SPLITTING: f64 = 5.0;

/// The extra rate per dt d ln z at the largest k_T, over α_s/2π. The first term suits a spectrum, and counts twice for
/// ordinary ratios. The second matters only for states that are drawn for the sake of their migrations alone.
fn rate_for(ratio: f32) -> f32 {
    RATE_PER_RATIO * (ratio + ratio.min(ORDINARY_RATIO)) + RATE_PER_SQUARED_RATIO * ratio * ratio
}

/// The extra rate for each kind of trial.
#[derive(Default)]
pub struct Enhancement {
    /// By leg, and by the step in which the new η lies: per dt d ln z at the largest k_T.
    rates: ByMigration,
    /// By leg: ln η of the Born state, from which the steps count. `None` if nothing is enhanced.
    born_ln_eta: Option<[f64; 2]>,
}

impl Enhancement {
    pub fn new(sampling: &SamplingSettings, splittings: &Splittings, born: &Born) -> Self {
        if !sampling.steep_spectrum {
            return Self::default();
        }
        let ln_eta = Parton::INCOMING.map(|leg| born.partons.eta[leg].ln());
        let larger = usize::from(ln_eta[1] > ln_eta[0]);
        let rates = [0, 1].map(|leg| born.migration_map[usize::from(leg == larger)].map(rate_for));
        let integral = |leg: usize| -ln_eta[leg] * f64::from(rates[leg].iter().sum::<f32>()) / MIGRATION_STEPS as f64;
        let coupling = splittings.coupling(born.scales.kt_max.powi(2));
        let factor = coupling.min(LARGEST_TOTAL / (integral(0) + integral(1))) as f32;
        Self { rates: rates.map(|steps| steps.map(|rate| factor * rate)), born_ln_eta: Some(ln_eta) }
    }

    /// The rate of a leg per dt d ln z, as a function of ln z. It goes as k_T², since the recoil of the hardest
    /// splittings moves a jet farthest. `None` if that is too small.
    #[inline]
    fn profile(&self, leg: &Emitter, kt2: f64) -> Option<impl Fn(f64) -> f64> {
        let hardness = (kt2 / leg.kt2_max).min(1.0);
        let born_ln_eta = self.born_ln_eta.filter(|_| hardness > LEAST_HARDNESS)?[leg.parton];
        Some(move |ln_z: f64| {
            let step = (1.0 - (leg.ln_eta - ln_z) / born_ln_eta) * MIGRATION_STEPS as f64;
            hardness * f64::from(self.rates[leg.parton][(step as usize).min(MIGRATION_STEPS - 1)])
        })
    }

    /// The density of the trial points that it needs from this scale down, per dt dξ and by step of ξ, where z = η^ξ.
    #[inline]
    pub fn trial_density(&self, leg: &Emitter, scale: Scale) -> Option<[f32; MIGRATION_STEPS]> {
        let profile = self.profile(leg, leg.own_scale(scale))?;
        let ln_z = |step: usize| leg.ln_eta * (step as f64 + 0.5) / MIGRATION_STEPS as f64;
        Some(std::array::from_fn(|step| (TRIALS_PER_SPLITTING * -leg.ln_eta * profile(ln_z(step))) as f32))
    }

    /// Per dt dz.
    #[inline]
    pub fn rate(&self, leg: &Emitter, z: f64, kt2: f64) -> f64 {
        self.profile(leg, kt2).map_or(0.0, |profile| profile(z.ln()) / z)
    }
}
