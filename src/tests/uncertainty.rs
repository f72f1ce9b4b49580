//! The variations of the shower, each against a run of its own.

use super::*;
use crate::estimate::Request;
use crate::event::EventOrigin;

const SUMMARY: &str = "analysis = [{ kind = 'summary' }]\n";
const COUPLINGS: [(&str, &str); 2] =
    [("SHOWER_ALPHAS_SCALE0.5", "shower.alpha_s_scale = 0.5"), ("SHOWER_ALPHAS_SCALE2.0", "shower.alpha_s_scale = 2")];

/// Each variation must agree with its run in every bin, and differ from the nominal result by six errors in some bin.
fn assert_agree_with_separate_runs(card: &str, variations: &[(&str, &str)], events: u64) {
    let summary = |keys: &str, seed: u64| {
        simulate(&unadapted(&format!("{SUMMARY}{keys}\n{card}")), seed, events).remove("summary").unwrap()
    };
    let varied = summary("uncertainty.shower = true", 1);
    for (seed, (name, keys)) in (2..).zip(variations) {
        let weighted = &varied.variations[*name];
        let separate = summary(keys, seed).total;
        assert!(largest_pull(weighted, &separate) < 4.0, "{name} with {card}: {weighted:?} against {separate:?}");
        assert!(largest_pull(weighted, &varied.total) > 6.0, "{name} with {card} is too noisy to tell");
    }
}

#[test]
fn coupling_weights_agree_with_separate_runs_in_every_scheme() {
    let gluons = "hard.point = { flavors = [2, 21, 2, 21] }\n";
    assert_agree_with_separate_runs(&format!("{gluons}color.scheme = 'lc'"), &COUPLINGS, 10_000);
    assert_agree_with_separate_runs(
        &format!("{gluons}color.max_terms = 12\noutput.estimator = 'plain'"),
        &COUPLINGS,
        8_000,
    );
    assert_agree_with_separate_runs(
        &format!("{QUARK_POINT}shower.ordering = 'kt'\ncolor.max_terms = 12"),
        &COUPLINGS,
        8_000,
    );
}

#[test]
fn the_band_of_trajectories_agrees_with_separate_runs() {
    let card = format!("{QUARK_POINT}color.scheme = 'trajectory'\nshower.max_time = 4");
    assert_agree_with_separate_runs(&card, &COUPLINGS, 4_000);
}

/// The coupling here runs so fast that the first order of the gap fraction changes by many errors with its scale.
#[test]
#[ignore = "slow, so only .ci/run has it"]
fn coupling_weights_act_on_the_insertions_too() {
    let (_home, frozen) = sets::frozen();
    let colors = "color.max_terms = 16\ncolor.interval = [{ n_delta = 1, time = 20 }]\n";
    let card = format!("{frozen}{SUMMARY}{QUARK_POINT}{colors}shower.kt_min = 20\nshower.max_splittings = 2\n");
    let mut generator = unadapted(&format!("{card}uncertainty.shower = true"));
    generator.other_variants.clear();
    let varied = simulate(&generator, 1, 100_000).remove("summary").unwrap();
    for (seed, (name, keys)) in (2..).zip(COUPLINGS) {
        let separate = simulate(&unadapted(&format!("{card}{keys}")), seed, 100_000).remove("summary").unwrap();
        let weighted = &varied.variations[name];
        assert!(largest_pull(weighted, &separate.total) < 4.0, "{name}: {weighted:?} against {:?}", separate.total);
        let [of_nominal, of_separate] = [&varied, &separate].map(|curve| &curve.orders[&joint(1, 0)].value);
        let mut with_nominal_insertions = separate.total.clone();
        for (bin, value) in with_nominal_insertions.value.iter_mut().enumerate() {
            *value += of_nominal[bin] - of_separate[bin];
        }
        assert!(largest_pull(weighted, &with_nominal_insertions) > 5.0, "{name} is too noisy to tell");
    }
}

#[test]
fn other_showers_agree_with_separate_runs() {
    let others = [
        ("SHOWER_MUS0.5", "shower.mu_s = 0.75"),
        ("SHOWER_MUS2.0", "shower.mu_s = 3"),
        ("SHOWER_ORDERING", "shower.ordering = 'kt'"),
    ];
    let leading = "color.scheme = 'lc'\nthreshold.enabled = true\n";
    assert_agree_with_separate_runs(&format!("{QUARK_POINT}{leading}"), &others, 6_000);
    let matched = "hard = { order = 'nlo', pt_min = 300, pt_max = 330 }\n";
    assert_agree_with_separate_runs(&format!("{matched}{leading}"), &others[..1], 8_000);
}

