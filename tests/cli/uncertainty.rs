//! The shower uncertainty in the files of a run.

use super::*;

const WEIGHTS: [&str; 2] = ["SHOWER_ALPHAS_SCALE0.5", "SHOWER_ALPHAS_SCALE2.0"];
const OTHER_SHOWERS: [&str; 3] = ["SHOWER_MUS0.5", "SHOWER_MUS2.0", "SHOWER_ORDERING"];

#[test]
fn the_shower_band_reaches_merge_yoda_and_the_report() {
    let scratch = Scratch::new(&format!("uncertainty = {{ shower = true, scales = true }}\n{SMALL}"));
    scratch.ok("run card.toml");
    for shard in 0..2 {
        scratch.ok(&format!("run card.toml --shard {shard}/2 --output s{shard}"));
    }
    scratch.ok("merge s0 s1 --output merged");
    let [whole, merged] = ["out", "merged"].map(|name| scratch.results(name)["histograms"].clone());
    for name in ["jets", "jets/K", "gap"] {
        assert!(whole[name]["bands"]["shower"]["low"] != whole[name]["bands"]["shower"]["high"]);
        assert_same(&merged[name]["bands"], &whole[name]["bands"], 1e-9);
    }
    let yoda = scratch.read("merged/histograms.yoda");
    for name in WEIGHTS.iter().chain(&OTHER_SHOWERS).chain(&["EXTRA_BAND_SHOWER_LOW", "EXTRA_BAND_SHOWER_HIGH"]) {
        assert!(yoda.contains(&format!("Path: /gap[{name}]\n")), "{name}");
    }
    assert!(scratch.read("merged/report.html").contains("shower band"));

    let events = scratch.read("out/events.hepmc");
    events::assert_cross_sections_are_mean_weights(&events, 400);
    assert!(
        WEIGHTS.iter().all(|name| events.contains(name)) && !OTHER_SHOWERS.iter().any(|name| events.contains(name))
    );
}

#[test]
fn with_plain_weights_the_event_file_has_the_cross_section_of_each_coupling() {
    let scratch = Scratch::new(&format!("uncertainty.shower = true\noutput.estimator = 'plain'\n{POINT}"));
    scratch.ok("run card.toml");
    let events = scratch.read("out/events.hepmc");
    let last_weights =
        events.lines().filter_map(|line| line.strip_prefix("W ")?.rsplit(' ').next()?.parse::<f64>().ok());
    let mean = last_weights.sum::<f64>() / 200.0;
    assert_same(&scratch.results("out")["cross_section"]["variations"][WEIGHTS[1]]["value"], &mean.into(), 1e-9);
}

#[test]
fn les_houches_events_get_the_band_beside_their_own_weights() {
    let scratch = Scratch::new("hard = { process = 'lhe', file = 'in.lhe' }\nuncertainty.shower = true");
    fs::copy(project("tests/fixtures/samples/events.lhe"), scratch.path("in.lhe")).unwrap();
    scratch.ok("run card.toml");
    let summary = &scratch.results("out")["histograms"]["summary"];
    let variations = summary["variations"].as_object().unwrap();
    assert!(variations.keys().any(|name| name.starts_with("LHE_")) && variations.contains_key(OTHER_SHOWERS[2]));
    assert!(numbers(&summary["bands"]["shower"]["low"])[1] < numbers(&summary["bands"]["shower"]["high"])[1]);
}
