//! Each way to spend the time better, against the same run without it.

use super::*;
use crate::estimate::Request;
use crate::event::EventOrigin;
use crate::random::{Random, Stream};
use crate::shower::Insertions;
use crate::testing::mean_and_error;

const GAPS: &str = "hard = { pt_min = 250, pt_max = 2000 }
    analysis = [{ kind = 'gap-fraction', edges = [0, 2, 4, 5], mean_pt = [500, 1000], veto = 30 }]\n";

/// Without the warm-up, the last bin has over three times the error of the first.
#[test]
fn the_warm_up_gives_all_bins_of_a_ratio_about_the_same_error() {
    let card = format!("{GAPS}color.scheme = 'lc'\nshower.max_time = 4");
    let spread = |generator: &Generator| {
        let errors = simulate(generator, 1, 50_000).remove("gap").unwrap().total.error;
        let largest = errors.iter().copied().fold(0.0, f64::max);
        (largest, largest / errors.iter().copied().fold(f64::INFINITY, f64::min))
    };
    let (before, after) = (spread(&unadapted(&card)), spread(&generator(&card)));
    assert!(after.0 < 0.5 * before.0 && after.1 < 2.0 && before.1 > 3.0, "{before:?}, then {after:?}");
}

/// Across a wide gap, the flow that keeps each colour on its own side has a ninth of the trace and hardly radiates. A
/// proposal that stayed the same until the first splitting would give the rare shower without one a weight of over 20.
#[test]
fn the_proposal_follows_the_terms_that_do_not_radiate() {
    let card = "hard.point = { flavors = [2, 1, 2, 1], pt = 100, y1 = 3.5, y2 = -3.5 }
        coupling.fixed = 0.2\nshower.max_splittings = 1\noutput.estimator = 'plain'";
    let generator = unadapted(card);
    let mut worker = generator.worker();
    let mut weight = |event: u64| {
        let origin = EventOrigin::new(EventId { seed: 1, event }, None);
        let request = Request { origin, wants_record: false, watch: None };
        generator.generate(&mut worker, request, &mut Block::default());
        worker.event.cascade.weights().leading
    };
    let weights: Vec<f64> = (0..20_000).map(&mut weight).collect();
    let (mean, error) = mean_and_error(weights.iter().copied());
    let largest = weights.iter().fold(0.0, |largest: f64, weight| largest.max(weight.abs()));
    assert!(error < 0.01 && (mean - 1.0).abs() < 4.0 * error && largest < 8.0, "{mean} ± {error}, up to {largest}");
}

