//! Each test would hang, and so fail, if the signal were not answered.

use super::*;

const ENDLESS: &str = "run.events = 1e12\nhard.point = {}\n[[analysis]]\nkind = 'summary'\n";

/// One event of this card takes hours.
pub const SLOW: &str = "output.events = 'none'\nshower.kt_min = 1.2\n\
    hard.point = { flavors = [21, 21, 21, 21], pt = 3000, y1 = 0.3, y2 = -0.3 }\n\
    color = { i_max = 'all', max_terms = 100000, interval = [{ time = 30, n_delta = 'all' }] }\n";

fn start(scratch: &Scratch, command: &mut Command) -> Running {
    let run = Running::start(command);
    wait_until(|| scratch.path("out/checkpoint.json").exists());
    run
}

#[test]
fn a_slow_event_is_left_behind_with_a_warning_of_the_bias() {
    let scratch = Scratch::new(SLOW);
    let mut run = start(&scratch, &mut scratch.command("run card.toml --threads 1"));
    run.signal("TERM");
    assert!(run.exit_status() == Some(0) && scratch.results("out")["partial"] == true);
    scratch.fails("run card.toml --threads 1 --resume --max-seconds 0.1", 0, "may be biased");
    assert!(scratch.results("out")["warnings"].to_string().contains("the run ended in the middle of an event"));
}

#[test]
fn a_pipe_that_is_not_read_is_left_behind() {
    let scratch = Scratch::new(ENDLESS);
    scratch.make_pipe("fifo");
    let mut run = Running::start(&mut scratch.command("run card.toml --set output.file=fifo"));
    let mut reader = fs::File::open(scratch.path("fifo")).unwrap();
    std::io::Read::read_exact(&mut reader, &mut [0; 200]).unwrap();
    scratch.fails("run card.toml --set output.file=fifo --output second", 2, "another deductor is writing to fifo");
    run.signal("TERM");
    assert!(run.exit_status() == Some(0) && scratch.results("out")["events"].as_u64() > Some(0));
}

#[test]
fn a_second_interrupt_kills() {
    let scratch = Scratch::new(&format!("output.events = 'none'\n{ENDLESS}"));
    // Writing the result waits for ever at this pipe.
    fs::create_dir(scratch.path("out")).unwrap();
    scratch.make_pipe("out/histograms.yoda.unfinished");
    let mut run = start(&scratch, &mut scratch.command("run card.toml --threads 1"));
    wait_until(|| {
        run.signal("INT");
        run.has_ended()
    });
    assert_eq!(run.exit_status(), None);
}

#[test]
#[cfg(target_os = "linux")]
fn a_hangup_ends_a_run_unless_it_is_ignored_as_by_nohup() {
    for (handling, survives) in [("--default-signal=HUP", false), ("--ignore-signal=HUP", true)] {
        let scratch = Scratch::new(&format!("output.events = 'none'\n{ENDLESS}"));
        let mut command = Command::new("env");
        command.arg(handling).arg(scratch.command("").get_program()).args(["run", "card.toml", "--threads", "1"]);
        let mut run = start(&scratch, command.current_dir(scratch.path("")));
        run.signal("HUP");
        let mut checkpoints = std::collections::BTreeSet::new();
        wait_until(|| {
            checkpoints.insert(scratch.read("out/checkpoint.json"));
            checkpoints.len() > 2 || run.has_ended()
        });
        assert_eq!(!run.has_ended(), survives, "{handling}");
        assert!(survives || run.exit_status() == Some(0));
    }
}

#[test]
fn the_time_limit_holds_while_an_input_is_awaited() {
    let scratch = Scratch::new(lhe_input::CARD);
    scratch.make_pipe("in.lhe");
    scratch.fails("run card.toml --max-seconds 0", 1, "--max-seconds ran out while the run was being set up");
}

/// The warm-up of this card fills some 10⁹ bins.
#[test]
fn the_time_limit_holds_in_the_warm_up_run() {
    let edges: Vec<u32> = (30..3030).collect();
    let analysis = |number: u32| format!("[[analysis]]\nkind = 'jet-veto'\nname = 'v{number}'\nedges = {edges:?}\n");
    let scratch = Scratch::new(&(0..10).map(analysis).collect::<String>());
    let outcome = Outcome::of(&mut scratch.command("run card.toml --threads 1 --max-seconds 0"));
    assert!(outcome.stderr.contains("--max-seconds ran out while the run was being set up"), "{}", outcome.stderr);
    assert!(!scratch.path("out/events.hepmc").exists());
}

#[test]
fn a_merge_warns_of_the_event_that_a_kill_has_dropped() {
    let scratch = Scratch::new(ENDLESS);
    scratch.ok("run card.toml --set output.events=none --seed 2 --events 10 --output other");
    drop(start(&scratch, &mut scratch.command("run card.toml --set output.events=none --threads 1")));
    scratch.fails("merge other out --output both", 0, "1 of the 2 jobs ended in the middle of an event");
}
