//! The proposal rate at which generation draws the splittings of one segment.

use super::settings::SamplingSettings;
use crate::color::Limits;
use crate::shower::keys::Xi;

/// Insertions radiate from dipoles that LC+ lacks, and without some ξ₂ those would never be sampled. The noise hardly
/// changes between half and twice this share.
const UNIFORM_SHARE: f64 = 0.2;
/// More trial points than needed make the weight of each veto milder. Beside many terms they cost little.
const EXCESS_WITH_MANY_TERMS: f64 = 2.5;
/// That where only some events get colour reweighting, so that generation takes most of the time.
const EXCESS_WITH_FEW_TERMS: f64 = 1.5;
/// At very high orders each parton makes the terms of ψ about half as large again, and a few crowded events would have all
/// the noise. So beyond this many partons, splittings are drawn more often by this factor.
const CROWD: usize = 9;
const CROWD_BOOST: f64 = 1.5;
/// While no parton splits, the terms that radiate least take over: across a wide gap, by a factor of 200 in five units of
/// time. Unless the proposal follows them, that factor is the event's weight.
const LIFETIME: f64 = 1.0;

#[derive(Clone, Copy, Default)]
pub struct Proposal {
    /// How much of ξ₂, Eq. (67), is mixed into ξ₁, Eq. (66).
    pub uniform_share: f64,
    /// How much more often than at the proposal rate a parton splits.
    pub boost: f64,
    /// The density of trial points, over what it needs to be.
    pub excess: f64,
}

impl Proposal {
    /// For a ψ in LC+.
    pub fn leading(sampling: &SamplingSettings, limits: Limits, partons: usize) -> Self {
        let uniform_share = match sampling.xi {
            Xi::Uniform => 1.0,
            Xi::State if sampling.has_insertions => UNIFORM_SHARE,
            Xi::State => 0.0,
        };
        let is_crowded = partons > CROWD && limits.has_very_high_orders();
        let excess = if sampling.is_lean() {
            1.0
        } else if sampling.has_insertions && sampling.steep_spectrum {
            EXCESS_WITH_FEW_TERMS
        } else {
            EXCESS_WITH_MANY_TERMS
        };
        Self { uniform_share, boost: if is_crowded { CROWD_BOOST } else { 1.0 }, excess }
    }

    /// The longest time for which a proposal stays the same.
    pub fn lifetime(sampling: &SamplingSettings) -> f64 {
        if sampling.follows_one_term() { f64::INFINITY } else { LIFETIME }
    }

    /// For a ψ that holds all orders, and so lacks no dipole.
    pub fn of_all_orders() -> Self {
        Self { uniform_share: 0.0, boost: 1.0, excess: EXCESS_WITH_MANY_TERMS }
    }
}
