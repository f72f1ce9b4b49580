//! The one-loop corrections to 2 → 2 QCD, of Ellis and Sexton, Nucl. Phys. B 269 (1986) 445, and Kunszt and Soper,
//! Phys. Rev. D 46 (1992) 192. In d = 4 − 2ε dimensions, with α_s renormalised in MS-bar at the scale μ,
//! ```text
//! 2 Re(M₀* M₁) = α_s/2π · (4π)^ε/Γ(1−ε) · (V₂/ε² + V₁/ε + V₀)        V₀ = c_s Λ_s + c_t Λ_t + c_u Λ_u + r
//! ```
//! where the poles multiply the d-dimensional Born terms. They cancel those of the real emission, and are never needed.

use super::four_partons::{Block, Correlated, FourPartons};
use crate::qcd::{C_F, GLUONS, N_C, N_F};
use std::f64::consts::PI;

const N: f64 = N_C;
const N2: f64 = N_C * N_C;
const FLAVORS: f64 = N_F as f64;

/// An invariant x, with ℓ_x = ln(|x|/μ²).
#[derive(Clone, Copy)]
struct Channel {
    x: f64,
    ln: f64,
}

impl Channel {
    /// Λ_x
    fn squared_log(self) -> f64 {
        self.ln * self.ln - if self.x > 0.0 { PI * PI } else { 0.0 }
    }

    /// W_xy
    fn box_with(self, other: Self) -> f64 {
        (self.ln - other.ln).powi(2) + if self.x * other.x > 0.0 { PI * PI } else { 0.0 }
    }
}

/// V₀ over the Born |M|², at μ² = ŝ.
pub fn finite_part(partons: &FourPartons) -> f64 {
    let Correlated { b, c } = partons.correlated();
    let channels = partons.invariants.map(|x| Channel { x, ln: x.abs().ln() });
    let [s, t, u] = channels;
    let remainder = match partons.block {
        Block::Distinct => exchange(s, t, u),
        Block::Identical => exchange(s, t, u) + exchange(s, u, t) + interference(s, t, u),
        Block::Mixed => mixed(s, t, u) - 7.0 * C_F * b,
        Block::Gluons => gluons(s, t, u) - (67.0 * N - 10.0 * FLAVORS) / 9.0 * b,
    };
    let logarithms: f64 = c.iter().zip(channels).map(|(c, channel)| c * channel.squared_log()).sum();
    (logarithms + remainder) / b
}

/// r for q q′ → q q′.
fn exchange(of_s: Channel, of_t: Channel, of_u: Channel) -> f64 {
    let [s, t, u] = [of_s.x, of_t.x, of_u.x];
    let h = (s * s + u * u) / (t * t);
    let n = N - 2.0 / N;
    let boxes = 2.0 / N * (3.0 * s * s + u * u) * of_s.box_with(of_t) + n * (s * s + 3.0 * u * u) * of_t.box_with(of_u);
    let vertices = 2.0 * N / 3.0 * (5.0 * s * s + 3.0 * s * u + 2.0 * u * u) + 2.0 / N * (s * s + 5.0 * u * u);
    let in_t = (4.0 / 3.0 * FLAVORS * h - vertices / (t * t)) * of_t.ln;
    let in_others = -4.0 / N * u / t * of_s.ln - 2.0 * n * s / t * of_u.ln;
    let constant = h * (26.0 * N / 9.0 - 20.0 * FLAVORS / 9.0 + 16.0 / N);
    GLUONS * (boxes / (t * t) + in_t + in_others + constant)
}

/// r for the interference in q q → q q.
fn interference(of_s: Channel, of_t: Channel, of_u: Channel) -> f64 {
    let [s, t, u] = [of_s.x, of_t.x, of_u.x];
    let y = s * s / (t * u);
    let boxes = -2.0 * (1.0 + 1.0 / N2) * y * (of_s.box_with(of_t) + of_s.box_with(of_u))
        + (3.0 * t * t + 4.0 * t * u + 3.0 * u * u) / (N2 * t * u) * of_t.box_with(of_u);
    let logarithms = 4.0 / 3.0 * (1.0 - FLAVORS / N) * y * (of_t.ln + of_u.ln)
        - 4.0 * s * ((t + 2.0 * u) * of_t.ln + (2.0 * t + u) * of_u.ln) / (N2 * t * u);
    let constant = y * (-52.0 / 9.0 + 40.0 * FLAVORS / (9.0 * N) - 32.0 / N2);
    GLUONS * (boxes + logarithms + constant)
}

/// r for q q̄ → g g, but for a multiple of the Born term.
fn mixed(of_s: Channel, of_t: Channel, of_u: Channel) -> f64 {
    let [s, t, u] = [of_s.x, of_t.x, of_u.x];
    let half = |of_t: Channel, u: f64| {
        let t = of_t.x;
        let planar = N2 * (u - t) * (2.0 * t * t + t * u + u * u) / (s * s * t);
        let on_box = planar + (s * s + t * t) * (1.0 / (N2 * t * u) - 1.0 / (s * u));
        let on_log = (N2 * u * (2.0 * t - 3.0 * u) - (2.0 * t * t - 3.0 * t * u - 6.0 * u * u)) / (s * t)
            + (2.0 * t + 3.0 * u) / (N2 * t);
        on_box * of_s.box_with(of_t) + on_log * of_t.ln
    };
    let crossed_box = -2.0 * (t * t + u * u) / (t * u) * of_t.box_with(of_u);
    let in_s = -(GLUONS * (t * t - 10.0 * t * u + u * u) / (s * s) + 4.0 / N2) * of_s.ln;
    let constant = -(N2 + 1.0) * ((t - u) / s).powi(2);
    GLUONS * (half(of_t, u) + half(of_u, t) + crossed_box + in_s + constant)
}

/// r for g g → g g, but for a multiple of the Born term.
fn gluons(s: Channel, t: Channel, u: Channel) -> f64 {
    let q = 0.5 * (s.x * s.x + t.x * t.x + u.x * u.x);
    let third = |of_x: Channel, of_y: Channel, of_z: Channel| {
        let [x, y, z] = [of_x.x, of_y.x, of_z.x];
        let squares = y * y + z * z;
        let yz = y * z;
        let quartic = 2.0 * squares * squares + 2.0 * yz * squares - yz * yz;
        let on_box = 4.0 * N * quartic / (yz * yz) + 2.0 * FLAVORS * squares / yz;
        let on_log = FLAVORS * (5.0 * squares + 2.0 * yz) - 2.0 * N * (7.0 * squares - 8.0 * yz);
        on_box * of_y.box_with(of_z) + 4.0 * q * on_log / (3.0 * x * x * yz) * of_x.ln
    };
    N2 * GLUONS * (third(s, t, u) + third(t, u, s) + third(u, s, t) - 12.0 * (N - FLAVORS))
}
