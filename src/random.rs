//! Random numbers. Each event owns its streams, so no result depends on threads, shards or restarts.

use rand::RngExt;
use rand::distr::weighted::WeightedIndex;
use rand::distr::{Distribution, Open01};
use rand_distr::Exp1;
use rand_pcg::Pcg64Mcg;
use std::f64::consts::TAU;
use std::sync::LazyLock;

/// The independent uses of randomness within one event.
#[derive(Clone, Copy)]
pub enum Stream {
    /// The Born state and the splittings.
    Kinematics,
    /// The evolution beyond LC+. The splittings must not depend on it; see `shower/evolve/insertions.rs`.
    Insertions,
    /// Choices that only affect the event file.
    Output,
    /// The adaptation of the Born sampling.
    WarmUp,
    /// The events at fixed order that go with it, for K.
    Denominators,
    /// The weights for other couplings in the splittings.
    Couplings,
    /// Whether an event gets colour reweighting.
    Roulette,
    /// The showers of all decays.
    Decays,
    /// Whether an event goes to Pythia.
    Handover,
    /// Pythia's seeds.
    Hadrons,
    /// Whether a trial is showered, and whether it is written.
    Unweighting,
}

#[derive(Clone)]
pub struct Random(Pcg64Mcg);

/// The SplitMix64 finaliser (Steele, Lea and Flood, 2014): a bijection that spreads every input bit over the output.
#[inline]
pub fn mix(x: u64) -> u64 {
    let x = x.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

/// The sine and the cosine of 2π `turns`, for `turns` in [0, 1). A shower needs them at every trial point, and a table with
/// a short Taylor series for the rest is several times as fast as the library's function.
#[inline]
fn turned(turns: f64) -> (f64, f64) {
    const SECTORS: usize = 256;
    const WIDTH: f64 = TAU / SECTORS as f64;
    static MIDDLES: LazyLock<[(f64, f64); SECTORS]> =
        LazyLock::new(|| std::array::from_fn(|sector| (WIDTH * (sector as f64 + 0.5)).sin_cos()));
    let position = turns * SECTORS as f64;
    let sector = position as u8;
    let (sin, cos) = MIDDLES[usize::from(sector)];
    let rest = WIDTH * (position - f64::from(sector) - 0.5);
    let square = rest * rest;
    let sin_rest = rest + rest * square * (-1.0 / 6.0 + square * (1.0 / 120.0));
    let cos_rest = 1.0 + square * (-0.5 + square * (1.0 / 24.0 - square * (1.0 / 720.0)));
    (sin * cos_rest + cos * sin_rest, cos * cos_rest - sin * sin_rest)
}

impl Random {
    pub fn new(seed: u64, event: u64, stream: Stream) -> Self {
        // A Feistel network: different (seed, event) give different states.
        let a = event ^ mix(mix(seed) ^ stream as u64);
        let b = seed ^ mix(a);
        let c = a ^ mix(b);
        Self(Pcg64Mcg::new(u128::from(b) << 64 | u128::from(c)))
    }

    /// A stream of its own, seeded from this one.
    pub fn branch(&mut self) -> Self {
        Self(Pcg64Mcg::new(self.0.random()))
    }

    #[inline]
    pub fn sample<T>(&mut self, distribution: impl Distribution<T>) -> T {
        distribution.sample(&mut self.0)
    }

    /// Uniform in the open interval (0, 1).
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        self.sample(Open01)
    }

    /// Exponential with mean 1.
    #[inline]
    pub fn exponential(&mut self) -> f64 {
        self.sample(Exp1)
    }

    /// +1 or −1.
    pub fn sign(&mut self) -> f64 {
        if self.0.random() { 1.0 } else { -1.0 }
    }

    /// One of the first `count` whole numbers.
    pub fn below(&mut self, count: usize) -> usize {
        self.0.random_range(0..count)
    }

    /// The sine and the cosine of an angle.
    #[inline]
    pub fn azimuth(&mut self) -> (f64, f64) {
        turned(self.uniform())
    }

    /// An index drawn in proportion to `weights`, of which negative ones count as 0. It is 0 if they all vanish.
    pub fn pick(&mut self, weights: impl Iterator<Item = f64>) -> usize {
        WeightedIndex::new(weights.map(|weight| weight.max(0.0))).map_or(0, |choice| self.sample(choice))
    }
}

#[cfg(test)]
impl Random {
    pub fn for_test(seed: u64) -> Self {
        Self::new(seed, 0, Stream::Kinematics)
    }
}

#[cfg(test)]
proptest::proptest! {
    #![proptest_config(crate::testing::seeded())]
    #[test]
    fn the_quick_sine_and_cosine_are_those_of_the_library(turns in 0.0..1.0f64) {
        let ((sin, cos), expected) = (turned(turns), (TAU * turns).sin_cos());
        proptest::prop_assert!((sin - expected.0).abs() < 2e-15 && (cos - expected.1).abs() < 2e-15);
        proptest::prop_assert!((sin * sin + cos * cos - 1.0).abs() < 1e-15);
    }
}
