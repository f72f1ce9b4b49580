//! The matrix-element correction of the first splitting.

use super::*;
use crate::event::EventState;
use crate::kinematics::Partons;
use crate::qcd::Parton;
use crate::random::Random;
use crate::shower::{FirstSplittingCorrection, Insertions};
use crate::testing::mean_and_error;
use std::sync::Arc;

struct Constant(f64);

impl FirstSplittingCorrection for Constant {
    fn acceptance(&self, _: Partons, _: Parton) -> f64 {
        self.0
    }
}

/// The chance of no splitting in LC+, its first order in ΔV_Re, and the first order of the chance of one splitting.
fn chances(coupling: f64, acceptance: f64, seed: u64) -> [Estimate; 3] {
    let shower_keys = "shower = { max_time = 4, max_splittings = 1 }\n";
    let color_keys = "color.interval = [{ n_delta = 1, n_ipi = 0, time = 4 }]\n";
    let mut generator = unadapted(&format!("{QUARK_POINT}coupling.fixed = {coupling}\n{shower_keys}{color_keys}"));
    generator.nominal.shower.first_splitting_correction = Some(Arc::new(Constant(acceptance)));
    let shower = &generator.nominal.shower;
    let worker = &mut generator.worker();
    let random = &mut generator.draw_born(&generator.nominal, None, Random::for_test(seed), worker);
    let EventState { born, cascade, .. } = &mut worker.event;
    born.corrects_first_splitting = true;
    let mut insertions = Insertions::default();
    let mut event = || {
        cascade.start(shower, born, random);
        cascade.next_splitting(shower, random);
        let splittings = cascade.state.splittings;
        let table = insertions.run(shower, born, cascade, &vec![1.0; splittings + 1], random);
        let first_order = table.beyond_lc_plus(splittings).iter().sum();
        if splittings == 0 { [cascade.weights().leading, first_order, 0.0] } else { [0.0, 0.0, first_order] }
    };
    let events: Vec<[f64; 3]> = (0..60_000).map(|_| event()).collect();
    std::array::from_fn(|index| {
        let (value, error) = mean_and_error(events.iter().map(|event| event[index]));
        Estimate { value, error }
    })
}

/// The insertions are not lowered, so each has twice the strength that it has at half the coupling. The errors of the
/// differences are below 2.5%.
#[test]
#[ignore = "slow, so only .ci/run has it"]
fn an_acceptance_of_one_half_halves_the_coupling_of_lc_plus_alone() {
    let corrected = chances(0.1, 0.5, 1);
    let halved = chances(0.05, 1.0, 2);
    for ((corrected, halved), factor) in corrected.into_iter().zip(halved).zip([1.0, 2.0, 2.0]) {
        let error = corrected.error.hypot(factor * halved.error);
        assert!(error < 0.025 * corrected.value.abs(), "{corrected:?} and {halved:?} are too noisy");
        assert!((corrected.value - factor * halved.value).abs() < 4.0 * error, "{corrected:?} against {halved:?}");
    }
}
