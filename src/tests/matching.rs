//! NLO matched to the shower.

use super::*;
use crate::analysis::{Booking, Event, Fill, JetAlgorithm, JetDefinition, error_of_difference};

const SMALL_COUPLING: f64 = 0.004;
/// What may be left of the next order in α_s, and of the radiation below the cutoff, over the order under test. The shower
/// exponentiates the loss from a gap or a jet, and 1 − exp(−x) is less than x. So this can only lower a ratio.
const NEXT_ORDER: f64 = 0.03;
/// Enough for the size of the correction, whose error changes only the distance of a ratio from 1.
const EVENTS_FOR_CORRECTION: u64 = 60_000;

/// Counts narrow jets between 2 and 4 TeV. Its edges are smooth, so that soft gluons bring little noise.
struct SmoothJets;

impl Observable for SmoothJets {
    fn book(&self) -> Vec<Booking> {
        vec![Booking::cross_section("smooth", &[0.0, 1.0])]
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        let bump = |x: f64| (1.0 - x * x).max(0.0).powi(2);
        for jet in event.jets(JetDefinition::new(JetAlgorithm::AntiKt, 0.1)) {
            fill.add(0, 0.5, bump((jet.pt - 3000.0) / 1000.0) * bump(jet.rapidity / 3.0));
        }
    }

    fn is_infrared_safe(&self) -> bool {
        true
    }
}

/// (matched − LO)/(fixed order − LO) in every bin, for each set of `shower_keys`. All runs have the same Born states, and
/// densities that do not depend on the scale.
fn expansion_ratios(card: &str, shower_keys: &[&str], events: u64) -> Vec<(String, Estimate)> {
    let (_home, frozen) = sets::frozen();
    let run = |keys: &str, coupling: f64, events: u64| {
        let own: Vec<Box<dyn Observable>> = if card == DIJETS { vec![Box::new(SmoothJets)] } else { Vec::new() };
        let generator = with_observables(&format!("{frozen}coupling.fixed = {coupling}\n{keys}\n{card}"), own);
        (sums(&generator, 1, events), generator)
    };
    let fixed = run("hard.order = 'nlo-fixed'", SMALL_COUPLING, events);
    // Half the coupling has half the correction.
    let [whole, halved] =
        [1.0, 0.5].map(|factor| run("hard.order = 'nlo-fixed'", factor * SMALL_COUPLING, EVENTS_FOR_CORRECTION));
    let power = fixed.1.fixed_order.as_ref().unwrap().measurer.order.process.amplitudes.coupling_power();
    let mut ratios = Vec::new();
    for keys in shower_keys {
        let matched = run(&format!("hard.order = 'nlo'\nshower.kt_min = 0.5\n{keys}"), SMALL_COUPLING, events);
        for booking in &fixed.1.layout.histograms {
            let name = &booking.name;
            let values = |(sums, generator): &(Sums, Generator)| {
                sums.curves(&generator.layout).into_iter().find(|curve| curve.0 == *name).unwrap().1.total.value
            };
            let replicas = |(sums, generator): &(Sums, Generator)| sums.replicas(&generator.layout, name).unwrap();
            let rescale = if booking.is_ratio() { 1.0 } else { 2f64.powi(power) };
            for bin in 0..booking.bins() {
                let correction = 2.0 * (values(&whole)[bin] - rescale * values(&halved)[bin]);
                let value = 1.0 + (values(&matched)[bin] - values(&fixed)[bin]) / correction;
                let error =
                    error_of_difference(&replicas(&matched)[bin], &replicas(&fixed)[bin]).unwrap() / correction.abs();
                ratios.push((format!("{name}, bin {bin}, with {keys:?}"), Estimate { value, error }));
            }
        }
    }
    ratios
}

#[track_caller]
fn assert_near_one(ratios: Vec<(String, Estimate)>, largest_error: f64) {
    for (what, Estimate { value, error }) in ratios {
        println!("{what}: {value:.3} ± {error:.3}");
        let allowed = 1.0 - NEXT_ORDER - 3.0 * error..1.0 + 3.0 * error;
        assert!(error < largest_error && allowed.contains(&value), "{what}: {value} ± {error}");
    }
}