const NARROW_BORN: &str = "hard = { pt_min = 300, pt_max = 330 }\nshower.max_time = 2
    analysis = [{ kind = 'inclusive-jets', y_max = 4, edges = [200, 300, 380, 450, 700] }";
const SCHEMES: [&str; 2] = ["color.scheme = 'lc'", "color.scheme = 'lc+'"];

/// The weights must take back the extra rate exactly. In leading colour they have no other source, so their error shows
/// that the enhancement is at work.
#[test]
fn enhanced_splittings_conserve_probability() {
    for colors in SCHEMES {
        let card =
            format!("{colors}\noutput.estimator = 'plain'\n{NARROW_BORN}, {{ kind = 'unitarity', edges = [-5, 20] }}]");
        let ratio = simulate(&generator(&card), 1, 60_000).remove("unitarity").unwrap().total.bins().next().unwrap();
        println!("{ratio:?}");
        assert!((1e-4..0.004).contains(&ratio.error) && (ratio.value - 1.0).abs() < 4.0 * ratio.error, "{ratio:?}");
    }
}

/// These Born states reach the upper bins only by hard radiation, which the enhancement makes several times as frequent. Four
/// errors of the difference are less than 6% in each bin.
#[test]
#[ignore = "slow, so only .ci/run has it"]
fn enhanced_splittings_keep_the_spectrum() {
    for colors in SCHEMES {
        let card = format!("{colors}\n{NARROW_BORN}]");
        let enhanced = generator(&card);
        let mut natural = generator(&card);
        natural.nominal.shower.sampling.steep_spectrum = false;
        let [enhanced, natural] = [(enhanced, 1, 600_000), (natural, 2, 1_500_000)]
            .map(|(run, seed, events)| simulate(&run, seed, events).remove("jets").unwrap().total);
        println!("{enhanced:?} {natural:?}");
        let error = largest_relative_error(&enhanced).hypot(largest_relative_error(&natural));
        assert!(error < 0.015, "{colors}: {enhanced:?} {natural:?}");
        assert!(largest_pull(&enhanced, &natural) < 4.0, "{colors}: {enhanced:?} {natural:?}");
    }
}

/// Most events get no colour reweighting, so without the weight that makes up for it the first order would shrink by over a
/// half. Both runs have the same splittings, and so differ by less than their errors.
#[test]
fn colour_reweighting_for_only_some_events_keeps_the_first_order() {
    let card = "hard = { pt_min = 450, pt_max = 600 }\nshower.max_time = 3.5\ncolor.interval = [{ n_delta = 1 }]
        analysis = [{ kind = 'gap-fraction', edges = [3, 5], mean_pt = [400, 700], veto = 30 }]";
    let some = generator(card);
    let mut all = generator(&format!("{card}\ncolor.effort = 0.1"));
    all.histograms.importance = None;
    let [some, all] =
        [some, all].map(|run| simulate(&run, 1, 40_000).remove("gap").unwrap().orders[&joint(1, 0)].clone());
    assert!(largest_relative_error(&some).max(largest_relative_error(&all)) < 0.15, "{some:?} {all:?}");
    assert!(largest_pull(&some, &all) < 3.0, "{some:?} {all:?}");
}

/// Along one shower, a reweighting with so many terms that it has parts gives the mean of many small ones. A part that
/// was lost or counted twice would move it by far more than the errors.
#[test]
fn parts_add_up_to_the_whole() {
    let generator = unadapted(
        "hard.point = { flavors = [21, 21, 21, 21], pt = 500, y1 = 1, y2 = -1 }
         shower.max_splittings = 5\ncolor.interval = [{ n_delta = 2, time = 10 }]",
    );
    let mut worker = generator.worker();
    let origin = EventOrigin::new(EventId { seed: 1, event: 0 }, None);
    let request = Request { origin, wants_record: false, watch: None };
    generator.generate(&mut worker, request, &mut Block::default());
    let classes = generator.nominal.shower.orders.classes.len();
    let reweight = |importance: f64, count: u64| {
        let mut insertions = Insertions::default();
        let mut once = |number| {
            let random = &mut Random::new(count, number, Stream::Insertions);
            let table = insertions.run(
                &generator.nominal.shower,
                &worker.event.born,
                &worker.event.cascade,
                &[importance; 5],
                random,
            );
            table.row(4).to_vec()
        };
        let traces: Vec<_> = (0..count).map(&mut once).collect();
        let means: Vec<_> = (0..classes).map(|class| mean_and_error(traces.iter().map(|row| row[class]))).collect();
        (means, insertions.has_had_parts())
    };
    let (large, has_parts) = reweight(150.0, 24);
    let (small, is_cut) = reweight(1.0, 2000);
    assert!(has_parts && !is_cut);
    assert!(large[0].1 < 0.1 * large[0].0.abs(), "{large:?}");
    for (large, small) in large.iter().zip(&small) {
        assert!((large.0 - small.0).abs() <= 4.0 * large.1.hypot(small.1), "{large:?} against {small:?}");
    }
}

/// With a low cutoff and plain weights, generation takes over after the interval. The first order lowers the gap
/// fraction by about 0.06, which each run resolves to a fifth.
#[test]
fn the_handover_keeps_every_order() {
    let run = |estimator: &str, seed: u64, events: u64| {
        let card = format!(
            "{QUARK_POINT}shower = {{ kt_min = 2.5, max_time = 5 }}\noutput.estimator = '{estimator}'
             color.interval = [{{ time = 3.5 }}]\nanalysis = [{{ kind = 'summary' }}]"
        );
        simulate(&generator(&card), seed, events).remove("summary").unwrap().orders
    };
    let (handed_over, apart) = (run("plain", 1, 12_000), run("telescoped", 2, 6_000));
    for orders in [&handed_over, &apart] {
        let first = &orders[&joint(1, 0)];
        assert!(first.error[3] < 0.2 * first.value[3].abs(), "{first:?}");
    }
    for order in [joint(0, 0), joint(1, 0), joint(2, 0), joint(0, 2)] {
        assert!(largest_pull(&handed_over[&order], &apart[&order]) < 4.0, "{order}");
    }
}
