//! How generation draws the splittings of one segment. These rules change only the noise and the time, and were tuned
//! roughly, by the CPU time for a given error.

use crate::shower::evolve::Shower;
use crate::shower::keys::Xi;

/// Insertions radiate from dipoles that LC+ lacks, and without some ξ₂ those would never be sampled. The noise hardly
/// changes between half and twice this share.
const UNIFORM_SHARE: f64 = 0.2;
/// More trial points than needed make the weight of each veto milder. Beside many terms they cost little.
const EXCESS_WITH_MANY_TERMS: f64 = 2.5;
/// That where only some events get colour reweighting, so that the first takes most of the time.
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
    pub fn leading(shower: &Shower, interval: usize, partons: usize) -> Self {
        let uniform_share = match shower.settings.color.xi {
            Xi::Uniform => 1.0,
            Xi::State if shower.has_insertions() => UNIFORM_SHARE,
            Xi::State => 0.0,
        };
        let is_crowded = partons > CROWD && shower.settings.interval(interval).limits.has_very_high_orders();
        let excess = if shower.is_lean() {
            1.0
        } else if shower.has_insertions() && shower.settings.steep_spectrum {
            EXCESS_WITH_FEW_TERMS
        } else {
            EXCESS_WITH_MANY_TERMS
        };
        Self { uniform_share, boost: if is_crowded { CROWD_BOOST } else { 1.0 }, excess }
    }

    /// The longest time for which a proposal stays the same.
    pub fn lifetime(shower: &Shower) -> f64 {
        if shower.follows_one_term() { f64::INFINITY } else { LIFETIME }
    }

    /// For a ψ that holds all orders, and so lacks no dipole.
    pub fn of_all_orders() -> Self {
        Self { uniform_share: 0.0, boost: 1.0, excess: EXCESS_WITH_MANY_TERMS }
    }
}
