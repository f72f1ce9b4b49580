//! Les Houches samples: files, lists and pipes, and the merging of their results.

use super::*;
use std::io::Write;

pub const CARD: &str = "hard = { process = 'lhe', file = 'in.lhe' }\n[[analysis]]\nkind = 'summary'\n";

/// u d → u d at P_T = 300 GeV, with the azimuths `first`, `first` + 1 and so on, and weights of 1 that stand for
/// `cross_section`.
pub fn quark_pairs(first: u32, count: u32, cross_section: f64) -> String {
    let event = |azimuth: u32| {
        let (x, y) = (300.0 * f64::from(azimuth).cos(), 300.0 * f64::from(azimuth).sin());
        format!(
            "<event>\n4 1 1 300 0.0078 0.13\n2 -1 0 0 501 0 0 0 500 500 0 0 9\n1 -1 0 0 502 0 0 0 -500 500 0 0 9\n\
             2 1 1 2 502 0 {x} {y} 400 500 0 0 9\n1 1 1 2 501 0 {} {} -400 500 0 0 9\n</event>\n",
            -x, -y
        )
    };
    let events: String = (first..first + count).map(event).collect();
    format!(
        "<LesHouchesEvents>\n<init>\n2212 2212 6500 6500 0 0 0 0 3 1\n{cross_section} 0.1 1 1\n</init>\n{events}</LesHouchesEvents>\n"
    )
}

fn with_two_files() -> Scratch {
    let scratch = Scratch::new(CARD);
    scratch.write("in.lhe", quark_pairs(0, 30, 10.0));
    scratch.write("second.lhe", quark_pairs(30, 10, 10.2));
    scratch
}

#[track_caller]
fn assert_same_histograms(scratch: &Scratch, [a, b]: [&str; 2]) {
    let [a, b] = [a, b].map(|name| scratch.results(name));
    assert_eq!(a["events"], b["events"]);
    assert_same(&a["histograms"]["summary"]["value"], &b["histograms"]["summary"]["value"], 1e-12);
}

#[test]
fn les_houches_events_keep_their_weights_and_can_be_sharded() {
    let scratch =
        Scratch::new("hard = { process = 'lhe', file = 'in.lhe' }\n[[color.interval]]\n[[analysis]]\nkind = 'summary'");
    fs::copy(project("tests/fixtures/samples/events.lhe"), scratch.path("in.lhe")).unwrap();
    scratch.fails("run card.toml", 0, "no matching");
    let results = scratch.results("out");
    assert_same(&results["cross_section"]["value"], &2.0.into(), 1e-12);
    assert_same(&results["cross_section"]["variations"]["LHE_up"]["value"], &2.25.into(), 1e-12);
    scratch.ok("run card.toml --shard 0/2 --output a");
    scratch.ok("run card.toml --shard 1/2 --output b");
    scratch.ok("merge a b --output both");
    assert_same(
        &scratch.results("both")["histograms"]["summary"]["value"],
        &results["histograms"]["summary"]["value"],
        1e-12,
    );
    scratch.ok("run card.toml --seed 2 --output reseeded");
    scratch.fails("merge out reseeded --output no", 2, "the same events");
    scratch.write("in.lhe", scratch.read("in.lhe").replace("</LesHouchesEvents>", ""));
    scratch.fails("run card.toml --force", 2, "truncated");
}

#[test]
fn a_list_a_joined_file_and_a_merge_give_one_result() {
    let scratch = with_two_files();
    scratch.write("joined.lhe", scratch.read("in.lhe") + &scratch.read("second.lhe"));
    let list = r#"--set 'hard.file=["in.lhe", "second.lhe"]'"#;
    scratch.ok(&format!("run card.toml {list} --output list"));
    assert_same(&scratch.results("list")["cross_section"]["value"], &10.05.into(), 1e-12);
    scratch.ok("run card.toml --set hard.file=joined.lhe --output joined");
    scratch.ok("run card.toml --output first");
    scratch.ok("run card.toml --set hard.file=second.lhe --output second");
    scratch.ok("merge first second --output merged");
    scratch.ok("run merged --output again");
    scratch.ok(&format!("run card.toml {list} --shard 3/4 --output last"));
    scratch.ok("merge first last --output mixed");
    for other in ["joined", "merged", "again", "mixed"] {
        assert_same_histograms(&scratch, ["list", other]);
    }
    assert_eq!(scratch.results("merged")["partial"], false);
    scratch.fails("merge merged second --output no", 2, "the same events");
    let are_dependent =
        |pair: &str| Outcome::of(&mut scratch.command(&format!("compare {pair}"))).stderr.contains("not independent");
    assert!(are_dependent("merged second") && !are_dependent("first second"));
}

