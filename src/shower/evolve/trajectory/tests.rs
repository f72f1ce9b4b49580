//! Ordered soft gluons against the squared soft currents of explicit SU(3) matrices.

use super::jumps::{Gluon, Jump};
use crate::color::{EvolvingState, Mixture, Source, Tensor};
use crate::hard::{Born, DijetPoint, Physics, ScaleFactors};
use crate::kinematics::{Directions, Momentum, Partons};
use crate::qcd::{Flavor, N_C, Parton};
use crate::random::Random;
use crate::shower::physics::ColorChange;
use crate::shower::physics::soft_gluon::{distance, kept_fraction};
use crate::testing::mean_and_error;

/// It is at rest, and central, so that no pure state and no polarisation is too rare to be drawn.
fn born(flavors: [i64; 4]) -> Born {
    let flavors = flavors.map(|pdg| Flavor::from_pdg(pdg).unwrap());
    let mut born = Born::default();
    let point = DijetPoint { flavors, pt: 400.0, rapidities: [0.6, -0.6] };
    point.fill(&Physics::for_test(), ScaleFactors::ONE, &mut Random::for_test(1), &mut born);
    born
}

/// ‖J_n … J_1 ψ‖² for the gluons from `next` on, each times its energy squared. The sum over polarisations is −g^μν.
fn squared_currents(state: &Tensor, momenta: &[Momentum], next: usize) -> f64 {
    let q = momenta[next];
    let axes = [0, 1, 2, 3].map(|axis| [0, 1, 2, 3].map(|other| f64::from(axis == other)));
    let along = |[e, x, y, z]: [f64; 4]| {
        let axis = Momentum::new(e, x, y, z);
        let current = |k: Parton| q.e * axis.dot(momenta[k]) / q.dot(momenta[k]);
        let norm2 = match next + 1 == momenta.len() {
            true => state.emission_norm2(current),
            false => squared_currents(&state.with_gluon(Parton::at(next), current), momenta, next + 1),
        };
        -axis.dot(axis) * norm2
    };
    axes.into_iter().map(along).sum()
}

/// The product of the rates at which one trajectory emits these `gluons`, in the same units.
fn product_of_rates(born: &Born, gluons: &[Momentum], links: usize, random: &mut Random) -> f64 {
    let mut color = EvolvingState::default();
    color.start(Mixture::new(&born.color, N_C).draw(random).unwrap());
    let mut partons: Partons = born.partons.clone();
    let mut directions = Directions::default();
    let mut product = 1.0;
    for gluon in gluons {
        let count = partons.len();
        partons.push(Flavor::GLUON, *gluon);
        directions.set_with_gluon(&partons, Parton::at(count));
        color.measure_down_to(links, |i, j| distance(&partons, &directions, i, j), random, |_| {});
        let shares_of = |l: Parton| color.shares(l, 0.0, |k| directions.eikonal(&partons, l, k));
        let shares: Vec<f64> = Parton::first(count).flat_map(shares_of).collect();
        let positive = shares.iter().map(|share| share.max(0.0));
        product *= 2.0 * positive.clone().sum::<f64>() * kept_fraction(shares.iter().copied());
        let chosen = random.pick(positive);
        let emitter = Parton::at(chosen / Source::ALL.len());
        let gluon = Gluon::Soft(Source::ALL[chosen % Source::ALL.len()]);
        Jump { emitter, change: ColorChange::Emission, gluon, partons: &partons, place: 0.0 }.apply(&mut color, random);
    }
    product
}

/// Each error is below 0.5%. With no quantum link, the same test fails for three gluons.
#[test]
fn up_to_three_soft_gluons_have_the_rates_of_full_colour() {
    let gluons = [(0.3, 1.2), (-0.5, 2.3), (0.1, 4.5)].map(|(y, phi)| Momentum::massless(1e-6, y, phi));
    let random = &mut Random::for_test(2);
    for flavors in [[2, 1, 2, 1], [2, 2, 2, 2], [2, -2, 2, -2], [2, 21, 2, 21], [21, 21, 21, 21]] {
        let born = born(flavors);
        let Mixture(states) = Mixture::new(&born.color, N_C);
        let total: f64 = states.iter().map(|(probability, _)| probability).sum();
        for count in 1..=3 {
            let momenta = [&born.partons.momenta, &gluons[..count]].concat();
            let of_state =
                |(probability, state): &(f64, _)| probability * squared_currents(&Tensor::of(state), &momenta, 4);
            let expected = states.iter().map(of_state).sum::<f64>() / total;
            let mut ratio = |links: usize| {
                mean_and_error((0..4000).map(|_| product_of_rates(&born, &gluons[..count], links, random) / expected))
            };
            let (mean, error) = ratio(6);
            assert!(error < 0.005, "{flavors:?}, {count}: {error}");
            assert!((mean - 1.0).abs() < 4.0 * error + 1e-7, "{flavors:?}, {count}: {mean} ± {error}");
            if count == 3 {
                let (classical, classical_error) = ratio(0);
                assert!(
                    (classical - 1.0).abs() > 4.0 * classical_error,
                    "{flavors:?}: {classical} ± {classical_error}"
                );
            }
        }
    }
}