#[test]
fn the_nominal_result_stays_and_the_band_is_the_envelope() {
    let card = format!("{SUMMARY}hard.order = 'nlo'\nshower.max_time = 3\ncolor.interval = [{{ n_delta = 1 }}]\n");
    let [plain, varied] = ["", "uncertainty.shower = true"]
        .map(|keys| simulate(&unadapted(&format!("{card}{keys}")), 1, 200).remove("summary").unwrap());
    assert_eq!((&plain.total, &plain.orders), (&varied.total, &varied.orders));
    assert_eq!(varied.variations.len(), 5);
    for bin in 0..varied.total.value.len() {
        let values = varied.variations.values().chain([&varied.total]).map(|series| series.value[bin]);
        let band = &varied.bands["shower"];
        assert_eq!(
            (Some(band.low[bin]), Some(band.high[bin])),
            (values.clone().reduce(f64::min), values.reduce(f64::max))
        );
    }
}

const LOW_CUTOFF: &str = "shower.kt_min = 1.2\n";

/// For each event, the number of splittings, and the weights of its record: the nominal one, and those of the couplings.
fn recorded_weights(card: &str, events: u64) -> Vec<(usize, Vec<f64>)> {
    let mut generator = unadapted(card);
    generator.other_variants.iter_mut().for_each(|other| other.variant.shower.settings.keys.max_splittings = Some(0));
    let worker = &mut generator.worker();
    let mut block = Block::default();
    let mut event = |event: u64| {
        let origin = EventOrigin::new(EventId { seed: 1, event }, None);
        let request = Request { origin, wants_record: true, watch: None };
        generator.generate(worker, request, &mut block);
        let weights = block.records.pop().unwrap().weights;
        let of_couplings = weights.by_variation.iter().take(COUPLINGS.len()).copied();
        let nominal = weights.columns(&generator.histograms.orders[..1]).take(1);
        (worker.event.cascade.state.splittings, nominal.chain(of_couplings).collect())
    };
    (0..events).map(&mut event).collect()
}

#[test]
fn a_band_leaves_the_events_of_a_low_cutoff_alone() {
    let card =
        format!("{QUARK_POINT}{LOW_CUTOFF}color = {{ effort = 0.1, interval = [{{ n_delta = 1, time = 3 }}] }}\n");
    let plain = recorded_weights(&card, 30);
    let varied = recorded_weights(&format!("{card}uncertainty.shower = true"), 30);
    for (plain, varied) in plain.iter().zip(&varied) {
        assert_eq!((plain.0, plain.1[0]), (varied.0, varied.1[0]));
        assert!(varied.1[1] != varied.1[0] && varied.1[2] != varied.1[0], "{varied:?}");
    }
}

/// The shower is unitary with any coupling. The errors of the means are below 2.5% in LC, and 10% with insertions, where
/// terms that were counted twice or not at all would change the mean by 100%.
#[test]
#[ignore = "slow, so only .ci/run has it"]
fn coupling_weights_of_a_low_cutoff_have_the_mean_one() {
    let insertions = "color = { effort = 0.1, interval = [{ n_delta = 1, time = 3 }] }";
    for (color, events, largest_error) in [("color.scheme = 'lc'", 20_000, 0.025), (insertions, 4_000, 0.1)] {
        let card = format!("{QUARK_POINT}{LOW_CUTOFF}uncertainty.shower = true\n{color}");
        let events = recorded_weights(&card, events);
        for column in 1..=COUPLINGS.len() {
            let (mean, error) = crate::testing::mean_and_error(events.iter().map(|event| event.1[column]));
            assert!(error < largest_error && (mean - 1.0).abs() < 4.0 * error, "{color}, {column}: {mean} ± {error}");
        }
    }
}

#[test]
fn the_coupling_band_of_a_low_cutoff_agrees_with_separate_runs() {
    assert_agree_with_separate_runs(&format!("{QUARK_POINT}{LOW_CUTOFF}color.scheme = 'lc'"), &COUPLINGS, 1_500);
}