/// Beside [`SmoothJets`], a gap, which only a third jet can fill. The energy is high, so that the cutoff hardly matters.
const DIJETS: &str = "beams.sqrt_s = 65000\nhard.pt_min = 1350\nhard.pt_max = 4750\nanalysis = [
    { kind = 'gap-fraction', mean_pt = [2000, 4000], edges = [0, 6], pt_min = 300, veto = 300, boundary = 'forward-backward' }]";

/// The errors of the ratios are below 0.02, so each is held between 0.91 and 1.06.
#[test]
#[ignore = "slow, so only .ci/run has it"]
fn matched_dijets_expand_to_fixed_order() {
    let keys = [
        "color.scheme = 'lc'",
        "shower.ordering = 'kt'\ncolor.max_terms = 6",
        "color.interval = [{ n_delta = 1, time = 3 }]\ncolor.max_terms = 16",
    ];
    assert_near_one(expansion_ratios(DIJETS, &keys, 1_800_000), 0.02);
}

/// The same, with more events for the same errors. At so small a coupling, long steps will do.
#[test]
#[ignore = "slow, so only .ci/run has it"]
fn matched_trajectories_expand_to_fixed_order() {
    let keys = ["color.scheme = 'trajectory'\ncolor.time_step = 2"];
    assert_near_one(expansion_ratios(DIJETS, &keys, 2_400_000), 0.02);
}

/// The first order of the factor is larger than the correction to the jets, so it must be taken out exactly.
#[test]
#[ignore = "slow, so only .ci/run has it"]
fn matched_dijets_expand_to_fixed_order_with_the_threshold_factor() {
    let keys = [
        "threshold.enabled = true\ncolor.scheme = 'lc'\nshower.ordering = 'kt'",
        "threshold = { enabled = true, n_delta = 1 }\ncolor.max_terms = 6",
    ];
    assert_near_one(expansion_ratios(DIJETS, &keys, 300_000), 0.06);
}

/// The lower starting scale leaves most of each range to the H events.
#[test]
fn matched_colour_singlets_expand_to_fixed_order() {
    let keys = [
        "color.scheme = 'lc'",
        "color.scheme = 'lc'\nshower.ordering = 'kt'\nshower.mu_s = 0.2",
        "color.scheme = 'trajectory'",
    ];
    let thrust = "hard.process = 'ee'\nanalysis = [{ kind = 'thrust', edges = [0.04, 0.33] }]";
    assert_near_one(expansion_ratios(thrust, &keys, 150_000), 0.05);
    let recoil = "hard.process = 'drell-yan'\nanalysis = [{ edges = [15, 1000], y_max = 10 }]";
    assert_near_one(expansion_ratios(recoil, &keys, 120_000), 0.05);
}

/// The errors are below 0.4%, and the corrections 4% and 14%.
#[test]
#[ignore = "slow, so only .ci/run has it"]
fn s_and_h_events_add_up_to_the_nlo_cross_section_in_every_weight() {
    for process in ["ee", "drell-yan"] {
        let card = format!("hard.process = '{process}'\nuncertainty.scales = true\nanalysis = []\n");
        let totals = |keys: &str, seed: u64| -> Series {
            let generator = generator(&format!("{card}{keys}"));
            let sums = sums(&generator, seed, 80_000);
            let columns = generator.layout.columns.iter().enumerate().filter(|(_, column)| column.term.is_none());
            columns.map(|(column, _)| sums.cross_section(column)).collect()
        };
        let fixed = totals("hard.order = 'nlo-fixed'", 1);
        let matched = totals("hard.order = 'nlo'\ncolor.scheme = 'lc'\nshower.max_splittings = 1", 2);
        assert!(
            largest_relative_error(&matched) < 0.004 && largest_pull(&fixed, &matched) < 4.0,
            "{fixed:?} {matched:?}"
        );
    }
}

