//! The V of a trajectory against a fine plain sum over the rates at which the shower emits.

use super::*;
use crate::shower::sampling::{Quadrature, Radiating};

const ZETAS: usize = 1500;
const AZIMUTHS: usize = 24;
const LN_ZETA_RANGE: f64 = 14.0;

/// W_lk for each k, by even steps in φ and in ln[ζ/(1 − ζ)].
fn plain_sums(bench: &Bench, l: usize, scale: Scale) -> Vec<f64> {
    let partons = &bench.born.partons;
    let mut sums = vec![0.0; partons.len()];
    let step = 2.0 * LN_ZETA_RANGE / ZETAS as f64;
    for node in 0..ZETAS {
        let zeta = 1.0 / (1.0 + (LN_ZETA_RANGE - step * (node as f64 + 0.5)).exp());
        for turn in 0..AZIMUTHS {
            let phi = TAU * (turn as f64 + 0.3) / AZIMUTHS as f64;
            let Some((rates, _, map)) = bench.point(l, scale, zeta, phi) else { break };
            let weight = step * zeta * (1.0 - zeta) / AZIMUTHS as f64;
            map.angles(partons, Parton::at(l)).add_to(weight * rates.soft, &mut sums);
        }
    }
    sums
}

/// The largest error of any W_lk at several times, over the largest W_lk of that time.
fn largest_error(bench: &Bench) -> f64 {
    let partons = &bench.born.partons;
    let partners: Vec<Parton> = partons.all().collect();
    let mut largest: f64 = 0.0;
    for elapsed in [0.2, 1.0, 2.5, 4.0, 5.5] {
        let scale = bench.clock.scale(bench.clock.start + elapsed);
        let state = Radiating { splittings: &bench.splittings, partons, scale };
        let mut pairs = Vec::new();
        for (l, emitter) in bench.emitters.iter().enumerate() {
            let mut sums = vec![f64::NAN; partners.len()];
            Quadrature::default().integrate(state, emitter, &partners, &mut sums);
            assert!(sums.iter().all(|sum| sum.is_finite()));
            pairs.extend(sums.into_iter().zip(plain_sums(bench, l, scale)));
        }
        let size = pairs.iter().map(|(_, plain)| *plain).fold(1e-9, f64::max);
        largest = pairs.iter().map(|(quick, plain)| (quick - plain).abs() / size).fold(largest, f64::max);
    }
    largest
}

/// The errors have either sign, and V acts only on the part beyond LC+, so a gap fraction feels far less than this.
#[test]
fn the_quadrature_has_the_soft_rates_within_a_few_per_cent() {
    for ordering in [Ordering::Lambda, Ordering::Kt] {
        for (name, bench) in [
            ("u g", Bench::new(ordering, 5.0, None, dijet([2, 21, 2, 21]))),
            ("low cutoff", Bench::new(ordering, 1.2, None, dijet([21, 21, 21, 21]))),
            ("top pair", Bench::new(ordering, 5.0, None, massive::top_pair(true, 0.5))),
            ("lepton scattering", Bench::new(ordering, 1.2, None, inelastic::scattering)),
        ] {
            let error = largest_error(&bench);
            assert!(error < 0.04, "{name}: {error}");
        }
    }
}
