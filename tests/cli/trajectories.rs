//! `color.scheme = "trajectory"`, as a user meets it.

use super::decays::{repeated, written};
use super::*;

const CARD: &str = "run.events = 600\ncolor.scheme = 'trajectory'\nhard.point = { flavors = [2, 2, 2, 2] }\n\
                    [[analysis]]\nkind = 'summary'\n";

#[test]
fn threads_shards_and_resuming_change_nothing() {
    let scratch = Scratch::new(CARD);
    scratch.ok("run card.toml --threads 1 --output whole");
    scratch.ok("run card.toml --threads 3 --output threads");
    scratch.fails("run card.toml --max-seconds 0 --threads 1 --output resumed", 0, "partial");
    scratch.ok("run card.toml --resume --output resumed");
    for shard in 0..2 {
        scratch.ok(&format!("run card.toml --shard {shard}/2 --output s{shard}"));
    }
    scratch.ok("merge s0 s1 --output merged");
    let whole = scratch.results("whole");
    assert_eq!(whole["trajectories"]["events"], 600);
    for name in ["threads", "resumed", "merged"] {
        assert_same(
            &scratch.results(name)["histograms"]["summary"]["value"],
            &whole["histograms"]["summary"]["value"],
            1e-12,
        );
        assert_eq!(scratch.results(name)["trajectories"], whole["trajectories"]);
    }
    for name in ["threads", "resumed"] {
        assert!(scratch.read(&format!("{name}/events.hepmc")) == scratch.read("whole/events.hepmc"));
    }
}

/// Without an event file, most showers of this card stop early.
#[test]
fn an_event_file_changes_no_histogram() {
    let scratch = Scratch::new("run.events = 300\ncolor.scheme = 'trajectory'\nuncertainty.shower = true\n");
    scratch.ok("run card.toml --output with");
    scratch.ok("run card.toml --set output.events=none --output without");
    let [with, without] = ["with", "without"].map(|name| scratch.results(name));
    assert_eq!(with["histograms"], without["histograms"]);
    assert_eq!(with["trajectories"], without["trajectories"]);
    assert!((60..280).contains(&with["trajectories"]["events"].as_u64().unwrap()));
}

#[test]
fn a_run_reports_its_approximations_and_warns_of_too_few_links() {
    let scratch = Scratch::new(CARD);
    let usual = scratch.ok("run card.toml");
    assert!(usual.stdout.contains("wide pairs measured an event") && !usual.stderr.contains("color.links"));
    assert!(scratch.read("out/report.html").contains("soft rate moved between emitters"));
    let counts = &scratch.results("out")["trajectories"];
    assert!(counts["wide_per_event"].as_f64().unwrap() < 0.05 && counts["moved_rate"].as_f64().unwrap() < 0.01);
    assert!(counts["measurements"].as_u64().unwrap() > 600 && counts["soft_gluons"].as_u64().unwrap() > 600);

    scratch.fails("run card.toml --set color.links=2 --output few", 0, "compare with a higher color.links");
    assert!(scratch.results("few")["warnings"].to_string().contains("wide pairs"));
    scratch.fails("merge out few --output both", 2, "color.links (4 and 2)");
    scratch.ok("run card.toml --set color.scheme=lc --output leading");
    assert!(scratch.results("leading").get("trajectories").is_none());
}

#[test]
fn keys_that_do_not_fit_are_refused() {
    let scratch = Scratch::new(CARD);
    scratch.fails("run card.toml --set color.links=12", 2, "GB of memory");
    scratch.fails("run card.toml --set 'color.interval=[{ n_delta = 2 }]'", 2, "every order of colour already");
    scratch.fails("run card.toml --set color.scheme=lc+ --set color.v_ipi=false", 2, "n_ipi = 0");
    assert!(!scratch.path("out").exists());
    scratch.fails("check card.toml --set color.scheme=lc --set color.links=5", 0, "no effect");
    scratch.fails("check card.toml --set uncertainty.shower=true", 0, "not its colour exchange");
}

/// A tag leaves an event as often as it enters it.
#[test]
fn events_with_decays_have_weight_one_and_a_closed_colour_flow() {
    let scratch = Scratch::new(
        "hard = { process = 'lhe', file = 'in.lhe' }\ncolor.scheme = 'trajectory'\noutput.events = 'lhe'\n",
    );
    let tops = include_str!("../fixtures/decayed_tops.txt");
    scratch.write("in.lhe", repeated("2212 -2212 980 980", tops.trim_end(), 100));
    scratch.ok("run card.toml --set shower.kt_min=1.5 --set shower.massive_quarks=true");
    assert_eq!(scratch.results("out")["trajectories"]["events"], 100);
    let text = scratch.read("out/events.lhe");
    let weight = |(start, _): (usize, &str)| super::lhe_output::rows(&text[start..])[0][2];
    assert!(text.match_indices("<event>").map(weight).all(|weight| (weight - 1.0).abs() < 1e-9));
    for event in written(&scratch) {
        let tags = |of_outgoing: usize, of_incoming: usize| {
            let external = event.iter().filter(|row| row[1].abs() == 1.0);
            let mut tags: Vec<i64> =
                external.map(|row| row[if row[1] > 0.0 { of_outgoing } else { of_incoming }] as i64).collect();
            tags.retain(|tag| *tag != 0);
            tags.sort_unstable();
            tags
        };
        assert_eq!(tags(4, 5), tags(5, 4));
        assert!(tags(4, 5).windows(2).all(|pair| pair[0] < pair[1]));
        assert!(event.iter().filter(|row| row[0] == 21.0).all(|row| row[4] != row[5] && row[4] * row[5] > 0.0));
    }
}
