//! The variable that orders the shower, and every boundary that depends on it. No other file tells the orderings apart.
//!
//! At the ordering scale μ², each parton has its *own scale*. With Λ ordering that is the virtuality v of its splitting,
//! and with k_T ordering it is k_T². The two are related by k_T² = *fraction* × v, where the fraction is ζ for an incoming
//! parton and z ζ for an outgoing one. The *own y* is the own scale over 2 p_l·Q.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Ordering {
    /// Λ of Eq. (34).
    Lambda,
    Kt,
}

impl Ordering {
    pub fn other(self) -> Self {
        match self {
            Self::Lambda => Self::Kt,
            Self::Kt => Self::Lambda,
        }
    }

    /// The own scale over μ². `reach` is 2 p_l·Q₀/Q₀², which is v/Λ² by Eq. (34).
    #[inline]
    pub fn stretch(self, reach: f64) -> f64 {
        match self {
            Self::Lambda => reach,
            Self::Kt => 1.0,
        }
    }

    /// v and k_T².
    #[inline]
    pub fn virtuality_and_kt2(self, own_scale: f64, fraction: f64) -> (f64, f64) {
        match self {
            Self::Lambda => (own_scale, fraction * own_scale),
            Self::Kt => (own_scale / fraction, own_scale),
        }
    }

    /// The inverse of [`Self::virtuality_and_kt2`].
    #[inline]
    pub fn own_scale(self, virtuality: f64, kt2: f64) -> f64 {
        match self {
            Self::Lambda => virtuality,
            Self::Kt => kt2,
        }
    }

    /// Whether all splittings of a parton at one time have the same v. The shower then starts from a limit on v, and
    /// leaves out some splittings with k_T below its starting scale.
    #[inline]
    pub fn fixes_virtuality(self) -> bool {
        match self {
            Self::Lambda => true,
            Self::Kt => false,
        }
    }

    /// The largest k_T² over the own scale.
    #[inline]
    pub fn largest_kt2_share(self, is_incoming: bool) -> f64 {
        match (self, is_incoming) {
            (Self::Lambda, false) => 0.25,
            (Self::Lambda, true) | (Self::Kt, _) => 1.0,
        }
    }

    /// The least fraction that the cutoff on k_T allows.
    #[inline]
    pub fn cutoff_fraction(self, own_scale: f64, kt2_min: f64) -> f64 {
        match self {
            Self::Lambda => kt2_min / own_scale,
            Self::Kt => 0.0,
        }
    }

    /// The range of the fraction that these `limits` on k_T² allow. `room` is the own y over the largest y that there may be.
    #[inline]
    pub fn fractions(self, own_scale: f64, limits: [f64; 2], room: f64) -> [f64; 2] {
        match self {
            Self::Lambda if room < 1.0 => limits.map(|kt2| kt2 / own_scale),
            Self::Kt if (limits[0]..=limits[1]).contains(&own_scale) => [room, f64::INFINITY],
            Self::Lambda | Self::Kt => [0.0; 2],
        }
    }

    /// The least ζ of an incoming parton, that of a gluon along the other beam: z = 1/(1+y).
    #[inline]
    pub fn incoming_boundary(self, own_y: f64) -> f64 {
        match self {
            Self::Lambda => own_y / (1.0 + own_y),
            Self::Kt => 0.5 * ((own_y * own_y + 4.0 * own_y).sqrt() - own_y),
        }
    }

    /// The own scale at which [`Self::incoming_boundary`] meets the cutoff, if it ever does.
    pub fn boundary_at_cutoff(self, q2: f64, kt2_min: f64) -> Option<f64> {
        match self {
            Self::Lambda => Some(0.5 * (kt2_min + (kt2_min * (kt2_min + 4.0 * q2)).sqrt())),
            Self::Kt => None,
        }
    }

    /// About the ζ of a gluon at a wide angle from an outgoing parton with a = Q²/(2 p_l·Q). The soft rate levels off
    /// below it.
    #[inline]
    pub fn outgoing_wide_angle(self, a: f64, own_y: f64) -> f64 {
        match self {
            Self::Lambda => a * own_y,
            Self::Kt => (a * own_y).sqrt(),
        }
    }

    /// The c in λ x/(1−x) ≤ c/(ζ + [`Self::outgoing_wide_angle`]), which bounds the soft rate of an outgoing parton.
    #[inline]
    pub fn outgoing_soft_bound(self) -> f64 {
        match self {
            Self::Lambda => 1.0,
            // 1/(ζ + κ/ζ) ≤ ½ (1 + √2)/(ζ + √κ)
            Self::Kt => 1.21,
        }
    }

    /// The greatest ζ of an outgoing particle of the squared mass `mass2`, where the gluon is along it: ζ m² = z v.
    pub fn massive_boundary(self, own_scale: f64, mass2: f64) -> f64 {
        match self {
            Self::Lambda => own_scale / (own_scale + mass2),
            Self::Kt => (own_scale / mass2).sqrt(),
        }
    }

    /// Whether an outgoing parton has any phase space: the root in Eq. (A16) must be real.
    #[inline]
    pub fn outgoing_has_room(self, a: f64, own_y: f64) -> bool {
        match self {
            Self::Lambda => own_y < 1.0 && 4.0 * a * own_y < (1.0 + own_y) * (1.0 + own_y),
            Self::Kt => 4.0 * a * own_y < 1.0,
        }
    }

    /// V_iπ per unit of time, over Eq. (9). With k_T ordering a wide-angle gluon takes twice the time.
    pub fn phase_rate(self) -> f64 {
        match self {
            Self::Lambda => 1.0,
            Self::Kt => 0.5,
        }
    }
}
