use super::*;

#[test]
fn shards_merge_to_the_whole_run_in_any_grouping() {
    let scratch = Scratch::new(&format!("uncertainty.scales = true\n{SMALL}"));
    scratch.ok("run card.toml --output whole");
    for shard in 0..3 {
        scratch.ok(&format!("run card.toml --shard {shard}/3 --output s{shard}"));
    }
    scratch.fails("merge s2 s0 --output two", 0, "of the 3 shards with seed 1, these are missing: 1");
    scratch.ok("merge s1 two --output all");
    let [whole, two, all] = ["whole", "two", "all"].map(|name| scratch.results(name));
    assert!(two["partial"] == true && all["partial"] == false && all["events"] == 400);
    assert!(all["histograms"]["jets/K"]["bands"]["scale"].is_object());
    assert_same(&all["histograms"]["jets/K"], &whole["histograms"]["jets/K"], 1e-9);
    assert_same(&all["histograms"]["gap"]["value"], &whole["histograms"]["gap"]["value"], 1e-9);
    scratch.fails("merge all s1 --output twice", 2, "hold the same events");
    scratch.fails("merge whole s1 --output twice", 2, "hold the same events");
    scratch.fails("merge s0 s1 --output s1 --force", 2, "would replace the input");
    scratch.fails("merge s0 s1 --output all", 2, "--force");
}

#[test]
fn seeds_merge_but_other_physics_does_not() {
    let scratch = Scratch::new(POINT);
    scratch.ok("run card.toml --output a");
    scratch.ok("run card.toml --output b --seed 2 --events 600 --set output.events=none");
    scratch.ok("merge a b --output both");
    let [a, b, both] =
        ["a", "b", "both"].map(|name| numbers(&scratch.results(name)["histograms"]["summary"]["value"])[1]);
    assert_same(&both.into(), &(0.25 * a + 0.75 * b).into(), 1e-12);
    scratch.ok("run both --output again");
    assert_same(&scratch.results("again")["histograms"]["summary"]["value"][1], &both.into(), 1e-12);

    scratch.ok("run card.toml --output cutoff --seed 3 --set shower.kt_min=6");
    scratch.fails("merge a cutoff --output no", 2, "shower.kt_min (5.0 and 6.0)");
    inputs::write_set(&scratch, "Scaled", &[1.01]);
    scratch.ok("run card.toml --output pdf --seed 4 --set pdf.set=Scaled");
    scratch.fails("merge a pdf --output no", 2, "the PDF data");
    scratch.write("cut/results.json", &scratch.read("a/results.json")[..500]);
    scratch.fails("merge a cut --output no", 2, "cannot read cut/results.json");
    assert!(!scratch.path("no").exists());
}

#[test]
fn shards_that_cover_a_run_are_whole_however_they_were_cut() {
    let scratch = Scratch::new(&format!("output.events = 'none'\n{POINT}"));
    for (name, shard) in [("whole", "0/1"), ("a", "0/2"), ("b", "2/4"), ("c", "3/4")] {
        scratch.ok(&format!("run card.toml --shard {shard} --output {name}"));
    }
    scratch.fails("merge a c --output some", 0, "of the 4 shards with seed 1, these are missing: 2\n");
    // As if it were shard 1/2, stopped halfway.
    let mut stopped = scratch.results("b");
    stopped["parts"][0]["shard"] = serde_json::json!([1, 2]);
    stopped["parts"][0]["planned"] = 100.into();
    scratch.write("stopped/results.json", stopped.to_string());
    scratch.fails("merge a stopped --output short", 0, "unfinished shards: 1");

    let summary = |name: &str| scratch.results(name)["histograms"]["summary"]["value"].clone();
    for middle in ["b", "stopped"] {
        assert!(!scratch.ok(&format!("merge c {middle} a --output all --force")).stderr.contains("partial"));
        scratch.ok("run all --output again --force");
        for name in ["all", "again"] {
            assert!(scratch.results(name)["partial"] == false && scratch.results(name)["events"] == 200);
            assert_same(&summary(name), &summary("whole"), 1e-12);
        }
    }
}

#[test]
fn a_merge_and_its_rerun_say_that_the_shards_had_different_caps_on_terms() {
    const MIXED: &str = "different color.max_terms (3, 5)";
    let scratch = Scratch::new(POINT);
    for (shard, cap) in [3, 3, 5].into_iter().enumerate() {
        scratch.ok(&format!("run card.toml --shard {shard}/3 --set color.max_terms={cap} --output s{shard}"));
    }
    assert!(!scratch.ok("merge s0 s1 --output same").stderr.contains("max_terms"));
    scratch.fails("merge s1 s2 --output mixed", 0, MIXED);
    scratch.ok("merge s0 mixed --output all");
    assert!(scratch.results("all")["warnings"].to_string().contains(MIXED));
    scratch.fails("run all --output again", 0, MIXED);
    assert!(scratch.results("again")["mixed_keys"].is_null());
}
