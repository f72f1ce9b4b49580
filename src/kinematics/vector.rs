//! Four-vectors.

use std::ops::{Add, Mul, Sub};

/// A four-momentum in GeV. The first beam runs along +z.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Momentum {
    /// The energy.
    pub e: f64,
    /// The x component.
    pub x: f64,
    /// The y component.
    pub y: f64,
    /// The z component.
    pub z: f64,
}

impl Momentum {
    /// From the energy and the three components.
    #[inline]
    pub const fn new(e: f64, x: f64, y: f64, z: f64) -> Self {
        Self { e, x, y, z }
    }

    pub(crate) fn massless(pt: f64, rapidity: f64, phi: f64) -> Self {
        let (sin, cos) = phi.sin_cos();
        Self::new(pt * rapidity.cosh(), pt * cos, pt * sin, pt * rapidity.sinh())
    }

    /// The Minkowski product, with signature (+, −, −, −).
    #[inline]
    pub fn dot(self, other: Self) -> f64 {
        self.e * other.e - self.x * other.x - self.y * other.y - self.z * other.z
    }

    /// The invariant mass; 0 if rounding has made its square negative.
    pub fn mass(self) -> f64 {
        self.dot(self).max(0.0).sqrt()
    }

    #[inline]
    pub(crate) fn pt2(self) -> f64 {
        self.x * self.x + self.y * self.y
    }

    /// The momentum transverse to the beams.
    #[inline]
    pub fn pt(self) -> f64 {
        self.pt2().sqrt()
    }

    /// The length of the three-momentum.
    pub(crate) fn length(self) -> f64 {
        (self.pt2() + self.z * self.z).sqrt()
    }

    /// The rapidity along the beams.
    #[inline]
    pub fn rapidity(self) -> f64 {
        // E − |p_z| cancels close to the beams; the transverse mass is never below P_T.
        let forward = self.e + self.z.abs();
        let transverse_mass2 = (forward * (self.e - self.z.abs())).max(self.pt2()).max(f64::MIN_POSITIVE.sqrt());
        (0.5 * (forward * forward / transverse_mass2).ln()).copysign(self.z)
    }

    pub(crate) fn pseudorapidity(self) -> f64 {
        (self.z / self.pt()).asinh()
    }

    /// The azimuth, from −π to π.
    #[inline]
    pub fn phi(self) -> f64 {
        self.y.atan2(self.x)
    }

    /// Takes a momentum given in the rest frame of `frame` to the frame in which `frame` is given.
    pub(crate) fn boosted_from_rest_of(self, frame: Self) -> Self {
        let mass = frame.mass();
        let e = (self.e * frame.e + self.x * frame.x + self.y * frame.y + self.z * frame.z) / mass;
        let along = (self.e + e) / (frame.e + mass);
        Self::new(e, self.x + along * frame.x, self.y + along * frame.y, self.z + along * frame.z)
    }

    pub(crate) fn boosted_to_rest_of(self, frame: Self) -> Self {
        self.boosted_from_rest_of(frame.mirrored())
    }

    /// The boost that takes `old` to `new`, which has the same mass, and turns nothing in the rest frame of either.
    pub(crate) fn carried(self, old: Self, new: Self) -> Self {
        let sum = old + new;
        self - sum * (2.0 * sum.dot(self) / sum.dot(sum)) + new * (2.0 * old.dot(self) / old.dot(old))
    }

    /// With the three-momentum reversed.
    pub(crate) fn mirrored(self) -> Self {
        Self::new(self.e, -self.x, -self.y, -self.z)
    }
}

impl Add for Momentum {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.e + other.e, self.x + other.x, self.y + other.y, self.z + other.z)
    }
}

impl Sub for Momentum {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::new(self.e - other.e, self.x - other.x, self.y - other.y, self.z - other.z)
    }
}

impl Mul<f64> for Momentum {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self::new(self.e * factor, self.x * factor, self.y * factor, self.z * factor)
    }
}

impl std::iter::Sum for Momentum {
    fn sum<I: Iterator<Item = Self>>(momenta: I) -> Self {
        momenta.fold(Self::default(), Add::add)
    }
}
