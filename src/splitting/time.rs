//! Shower time, and the ordering scale that goes with it.

use crate::kinematics::Momentum;
use std::ops::{Add, Sub};

/// t = ln(Q₀²/μ²) of Eq. (35), where μ is Λ or k_T. A length of time is a plain number.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct ShowerTime(f64);

impl ShowerTime {
    pub const NEVER: Self = Self(f64::INFINITY);

    #[inline]
    pub fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    pub fn value(self) -> f64 {
        self.0
    }
}

impl Add<f64> for ShowerTime {
    type Output = Self;

    #[inline]
    fn add(self, length: f64) -> Self {
        Self(self.0 + length)
    }
}

impl Sub for ShowerTime {
    type Output = f64;

    #[inline]
    fn sub(self, earlier: Self) -> f64 {
        self.0 - earlier.0
    }
}

/// The ordering scale μ².
#[derive(Clone, Copy)]
pub struct Scale {
    pub mu2: f64,
    pub ln_mu2: f64,
}

/// What the times and the limits of one shower are measured against.
#[derive(Clone, Copy, Default)]
pub struct Clock {
    /// Q₀ / Q₀²
    q0_scaled: Momentum,
    ln_q0_squared: f64,
    /// t₀
    pub start: ShowerTime,
    /// The largest k_T² of any splitting.
    pub kt2_max: f64,
}

impl Clock {
    /// For a state of total momentum `q0`, whose shower starts at the ordering scale `start_scale`.
    pub fn new(q0: Momentum, start_scale: f64, kt_max: f64) -> Self {
        let q0_squared = q0.dot(q0);
        Self {
            q0_scaled: q0 * (1.0 / q0_squared),
            ln_q0_squared: q0_squared.ln(),
            start: ShowerTime((q0_squared / start_scale.powi(2)).ln()),
            kt2_max: kt_max * kt_max,
        }
    }

    /// Eq. (35).
    pub fn time_at(&self, mu2: f64) -> ShowerTime {
        ShowerTime(self.ln_q0_squared - mu2.ln())
    }

    #[inline]
    pub fn ln_mu2(&self, time: ShowerTime) -> f64 {
        self.ln_q0_squared - time.0
    }

    /// The inverse of Eq. (35).
    #[inline]
    pub fn scale(&self, time: ShowerTime) -> Scale {
        let ln_mu2 = self.ln_mu2(time);
        Scale { mu2: ln_mu2.exp(), ln_mu2 }
    }

    /// 2 p_l·Q₀/Q₀², the v/Λ² of Eq. (34).
    #[inline]
    pub(super) fn reach(&self, momentum: Momentum) -> f64 {
        2.0 * momentum.dot(self.q0_scaled)
    }
}
