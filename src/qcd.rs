//! Flavours, the names of partons, and the constants of QCD with five massless quarks.

use std::f64::consts::PI;
use std::ops::{Index, IndexMut};

pub const N_C: f64 = 3.0;
pub const C_A: f64 = N_C;
pub const C_F: f64 = (N_C * N_C - 1.0) / (2.0 * N_C);
pub const T_R: f64 = 0.5;
pub const N_F: usize = 5;
/// The PDG code of the top quark.
pub const TOP: i32 = 6;
/// The colours of a gluon.
pub const GLUONS: f64 = N_C * N_C - 1.0;

/// dα_s/d ln μ² = −β α_s²/2π. It is also γ_g, the part of a gluon's virtual correction that is not soft.
pub const BETA: f64 = (11.0 * C_A - 4.0 * T_R * N_F as f64) / 6.0;

/// Picobarns in one GeV⁻².
pub const PB_GEV2: f64 = 3.893_793_72e8;

/// ln λ_R. Splittings use α_s(λ_R k_T²), which includes the soft part of the next order (the CMW scheme).
pub const LN_LAMBDA_R: f64 = -(C_A * (67.0 - 3.0 * PI * PI) - 50.0) / 69.0;

/// A gluon, or one of five quarks or antiquarks. A heavier particle has the flavour that tells its colour: [`Self::HEAVY`],
/// the conjugate of that, or that of the gluon. It never comes from a beam, and has no [`Self::index`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Default)]
pub struct Flavor(i8);

impl Flavor {
    pub const GLUON: Self = Self(0);
    /// The top quark, or any other heavy triplet.
    pub const HEAVY: Self = Self(TOP as i8);
    pub const COUNT: usize = 2 * N_F + 1;

    pub fn from_pdg(code: i64) -> Option<Self> {
        match code {
            21 => Some(Self::GLUON),
            -5..=-1 | 1..=5 => Some(Self(code as i8)),
            _ => None,
        }
    }

    pub fn pdg(self) -> i32 {
        if self.is_gluon() { 21 } else { self.0.into() }
    }

    pub fn name(self) -> &'static str {
        ["b̄", "c̄", "s̄", "ū", "d̄", "g", "d", "u", "s", "c", "b"][self.index()]
    }

    /// Position in the order b̄ … d̄, g, d … b.
    pub fn index(self) -> usize {
        (self.0 + N_F as i8) as usize
    }

    pub fn from_index(index: usize) -> Self {
        Self(index as i8 - N_F as i8)
    }

    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..Self::COUNT).map(Self::from_index)
    }

    /// The quark d, u, s, c or b, for `kind` from 0 to 4.
    pub fn quark(kind: usize) -> Self {
        Self(kind as i8 + 1)
    }

    pub fn anti(self) -> Self {
        Self(-self.0)
    }

    /// The flavour that has, in a proton, the density of this one in its own hadron.
    #[inline]
    pub fn in_proton(self, is_in_antiproton: bool) -> Self {
        if is_in_antiproton { self.anti() } else { self }
    }

    pub fn is_gluon(self) -> bool {
        self.0 == 0
    }

    pub fn is_quark(self) -> bool {
        self.0 > 0
    }

    pub fn is_antiquark(self) -> bool {
        self.0 < 0
    }

    /// For a quark or an antiquark: whether it is a u, c or t.
    pub fn is_up_type(self) -> bool {
        self.0 % 2 == 0
    }

    pub fn casimir(self) -> f64 {
        if self.is_gluon() { C_A } else { C_F }
    }
}

/// The paper's l or k: a parton, named by its place in the event. It keeps that place for the whole shower, and indexes
/// any list that has one element for each parton.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Parton(usize);

impl Parton {
    /// The incoming partons, if the beams are hadrons. a runs along +z.
    pub const A: Self = Self(0);
    pub const B: Self = Self(1);
    pub const INCOMING: [Self; 2] = [Self::A, Self::B];

    #[inline]
    pub const fn at(index: usize) -> Self {
        Self(index)
    }

    #[inline]
    pub const fn index(self) -> usize {
        self.0
    }

    /// b for a, and a for b.
    #[inline]
    pub fn other_leg(self) -> Self {
        if self == Self::A { Self::B } else { Self::A }
    }

    /// Its place once another parton is taken out.
    #[inline]
    pub fn without(self, other: Self) -> Self {
        Self(self.0 - usize::from(self > other))
    }

    /// The first `count` partons.
    #[inline]
    pub fn first(count: usize) -> impl Iterator<Item = Self> + Clone {
        (0..count).map(Self)
    }

    /// Pairs each element of a list with its parton.
    #[inline]
    pub fn with<I: Iterator + Clone>(list: I) -> impl Iterator<Item = (Self, I::Item)> + Clone {
        list.enumerate().map(|(index, element)| (Self(index), element))
    }
}

impl<T> Index<Parton> for [T] {
    type Output = T;

    #[inline]
    fn index(&self, parton: Parton) -> &T {
        &self[parton.0]
    }
}

impl<T> IndexMut<Parton> for [T] {
    #[inline]
    fn index_mut(&mut self, parton: Parton) -> &mut T {
        &mut self[parton.0]
    }
}

impl<T> Index<Parton> for Vec<T> {
    type Output = T;

    #[inline]
    fn index(&self, parton: Parton) -> &T {
        &self[parton.0]
    }
}

impl<T> IndexMut<Parton> for Vec<T> {
    #[inline]
    fn index_mut(&mut self, parton: Parton) -> &mut T {
        &mut self[parton.0]
    }
}
