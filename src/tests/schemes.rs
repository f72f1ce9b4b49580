//! Each scheme of `color.compare` against a run of its own.

use super::*;
use crate::weights::ComparedScheme::{self, Insertions, Lc, LcPlus, Trajectory};

/// The bin of `summary` that is a gap fraction.
const GAP: usize = 3;
const SHORT: &str = "shower.max_splittings = 2\ncolor.effort = 0.2\nanalysis = [{ kind = 'summary' }]\n";

fn summary(seed: u64, card: &str, events: u64) -> Curve {
    simulate(&generator(card), seed, events).remove("summary").unwrap()
}

/// Every bin must agree within four errors. To show that a mix-up would be noticed, some bin of the separate run must be
/// over six errors away from the card's own scheme.
#[track_caller]
fn assert_as_separate(compared: &Curve, scheme: ComparedScheme, separate: &Curve) {
    let own = &compared.schemes[&scheme].total;
    assert!(largest_pull(own, &separate.total) < 4.0, "{scheme}: {own:?} against {:?}", separate.total);
    let mixed_up = Series { value: compared.total.value.clone(), error: own.error.clone() };
    assert!(largest_pull(&mixed_up, &separate.total) > 6.0, "{scheme}: {mixed_up:?} against {:?}", separate.total);
}

#[test]
fn every_scheme_is_that_of_a_separate_run() {
    let run = |seed, keys: &str, events| summary(seed, &format!("{QUARK_POINT}{SHORT}{keys}"), events);
    let first_order = run(1, "color.interval = [{ n_delta = 1 }]", 20_000);
    let lc_plus = run(2, "", 40_000);
    let lc = run(3, "color.scheme = 'lc'", 40_000);
    for keys in ["color.interval = [{}]", "color.interval = [{ n_delta = 'all' }]", "color.scheme = 'trajectory'"] {
        let compared = run(4, &format!("color.compare = ['lc', 'lc+', 1]\n{keys}"), 20_000);
        assert_as_separate(&compared, Lc, &lc);
        assert_as_separate(&compared, LcPlus, &lc_plus);
        let own = &compared.schemes[&Insertions(1)];
        assert!(largest_pull(&own.total, &first_order.total) < 4.0, "{keys}");
        assert!(own.difference.value[GAP] > 3.0 * own.difference.error[GAP], "{keys}: {:?}", own.difference);
    }
    let compared = run(5, "color.compare = ['trajectory']", 20_000);
    assert_as_separate(&compared, Trajectory, &run(6, "color.scheme = 'trajectory'", 20_000));
}

/// With one insertion in each of two intervals, a term may have two in all.
#[test]
#[ignore = "slow, so only .ci/run has it"]
fn a_number_limits_each_interval() {
    let intervals = |n_delta: u8| {
        format!("color.interval = [{{ time = 2, n_delta = {n_delta} }}, {{ time = 3, n_delta = {n_delta} }}]")
    };
    let compared = summary(1, &format!("{QUARK_POINT}{SHORT}color.compare = [0, 1]\n{}", intervals(2)), 20_000);
    let separate = summary(2, &format!("{QUARK_POINT}{SHORT}{}", intervals(1)), 20_000);
    let second_order = separate.powers[&OrderTerm::Power(2)].bins().nth(GAP).unwrap();
    let first_order = &compared.powers[&OrderTerm::Power(1)];
    let beyond_lc_plus = compared.schemes[&Insertions(1)].total.value[GAP] - compared.schemes[&LcPlus].total.value[GAP];
    let error = second_order.error.hypot(compared.powers[&OrderTerm::Power(2)].error[GAP]);
    assert!(second_order.value > 5.0 * error, "{second_order:?} ± {error}");
    assert!((beyond_lc_plus - first_order.value[GAP] - second_order.value).abs() < 4.0 * error);
}

/// Gluons have other colour factors in leading colour, and the threshold factor of a diagonal Born term is not the mean one.
#[test]
fn leading_colour_has_its_own_threshold_factor_with_either_estimator() {
    let card = format!(
        "hard.point = {{ flavors = [21, 21, 21, 21], pt = 500, y1 = 2, y2 = -2 }}\nthreshold.enabled = true\n{SHORT}"
    );
    let separate = summary(1, &format!("{card}color.scheme = 'lc'"), 20_000);
    for keys in ["", "output.estimator = 'plain'", "color.max_terms = 3", "threshold.n_delta = 1"] {
        let compared = summary(2, &format!("{card}color.compare = ['lc']\n{keys}"), 10_000);
        let own = &compared.schemes[&Lc].total;
        assert!(own.error[1] < 0.01 * own.value[1], "{keys}: {own:?}");
        assert!(largest_pull(own, &separate.total) < 4.0, "{keys}: {own:?} against {:?}", separate.total);
    }
}

/// Such a scheme takes the random numbers of the event itself, and so has the very events of a run of its own.
#[test]
fn a_matched_scheme_has_its_own_matching() {
    let card = format!("hard = {{ order = 'nlo', pt_min = 300 }}\n{SHORT}");
    let of = |keys: &str| simulate(&unadapted(&format!("{card}{keys}")), 1, 300).remove("summary").unwrap();
    let compared = of("color.compare = ['lc']");
    let separate = of("color.scheme = 'lc'").total;
    for (own, expected) in compared.schemes[&Lc].total.value.iter().zip(&separate.value) {
        assert!((own - expected).abs() <= 1e-9 * expected.abs(), "{own} against {expected}");
    }
    assert_ne!(compared.total.value[1], separate.value[1]);
}
