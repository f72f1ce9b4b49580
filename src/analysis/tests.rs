use super::*;
use crate::kinematics::{Momentum, Particle, Partons};
use crate::qcd::Flavor;
use crate::random::Random;
use crate::testing::{assert_near, mean_and_error};
use crate::weights::{Column, ColumnKind, Combination, Weights};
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
        let (momenta, mut fast) = (random_momenta(seed, count), Jets::default());
        clustering::Clustering::default().run(definition, &momenta, &mut fast);
        prop_assert_eq!(fast.list, clustering::cluster_plainly(definition, &momenta));
    }

    #[test]
    fn thrust_is_the_best_of_all_partitions(seed: u64, count in 2..9usize) {
        let momenta = random_momenta(seed, count);
        let length = |signs: u32| momenta.iter().enumerate().map(|(i, p)| *p * if signs >> i & 1 == 1 { 1.0 } else { -1.0 }).sum::<Momentum>().length();
        let best = (0..1 << count).map(length).fold(0.0, f64::max) / momenta.iter().map(|p| p.e).sum::<f64>();
        prop_assert!((thrust::thrust(&momenta) - best).abs() < 1e-12);
    }
}

fn layout(histograms: Vec<Booking>) -> Layout {
    Layout { histograms, columns: vec![Column::new("NOMINAL", ColumnKind::Total)], ..Layout::default() }
}

/// The curves of events that `fill` fills, each with the weight that it returns.
fn fill_events(layout: &Layout, events: usize, mut fill: impl FnMut(&mut Fill) -> f64) -> (Sums, usize) {
    let (mut tally, mut finished, mut refused) = (
        Tally::new(layout, Combination::for_events(&crate::color::Orders::leading_only())[..1].to_vec(), 1),
        Entries::default(),
        0,
    );
    for _ in 0..events {
        let mut entries = Vec::new();
        let weight = fill(&mut Fill {
            bookings: &layout.histograms,
            starts: &layout.starts(),
            entries: &mut entries,
            positions: None,
        });
        let weights = Weights { by_order: vec![weight], by_variation: Vec::new() };
        tally.add(&entries, &weights, &weights);
        refused += usize::from(tally.finish(weight, 1.0, &mut finished).is_none());
    }
    let mut sums = Sums::new(layout);
    sums.add_events(layout, &finished, 0);
    (sums, refused)
}

/// What an analysis gives for one event whose jets have these P_T, rapidities and azimuths.
pub(super) fn measured(keys: serde_json::Value, jets: &[(f64, f64, f64)]) -> Vec<Vec<f64>> {
    let mut partons = Partons::default();
    jets.iter().for_each(|&(pt, y, phi)| partons.push(Flavor::GLUON, Momentum::massless(pt, y, phi)));
    measured_on(keys, &partons)
}

