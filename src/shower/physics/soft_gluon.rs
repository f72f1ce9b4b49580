//! The rules of a trajectory that depend on momenta. `docs/trajectories.md` has the method.

use crate::kinematics::{Directions, Partons};
use crate::qcd::Parton;

/// V_iπ tells an incoming parton from an outgoing one at any angle. So a pair with one counts as further apart by this.
const DISTANCE_OF_INCOMING: f64 = 0.3;

/// How well later gluons can tell two partons apart. The closest ends are measured first.
#[inline]
pub fn distance(partons: &Partons, directions: &Directions, i: Parton, j: Parton) -> f64 {
    let has_incoming = partons.is_incoming(i) || partons.is_incoming(j);
    directions.between(i, j) + if has_incoming { DISTANCE_OF_INCOMING } else { 0.0 }
}

/// The `shares` of all emitters in the soft rate at one direction sum to a square, but one of them may be negative. That
/// emitter emits nothing, and the others give up as much, in proportion. This is the fraction that they keep.
pub fn kept_fraction(shares: impl Iterator<Item = f64>) -> f64 {
    let mut net = 0.0;
    let mut positive = 0.0;
    for share in shares {
        net += share;
        positive += share.max(0.0);
    }
    if net > 0.0 { net / positive } else { 0.0 }
}
