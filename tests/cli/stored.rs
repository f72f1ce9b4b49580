//! Results and checkpoints of earlier releases, and rerunning a result. The fixtures are never regenerated.

use super::*;

/// With a copy of the files that release 1.0.0 wrote.
fn with_format_1() -> Scratch {
    let scratch = Scratch::new("");
    for name in ["card.toml", "result/results.json", "interrupted/checkpoint.json"] {
        scratch.write(name, fs::read(project(&format!("tests/fixtures/format-1/{name}"))).unwrap());
    }
    scratch
}

#[test]
fn a_result_of_format_1_opens_whole_and_gets_the_corrected_nlo_table() {
    let scratch = with_format_1();
    scratch.fails("merge result --output merged", 0, "NLO table of this release");
    let [old, new] = ["result", "merged"].map(|name| scratch.results(name)["histograms"].clone());
    assert_same(&new["jets"], &old["jets"], 1e-14);
    assert_same(&new["gap"], &old["gap"], 1e-14);
    // The last bin of the table rose from 1.31670e-6 to 1.32446e-6.
    let last = |histograms: &Value| numbers(&histograms["jets/K"]["value"])[11];
    assert_same(&(last(&old) / last(&new)).into(), &(1.32446 / 1.31670).into(), 1e-12);
    assert!(scratch.ok("compare result merged --histogram jets/K").stdout.contains("largest pull 0.0,"));
    scratch.ok("plot result");
    scratch.ok("run result --seed 2 --output again");
    scratch.ok("merge again result --output both");
    assert_eq!(scratch.results("both")["events"], 800);

    scratch.write("later/results.json", scratch.read("result/results.json").replace("\"format\": 1", "\"format\": 99"));
    scratch.fails("plot later", 2, "has format 99");
}

#[test]
fn a_missing_key_another_label_or_another_cap_on_terms_does_not_stop_a_merge() {
    let scratch = Scratch::new(POINT);
    scratch.ok("run card.toml --output a");
    scratch.ok("run card.toml --output b --seed 2 --set color.max_terms=7");
    let earlier = scratch.read("a/results.json").replace(",\"ipi_scale\":1.0", "").replace("weighted mean", "average");
    assert!(!earlier.contains("ipi_scale"));
    scratch.write("a/results.json", earlier);
    scratch.ok("merge a b --output both");
    scratch.ok("run card.toml --output c --seed 3 --set color.ipi_scale=2");
    scratch.fails("merge a c --output no", 2, "color.ipi_scale (1.0 and 2.0)");
}

#[test]
fn a_rerun_with_set_gives_what_the_card_with_that_set_gives() {
    let scratch = Scratch::new(&format!("color.interval = [{{ n_delta = 0, n_ipi = 0 }}]\n{POINT}"));
    let change = "--set color.interval.n_delta=2 --set shower.ordering=kt --events 20";
    scratch.ok("run card.toml --output first");
    scratch.ok(&format!("run first {change} --output rerun"));
    scratch.ok(&format!("run card.toml {change} --output direct"));
    let [rerun, direct] = ["rerun", "direct"].map(|name| scratch.results(name));
    assert_eq!((&rerun["card"], &rerun["histograms"]), (&direct["card"], &direct["histograms"]));
    let interval = &rerun["card"]["color"]["interval"][0];
    assert!(interval["n_re"] == 2 && interval["n_ipi"] == 0 && rerun["card"]["shower"]["mu_s"] == 1.0);

    scratch.ok("slurm card.toml --jobs 1 --output batch");
    assert!(scratch.ok(&format!("check batch/slurm/card.toml {change}")).stdout.contains("n_re = 2\nn_ipi = 0\n"));
}

#[test]
fn the_keys_that_an_old_card_gave_are_inferred() {
    let scratch = with_format_1();
    let change = "--set color.interval.n_delta=3";
    let rerun = scratch.fails(&format!("check result {change}"), 0, "color.interval.0.n_re (1 and 3)");
    assert_eq!(rerun.stdout, scratch.ok(&format!("check card.toml {change}")).stdout);
}

