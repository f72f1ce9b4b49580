//! All 2 → 2 QCD subprocesses:
//! ```text
//! dσ/(dP_T dy₁ dy₂) = 2 P_T (π α_s²/ŝ²) Σ η_a f_a η_b f_b |M|²/g⁴ · ½
//! ```
//! summed over ordered flavour assignments. The matrix elements are those of Combridge, Kripfganz and Ranft,
//! Phys. Lett. B 70 (1977) 234.

use super::born::{Born, ScaleFactors};
use super::integrand::{Axis, Integrand, Reach};
use super::physics::Physics;
use super::point::{DijetPoint, momentum_fractions};
use crate::kinematics::{Beams, PROTON};
use crate::qcd::{Flavor, N_F, PB_GEV2};
use crate::random::Random;
use std::f64::consts::PI;
use std::sync::Arc;

/// The subprocesses, each with t = (p_a − p₁)². Each also occurs with 1 and 2 exchanged.
#[derive(Clone, Copy)]
enum Subprocess {
    GluonsToGluons,
    GluonsToPair,
    /// q g → q g or g q → g q
    Compton,
    /// Quarks or antiquarks of two different kinds.
    Distinct,
    Identical,
    PairToSamePair,
    PairToOtherPair,
    PairToGluons,
}

use Subprocess::*;
const SUBPROCESSES: [Subprocess; 8] =
    [GluonsToGluons, GluonsToPair, Compton, Distinct, Identical, PairToSamePair, PairToOtherPair, PairToGluons];

impl Subprocess {
    fn starts_from(self, a: Flavor, b: Flavor) -> bool {
        let gluons = usize::from(a.is_gluon()) + usize::from(b.is_gluon());
        match self {
            GluonsToGluons | GluonsToPair => gluons == 2,
            Compton => gluons == 1,
            Distinct => gluons == 0 && a != b && a != b.anti(),
            Identical => gluons == 0 && a == b,
            PairToSamePair | PairToOtherPair | PairToGluons => gluons == 0 && a == b.anti(),
        }
    }

    /// |M|²/g⁴ at s = 1, averaged over spins and colours and summed over final flavours. It is halved for identical
    /// partons, whose exchange gives nothing new.
    fn matrix_element(self, t: f64, u: f64) -> f64 {
        let (t_exchange, u_exchange, s_exchange) = ((1.0 + u * u) / (t * t), (1.0 + t * t) / (u * u), t * t + u * u);
        match self {
            GluonsToGluons => 0.5 * 4.5 * (3.0 - t * u - u / (t * t) - t / (u * u)),
            GluonsToPair => N_F as f64 * s_exchange * (1.0 / (6.0 * t * u) - 3.0 / 8.0),
            Compton => t_exchange - 4.0 / 9.0 * (1.0 + u * u) / u,
            Distinct => 4.0 / 9.0 * t_exchange,
            Identical => 0.5 * (4.0 / 9.0 * (t_exchange + u_exchange) - 8.0 / 27.0 / (t * u)),
            PairToSamePair => 4.0 / 9.0 * (t_exchange + s_exchange) - 8.0 / 27.0 * u * u / t,
            PairToOtherPair => (N_F - 1) as f64 * 4.0 / 9.0 * s_exchange,
            PairToGluons => 0.5 * s_exchange * (32.0 / (27.0 * t * u) - 8.0 / 3.0),
        }
    }

    fn outgoing(self, a: Flavor, b: Flavor, random: &mut Random) -> [Flavor; 2] {
        match self {
            GluonsToPair | PairToOtherPair => {
                let is_new = |kind: usize| f64::from(Flavor::quark(kind) != a && Flavor::quark(kind) != b);
                let quark = Flavor::quark(random.pick((0..N_F).map(is_new)));
                [quark, quark.anti()]
            }
            PairToGluons => [Flavor::GLUON; 2],
            _ => [a, b],
        }
    }
}

/// Σ x f_a x f_b for each of [`SUBPROCESSES`].
fn luminosities([a, b]: &[[f64; Flavor::COUNT]; 2]) -> [f64; SUBPROCESSES.len()] {
    let quarks = || Flavor::all().filter(|flavor| !flavor.is_gluon());
    let (gluon_a, gluon_b) = (a[Flavor::GLUON.index()], b[Flavor::GLUON.index()]);
    let [sum_a, sum_b] = [a, b].map(|beam| quarks().map(|quark| beam[quark.index()]).sum::<f64>());
    let same: f64 = quarks().map(|quark| a[quark.index()] * b[quark.index()]).sum();
    let pair: f64 = quarks().map(|quark| a[quark.index()] * b[quark.anti().index()]).sum();
    let (gluons, distinct) = (gluon_a * gluon_b, (sum_a * sum_b - same - pair).max(0.0));
    [gluons, gluons, gluon_a * sum_b + sum_a * gluon_b, distinct, same, pair, pair, pair]
}

