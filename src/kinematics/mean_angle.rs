//! The [`AngularFactor`](super::AngularFactor) of two massless partons, averaged over the azimuth of the gluon.
//!
//! Write the partner as α p_l + β n + k⊥, before the splitting. The factor is (n₀ + n₁ cos φ)/(d₀ + d₁ cos φ), where n₀ and
//! d₀ are linear in α and β, and n₁ and d₁ go as √(αβ). With S² = d₀² − d₁², its mean is
//! ```text
//! [n₀ (d₀ + S) − n₁ d₁] / [S (d₀ + S)]
//! ```

use super::FinalVariables;

/// Keeps S above 0 where rounding would not.
const LEAST_ROOT2: f32 = 1e-7;

/// For one emitter at one point (t, z). Single precision is enough for V, and doubles the width of vector instructions.
#[derive(Clone, Copy)]
pub struct MeanAngularFactor {
    /// The coefficients of α and β in n₀ and in d₀.
    numerator: [f32; 2],
    denominator: [f32; 2],
    /// n₁ d₁ and d₁², over αβ.
    cross: f32,
    swing2: f32,
    /// What the recoil adds to the α and β of an outgoing partner, as a share of them.
    recoil: [f32; 2],
}

impl MeanAngularFactor {
    /// `swings` are n₁ and d₁ over the root of `product` × αβ.
    #[inline]
    fn new(numerator: [f64; 2], denominator: [f64; 2], swings: [f64; 2], product: f64, recoil: [f64; 2]) -> Self {
        Self {
            numerator: numerator.map(|coefficient| coefficient as f32),
            denominator: denominator.map(|coefficient| coefficient as f32),
            cross: (swings[0] * swings[1] * product) as f32,
            swing2: (swings[1] * swings[1] * product) as f32,
            recoil: recoil.map(|share| share as f32),
        }
    }

    /// With the momenta of [`FinalMap`](super::FinalMap), the factor is E_q (p̂_l·k)/[E_l (q·k) + h₊h₋ (α + β)].
    #[inline]
    pub fn of_outgoing(variables: &FinalVariables) -> Self {
        let FinalVariables { z, h_plus, h_minus, .. } = *variables;
        let zeta = 1.0 - z;
        let (emitter, gluon) = variables.energies();
        let product = h_plus * h_minus;
        let boost = variables.boost();
        Self::new(
            [gluon * zeta * h_minus, gluon * z * h_plus],
            [emitter * z * h_minus + product, emitter * zeta * h_plus + product],
            [-gluon, emitter],
            4.0 * z * zeta * product,
            [1.0 / boost - 1.0, boost - 1.0],
        )
    }

    /// With the momenta of [`InitialMap`](super::InitialMap), κ = |k⊥|²/Q² and g = z (1+y)/(1−z), the factor is
    /// B/(B + g [2 (z y (1+y) + κ) α − τ cos φ]). Here B = β + κ α − τ cos φ, and τ² = 4 κ αβ.
    #[inline]
    pub fn of_incoming(y: f64, z: f64) -> Self {
        let kappa = (1.0 - z - z * y) * y;
        let g = z * (1.0 + y) / (1.0 - z);
        let of_alpha = kappa + 2.0 * g * (z * y * (1.0 + y) + kappa);
        Self::new([kappa, 1.0], [of_alpha, 1.0], [-1.0, -1.0 - g], 4.0 * kappa, [0.0; 2])
    }

    /// α + β must be about 1. `outgoing` is 1 for an outgoing partner, and else 0.
    #[inline(always)]
    pub fn at(&self, alpha: f32, beta: f32, outgoing: f32) -> f32 {
        let product = alpha * beta;
        let alpha = alpha + alpha * outgoing * self.recoil[0];
        let beta = beta + beta * outgoing * self.recoil[1];
        let n = self.numerator[0] * alpha + self.numerator[1] * beta;
        let d = self.denominator[0] * alpha + self.denominator[1] * beta;
        let root = ((d * d - self.swing2 * product).abs() + LEAST_ROOT2 * d * d).sqrt();
        (n * (d + root) - self.cross * product) / (root * (d + root))
    }
}
