//! Complex four-vectors, antisymmetric tensors and Weyl spinors.

use crate::kinematics::Momentum;
use num_complex::Complex64;
use std::f64::consts::FRAC_1_SQRT_2;
use std::ops::{Add, Mul, Sub};

const METRIC: [f64; 4] = [1.0, -1.0, -1.0, -1.0];
/// The indices μ < ν of a [`Tensor`].
const PAIRS: [[usize; 2]; 6] = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];

#[derive(Clone, Copy)]
pub struct Components<const N: usize>(pub [Complex64; N]);

/// With an upper index.
pub type Vector = Components<4>;
/// Antisymmetric, with upper indices.
pub type Tensor = Components<6>;
/// A row for an outgoing quark, and a column for an outgoing antiquark.
pub type Spinor = Components<2>;

impl<const N: usize> Components<N> {
    pub const ZERO: Self = Self([Complex64::ZERO; N]);

    pub fn conj(self) -> Self {
        Self(self.0.map(|part| part.conj()))
    }
}

impl<const N: usize> Add for Components<N> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|index| self.0[index] + other.0[index]))
    }
}

impl<const N: usize> Sub for Components<N> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|index| self.0[index] - other.0[index]))
    }
}

impl<const N: usize, Factor: Copy> Mul<Factor> for Components<N>
where
    Complex64: Mul<Factor, Output = Complex64>,
{
    type Output = Self;

    fn mul(self, factor: Factor) -> Self {
        Self(self.0.map(|part| part * factor))
    }
}

impl From<Momentum> for Vector {
    fn from(p: Momentum) -> Self {
        Self([p.e, p.x, p.y, p.z].map(Complex64::from))
    }
}

impl Vector {
    pub fn dot(self, other: Self) -> Complex64 {
        (0..4).map(|mu| METRIC[mu] * self.0[mu] * other.0[mu]).sum()
    }

    /// a^μ b^ν − a^ν b^μ
    pub fn wedge(self, other: Self) -> Tensor {
        Components(PAIRS.map(|[mu, nu]| self.0[mu] * other.0[nu] - self.0[nu] * other.0[mu]))
    }

    /// a_μ F^μν
    pub fn contract(self, tensor: Tensor) -> Self {
        let mut result = Self::ZERO;
        for ([mu, nu], element) in PAIRS.into_iter().zip(tensor.0) {
            result.0[nu] += METRIC[mu] * self.0[mu] * element;
            result.0[mu] -= METRIC[nu] * self.0[nu] * element;
        }
        result
    }
}

/// That of a fermion line. A gluon's helicity takes the same two values.
#[derive(Clone, Copy, PartialEq)]
pub enum Chirality {
    Left,
    Right,
}

impl Chirality {
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    fn sign(self) -> f64 {
        if self == Self::Left { -1.0 } else { 1.0 }
    }

    pub fn other(self) -> Self {
        if self == Self::Left { Self::Right } else { Self::Left }
    }

    /// σ^μ a_μ, where σ^μ is (1, ±σ) for right and left.
    pub fn slash(self, a: Vector) -> Slashed {
        let [t, x, y, z] = a.0;
        let [x, iy, z] = [x, Complex64::I * y, z].map(|part| self.sign() * part);
        Slashed([[t - z, iy - x], [-iy - x, t + z]])
    }

    /// `row` σ^μ `column`
    pub fn current(self, row: Spinor, column: Spinor) -> Vector {
        let [[a, b], [c, d]] = [row.0, column.0];
        let sign = self.sign();
        Components([
            a * c + b * d,
            sign * (a * d + b * c),
            sign * Complex64::I * (b * c - a * d),
            sign * (a * c - b * d),
        ])
    }

    /// The column of a massless fermion, which is incoming if its energy is negative. Its conjugate is the row. The phase
    /// is arbitrary, since all flows of an amplitude share it.
    pub fn spinor(self, p: Momentum) -> Spinor {
        let p = p * (self.sign() * p.e.signum());
        let root = (p.length() + p.z.abs()).sqrt();
        let transverse = Complex64::new(p.x, p.y) / root;
        Components(if p.z >= 0.0 { [root.into(), transverse] } else { [transverse.conj(), root.into()] })
    }

    /// The polarisation vector with this helicity. It has no time component.
    pub fn polarization(self, p: Momentum) -> Vector {
        let [_, first, second] = axes(p).map(Vector::from);
        (first + second * Complex64::new(0.0, self.sign())) * FRAC_1_SQRT_2
    }
}

/// The third polarisation vector of a massive boson.
pub fn longitudinal_polarization(p: Momentum) -> Vector {
    let [along, ..] = axes(p);
    Vector::from(Momentum { e: p.length(), ..along * p.e }) * (1.0 / p.mass())
}

/// Unit vectors: along the momentum, and two across it.
fn axes(p: Momentum) -> [Momentum; 3] {
    let (sin_theta, cos_theta) = p.pt().atan2(p.z).sin_cos();
    let (sin_phi, cos_phi) = p.phi().sin_cos();
    [
        Momentum::new(0.0, sin_theta * cos_phi, sin_theta * sin_phi, cos_theta),
        Momentum::new(0.0, cos_theta * cos_phi, cos_theta * sin_phi, -sin_theta),
        Momentum::new(0.0, -sin_phi, cos_phi, 0.0),
    ]
}

/// A 2 × 2 matrix.
pub struct Slashed([[Complex64; 2]; 2]);

impl Slashed {
    pub fn on_column(&self, column: Spinor) -> Spinor {
        Components(self.0.map(|[first, second]| first * column.0[0] + second * column.0[1]))
    }

    pub fn on_row(&self, row: Spinor) -> Spinor {
        Components([0, 1].map(|column| row.0[0] * self.0[0][column] + row.0[1] * self.0[1][column]))
    }
}