fn measured_on(mut keys: serde_json::Value, partons: &Partons) -> Vec<Vec<f64>> {
    let common = json!({"name": "a", "algorithm": "anti-kt", "radius": 0.4, "pt_min": 20, "y_max": 4.4, "leading_pt": [0, 1000]});
    keys.as_object_mut().unwrap().extend(common.as_object().unwrap().clone());
    let keys = toml::Value::try_from(keys).unwrap();
    let analysis = Analysis::read(&crate::keys::Table::root(&keys, &|_| "".into()), None).unwrap();
    let (layout, cache) = (layout(analysis.book()), &mut JetCache::default());
    let (sums, _) = fill_events(&layout, 1, |fill| {
        analysis.measure(&mut Event::of_partons(partons, cache), fill);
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

#[test]
fn the_jet_pair_is_taken_before_or_after_the_cut_on_rapidity() {
    let azimuth = |pair: &str, second_y: f64| {
        let jets = [(100.0, 1.2, 0.0), (80.0, second_y, 3.0), (25.0, 0.0, 1.5)];
        measured(json!({"kind": "dijet-azimuth", "pair": pair, "edges": [1, 2.5, 3.5]}), &jets).remove(0)
    };
    assert_eq!([azimuth("after-cut", -1.0), azimuth("before-cut", -1.0)], [[0.0, 1.0]; 2]);
    assert_eq!([azimuth("after-cut", 4.8), azimuth("before-cut", 4.8)], [[1.0 / 1.5, 0.0], [0.0; 2]]);
}

/// The pair has M² = 2 · 50 · 30 (cosh 2 − cos 2.5), so M = 117.0; P_T = 31.6; and φ* = tan(0.3208)/cosh 1 = 0.2153.
#[test]
fn lepton_cuts_and_phi_star_give_what_a_hand_count_gives() {
    let colorless = [(13, 50.0, 1.5, 0.0), (-13, 30.0, -0.5, 2.5)]
        .map(|(pdg, pt, y, phi)| Particle { pdg, momentum: Momentum::massless(pt, y, phi) })
        .into();
    let partons = Partons { colorless, ..Partons::default() };
    let filled = |cuts: serde_json::Value| {
        let mut keys = json!({"kind": "drell-yan", "pt_edges": [31, 32], "phi_star_edges": [0.215, 0.216]});
        keys.as_object_mut().unwrap().extend(cuts.as_object().unwrap().clone());
        let histograms = measured_on(keys, &partons);
        [histograms[2][0], 0.001 * histograms[3][0]].map(f64::round)
    };
    assert_eq!(filled(json!({"lepton_pt_min": 29, "lepton_eta_max": 1.6, "mass_range": [116, 118]})), [1.0; 2]);
    for cuts in [json!({"lepton_pt_min": 31}), json!({"lepton_eta_max": 1.4}), json!({"mass_range": [66, 116]})] {
        assert_eq!(filled(cuts), [0.0; 2]);
    }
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

#[test]
fn an_entry_that_is_not_finite_keeps_the_event_out_of_its_own_histogram_alone() {
    let layout = layout(vec![Booking::mean("faulty", &[0.0, 1.0]), Booking::cross_section("sound", &[0.0, 1.0])]);
    for (x, amount) in [(f64::NAN, 1.0), (0.5, f64::NAN), (0.5, f64::INFINITY)] {
        let mut entries = [(x, amount)].into_iter().chain(std::iter::repeat((0.5, 5.0)));
        let (sums, refused) = fill_events(&layout, 10, |fill| {
            let (x, amount) = entries.next().unwrap();
            fill.add(0, 0.5, 1.0);
            fill.add(0, x, amount);
            fill.add(1, 0.5, 1.0);
            1.0
        });
        let values: Vec<f64> = sums.curves(&layout).iter().map(|curve| curve.1.total.value[0]).collect();
        assert_eq!((refused, values), (0, vec![3.0, 1.0]));
    }
}

#[test]
fn a_bin_without_scatter_or_entries_is_not_precise() {
    let stops = |edges: &[f64], events: usize, fails_every: usize| {
        let layout = layout(vec![Booking::mean("fraction", edges)]);
        let mut counts = 1..;
        let (sums, _) = fill_events(&layout, events, |fill| {
            fill.add(0, 0.5, f64::from(counts.next().unwrap() % fails_every != 0));
            1.0
        });
        let precision = sums.precision(&layout, 0.05);
        (precision.allows_stop(), precision.empty_bins)
    };
    // 1 ± 0 is judged as a count, which has 5% at 400.
    assert_eq!([3, 390, 410].map(|events| stops(&[0.0, 1.0], events, usize::MAX).0), [false, false, true]);
    // With one failure in 25 the error is 4%, but so few entries cannot show that.
    assert_eq!([25, 50, 75].map(|events| stops(&[0.0, 1.0], events, 25).0), [false, false, true]);
    let empty = vec!["\"fraction\" from 1 to 2".to_string()];
    assert_eq!(
        [99_000, 100_000].map(|events| stops(&[0.0, 1.0, 2.0], events, 25)),
        [(false, empty.clone()), (true, empty)]
    );
}

/// 100,000 signs measure an asymmetry to ±0.003. So 0.05 has an error of 6%, and is 16 errors away from 0.
#[test]
fn a_bin_that_cancels_is_given_up_and_a_small_or_rare_one_is_not() {
    let layout = layout(vec![Booking::mean("asymmetry", &[0.0, 1.0])]);
    let judged = |events: usize, target: f64, amount: fn(usize) -> f64| {
        let mut numbers = 0..;
        let (sums, _) = fill_events(&layout, events, |fill| {
            fill.add(0, 0.5, amount(numbers.next().unwrap()));
            1.0
        });
        let precision = sums.precision(&layout, target);
        (precision.allows_stop(), precision.cancelling_bins, precision.worst_bin)
    };
    let name = || "\"asymmetry\" from 0 to 1".to_string();
    let even = |number: usize| if number.is_multiple_of(2) { 1.0 } else { -1.0 };
    assert_eq!(judged(99_001, 0.01, even), (false, vec![name()], None));
    assert_eq!(judged(100_001, 0.01, even), (true, vec![name()], None));
    assert_eq!(judged(100_001, 0.003, even), (false, vec![name()], None));
    let small = |number: usize| if number % 40 < 21 { 1.0 } else { -1.0 };
    assert_eq!(judged(100_000, 0.06, small), (false, vec![], Some(name())));
    assert_eq!(judged(100_000, 0.07, small), (true, vec![], Some(name())));
    assert_eq!(judged(100_000, 0.5, |number| f64::from(number < 4)), (false, vec![], Some(name())));
}

/// The entries of one event with this weight.
fn amounts(layout: &Layout, weight: f64, measure: impl Fn(&mut Fill)) -> Amounts {
    let mut entries = Vec::new();
    let starts = &layout.starts();
    measure(&mut Fill { bookings: &layout.histograms, starts, entries: &mut entries, positions: None });
    entries.into_iter().map(|(slot, amount)| (slot, weight * amount)).collect()
}

#[test]
fn what_the_warm_up_keeps_of_an_event_does_not_grow_with_the_bins() {
    let edges: Vec<f64> = (0..=10_000).map(f64::from).collect();
    let veto = Booking { fills_every_bin: true, ..Booking::mean("veto", &edges) };
    let layout = layout(vec![Booking::shape("shape", &edges), veto]);
    let kept =
        |measure: &dyn Fn(&mut Fill)| EventImportance::new(&layout).watched(&amounts(&layout, 1.0, measure)).len();
    assert_eq!(kept(&|fill| fill.add(0, 77.5, 1.0)), 2);
    assert_eq!(kept(&|fill| fill.add_to_every_bin(1, |_, _| 1.0)), 64);
}

/// Each bin of a shape is the mean of "the event is in this bin", in a histogram of its own with its own denominator.
#[test]
fn a_shape_has_the_sums_and_the_relevance_of_one_mean_for_each_bin() {
    let shape = layout(vec![Booking::shape("shape", &[0.0, 1.0, 2.0, 3.0])]);
    let means = layout(["0", "1", "2"].map(|name| Booking::mean(name, &[0.0, 1.0])).into());
    let random = &mut Random::for_test(1);
    let events: Vec<[f64; 2]> = (0..2000).map(|_| [random.exponential(), random.exponential() - 0.2]).collect();
    let fill_shape = |fill: &mut Fill, x: f64| fill.add(0, x, 1.0);
    let fill_means = |fill: &mut Fill, x: f64| (0..3).for_each(|bin| fill.add(bin, 0.5, f64::from(x as usize == bin)));
    let outcome = |layout: &Layout, measure: &dyn Fn(&mut Fill, f64)| {
        let mut importance = EventImportance::new(layout);
        let watched = |[x, weight]: &[f64; 2]| importance.watched(&amounts(layout, *weight, |fill| measure(fill, *x)));
        let mut kept: Vec<Amounts> = events.iter().map(watched).collect();
        let scores = importance.learn(layout, &mut kept);
        let mut rest = events.iter();
        let (mut sums, _) = fill_events(layout, events.len(), |fill| {
            let [x, weight] = rest.next().unwrap();
            measure(fill, *x);
            *weight
        });
        sums.repeat_shared_denominators(layout);
        (sums, scores)
    };
    let (of_shape, shape_scores) = outcome(&shape, &fill_shape);
    let (of_means, mean_scores) = outcome(&means, &fill_means);
    shape_scores.iter().zip(mean_scores).for_each(|(ours, theirs)| assert_near(*ours, theirs, 1e-9));
    for (ours, theirs) in [1, 3, 5, 2, 4, 6].into_iter().enumerate().map(|(slot, theirs)| (slot + 1, theirs)) {
        let stored = |sums: &Sums, slot: usize| {
            let last_group = sums.groups.as_ref().unwrap().sum[(slot + 1) * sums::GROUPS - 1];
            [sums.sum[slot], sums.square[slot], sums.cross[slot], sums.fourth[slot], last_group]
        };
        assert_eq!(stored(&of_shape, ours), stored(&of_means, theirs));
    }
}

/// The second run has the first one's events with a little noise, and as many again of its own or none. The scatter of
/// 300 pairs is known to 4%. Independent errors would be 1.7 and 14 times too large.
#[test]
fn the_jackknife_gives_the_scatter_of_the_difference_between_runs_that_share_events() {
    let layout = layout(vec![Booking::cross_section("sum", &[0.0, 2.0]), Booking::mean("mean", &[0.0, 2.0])]);
    let run = |seed: u64, events: usize, noise: f64| {
        let random = &mut Random::for_test(seed);
        let mut event = |fill: &mut Fill| {
            let amount = random.exponential() + noise * random.sign();
            (0..2).for_each(|histogram| fill.add(histogram, 1.0, amount));
            1.0
        };
        fill_events(&layout, events, &mut event).0
    };
    for (events, histogram) in [(640, 0), (640, 1), (1280, 0), (1280, 1)] {
        let pair = |seed: u64| {
            let runs = [run(seed, 640, 0.0), run(seed, events, 0.1)];
            let [a, b] =
                runs.each_ref().map(|sums| sums.replicas(&layout, &layout.histograms[histogram].name).unwrap()[0]);
            let [first, second] = runs.map(|sums| sums.curves(&layout)[histogram].1.total.value[0]);
            (first - second, error_of_difference(&a, &b).unwrap())
        };
        let pairs: Vec<(f64, f64)> = (0..300).map(pair).collect();
        let scatter = mean_and_error(pairs.iter().map(|pair| pair.0)).1 * 300f64.sqrt();
        assert_near(mean_and_error(pairs.iter().map(|pair| pair.1)).0, scatter, 0.16);
    }
}

/// Two b jets, three others, and two stable top quarks, which are in no jet.
fn top_event() -> Partons {
    let mut partons = Partons::default();
    let (bottom, gluon) = (Flavor::quark(4), Flavor::GLUON);
    for (flavor, pt, y, phi) in [
        (gluon, 120.0, 0.1, 0.0),
        (bottom, 90.0, 0.5, 1.0),
        (bottom.anti(), 70.0, -1.0, 2.0),
        (gluon, 40.0, 1.2, 3.0),
        (gluon, 32.0, -1.4, 4.0),
    ] {
        partons.push(flavor, Momentum::massless(pt, y, phi));
    }
    for (pdg, momentum) in
        [(6, Momentum::new(500.0, 240.0, 0.0, 320.0)), (-6, Momentum::new(1300.0, -225.0, 0.0, -1200.0))]
    {
        partons.push_massive(Flavor::HEAVY, Particle { pdg, momentum }, momentum.mass());
    }
    partons
}

#[test]
fn the_jet_veto_gives_what_a_hand_count_gives() {
    // The veto scales are 30, 50, 80, 110 and 130 GeV.
    for (mut keys, expected) in [
        (json!({}), [0, 0, 0, 0, 1]),
        (json!({"y": [0.8, 1.5]}), [0, 0, 1, 1, 1]),
        (json!({"y": [0.8, 1.5], "b_jets": 2}), [0, 1, 1, 1, 1]),
        (json!({"y": [0.8, 1.5], "b_jets": 2, "veto": "sum"}), [0, 0, 1, 1, 1]),
        (json!({"hard_jets": 1}), [0, 0, 0, 1, 1]),
        (json!({"hard_jets": 2, "hard_pt_min": 100}), [0; 5]),
        (json!({"b_jets": 3}), [0; 5]),
    ] {
        keys["kind"] = json!("jet-veto");
        keys["edges"] = json!([20, 40, 60, 100, 120, 140]);
        assert_eq!(measured_on(keys.clone(), &top_event()), [expected.map(f64::from)], "{keys}");
    }
}

#[test]
fn the_top_pair_has_its_mass_its_recoil_and_its_asymmetry() {
    for (asymmetry, sign) in [("forward-backward", 1.0), ("charge", -1.0)] {
        let keys = json!({"kind": "top-pair", "asymmetry": asymmetry, "mass_edges": [1570, 1571], "pt_edges": [14.5, 15.5], "top_pt_edges": [239.5, 240.5]});
        assert_eq!(measured_on(keys, &top_event()), [[1.0], [1.0], [1.0], [sign]]);
    }
}
