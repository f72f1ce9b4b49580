use super::*;
use crate::kinematics::{Momentum, Partons};
use crate::qcd::Flavor;
use crate::random::Random;
use crate::testing::{assert_near, mean_and_error};
use proptest::prelude::*;
use serde_json::json;

fn random_momenta(seed: u64, count: usize) -> Vec<Momentum> {
    let random = &mut Random::for_test(seed);
    (0..count)
        .map(|_| {
            Momentum::massless((6.0 * random.uniform()).exp(), 2.0 * random.uniform() - 1.0, 7.0 * random.uniform())
        })
        .collect()
}

proptest! {
    #![proptest_config(crate::testing::seeded())]

    #[test]
    fn fast_clustering_equals_the_plain_one(seed: u64, count in 0..40usize, radius in 0.2..1.5, algorithm in 0..3usize) {
        let definition = JetDefinition::new([JetAlgorithm::AntiKt, JetAlgorithm::Kt, JetAlgorithm::Cambridge][algorithm], radius);
        let (momenta, mut fast) = (random_momenta(seed, count), Vec::new());
        jets::Clustering::default().run(definition, &momenta, &mut fast);
        prop_assert_eq!(fast, jets::cluster_plainly(definition, &momenta));
    }

    #[test]
    fn thrust_is_the_best_of_all_partitions(seed: u64, count in 2..9usize) {
        let momenta = random_momenta(seed, count);
        let length = |signs: u32| momenta.iter().enumerate().map(|(i, p)| *p * if signs >> i & 1 == 1 { 1.0 } else { -1.0 }).sum::<Momentum>().length();
        let best = (0..1 << count).map(length).fold(0.0, f64::max) / momenta.iter().map(|p| p.e).sum::<f64>();
        prop_assert!((kinds::thrust(&momenta) - best).abs() < 1e-12);
    }
}

fn layout(histograms: Vec<Booking>) -> Layout {
    Layout { histograms, columns: vec![Column::new("NOMINAL", ColumnKind::Total)], ..Layout::default() }
}

/// The curves of events that `fill` fills, each with the weight that it returns.
fn fill_events(layout: &Layout, events: usize, mut fill: impl FnMut(&mut Fill) -> f64) -> (Sums, usize) {
    let (mut tally, mut finished, mut refused) = (Tally::new(layout, vec![vec![0]], 1), Entries::default(), 0);
    for _ in 0..events {
        let mut entries = Vec::new();
        let weight = fill(&mut Fill { bookings: &layout.histograms, starts: &layout.starts(), entries: &mut entries });
        tally.add(&entries, &[1.0]);
        refused += usize::from(!tally.finish(weight, &[], 1.0, &mut finished));
    }
    let mut sums = Sums::new(layout);
    sums.add_events(layout, &finished, |_| {});
    (sums, refused)
}

/// What an analysis gives for one event whose jets have these P_T, rapidities and azimuths.
fn measured(mut keys: serde_json::Value, jets: &[(f64, f64, f64)]) -> Vec<Vec<f64>> {
    let common = json!({"name": "a", "algorithm": "anti-kt", "radius": 0.4, "pt_min": 20, "y_max": 4.4, "leading_pt": [0, 1000]});
    keys.as_object_mut().unwrap().extend(common.as_object().unwrap().clone());
    let (analysis, mut partons): (Analysis, _) = (serde_json::from_value(keys).unwrap(), Partons::default());
    jets.iter().for_each(|&(pt, y, phi)| partons.push(Flavor::GLUON, Momentum::massless(pt, y, phi)));
    let (layout, cache) = (layout(analysis.book()), &mut JetCache::default());
    let (sums, _) = fill_events(&layout, 1, |fill| {
        analysis.measure(
            &mut Event {
                partons: &partons,
                born: &partons,
                hard_scale: 1.0,
                start_time: 0.0,
                splittings: 0,
                cache,
                cached: 0,
            },
            fill,
        );
        1.0
    });
    sums.curves(&layout).into_iter().map(|curve| curve.1.total.value).collect()
}

