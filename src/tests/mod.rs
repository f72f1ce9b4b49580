//! Physics of whole runs, made in memory.

mod antiprotons;
mod branching;
mod correction;
mod fixed_order;
mod masses;
mod matching;
mod sampling;
mod schemes;
mod sets;
mod trajectories;
mod uncertainty;

use crate::analysis::{Curve, Estimate, Observable, Series, Sums};
use crate::card::{Card, CardText};
use crate::estimate::Request;
use crate::event::{EventId, EventOrigin};
use crate::generator::{Block, Generator};
use crate::setup::warm_up;
use crate::shower::Strengths;
use crate::weights::OrderTerm;
use rayon::prelude::*;
use std::collections::HashMap;

fn joint(re: u8, ipi: u8) -> OrderTerm {
    OrderTerm::Joint { re, ipi }
}

/// Two of these draw the same Born states if their hard processes agree.
fn unadapted(card: &str) -> Generator {
    with_observables(card, Vec::new())
}

fn with_observables(card: &str, own: Vec<Box<dyn Observable>>) -> Generator {
    let card = Card::new(CardText::parse("card", card.into(), "".as_ref()).unwrap()).unwrap();
    crate::setup::generator(&card, own, None).unwrap()
}

/// That of the weight with this name.
fn cross_section(sums: &Sums, generator: &Generator, name: &str) -> Estimate {
    sums.cross_section(generator.layout.columns.iter().position(|column| column.name == name).unwrap())
}

fn generator(card: &str) -> Generator {
    let mut generator = unadapted(card);
    warm_up(&mut generator);
    generator
}

fn simulate(generator: &Generator, seed: u64, events: u64) -> HashMap<String, Curve> {
    sums(generator, seed, events).curves(&generator.layout).into_iter().collect()
}

fn sums(generator: &Generator, seed: u64, events: u64) -> Sums {
    let quarter = |part: u64| {
        let (mut worker, mut block) = (generator.worker(), Block::default());
        for event in (part..events).step_by(4) {
            let origin = EventOrigin::new(EventId { seed, event }, None);
            generator.generate(&mut worker, Request { origin, wants_record: false, watch: None }, &mut block);
        }
        assert_eq!(block.non_finite, []);
        block
    };
    let mut sums = Sums::new(&generator.layout);
    for block in (0..4).into_par_iter().map(quarter).collect::<Vec<_>>() {
        sums.add_events(&generator.layout, &block.entries, 0);
    }
    sums
}

fn largest_relative_error(series: &Series) -> f64 {
    series.bins().map(|bin| (bin.error / bin.value).abs()).fold(0.0, f64::max)
}

/// Panics on a number that is not finite, which a plain maximum would pass over.
fn largest_pull(a: &Series, b: &Series) -> f64 {
    assert!(!a.value.is_empty() && a.value.len() == b.value.len(), "{a:?} and {b:?} need the same bins");
    let mut largest: f64 = 0.0;
    for (a, b) in a.bins().zip(b.bins()) {
        assert!([a.value, a.error, b.value, b.error].iter().all(|x| x.is_finite()), "{a:?} against {b:?}");
        largest = largest.max((a.value - b.value).abs() / a.error.hypot(b.error).max(1e-9));
    }
    largest
}

#[test]
#[should_panic(expected = "NaN")]
fn a_pull_is_never_taken_of_something_that_is_not_a_number() {
    let series = |value: f64| Series { value: vec![1.0, value], error: vec![0.1; 2] };
    largest_pull(&series(1.0), &series(f64::NAN));
}

const QUARK_POINT: &str = "hard.point = { flavors = [2, 1, 2, 1], pt = 500, y1 = 2, y2 = -2 }\n";

