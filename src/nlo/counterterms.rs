//! The soft and collinear limits of F (see `radiation`), which are subtracted at the Born state:
//! ```text
//! ∫ dξ/ξ du/u [ S F(ξ, u) − θ(ξ < ξ_c) S F(0, u) − θ(u < δ) F(ξ, 0) + θ(ξ < ξ_c) θ(u < δ) F(0, 0) ]
//! ```
//! No limit depends on the azimuth about l: with four partons, no gluon's helicity can flip by itself.

use super::expansion::Expansion;
use super::radiation::{Branch, Radiation};
use super::sectors;
use super::underlying::UnderlyingBorn;
use crate::hard::MOST_BORN_PARTONS;
use crate::kinematics::Momentum;
use crate::qcd::{C_A, C_F, Flavor, Parton, T_R};

/// How the soft limit is shared out among the emitters. At each ξ, either sums to the same.
#[derive(Clone, Copy, PartialEq)]
pub enum Partition {
    /// By S, as the real |M|² is.
    Sectors,
    /// By the A′_lk of Eq. (A6), as the shower's rates are.
    Shower,
}

/// ξ P(1 − ξ), where P = `value` − ε `epsilon` is a splitting function of Altarelli and Parisi in 4 − 2ε dimensions.
pub struct Collinear {
    pub value: f64,
    pub epsilon: f64,
}

impl Collinear {
    /// For a parton of the flavour `old` in the Born state.
    #[inline]
    pub fn new(old: Flavor, branch: Branch, is_incoming: bool, xi: f64) -> Self {
        let z = 1.0 - xi;
        let (value, epsilon) = match (branch.emitted.is_gluon(), old.is_gluon()) {
            (true, false) => (C_F * (1.0 + z * z), C_F * xi * xi),
            (true, true) => (2.0 * C_A * (z + xi * xi * (1.0 / z + z)) * if is_incoming { 1.0 } else { z }, 0.0),
            (false, true) if is_incoming => (C_F * xi * (1.0 + xi * xi) / z, C_F * xi * z),
            (false, _) => (T_R * xi * (z * z + xi * xi), 2.0 * T_R * xi * xi * z),
        };
        Self { value, epsilon }
    }
}

impl UnderlyingBorn<'_> {
    /// q/ξ as ξ goes to 0.
    fn soft_gluon(&self, point: &Radiation) -> Momentum {
        let Radiation { emitter, u, azimuth, .. } = *point;
        let own = self.partons.momenta[emitter];
        let across = if self.partons.is_incoming(emitter) {
            Momentum::new(0.0, azimuth.1, azimuth.0, 0.0)
        } else {
            self.plane(emitter).direction(azimuth) * -1.0
        };
        own * (1.0 - u) + (self.partons.total - own) * u + across * (u * (1.0 - u) * self.q2).sqrt()
    }

    /// S F(0, u)/B. All partons have the energy Q/2, so that ψ_ij = 1 − cos θ_ij is 4 p_i·p_j/Q².
    pub fn soft_limit(&self, point: &Radiation, partition: Partition) -> f64 {
        let l = point.emitter;
        let momenta = &self.partons.momenta;
        let psi = |p: Momentum, other: Momentum| 4.0 * p.dot(other) / self.q2;
        let gluon = self.soft_gluon(point);
        let mut to_gluon = [0.0; MOST_BORN_PARTONS];
        for k in self.partons.all() {
            to_gluon[k] = if k == l { 2.0 * point.u } else { psi(gluon, momenta[k]).max(f64::EPSILON) };
        }
        let dipole = |i: Parton, j: Parton| self.tree.dipoles[i][j] * psi(momenta[i], momenta[j]);
        if partition == Partition::Shower {
            return self.partons.all().map(|k| 2.0 * dipole(l, k) / (to_gluon[k] + to_gluon[l])).sum();
        }
        let softness = to_gluon.map(f64::recip);
        let share = sectors::share(softness[l], &softness[..momenta.len()]);
        let pairs = self.partons.all().flat_map(|i| Parton::first(i.index()).map(move |j| (i, j)));
        let eikonal = |(i, j): (Parton, Parton)| dipole(i, j) * softness[i] * softness[j];
        if share == 0.0 { 0.0 } else { 4.0 * point.u * share * pairs.map(eikonal).sum::<f64>() }
    }

    /// The two terms with θ(ξ < ξ_c).
    pub fn subtract_soft(&self, point: &Radiation, partition: Partition, expansion: &mut Expansion) {
        if point.xi < self.reach.xi {
            let casimir = self.partons.flavors[point.emitter].casimir();
            let also_collinear = if point.u < self.reach.u { 2.0 * casimir } else { 0.0 };
            expansion.add(None, point.measure * (also_collinear - self.soft_limit(point, partition)));
        }
    }

    #[inline]
    pub fn collinear_limit(&self, point: &Radiation, branch: Branch) -> Collinear {
        Collinear::new(self.partons.flavors[point.emitter], branch, self.partons.is_incoming(point.emitter), point.xi)
    }

    /// All that a point adds to the Born state, whatever the real |M|².
    pub fn subtract(
        &self,
        point: &Radiation,
        branches: impl Iterator<Item = Branch>,
        partition: Partition,
        expansion: &mut Expansion,
    ) {
        self.subtract_soft(point, partition, expansion);
        for branch in branches {
            let limit = self.collinear_limit(point, branch);
            if point.u < self.reach.u {
                expansion.add(point.parent(branch), -point.measure * branch.count * limit.value);
            }
            self.add_remnant(point, branch, &limit, expansion);
        }
    }
}
