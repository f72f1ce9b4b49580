//! How often trajectories have made their two approximations.

use serde::{Deserialize, Serialize};

/// A pair counts as wide above this `distance`. For two outgoing partons that is a right angle.
const WIDE: f64 = 1.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TrajectoryCounts {
    pub showers: u64,
    /// The links that a measurement has made classical, and those of them that needed a wide pair.
    pub measurements: u64,
    pub wide_measurements: u64,
    /// The soft gluons that emitters with a positive share would have made, and those that they gave up.
    pub soft_gluons: u64,
    pub given_up: u64,
}

impl TrajectoryCounts {
    pub(super) fn note_measurement(&mut self, distance: f64) {
        self.measurements += 1;
        self.wide_measurements += u64::from(distance > WIDE);
    }

    pub fn is_empty(&self) -> bool {
        self.showers == 0
    }

    pub fn add(&mut self, other: &Self) {
        self.showers += other.showers;
        self.measurements += other.measurements;
        self.wide_measurements += other.wide_measurements;
        self.soft_gluons += other.soft_gluons;
        self.given_up += other.given_up;
    }
}
