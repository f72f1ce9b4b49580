use super::*;

/// Long enough to be interrupted several times.
const LONG: &str = "run.events = 40000\nhard.point = {}\noutput.gzip = false\n[[analysis]]\nkind = 'summary'\n";

/// Starts a run, and sends it `signal` once `ready` holds. Returns its exit status, if it has one.
fn interrupt(scratch: &Scratch, signal: &str, ready: impl Fn() -> bool) -> Option<i32> {
    let mut run = Running::start(&mut scratch.command("run card.toml --threads 1 --resume"));
    wait_until(|| ready() || run.has_ended());
    run.signal(signal);
    run.exit_status()
}

#[test]
fn after_any_stop_resume_gives_the_unbroken_run() {
    let scratch = Scratch::new(LONG);
    scratch.ok("run card.toml --output whole");
    let written = || fs::metadata(scratch.path("out/events.hepmc.unfinished")).map_or(0, |found| found.len());

    scratch.fails("run card.toml --max-seconds 0 --threads 1", 0, "partial");
    for signal in ["TERM", "INT", "USR1", "USR2", "XCPU"] {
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
    scratch.fails("run card.toml --resume --set color.effort=2", 2, "color.effort (1.0 and 2.0)");
    scratch.ok("run card.toml --resume");
    assert_eq!(scratch.results("out")["histograms"], scratch.results("whole")["histograms"]);
    assert!(scratch.read("out/events.hepmc") == scratch.read("whole/events.hepmc"));
    assert!(!scratch.results("out")["warnings"].to_string().contains("biased"));
    scratch.fails("run card.toml --resume", 0, "complete already");
}
