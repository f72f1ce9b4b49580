//! The keys of the shower, and what follows from them.

use crate::color::Limits;
use crate::hard::ColorLevel;
use crate::keys::CountOrAll;
use crate::shower::keys::{ColorKeys, IntervalKeys, Scheme, ShowerKeys, Xi};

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

#[derive(Clone)]
pub struct ShowerSettings {
    pub shower: ShowerKeys,
    pub color: ColorKeys,
    pub intervals: Vec<Interval>,
    /// I_max after the last interval.
    i_max: i16,
    /// Whether the Born states follow a steeply falling spectrum in P_T. It changes only the sampling.
    pub steep_spectrum: bool,
    pub strengths: Strengths,
}

fn largest_index(i_max: CountOrAll) -> i16 {
    match i_max {
        CountOrAll::Count(count) => count as i16,
        CountOrAll::All => i16::MAX,
    }
}

impl ShowerSettings {
    /// Leading colour is the shower in which every term is frozen from the start.
    pub fn new(shower: ShowerKeys, color: ColorKeys, steep_spectrum: bool) -> Self {
        let interval = |keys: &IntervalKeys| Interval {
            length: keys.splittings.map_or(Length::Time(keys.time.unwrap_or_default()), Length::Splittings),
            limits: keys.limits(),
            i_max: largest_index(keys.i_max),
        };
        let (intervals, i_max) = match color.scheme {
            Scheme::LcPlus => (color.interval.iter().map(interval).collect(), largest_index(color.i_max)),
            Scheme::Lc => (Vec::new(), 0),
        };
        Self { shower, color, intervals, i_max, steep_spectrum, strengths: Strengths::TRUE }
    }

    /// The same in leading colour with one term, ended at t₀ + `max_time` at the latest.
    pub fn leading_color(&self, max_time: f64) -> Self {
        let shower = ShowerKeys { max_time: Some(self.max_time().min(max_time)), ..self.shower };
        let color = ColorKeys { scheme: Scheme::Lc, xi: Xi::State, max_terms: 1, ..self.color.clone() };
        Self::new(shower, color, self.steep_spectrum)
    }

    pub fn max_time(&self) -> f64 {
        self.shower.max_time.unwrap_or(f64::INFINITY)
    }

    /// The colour that the first splitting has at t₀ + `elapsed`, summed over all orders. `None` if there is no splitting
    /// at that time.
    pub fn color_of_first_splitting(&self, elapsed: f64) -> Option<ColorLevel> {
        if self.shower.max_splittings == Some(0) || !(0.0..self.max_time()).contains(&elapsed) {
            return None;
        }
        if self.color.scheme == Scheme::Lc {
            return Some(ColorLevel::Leading);
        }
        let mut end = 0.0;
        // I_max = 0 freezes the Born terms for good.
        for interval in self.intervals.iter().take_while(|interval| interval.i_max > 0) {
            end += if let Length::Time(length) = interval.length { length } else { f64::INFINITY };
            if elapsed < end {
                return Some(if interval.limits.has_real() { ColorLevel::Exact } else { ColorLevel::LcPlus });
            }
        }
        Some(ColorLevel::LcPlus)
    }

    /// An interval of the card, or the LC+ shower that follows them.
    pub fn interval(&self, index: usize) -> Interval {
        let rest = Interval { length: Length::Time(f64::INFINITY), limits: Limits::LC_PLUS, i_max: self.i_max };
        self.intervals.get(index).copied().unwrap_or(rest)
    }
}
