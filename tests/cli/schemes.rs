//! `color.compare`, as files and reports have it.

use super::event_weights::columns;
use super::*;

const CARD: &str = "run.events = 300\nhard.point = {}\nshower.max_time = 3\ncolor.interval = [{}]\noutput.estimator = 'plain'\n\
                    analysis = [{ kind = 'summary' }, { name = 'jets', edges = [100, 300, 500] }]\n";

#[test]
fn the_columns_of_the_events_give_the_schemes_and_the_errors_of_their_differences() {
    let scratch = Scratch::new(CARD);
    let printed = scratch.ok("run card.toml --compare lc,LC+,1,2").stdout;
    let text = scratch.read("out/events.hepmc");
    let columns = columns(&text);
    let column = |name: &str| &columns.iter().find(|column| column.0 == name).unwrap().1;
    let schemes = &scratch.results("out")["histograms"]["summary"]["schemes"];
    for (key, name) in [("lc", "COLOR_LC"), ("lc+", "COLOR_LCPLUS"), ("1", "COLOR_DELTA1")] {
        let differences: Vec<f64> =
            column("NOMINAL").iter().zip(column(name)).map(|(own, other)| own - other).collect();
        let mean = differences.iter().sum::<f64>() / 300.0;
        let error = (differences.iter().map(|own| (own - mean).powi(2)).sum::<f64>() / (300.0 * 299.0)).sqrt();
        assert_same(&schemes[key]["value"][0], &(column(name).iter().sum::<f64>() / 300.0).into(), 1e-9);
        assert_same(&schemes[key]["difference"][0], &mean.into(), 1e-9);
        assert_same(&schemes[key]["difference_error"][0], &error.into(), 1e-9);
    }
    assert_eq!(column("COLOR_LCPLUS"), column("EXTRA_H0_V0_IPI0"));
    assert!(column("COLOR_DELTA2").iter().zip(column("NOMINAL")).all(|(a, b)| (a - b).abs() < 1e-12));

    assert!(printed.find("less N_Δ = 1").unwrap() < printed.find("summary: weighted mean").unwrap());
    assert!(!printed.contains("less N_Δ = 2"));
    let report = scratch.read("out/report.html");
    assert!(report.find("How much colour changes").unwrap() < report.find("<h2>Histograms").unwrap());
    assert!(scratch.read("out/plots/jets_colour_differences.csv").contains("N_Δ = 2 less LC+"));
    assert!(scratch.read("out/histograms.yoda").contains("/jets[EXTRA_MINUS_COLOR_LC]"));

    for shard in 0..2 {
        scratch.ok(&format!("run card.toml --compare lc,LC+,1,2 --shard {shard}/2 --output {shard}"));
    }
    scratch.ok("merge 0 1 --output both");
    assert_same(&scratch.results("both")["histograms"]["summary"]["schemes"]["lc"], &schemes["lc"], 1e-9);
    for (format, file, declared) in [("lhe", "lhe", "<wgt id=\"COLOR_LC\">"), ("hepmc2", "hepmc", "\"COLOR_LC\"")] {
        scratch.ok(&format!("run card.toml --compare lc --events 3 --set output.events={format} --output {format}"));
        assert_eq!(scratch.read(&format!("{format}/events.{file}")).matches(declared).count(), 3);
    }
}

#[test]
fn a_scheme_with_showers_of_its_own_is_in_the_histograms_alone() {
    let scratch = Scratch::new(&format!("color.scheme = 'trajectory'\n{POINT}"));
    scratch.fails("run card.toml --events 30 --compare lc,2", 0, "the event file lacks COLOR_LC, COLOR_DELTA2");
    assert!(!scratch.read("out/events.hepmc").contains("COLOR_"));
    assert_same(&scratch.results("out")["histograms"]["summary"]["schemes"]["lc"]["value"][0], &1.0.into(), 1e-12);
}

#[test]
fn a_scheme_that_the_run_cannot_give_is_refused() {
    let scratch = Scratch::new("");
    scratch.fails("check card.toml --compare lc,2", 2, "[[color.interval]] with n_delta = 2");
    scratch.fails("check card.toml --compare lc+ --set color.scheme=lc", 2, "LC+ goes beyond");
    scratch.fails("check card.toml --compare lc,full", 2, "a list of \"lc\"");
    scratch.fails("check card.toml --compare lc --set hard.order=nlo-fixed", 2, "exact colour");
}