/// The gap fraction is 0.39 in LC+. The first order changes it by −0.075, the second by 0.026 and V_iπ² by 0.009. Each
/// run must resolve each of those to a fifth of its size, so noise cannot make a comparison pass.
#[test]
#[ignore = "slow, so only .ci/run has it"]
fn results_do_not_depend_on_xi_terms_or_estimator() {
    let run = |seed: u64, keys: &str, events: u64| {
        let card = format!(
            "{QUARK_POINT}shower.max_splittings = 3\n{keys}\n[[color.interval]]\ntime = 4\n[[analysis]]\nkind = 'summary'"
        );
        simulate(&generator(&card), seed, events).remove("summary").unwrap()
    };
    let reference = run(0, "", 10_000);
    for (seed, (keys, events)) in (1..).zip([
        ("color.xi = 'uniform'", 10_000),
        ("color.max_terms = 1", 150_000),
        ("color.max_terms = 8", 20_000),
        ("output.estimator = 'plain'", 50_000),
    ]) {
        let other = run(seed, keys, events);
        for (order, largest_error) in
            [(joint(0, 0), 0.008), (joint(1, 0), 0.004), (joint(2, 0), 0.005), (joint(0, 2), 0.0016)]
        {
            for run in [&reference, &other] {
                assert!(run.orders[&order].error[3] < largest_error, "{keys}, {order}: {:?}", run.orders[&order]);
            }
            assert!(largest_pull(&reference.orders[&order], &other.orders[&order]) < 4.0, "{keys}, {order}");
        }
    }
}

/// A second interval allows a second insertion, but leaves the first order as it is.
#[test]
#[ignore = "slow, so only .ci/run has it"]
fn cutting_an_interval_in_two_keeps_the_first_order() {
    let run = |seed: u64, lengths: &[&str]| {
        let intervals: String =
            lengths.iter().map(|length| format!("[[color.interval]]\nn_delta = 1\n{length}\n")).collect();
        simulate(
            &generator(&format!("{QUARK_POINT}shower.max_time = 4.5\n{intervals}[[analysis]]\nkind = 'summary'")),
            seed,
            15_000,
        )
        .remove("summary")
        .unwrap()
        .orders
    };
    let (whole, short) = (run(1, &["time = 4.5"]), run(2, &["time = 2"]));
    assert!(largest_pull(&whole[&joint(1, 0)], &short[&joint(1, 0)]) > 6.0, "the first interval alone falls short");
    for (seed, first) in [(3, "time = 2"), (4, "splittings = 1")] {
        let cut = run(seed, &[first, "time = 4.5"]);
        assert!(largest_pull(&whole[&joint(1, 0)], &cut[&joint(1, 0)]) < 4.0 && cut.contains_key(&joint(2, 0)));
        assert!(largest_pull(&short[&joint(1, 0)], &cut[&joint(1, 0)]) > 6.0, "this run is too noisy to tell");
    }
}

/// Each ΔH is a splitting, so two of them need an interval of two.
#[test]
fn an_interval_ends_right_after_its_splittings() {
    let has_second_order = |splittings: u32| {
        let card = format!(
            "output.estimator = 'plain'\n[[color.interval]]\nsplittings = {splittings}\n[[analysis]]\nkind = 'summary'"
        );
        let orders = simulate(&generator(&format!("{QUARK_POINT}{card}")), 1, 200).remove("summary").unwrap().orders;
        [OrderTerm::Single { h: 1, v: 1, ipi: 0 }, OrderTerm::Single { h: 2, v: 0, ipi: 0 }]
            .map(|order| orders[&order].error[0] > 0.0)
    };
    assert_eq!([has_second_order(1), has_second_order(2)], [[true, false], [true, true]]);
}

/// The pulls of LC+ from 1, and of each further order from 0: A + B = 1 and 2, and C = 1 and 2.
///
/// The errors are held below 0.0015 and 0.0003. The terms that must cancel in A + B = 1 and 2 are 0.06 to 0.14 each.
fn unitarity_pulls(strengths: Strengths) -> [f64; 5] {
    let card = "shower.max_time = 2.5\ncolor.effort = 0.5\n[[color.interval]]\n[[analysis]]\nkind = 'unitarity'\nedges = [0, 20]";
    let mut generator = generator(&format!("{QUARK_POINT}{card}"));
    generator.nominal.shower.settings.strengths = strengths;
    pulls_of_orders(&generator, 60_000, [0.0015, 0.0003])
}

/// The errors must be below the first limit, and those of V_iπ below the second.
fn pulls_of_orders(generator: &Generator, events: u64, [real, phase]: [f64; 2]) -> [f64; 5] {
    let Curve { orders, imaginary_orders, .. } = simulate(generator, 1, events).remove("unitarity").unwrap();
    let pull = |series: &Series, expected: f64, largest_error: f64| {
        assert!(series.error[0] > 0.0 && series.error[0] < largest_error, "{series:?}");
        (series.value[0] - expected).abs() / series.error[0]
    };
    [
        pull(&orders[&joint(0, 0)], 1.0, real),
        pull(&orders[&joint(1, 0)], 0.0, real),
        pull(&orders[&joint(2, 0)], 0.0, real),
        pull(&imaginary_orders[&joint(0, 1)], 0.0, phase),
        pull(&orders[&joint(0, 2)], 0.0, phase),
    ]
}

