//! The momentum map of a final-state splitting. All other final-state particles recoil by one boost.

use super::angular::Emission;
use super::{AngularFactor, Momentum, Partons};
use crate::qcd::Parton;

/// Below this squared length, what the beam axis has outside the plane of p and n gives no good direction.
const LEAST_PROJECTION: f64 = 0.05;

/// The scalars of a final-state splitting.
///
/// A massive emitter is p_l + μ n, where p_l is the light-like vector along it in the rest frame of Q. All that follows is
/// in terms of that p_l, and μ = 0 gives the paper's.
#[derive(Clone, Copy)]
pub struct FinalVariables {
    /// Q² / (2 p_l·Q)
    pub a: f64,
    /// The virtuality over 2 p_l·Q, Eq. (29).
    pub y: f64,
    /// Eq. (31).
    pub z: f64,
    pub mu: f64,
    /// z − m²/(m² + v), the share of the n component that the new parton takes.
    pub z_minus: f64,
    /// λ = √((1+μ+y)² − 4(μ+ay)), the root in Eq. (A16).
    pub lambda: f64,
    /// h± = (1 + μ + y ± λ)/2
    pub h_plus: f64,
    pub h_minus: f64,
}

impl FinalVariables {
    /// `None` outside the phase space.
    #[inline]
    pub fn new(a: f64, y: f64, z: f64, mu: f64) -> Option<Self> {
        let sum = 1.0 + mu + y;
        let product = mu + a * y;
        let lambda2 = sum * sum - 4.0 * product;
        let z_minus = if mu > 0.0 { z - mu / product } else { z };
        (lambda2 > 0.0 && y < 1.0 - mu && z_minus > 0.0).then(|| {
            let lambda = lambda2.sqrt();
            let h_plus = 0.5 * (sum + lambda);
            // From the product h₊h₋, which does not cancel at small y.
            Self { a, y, z, mu, z_minus, lambda, h_plus, h_minus: product / h_plus }
        })
    }

    /// For a = 1, which is one of just two massless outgoing partons. Needs y < 1.
    #[inline]
    pub fn of_two_partons(y: f64, z: f64) -> Self {
        Self { a: 1.0, y, z, mu: 0.0, z_minus: z, lambda: 1.0 - y, h_plus: 1.0, h_minus: y }
    }

    /// r = (a − h₋)/(a − μ), the factor on the n component of every other final-state momentum.
    #[inline]
    pub fn boost(&self) -> f64 {
        (self.a - self.h_minus) / (self.a - self.mu)
    }

    /// The energies of the emitter and of the new parton after the splitting, over that of p_l, in the rest frame of Q.
    /// They are (1+μ+y) x and (1+μ+y)(1−x).
    #[inline]
    pub fn energies(&self) -> (f64, f64) {
        let Self { z, z_minus, h_plus, h_minus, .. } = *self;
        (z * h_plus + (1.0 - z_minus) * h_minus, (1.0 - z) * h_plus + z_minus * h_minus)
    }
}

/// An emitter p_l, the light-like n = Q/a − p_l of Eq. (32), and two unit vectors orthogonal to both.
#[derive(Clone, Copy)]
pub struct TransversePlane {
    p: Momentum,
    n: Momentum,
    p_dot_n: f64,
    axes: [Momentum; 2],
}

impl TransversePlane {
    /// The axes vary smoothly with the emitter's direction, so partons of one jet share the meaning of φ.
    #[inline]
    pub fn new(p: Momentum, total: Momentum, a: f64) -> Self {
        let n = total * (1.0 / a) - p;
        let p_dot_n = p.dot(n);
        let inverse = 1.0 / p_dot_n;
        let mut first = Momentum::new(0.0, 0.0, 0.0, 1.0) + p * (n.z * inverse) + n * (p.z * inverse);
        // The squared length of a projected axis is its own component along that axis.
        let mut length2 = first.z;
        if length2 < LEAST_PROJECTION {
            first = Momentum::new(0.0, 1.0, 0.0, 0.0) + p * (n.x * inverse) + n * (p.x * inverse);
            length2 = first.x;
        }
        let first = first * (1.0 / length2.sqrt());
        Self { p, n, p_dot_n, axes: [first, levi_civita(p, n, first) * inverse] }
    }

    /// The unit vector at an azimuth, given by its sine and cosine.
    #[inline]
    pub fn direction(&self, (sin, cos): (f64, f64)) -> Momentum {
        self.axes[0] * cos + self.axes[1] * sin
    }
}