#[test]
fn files_of_different_processes_do_not_merge() {
    let scratch = with_two_files();
    scratch.ok("run card.toml --shard 0/2 --output first");
    for (text, why) in
        [(quark_pairs(0, 30, 20.0), "the same momenta"), (quark_pairs(30, 30, 20.0), "their cross sections")]
    {
        scratch.write("other.lhe", text);
        scratch.ok("run card.toml --set hard.file=other.lhe --shard 1/2 --output other --force");
        scratch.fails("merge first other --output no", 2, why);
    }
    scratch.write("in.lhe", quark_pairs(0, 30, 20.0));
    scratch.fails("run first --output no", 2, "differs from the one that made this result");
}

#[test]
fn a_pipe_and_standard_input_give_what_the_file_gives() {
    let scratch = with_two_files();
    scratch.ok("run card.toml");
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(scratch.read("in.lhe").as_bytes()).unwrap();
    let packed = packer.finish().unwrap();
    let mut piped =
        Running::start(scratch.command("run card.toml --set hard.file=- --output piped").stdin(Stdio::piped()));
    piped.0.stdin.take().unwrap().write_all(&packed).unwrap();
    scratch.make_pipe("pipe");
    let mut named = Running::start(&mut scratch.command("run card.toml --set hard.file=pipe --output named"));
    scratch.write("pipe", scratch.read("in.lhe"));
    assert_eq!([piped.exit_status(), named.exit_status()], [Some(0); 2]);
    assert_same_histograms(&scratch, ["out", "piped"]);
    assert_same_histograms(&scratch, ["out", "named"]);
    scratch.fails("slurm card.toml --jobs 2 --set hard.file=pipe", 2, "cannot all read one pipe");
}

#[test]
fn a_bad_event_is_counted_in_the_result() {
    let scratch = with_two_files();
    scratch.write("in.lhe", scratch.read("in.lhe").replacen("-500 500", "-500 NaN", 1));
    scratch.fails("run card.toml", 0, "1 of 30 events");
    let results = scratch.results("out");
    assert!(results["events"] == 29 && results["skipped_events"] == 1);
}

#[test]
fn no_parton_radiates_above_its_scale() {
    let scratch = Scratch::new(CARD);
    let splittings = |scales: &str| {
        scratch.write("in.lhe", quark_pairs(0, 100, 1.0).replace("</event>", &format!("{scales}</event>")));
        scratch.ok("run card.toml --force --set color.scheme=lc");
        numbers(&scratch.results("out")["histograms"]["summary"]["value"])[1]
    };
    assert!(splittings("") > 3.0);
    assert_eq!(splittings("<scales mups='4.9'/>"), 0.0);
    assert!(splittings("<scales pt_start_1='1' pt_start_2='1' pt_start_4='1'/>") > 0.5);
    for event in 0..20 {
        let history = scratch.ok(&format!("replay card.toml --event {event}")).stdout;
        assert!([0, 1, 3].iter().all(|parton| !history.contains(&format!(": parton {parton} at"))), "{history}");
    }
}

#[test]
fn a_result_of_format_1_merges_with_new_events_of_its_file() {
    let scratch = Scratch::new(CARD);
    for name in ["in.lhe", "first/results.json"] {
        scratch.write(name, fs::read(project(&format!("tests/fixtures/format-1/les-houches/{name}"))).unwrap());
    }
    scratch.ok("run card.toml --shard 1/2 --output second");
    scratch.ok("merge first second --output both");
    let both = scratch.results("both");
    assert_same(&both["cross_section"]["variations"]["LHE_up"]["value"], &2.25.into(), 1e-12);
    assert_eq!(both["partial"], false);
    scratch.ok("run first --output again");
    scratch.fails("merge first again --output no", 2, "the same events");
}

