//! The limits of a shower, and the colour that it has at each time (Sec. X of the paper).

use crate::color::Limits;
use crate::hard::ColorLevel;
use crate::keys::CountOrAll;
use crate::qcd::{Flavor, N_C};
use crate::shower::keys::{ColorKeys, IntervalKeys, Scheme, ShowerKeys};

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
    pub delta_h: f64,
    pub delta_v: f64,
    /// On the parts of V_iπ that act on the ket and on the bra.
    pub phase: [f64; 2],
}

impl Strengths {
    pub const TRUE: Self = Self { delta_h: 1.0, delta_v: 1.0, phase: [1.0; 2] };
}

#[derive(Clone, Copy)]
pub struct TrajectorySettings {
    /// The limit on quantum links.
    pub links: usize,
    pub has_phase: bool,
    pub time_step: f64,
    /// N. It is 3, except where a test lets it grow.
    pub colors: f64,
}

impl TrajectorySettings {
    /// The factor on the soft rates of a parton that keeps its Casimir that of N = 3.
    #[inline]
    pub fn strength(&self, flavor: Flavor) -> f64 {
        if self.colors == N_C {
            return 1.0;
        }
        let casimir = if flavor.is_gluon() { self.colors } else { 0.5 * (self.colors - 1.0 / self.colors) };
        flavor.casimir() / casimir
    }
}

#[derive(Clone)]
pub struct ShowerSettings {
    pub keys: ShowerKeys,
    scheme: Scheme,
    pub intervals: Vec<Interval>,
    /// I_max after the last interval.
    i_max: i16,
    /// V_iπ takes α_s at this times the ordering scale.
    pub ipi_scale: f64,
    pub strengths: Strengths,
    pub trajectory: TrajectorySettings,
}

fn largest_index(i_max: CountOrAll) -> i16 {
    match i_max {
        CountOrAll::Count(count) => count as i16,
        CountOrAll::All => i16::MAX,
    }
}

impl ShowerSettings {
    pub fn new(keys: ShowerKeys, color: &ColorKeys) -> Self {
        let interval = |keys: &IntervalKeys| Interval {
            length: keys.splittings.map_or(Length::Time(keys.time.unwrap_or_default()), Length::Splittings),
            limits: keys.limits(),
            i_max: largest_index(keys.i_max),
        };
        let settings = Self {
            keys,
            scheme: color.scheme,
            intervals: color.interval.iter().map(interval).collect(),
            i_max: largest_index(color.i_max),
            ipi_scale: color.ipi_scale,
            strengths: Strengths::TRUE,
            trajectory: TrajectorySettings {
                links: color.links,
                has_phase: color.v_ipi,
                time_step: color.time_step,
                colors: N_C,
            },
        };
        match color.scheme {
            Scheme::LcPlus => settings,
            Scheme::Lc => settings.leading_color(f64::INFINITY),
            Scheme::Trajectory => Self { intervals: Vec::new(), ..settings },
        }
    }

    pub fn follows_trajectory(&self) -> bool {
        self.scheme == Scheme::Trajectory
    }

    /// Whether histograms take the other scales of α_s from showers of their own. At a low cutoff, weights would be too
    /// noisy. Those of a trajectory lack the change of its V.
    pub fn showers_other_couplings(&self) -> bool {
        self.keys.has_low_cutoff() || self.follows_trajectory()
    }

    /// The same in leading colour, where every term is frozen from the start. It ends at t₀ + `max_time` at the latest.
    pub fn leading_color(&self, max_time: f64) -> Self {
        let keys = ShowerKeys { max_time: Some(self.max_time().min(max_time)), ..self.keys };
        Self { keys, scheme: Scheme::Lc, intervals: Vec::new(), i_max: 0, ..*self }
    }

    /// Whether a shower that has had so many `splittings` may have another.
    pub fn allows_more_than(&self, splittings: usize) -> bool {
        self.keys.max_splittings.is_none_or(|limit| splittings < limit)
    }

    pub fn max_time(&self) -> f64 {
        self.keys.max_time.unwrap_or(f64::INFINITY)
    }

    /// The colour that the first splitting has at t₀ + `elapsed`, summed over all orders. `None` if there is no splitting
    /// at that time.
    pub fn color_of_first_splitting(&self, elapsed: f64) -> Option<ColorLevel> {
        if !self.allows_more_than(0) || !(0.0..self.max_time()).contains(&elapsed) {
            return None;
        }
        match self.scheme {
            Scheme::Lc => return Some(ColorLevel::Leading),
            Scheme::Trajectory => return Some(ColorLevel::Exact),
            Scheme::LcPlus => {}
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