#[test]
fn probability_is_conserved_order_by_order() {
    let pulls = unitarity_pulls(Strengths::TRUE);
    assert!(pulls.iter().all(|pull| *pull < 4.0), "{pulls:?}");
}

#[test]
fn conservation_fails_if_an_operator_is_ten_percent_too_strong() {
    let [real, phase] =
        [Strengths { delta_v: 1.1, ..Strengths::TRUE }, Strengths { phase: [1.1, 1.0], ..Strengths::TRUE }]
            .map(unitarity_pulls);
    assert!(real[1] > 6.0 && phase[3] > 6.0, "{real:?}, {phase:?}");
}

/// The error of each bin is below 1%, so a channel with a wrong factor of 2 would show unless it is a very small one.
#[test]
fn born_jets_agree_with_the_lo_column_of_nlojet() {
    let jets = simulate(&generator("hard.pt_min = 299\nshower.max_splittings = 0"), 1, 400_000).remove("jets").unwrap();
    let table = include_str!("../../data/jets_13tev_nlo.csv").replace("lo,lo_err,nlo,nlo_err", "value,error,a,b");
    let lo = crate::tables::csv::parse("LO", &table, Some(0.4)).unwrap().all_bins(&jets.edges).unwrap();
    assert!(jets.total.bins().all(|bin| bin.error < 0.01 * bin.value));
    assert!(largest_pull(&jets.total, &lo.into_iter().collect()) < 4.0);
}

/// The runs have different seeds. The errors are below 1.5%, and the
/// variations are 10% and more.
#[test]
#[ignore = "slow, so only .ci/run has it"]
fn scale_weights_agree_with_separate_runs() {
    for threshold in [false, true] {
        let card = format!(
            "shower.max_splittings = 0\nthreshold.enabled = {threshold}\nhard.pt_min = 300\nhard.pt_max = 900\nanalysis = [{{ edges = [300, 500, 900] }}]\n"
        );
        let varied =
            simulate(&generator(&format!("{card}uncertainty.scales = true")), 1, 12_000).remove("jets").unwrap();
        for (seed, (r, f)) in (2..).zip(crate::hard::SCALE_FACTORS) {
            let scales = format!("hard.mu_r = {}\nhard.mu_f = {}", r * 0.5f64.sqrt(), f * 0.5f64.sqrt());
            let (separate, weighted) = (
                simulate(&generator(&format!("{card}{scales}")), seed, 12_000),
                &varied.variations[&format!("MUR{r:.1}_MUF{f:.1}")],
            );
            assert!(
                weighted.error[0] < 0.015 * weighted.value[0] && largest_pull(&separate["jets"].total, weighted) < 4.0,
                "{r}, {f}"
            );
        }
        assert_eq!(
            varied.bands["scale"].high[0],
            varied.variations.values().map(|series| series.value[0]).fold(0.0, f64::max)
        );
    }
}

#[test]
fn a_low_cutoff_gives_sane_weights() {
    let card = "hard.point = { flavors = [21, 21, 21, 21] }\nshower.kt_min = 1.2\noutput.estimator = 'plain'\n[[analysis]]\nkind = 'summary'";
    let summary = simulate(&generator(card), 1, 6000).remove("summary").unwrap().total;
    assert!(summary.error[0] < 0.03 && (summary.value[0] - 1.0).abs() < 4.0 * summary.error[0], "{summary:?}");
    assert!(summary.value[1] > 20.0);
}

/// The mean is 290 ± 4 splittings here, so most events have more partons than a byte can number.
#[test]
fn hundreds_of_partons_do_not_stop_a_shower() {
    let card = "beams.sqrt_s = 1e5\ncoupling.fixed = 0.35\nhard.point = { flavors = [21, 21, 21, 21], pt = 8000, y1 = 0, y2 = 0 }\n\
                shower.kt_min = 1.2\ncolor.scheme = 'lc'\n[[analysis]]\nkind = 'summary'";
    let summary = simulate(&generator(card), 1, 200).remove("summary").unwrap().total;
    assert!(summary.value[1] - 4.0 * summary.error[1] > f64::from(u8::MAX), "{summary:?}");
}
