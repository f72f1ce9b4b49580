//! What the card says about the shower.

use crate::color::Limits;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Length {
    Time(f64),
    /// The interval ends right after this many splittings.
    Splittings(usize),
}

#[derive(Clone, Copy, Debug)]
pub struct Interval {
    pub length: Length,
    pub limits: Limits,
    pub i_max: i16,
}

/// Factors on the operators. They are 1, except where a test shows that it would notice a wrong one.
#[derive(Clone, Copy, Debug)]
pub struct Strengths {
    pub delta_v: f64,
    /// On the part of V_iπ that acts on the ket.
    pub phase_ket: f64,
}

impl Strengths {
    pub const TRUE: Self = Self { delta_v: 1.0, phase_ket: 1.0 };
}

#[derive(Clone, Debug)]
pub struct ShowerSettings {
    pub max_splittings: usize,
    pub max_time: f64,
    pub intervals: Vec<Interval>,
    /// I_max after the last interval.
    pub i_max: i16,
    /// Whether the guide is ξ₂ of Eq. (67), in place of ξ₁ of Eq. (66).
    pub uniform_xi: bool,
    pub max_terms: usize,
    /// V_iπ takes α_s at this times the ordering scale.
    pub ipi_scale: f64,
    /// Whether the Born states follow a steeply falling spectrum in P_T. It changes only the sampling.
    pub steep_spectrum: bool,
    pub strengths: Strengths,
}

impl ShowerSettings {
    /// An interval of the card, or the LC+ shower that follows them.
    pub fn interval(&self, index: usize) -> Interval {
        let rest = Interval { length: Length::Time(f64::INFINITY), limits: Limits::LC_PLUS, i_max: self.i_max };
        self.intervals.get(index).copied().unwrap_or(rest)
    }
}