/// The cube is ln P_T, |y₁ − y₂| and |y₁ + y₂|, each scaled to its limits.
pub struct Dijet {
    physics: Arc<Physics>,
    factors: ScaleFactors,
    pt_range: [f64; 2],
}

struct Evaluated {
    pt: f64,
    rapidities: [f64; 2],
    densities: [[f64; Flavor::COUNT]; 2],
    /// The density by subprocess: as it stands, and with 1 and 2 exchanged.
    subprocesses: [[f64; 2]; SUBPROCESSES.len()],
}

impl Dijet {
    pub fn new(physics: Arc<Physics>, factors: ScaleFactors, [pt_min, pt_max]: [f64; 2]) -> Self {
        let pt_range = [pt_min, pt_max.min(0.5 * physics.sqrt_s)];
        Self { physics, factors, pt_range }
    }

    fn evaluate(&self, point: &[f64], signs: [f64; 2]) -> Evaluated {
        let sqrt_s = self.physics.sqrt_s;
        let ln_pt_span = (self.pt_range[1] / self.pt_range[0]).ln();
        let pt = self.pt_range[0] * (point[0] * ln_pt_span).exp();
        let star_max = (0.5 * sqrt_s / pt).max(1.0).acosh();
        let star = signs[0] * point[1] * star_max;
        let sqrt_s_hat = 2.0 * pt * star.cosh();
        let boost_max = (sqrt_s / sqrt_s_hat).ln().max(0.0);
        let boost = signs[1] * point[2] * boost_max;
        let rapidities = [boost + star, boost - star];
        // dP_T dy₁ dy₂ = 2 dP_T dy* dy_boost, and there are four choices of the signs.
        let volume = 8.0 * pt * ln_pt_span * star_max * boost_max;
        let scales = self.factors.at(pt);
        let norm =
            PB_GEV2 * volume * pt * PI * (self.physics.born_coupling(&scales) / (sqrt_s_hat * sqrt_s_hat)).powi(2);
        let densities = self.physics.born_densities(&scales, momentum_fractions(pt, rapidities, sqrt_s));
        let (stretch, luminosities) = ((2.0 * star).exp(), luminosities(&densities));
        let (t, u) = (-1.0 / (1.0 + stretch), -stretch / (1.0 + stretch));
        let subprocess =
            |i: usize| [(t, u), (u, t)].map(|(t, u)| norm * luminosities[i] * SUBPROCESSES[i].matrix_element(t, u));
        Evaluated { pt, rapidities, densities, subprocesses: std::array::from_fn(subprocess) }
    }
}

impl Evaluated {
    fn density(&self) -> f64 {
        self.subprocesses.as_flattened().iter().sum()
    }

    /// Those of a, b, 1 and 2, in proportion to their cross section.
    fn draw_flavors(&self, random: &mut Random) -> [Flavor; 4] {
        let [of_a, of_b] = &self.densities;
        let chosen = random.pick(self.subprocesses.as_flattened().iter().copied());
        let subprocess = SUBPROCESSES[chosen / 2];
        let partners =
            |a: Flavor| Flavor::all().map(move |b| f64::from(subprocess.starts_from(a, b)) * of_b[b.index()]);
        let shares: [f64; Flavor::COUNT] =
            std::array::from_fn(|a| of_a[a] * partners(Flavor::from_index(a)).sum::<f64>());
        if !shares.iter().any(|share| *share > 0.0) {
            return [Flavor::GLUON; 4];
        }
        let a = Flavor::from_index(random.pick(shares.into_iter()));
        let b = Flavor::from_index(random.pick(partners(a)));
        let outgoing = subprocess.outgoing(a, b, random);
        [a, b, outgoing[chosen % 2], outgoing[1 - chosen % 2]]
    }
}

impl Integrand for Dijet {
    fn beams(&self) -> Beams {
        Beams { codes: [PROTON; 2], energies: self.physics.beam_energies() }
    }

    fn reach(&self) -> Option<Reach> {
        let [softest, hardest] = self.pt_range.map(|pt| self.factors.at(pt));
        let x_min = (2.0 * self.pt_range[0] / self.physics.sqrt_s).powi(2);
        Some(Reach { x_min, softest: Some(softest), hardest, keys: ["hard.pt_min", "hard.pt_max"] })
    }

    fn axes(&self) -> Vec<Axis> {
        Axis::TWO_TO_TWO.into()
    }

    fn coupling_power(&self, _: usize) -> i32 {
        2
    }

    fn density(&self, _: usize, point: &[f64]) -> f64 {
        self.evaluate(point, [1.0; 2]).density()
    }

    fn fill(&self, _: usize, point: &[f64], random: &mut Random, born: &mut Born) -> f64 {
        let found = self.evaluate(point, [random.sign(), random.sign()]);
        let point = DijetPoint { flavors: found.draw_flavors(random), pt: found.pt, rapidities: found.rapidities };
        point.fill(&self.physics, self.factors, random, born);
        found.density()
    }

    fn has_steep_spectrum(&self) -> bool {
        true
    }
}