#[test]
fn any_part_of_an_ordered_file_is_called_biased() {
    let scratch = Scratch::new(CARD);
    scratch.write("in.lhe", quark_pairs(0, 60, 1.0).replacen("4 1 1 300", "4 1 9 300", 30));
    let is_biased = |line: &str, result: &str| {
        scratch.ok(&format!("{line} --output {result}"));
        scratch.results(result)["warnings"].to_string().contains("ordered by their weights")
    };
    assert!(is_biased("run card.toml --events 40", "first"));
    assert!(is_biased("run card.toml --shard 0/2", "a") && is_biased("run card.toml --shard 1/2", "b"));
    assert!(is_biased("merge b", "one"));
    assert!(!is_biased("merge a b", "both") && !is_biased("run card.toml", "all"));
}

#[test]
fn a_merge_matches_weights_by_their_meaning() {
    let scratch = Scratch::new(CARD);
    for (first, name, weights) in [
        (0, "a", [("muR=2", 0.8), ("muR=0.5", 1.3)]),
        (5, "swapped", [("muR=0.5", 1.1), ("muR=2", 0.6)]),
        (10, "other", [("muF=2", 0.9), ("muR=0.5", 1.5)]),
    ] {
        let [(text_1, value_1), (text_2, value_2)] = weights;
        let header = format!("<weight id='1'>{text_1}</weight><weight id='2'>{text_2}</weight>\n<init>");
        let values = format!("<wgt id='1'>{value_1}</wgt><wgt id='2'>{value_2}</wgt></event>");
        scratch.write("in.lhe", quark_pairs(first, 5, 1.0).replace("<init>", &header).replace("</event>", &values));
        scratch.ok(&format!("run card.toml --output {name}"));
        scratch.ok(&format!("run card.toml --set hard.weight=1 --set hard.cross_section=1 --output {name}-1"));
    }
    let mean = |result: &str, name: &str| scratch.results(result)["cross_section"]["variations"][name]["value"].clone();
    scratch.fails("merge a swapped --output matched", 0, "LHE_1 as LHE_2");
    assert_same(&mean("matched", "LHE_1"), &0.7.into(), 1e-12);
    assert_same(&mean("matched", "LHE_2"), &1.2.into(), 1e-12);
    scratch.fails("merge a other --output fewer", 0, "LHE_1 for `muF=2`");
    assert!(mean("fewer", "LHE_1").is_null());
    assert_same(&mean("fewer", "LHE_2"), &1.4.into(), 1e-12);
    scratch.fails("merge a-1 swapped-1 --output no", 2, "hard.weight stands for `muR=0.5` in only one");
}

#[test]
fn insertions_on_one_of_several_flows_get_a_warning() {
    let scratch = Scratch::new(&format!("{CARD}[[color.interval]]\n"));
    scratch.write("in.lhe", quark_pairs(0, 2, 1.0));
    assert!(!scratch.ok("check card.toml").stderr.contains("insertions"));
    scratch.fails("check card.toml --set hard.color=file", 0, "as large as the effect of the insertions");
}

#[test]
fn a_result_keeps_the_warning_on_a_merged_sample() {
    let scratch = with_two_files();
    scratch.write("second.lhe", scratch.read("second.lhe").replace("<init>", "1 = ickkw\n<init>"));
    let second = "run card.toml --set hard.file=second.lhe --output second";
    scratch.fails(second, 2, "made for MLM merging");
    scratch.ok(&format!("{second} --set hard.allow_matched=true"));
    scratch.ok("run card.toml --output first");
    scratch.fails("merge first second --output both", 0, "made for MLM merging");
}

#[test]
fn a_fixed_target_stays_at_rest_in_the_event_file() {
    let scratch = Scratch::new(&format!("output.events = 'lhe'\n{CARD}"));
    let event = "3 1 1 20 0.0078 0.13\n2 -1 0 0 1 0 0 0 400 400 0 0 9\n-2 -1 0 0 0 1 0 0 -0.25 0.25 0 0 9\n\
                 23 1 1 2 0 0 0 0 399.75 400.25 20 0 9";
    let init = "2212 2212 800 0.938 0 0 0 0 3 1\n1 0.1 1 1";
    scratch.write(
        "in.lhe",
        format!("<LesHouchesEvents><init>\n{init}\n</init><event>\n{event}\n</event></LesHouchesEvents>"),
    );
    scratch.fails("run card.toml", 0, "sqrt_s is 38.75 GeV");
    assert!(scratch.read("out/events.lhe").contains("2212 2212 8e2 9.3827e-1 "));
}