/// The stored sums are doubled first, so that they cannot be mistaken for those of the same events made afresh.
#[test]
fn a_checkpoint_of_format_1_keeps_its_sums_and_gets_just_the_missing_events() {
    let scratch = with_format_1();
    let mut checkpoint: Value = serde_json::from_str(&scratch.read("interrupted/checkpoint.json")).unwrap();
    let lists = ["sum", "square", "cross"];
    for list in lists {
        let sums = &mut checkpoint["record"]["sums"][list];
        *sums = numbers(sums).iter().map(|sum| 2.0 * sum).collect();
    }
    scratch.write("resumed/checkpoint.json", checkpoint.to_string());
    scratch.fails("run card.toml --output resumed --resume", 0, "resuming after 16 events");
    scratch.ok("run card.toml --output whole");
    scratch.ok("run card.toml --output first --shard 0/25");
    assert_eq!(scratch.results("resumed")["events"], 400);
    for list in lists {
        let [resumed, whole, first] =
            ["resumed", "whole", "first"].map(|name| numbers(&scratch.results(name)["sums"][list]));
        let kept = numbers(&checkpoint["record"]["sums"][list]);
        assert!(kept.len() == resumed.len() && kept.iter().any(|sum| *sum != 0.0));
        for at in 0..kept.len() {
            let rounding = 1e-9 * (kept[at].abs() + whole[at].abs());
            assert!((resumed[at] - (kept[at] + whole[at] - first[at])).abs() <= rounding, "{list}[{at}]");
        }
    }
}

#[test]
fn an_event_file_of_format_1_is_resumed_with_the_mean_of_all_its_weights() {
    let scratch = Scratch::new("");
    for format in ["hepmc3", "hepmc2"] {
        for name in ["card.toml".into(), format!("{format}/checkpoint.json"), format!("{format}/events.hepmc.gz")] {
            scratch.write(&name, fs::read(project(&format!("tests/fixtures/format-1/with-events/{name}"))).unwrap());
        }
        scratch.ok(&format!(
            "run card.toml --set output.events={format} --set output.gzip=true --output {format} --resume"
        ));
        events::assert_cross_sections_are_mean_weights(&scratch.unpacked(&format!("{format}/events.hepmc.gz")), 40);
    }
}

/// Makes `name` look as if release 1.1.0 had written it.
fn backdate(scratch: &Scratch, name: &str) {
    let mut results = scratch.results(name);
    results["version"] = "1.1.0".into();
    scratch.write(&format!("{name}/results.json"), results.to_string());
}

#[test]
fn older_matched_events_are_pointed_out_wherever_they_end_up() {
    const OUTDATED: &str = "before 1.2.0 made matched events";
    let scratch = Scratch::new("run.events = 32\nhard.order = 'nlo'\noutput.events = 'none'\nanalysis = []");
    let is_warned = |name: &str| scratch.results(name)["warnings"].to_string().contains(OUTDATED);
    scratch.ok("run card.toml --shard 0/2 --output old");
    scratch.ok("run card.toml --shard 1/2 --output new");
    scratch.ok("merge new old --output fresh");
    backdate(&scratch, "old");
    scratch.fails("merge new old --output both", 0, OUTDATED);
    scratch.fails("merge both --output again", 0, OUTDATED);
    assert!(is_warned("again") && !is_warned("fresh"));
    assert_eq!(scratch.results("again")["cross_section"], scratch.results("fresh")["cross_section"]);

    let mut record = scratch.results("old");
    record["parts"][0]["shard"] = serde_json::json!([0, 1]);
    record["parts"][0]["planned"] = 32.into();
    let checkpoint = serde_json::json!({ "format": 1, "event_bytes": 0, "record": record });
    scratch.write("resumed/checkpoint.json", checkpoint.to_string());
    scratch.fails("run card.toml --output resumed --resume", 0, OUTDATED);
    assert!(is_warned("resumed") && scratch.results("resumed")["events"] == 32);
}

#[test]
fn older_les_houches_events_are_pointed_out_and_those_of_leading_order_are_not() {
    let scratch = Scratch::new(lhe_input::CARD);
    scratch.write("in.lhe", lhe_input::quark_pairs(0, 4, 10.0));
    scratch.write("point.toml", POINT);
    for (card, is_outdated) in [("card", true), ("point", false)] {
        scratch.ok(&format!("run {card}.toml --output {card}"));
        backdate(&scratch, card);
        let said = scratch.ok(&format!("merge {card} --output merged --force")).stderr;
        assert_eq!(said.contains("before 1.2.0"), is_outdated, "{said}");
    }
}

#[test]
fn a_checkpoint_of_another_release_may_have_another_effort_and_then_says_so() {
    let scratch = with_format_1();
    scratch.fails("run card.toml --output interrupted --resume --set color.effort=2", 0, "color.effort (1.0, 2.0)");
    let results = scratch.results("interrupted");
    assert!(results["card"]["color"]["effort"] == 2.0 && results["card_given"]["color"]["effort"] == 2.0);
}
