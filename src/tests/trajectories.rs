//! Whole showers of colour trajectories.

use super::*;

const TRAJECTORY: &str = "color.scheme = 'trajectory'\n";
const SUMMARY: &str = "analysis = [{ kind = 'summary' }]\n";
const GLUON_POINT: &str = "hard.point = { flavors = [21, 21, 21, 21], pt = 500, y1 = 1.5, y2 = -1.5 }\n";
/// The bin of `summary` that has the chance of no central jet.
const GAP: usize = 3;

fn summary(generator: &Generator, seed: u64, events: u64) -> Series {
    simulate(generator, seed, events).remove("summary").unwrap().total
}

/// The references are from long runs of insertions to all orders, and have errors of 0.002 at most. The errors here are
/// below 0.003. LC+ gives 0.393 for the first and 0.252 for the second.
#[test]
fn gaps_agree_with_insertions_to_all_orders() {
    for (point, keys, expected) in
        [(QUARK_POINT, "", 0.345), (GLUON_POINT, "", 0.282), (GLUON_POINT, "color.v_ipi = false", 0.253)]
    {
        let card = format!("{TRAJECTORY}{SUMMARY}{point}shower.max_time = 3\n{keys}");
        let gap = summary(&unadapted(&card), 1, 30_000).bins().nth(GAP).unwrap();
        let error = gap.error.hypot(0.002);
        assert!(gap.error < 0.003 && (gap.value - expected).abs() < 4.0 * error, "{card}: {gap:?}");
    }
}

/// The error of each gap is below 0.003. Three colours fail the same comparison.
#[test]
fn with_many_colours_it_is_the_shower_of_leading_colour() {
    for point in [QUARK_POINT, GLUON_POINT] {
        let card = format!("{SUMMARY}{point}shower.max_time = 4\n");
        let leading = summary(&unadapted(&format!("{card}color.scheme = 'lc'")), 1, 40_000);
        let with_colors = |colors: f64, seed: u64, events: u64| {
            let mut generator = unadapted(&format!("{TRAJECTORY}{card}"));
            generator.nominal.shower.settings.trajectory.colors = colors;
            summary(&generator, seed, events)
        };
        let [many, three] = [with_colors(100.0, 2, 40_000), with_colors(3.0, 3, 40_000)];
        assert!(many.error[GAP] < 0.003 && largest_pull(&many, &leading) < 4.0, "{many:?} against {leading:?}");
        assert!(largest_pull(&three, &leading) > 6.0, "{three:?} against {leading:?}");
    }
}

/// The plain estimator shows each weight. A trial density below the rate would give one, and so would a lost state.
#[test]
fn the_colour_gives_no_weight() {
    for keys in [
        "hard.point = { flavors = [2, 2, 2, 2] }",
        "hard.point = { flavors = [2, -2, 21, 21] }\nshower.ordering = 'kt'",
        "hard.point = { flavors = [21, 21, 21, 21] }\ncolor.links = 0",
        "hard.point = { flavors = [21, 21, 21, 21] }\ncolor.links = 5",
        "hard.point = { flavors = [2, 21, 2, 21] }\nshower.kt_min = 1.5\nshower.massive_quarks = true",
    ] {
        let result = summary(&unadapted(&format!("{TRAJECTORY}{SUMMARY}output.estimator = 'plain'\n{keys}")), 1, 500);
        assert!((result.value[0] - 1.0).abs() < 1e-12 && result.error[0] < 1e-8, "{keys}: {result:?}");
        assert!(result.value[1] > 3.0, "{keys}: {result:?}");
    }
}

#[test]
fn the_shower_keeps_each_inclusive_cross_section_exactly() {
    for process in ["dijet", "drell-yan", "ee", "ttbar"] {
        let card = format!("{TRAJECTORY}{SUMMARY}hard.process = '{process}'\n");
        let [born, showered] =
            ["shower.max_splittings = 0", ""].map(|keys| summary(&unadapted(&format!("{card}{keys}")), 1, 300));
        crate::testing::assert_near(showered.value[0], born.value[0], 1e-12);
        assert!(showered.value[1] > 0.5 * showered.value[0], "{process}: {showered:?}");
    }
}

/// Both schemes draw the same Born states. Insertions in U_V change their weights by far more than the tolerance.
#[test]
fn the_threshold_factor_is_that_of_the_density_matrix() {
    let cross_section = |keys: &str, order: &str| {
        let card = format!("{SUMMARY}{keys}threshold = {{ enabled = true, n_delta = {order} }}");
        summary(&unadapted(&card), 1, 200).value[0]
    };
    let [leading, all] = ["0", "'all'"].map(|order| {
        let followed = cross_section(TRAJECTORY, order);
        crate::testing::assert_near(followed, cross_section("shower.max_splittings = 0\n", order), 1e-10);
        followed
    });
    assert!((all / leading - 1.0).abs() > 1e-6, "{all} against {leading}");
}

/// With so low a veto the late shower closes most gaps. Half of the events skip it, so the fraction would be about 0.1 too
/// high without the factor that makes up for them. The errors are below 0.015.
#[test]
fn finishing_only_some_showers_keeps_the_gap_fraction() {
    let card = format!(
        "{TRAJECTORY}hard = {{ pt_min = 250, pt_max = 2000 }}
        analysis = [{{ kind = 'gap-fraction', edges = [0, 2, 4], mean_pt = [500, 1000], pt_min = 8, veto = 8 }}]\n"
    );
    let gaps =
        |keys: &str, seed: u64| simulate(&generator(&format!("{card}{keys}")), seed, 20_000).remove("gap").unwrap();
    let some = gaps("", 1).total;
    let all = gaps("output.estimator = 'plain'", 2).total;
    let early = gaps("shower.max_time = 3.5", 3).total;
    assert!(some.error.iter().chain(&all.error).all(|error| *error < 0.015), "{some:?} against {all:?}");
    assert!(largest_pull(&some, &all) < 4.0, "{some:?} against {all:?}");
    assert!(early.value[0] - all.value[0] > 0.15, "{early:?} against {all:?}");
}

/// The errors of the gap are below 0.003, so this would see a fifth of the colour effect.
#[test]
#[ignore = "slow, so only .ci/run has it"]
fn a_gap_depends_neither_on_the_step_nor_on_further_links() {
    let run = |keys: &str, seed: u64| {
        let card = format!("{TRAJECTORY}{SUMMARY}{QUARK_POINT}shower.max_time = 5\n{keys}");
        summary(&unadapted(&card), seed, 40_000).bins().nth(GAP).unwrap()
    };
    let usual = run("", 1);
    let pull = |other: Estimate| (other.value - usual.value).abs() / other.error.hypot(usual.error);
    assert!(usual.error < 0.003);
    assert!(pull(run("color.time_step = 0.2", 2)) < 4.0);
    assert!(pull(run("color.links = 5", 3)) < 4.0);
    assert!(pull(run("color.links = 1", 4)) > 6.0);
}