/// ε^{μνρσ} a_ν b_ρ c_σ, up to a sign.
#[inline]
fn levi_civita(a: Momentum, b: Momentum, c: Momentum) -> Momentum {
    let ex = a.e * b.x - a.x * b.e;
    let ey = a.e * b.y - a.y * b.e;
    let ez = a.e * b.z - a.z * b.e;
    let yz = a.y * b.z - a.z * b.y;
    let zx = a.z * b.x - a.x * b.z;
    let xy = a.x * b.y - a.y * b.x;
    Momentum::new(
        yz * c.x + zx * c.y + xy * c.z,
        yz * c.e + ey * c.z - ez * c.y,
        zx * c.e + ez * c.x - ex * c.z,
        xy * c.e + ex * c.y - ey * c.x,
    )
}

/// ```text
/// p̂_l = z h₊ p_l + (1−z₋) h₋ n + k⊥        q = (1−z) h₊ p_l + z₋ h₋ n − k⊥        |k⊥|² = z₋(1−z)(m² + v)
/// ```
/// Any other final-state momentum α p_l + β n + p⊥ goes to (α/r) p_l + r β n + p⊥, with r = (a − h₋)/(a − μ).
#[derive(Clone, Copy)]
pub struct FinalMap {
    plane: TransversePlane,
    virtuality: f64,
    r: f64,
    emitter: Momentum,
    emitted: Momentum,
}

impl FinalMap {
    #[inline]
    pub fn new(plane: TransversePlane, variables: &FinalVariables, azimuth: (f64, f64)) -> Self {
        Self::with_pair_mass(plane, variables, 0.0, azimuth)
    }

    /// For a gluon that gives both daughters the squared mass `mass2`, which comes off |k⊥|².
    #[inline]
    pub fn with_pair_mass(
        plane: TransversePlane,
        variables: &FinalVariables,
        mass2: f64,
        (sin, cos): (f64, f64),
    ) -> Self {
        let FinalVariables { a, y, z, mu, z_minus, h_plus, h_minus, .. } = *variables;
        let TransversePlane { p, n, p_dot_n, axes } = plane;
        let kt = (z_minus * (1.0 - z) * 2.0 * (mu + a * y) * p_dot_n - mass2).max(0.0).sqrt();
        let transverse = axes[0] * (kt * cos) + axes[1] * (kt * sin);
        Self {
            plane,
            virtuality: 2.0 * a * y * p_dot_n,
            r: variables.boost(),
            emitter: p * (z * h_plus) + n * ((1.0 - z_minus) * h_minus) + transverse,
            emitted: p * ((1.0 - z) * h_plus) + n * (z_minus * h_minus) - transverse,
        }
    }

    #[inline]
    fn boost(&self, r: f64) -> impl Fn(Momentum) -> Momentum + use<> {
        let TransversePlane { p, n, p_dot_n, .. } = self.plane;
        let along_p = (1.0 - r) / (r * p_dot_n);
        let along_n = -r * along_p;
        move |k| k + p * (k.dot(n) * along_p) + n * (k.dot(p) * along_n)
    }

    /// The angular factor for incoming and for final-state partners.
    #[inline]
    pub fn angular_factors(&self, total: Momentum) -> [AngularFactor; 2] {
        let direct = AngularFactor::new(self.emitter, self.emitted, total, 0.5 * self.virtuality);
        [direct, direct.before(self.boost(1.0 / self.r))]
    }

    pub(super) fn emission(&self, total: Momentum) -> Emission {
        Emission { emitter: self.emitter, gluon: self.emitted, total, emitter_dot_gluon: 0.5 * self.virtuality }
    }

    pub(super) fn recoiled(&self, momentum: Momentum) -> Momentum {
        self.boost(self.r)(momentum)
    }

    /// Moves the old partons and returns the momentum of the new one.
    pub fn apply(&self, partons: &mut Partons, emitter: Parton) -> Momentum {
        partons.recoil(self.boost(self.r));
        partons.momenta[emitter] = self.emitter;
        self.emitted
    }
}

/// Undoes the splitting of `emitter` that gave it the `emitted` momentum, which must be out of `partons` already. There
/// must be just one other outgoing particle, which then keeps its direction.
pub(super) fn undo(partons: &mut Partons, emitter: Parton, emitted: Momentum) {
    let total = partons.total;
    let spectator = total - partons.momenta[emitter] - emitted;
    let stretch = 0.5 * total.dot(total) / spectator.dot(total);
    partons.recoil(|p| p * stretch);
    partons.momenta[emitter] = total - spectator * stretch;
}