#[test]
fn jet_analyses_give_what_a_hand_count_gives() {
    // The hardest two span Δy = 2.5 with a jet of 25 GeV between them; the outermost span 4.5; the last is too forward.
    let jets = [(100.0, 1.2, 0.0), (80.0, -1.3, 3.0), (25.0, 0.0, 1.5), (40.0, 3.2, 1.0), (60.0, 4.8, 2.0)];
    let gap = |boundary: &str, against: &str, edges: &[f64], veto: serde_json::Value, quantity: &str| {
        let keys = json!({"kind": "gap-fraction", "boundary": boundary, "against": against, "edges": edges, "veto": veto, "quantity": quantity, "dy": [0, 9], "mean_pt": [50, 99]});
        measured(keys, &jets).remove(0)
    };
    assert_eq!(gap("hardest", "dy", &[2.0, 3.0, 5.0], json!(30), "fraction"), [1.0, 0.0]);
    assert_eq!(gap("hardest", "veto", &[18.0, 26.0, 34.0], json!(20), "fraction"), [0.0, 1.0]);
    assert_eq!(gap("forward-backward", "dy", &[2.0, 3.0, 5.0], json!(20), "jets"), [0.0, 2.0]);
    assert_eq!(gap("forward-backward", "mean-pt", &[55.0, 65.0, 95.0], json!("mean-pt"), "jets"), [1.0, 0.0]);
    assert_eq!(measured(json!({"kind": "jet-multiplicity", "max_jets": 4}), &jets), [[0.0, 0.0, 0.0, 0.0, 1.0]]);
    assert_eq!(measured(json!({"kind": "dijet-azimuth", "edges": [2.0, 2.75, 3.25]}), &jets), [[0.0, 2.0]]);
    // M² = 2 · 100 · 80 (cosh 2.5 − cos 3), so M = 337.6.
    assert_eq!(measured(json!({"kind": "dijet-mass", "edges": [336, 337, 338]}), &jets), [[0.0, 1.0]]);
    assert_eq!(
        measured(json!({"kind": "rapidity-slices", "edges": [10, 110], "y_edges": [0, 1, 3]}), &jets),
        [[0.005], [0.005]]
    );
}

/// The scatter of 400 runs is known to 3.5%. Leaving out either correlation would change an error by 30% or more.
#[test]
fn errors_match_the_scatter_with_correlated_entries_and_ratios() {
    let layout = layout(vec![Booking::cross_section("twice", &[0.0, 1.0]), Booking::mean("fraction", &[0.0, 1.0])]);
    let random = &mut Random::for_test(1);
    let mut event = |fill: &mut Fill| {
        let x = 2.0 * random.uniform();
        [(0, 1.0), (0, 1.0), (1, f64::from(random.uniform() < 0.8))]
            .into_iter()
            .for_each(|(histogram, amount)| fill.add(histogram, x, amount));
        random.exponential() - 0.1
    };
    let runs: Vec<_> = (0..400).map(|_| fill_events(&layout, 1000, &mut event).0.curves(&layout)).collect();
    for histogram in 0..2 {
        let scatter = mean_and_error(runs.iter().map(|run| run[histogram].1.total.value[0])).1 * 20.0;
        assert_near(mean_and_error(runs.iter().map(|run| run[histogram].1.total.error[0])).0, scatter, 0.14);
    }
}

#[test]
fn a_huge_weight_is_flagged_and_one_that_is_not_finite_is_kept_out() {
    let layout = layout(vec![Booking::cross_section("a", &[0.0, 1.0])]);
    let with = |odd: f64| {
        let mut weights = [odd].into_iter().chain(std::iter::repeat(1.0));
        let (sums, refused) = fill_events(&layout, 100, |fill| {
            fill.add(0, 0.5, 1.0);
            weights.next().unwrap()
        });
        (sums.dominated_bins(&layout).len(), refused, sums.curves(&layout)[0].1.total.value[0])
    };
    assert_eq!(
        [with(1.0), with(101.0), with(f64::NAN), with(f64::INFINITY)],
        [(0, 0, 1.0), (1, 0, 2.0), (0, 1, 0.99), (0, 1, 0.99)]
    );
}
