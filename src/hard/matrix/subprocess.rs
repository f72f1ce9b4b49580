//! The 2 → 2 QCD subprocesses, with the matrix elements of Combridge, Kripfganz and Ranft, Phys. Lett. B 70 (1977) 234.

use crate::qcd::{Flavor, N_F};
use crate::random::Random;

/// The subprocesses, each with t = (p_a − p₁)². Each also occurs with 1 and 2 exchanged.
#[derive(Clone, Copy)]
pub enum Subprocess {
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
pub const SUBPROCESSES: [Subprocess; 8] =
    [GluonsToGluons, GluonsToPair, Compton, Distinct, Identical, PairToSamePair, PairToOtherPair, PairToGluons];

impl Subprocess {
    pub fn starts_from(self, a: Flavor, b: Flavor) -> bool {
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
    pub fn matrix_element(self, t: f64, u: f64) -> f64 {
        let t_exchange = (1.0 + u * u) / (t * t);
        let u_exchange = (1.0 + t * t) / (u * u);
        let s_exchange = t * t + u * u;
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

    pub fn outgoing(self, a: Flavor, b: Flavor, random: &mut Random) -> [Flavor; 2] {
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
pub fn luminosities([a, b]: &[[f64; Flavor::COUNT]; 2]) -> [f64; SUBPROCESSES.len()] {
    let quarks = || Flavor::all().filter(|flavor| !flavor.is_gluon());
    let gluon_a = a[Flavor::GLUON.index()];
    let gluon_b = b[Flavor::GLUON.index()];
    let [sum_a, sum_b] = [a, b].map(|beam| quarks().map(|quark| beam[quark.index()]).sum::<f64>());
    let same: f64 = quarks().map(|quark| a[quark.index()] * b[quark.index()]).sum();
    let pair: f64 = quarks().map(|quark| a[quark.index()] * b[quark.anti().index()]).sum();
    let gluons = gluon_a * gluon_b;
    let distinct = (sum_a * sum_b - same - pair).max(0.0);
    [gluons, gluons, gluon_a * sum_b + sum_a * gluon_b, distinct, same, pair, pair, pair]
}
