use super::*;
use std::process::Stdio;
use std::time::Duration;

/// Long enough to be interrupted several times.
const LONG: &str = "run.events = 30000\nhard.point = {}\noutput.gzip = false\n[[analysis]]\nkind = 'summary'\n";

/// Starts a run, and sends it `signal` once `ready` holds. Returns its exit status, if it has one.
fn interrupt(scratch: &Scratch, signal: &str, ready: impl Fn() -> bool) -> Option<i32> {
    let mut child = scratch
        .command("run card.toml --threads 1 --resume")
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while !ready() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(2));
    }
    Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
    child.wait().unwrap().code()
}

#[test]
fn after_any_stop_resume_gives_the_unbroken_run() {
    let scratch = Scratch::new(LONG);
    scratch.ok("run card.toml --output whole");
    let written = || fs::metadata(scratch.path("out/events.hepmc.unfinished")).map_or(0, |found| found.len());

    scratch.fails("run card.toml --max-seconds 0 --threads 1", 0, "partial");
    for signal in ["TERM", "INT", "USR1"] {
        assert_eq!(interrupt(&scratch, signal, || written() > 0), Some(0));
        let (results, events) = (scratch.results("out"), scratch.read("out/events.hepmc"));
        assert!(
            results["partial"] == true
                && results["events"] == events.matches("\nE ").count()
                && events.ends_with("END_EVENT_LISTING\n\n")
        );
    }
    assert!(scratch.ok("merge out --output merged").stdout.contains("(partial)"));
    let length = scratch.read("out/events.hepmc").len() as u64;
    assert_eq!(interrupt(&scratch, "KILL", || written() > length + 100_000), None);
    assert!(!scratch.path("out/events.hepmc").exists(), "a cut file must not look whole");

    scratch.fails("run card.toml", 2, "--resume");
    scratch.fails("run card.toml --resume --seed 2", 2, "run.seed (1 and 2)");
    scratch.ok("run card.toml --resume");
    assert_eq!(scratch.results("out")["histograms"], scratch.results("whole")["histograms"]);
    assert!(scratch.read("out/events.hepmc") == scratch.read("whole/events.hepmc"));
    scratch.fails("run card.toml --resume", 0, "complete already");
}

/// The fixtures were written by the first release, and are never regenerated.
#[test]
fn files_of_format_1_open_whole() {
    let scratch = Scratch::new("");
    for name in ["card.toml", "result/results.json", "interrupted/checkpoint.json"] {
        scratch.write(name, fs::read(project(&format!("tests/fixtures/format-1/{name}"))).unwrap());
    }
    scratch.ok("merge result --output merged");
    assert_same(&scratch.results("merged")["histograms"], &scratch.results("result")["histograms"], 1e-14);
    scratch.ok("plot result");
    scratch.ok("run result --output again");

    scratch.write("later/results.json", scratch.read("result/results.json").replace("\"format\": 1", "\"format\": 99"));
    scratch.fails("plot later", 2, "has format 99");
}

/// The stored sums are doubled first, so that they cannot be mistaken for those of the same events made afresh.
#[test]
fn a_checkpoint_of_format_1_keeps_its_sums_and_gets_just_the_missing_events() {
    let scratch = Scratch::new(&fs::read_to_string(project("tests/fixtures/format-1/card.toml")).unwrap());
    let stored = fs::read(project("tests/fixtures/format-1/interrupted/checkpoint.json")).unwrap();
    let mut checkpoint: Value = serde_json::from_slice(&stored).unwrap();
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