/// The errors are below 2.5%. A cut at the edge of the bin shows that the test would notice what is lost below a cut.
#[test]
#[ignore = "slow, so only .ci/run has it"]
fn jets_do_not_depend_on_the_born_cut() {
    for (keys, events) in
        [("hard.order = 'nlo-fixed'", 100_000), ("hard.order = 'nlo'\ncolor.scheme = 'lc'\nshower.kt_min = 30", 40_000)]
    {
        let jets = |pt_min: u64| {
            let card =
                format!("{keys}\nhard.pt_min = {pt_min}\nhard.pt_max = 800\nanalysis = [{{ edges = [300, 500] }}]");
            simulate(&generator(&card), pt_min, events).remove("jets").unwrap().total
        };
        let [low, usual, too_high] = [75, 150, 300].map(jets);
        assert!(largest_relative_error(&low).max(largest_relative_error(&usual)) < 0.025, "{low:?} {usual:?}");
        assert!(
            largest_pull(&low, &usual) < 4.0 && largest_pull(&usual, &too_high) > 6.0,
            "{low:?} {usual:?} {too_high:?}"
        );
    }
}

/// An H event has three outgoing partons, their exact colour, and starts no higher than its own splitting.
#[test]
fn h_events_start_from_a_full_density_matrix_within_the_limits_of_their_born_state() {
    let generator = unadapted("hard.order = 'nlo'");
    let worker = &mut generator.worker();
    let mut h_events = 0;
    for event in 0..3000 {
        generator.draw_born(&generator.nominal, None, crate::random::Random::for_test(event), worker);
        let crate::hard::Born { partons, color, scales, .. } = &worker.event.born;
        if partons.len() == 5 {
            let gluons = partons.flavors.iter().filter(|flavor| flavor.is_gluon()).count();
            assert_eq!(color.flow_count(), [4, 6, 24][gluons / 2]);
            assert!((color.trace() - 1.0).abs() < 1e-12 && color.entries.len() > color.flow_count());
            assert!(scales.start <= 1.5 * scales.hard && scales.kt_max == scales.hard && partons.imbalance() < 1e-9);
            let hardest = partons.momenta.iter().map(|p| p.pt()).fold(0.0, f64::max);
            assert!(
                (0.3..2.5).contains(&(hardest / scales.hard)),
                "{hardest} GeV from a Born state of {} GeV",
                scales.hard
            );
            h_events += 1;
        }
    }
    assert!(h_events > 100, "{h_events} H events are too few to tell");
}

/// The veto is at 20 GeV, so splittings below 5 GeV change the gap fraction only a little, and as much as at leading order.
/// Without their Sudakov factor, H events would raise it by a further 0.08. The error of the difference is below 0.012.
#[test]
#[ignore = "slow, so only .ci/run has it"]
fn a_gap_follows_the_cutoff_no_more_than_at_leading_order() {
    let card = "beams.sqrt_s = 7000\ncolor.scheme = 'lc'\nhard.pt_min = 55\nhard.pt_max = 400\n\
                analysis = [{ kind = 'gap-fraction', radius = 0.6, mean_pt = [120, 150], edges = [2, 5] }]";
    let gap = |order: &str, kt_min: f64| {
        let generator = generator(&format!("hard.order = '{order}'\nshower.kt_min = {kt_min}\n{card}"));
        simulate(&generator, 1, 200_000).remove("gap").unwrap().total.bins().next().unwrap()
    };
    let change = |order: &str| {
        let [high, low] = [5.0, 1.3].map(|kt_min| gap(order, kt_min));
        Estimate { value: low.value - high.value, error: low.error.hypot(high.error) }
    };
    let [matched, leading] = ["nlo", "lo"].map(change);
    let error = matched.error.hypot(leading.error);
    assert!(error < 0.012 && (matched.value - leading.value).abs() < 3.5 * error, "{matched:?} against {leading:?}");
}
