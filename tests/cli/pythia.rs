//! The command file for Pythia. `tests/interop` has Pythia itself read it.

use super::*;

#[test]
fn les_houches_output_comes_with_the_commands_for_pythia() {
    let scratch = Scratch::new(&format!("output.events = 'lhe'\n{POINT}"));
    let events = scratch.0.path().canonicalize().unwrap().join("out/events.lhe");
    scratch.ok("run card.toml");
    let commands = scratch.read("out/events.cmnd");
    for line in
        [&format!("Beams:LHEF = {}", events.display()), "Main:numberOfEvents = 200", "Beams:strictLHEFscale = on"]
    {
        assert!(commands.lines().any(|own| own == line), "{line} is not in {commands}");
    }

    scratch.ok("run card.toml --output 'a b' --set output.gzip=true");
    assert!(
        scratch
            .read("a b/events.cmnd")
            .contains("directory of the events.\nBeams:frameType = 4\nBeams:LHEF = events.lhe.gz\n")
    );
    scratch.fails("run card.toml --output odd --set 'output.file=x=y.lhe'", 0, "Pythia cannot read the name");
    scratch.ok("run card.toml --output piped --set output.file=-");
    assert!(scratch.read("piped/events.cmnd").contains("Beams:LHEF = /dev/stdin\n"));

    scratch.write("mine.cmnd", "my own");
    scratch.fails("run card.toml --output kept --set output.file=mine.lhe", 0, "mine.cmnd is left as it is");
    assert_eq!(scratch.read("mine.cmnd"), "my own");
    scratch.ok("run card.toml --output hepmc --set output.events=hepmc3");
    assert!(!scratch.path("hepmc/events.cmnd").exists());
}

fn assert_counts_its_events(scratch: &Scratch) -> usize {
    let events = scratch.read("out/events.lhe").matches("<event>").count();
    assert!(scratch.read("out/events.cmnd").contains(&format!("\nMain:numberOfEvents = {events}\n")));
    events
}

#[test]
fn the_commands_count_the_events_that_were_written() {
    let scratch = Scratch::new(&format!("output.events = 'lhe'\n{POINT}"));
    scratch.fails("run card.toml --max-seconds 0", 0, "partial");
    assert!(assert_counts_its_events(&scratch) < 200);
    scratch.write("out/events.cmnd", scratch.read("out/events.cmnd") + "Tune:pp = 14\n");
    scratch.ok("run card.toml --resume");
    assert_eq!(assert_counts_its_events(&scratch), 200);
    assert!(scratch.read("out/events.cmnd").ends_with("Tune:pp = 14\n"));

    scratch.ok("run card.toml --force --shard 1/8");
    assert_eq!(assert_counts_its_events(&scratch), 25);
    let one_bin = "'analysis=[{ kind = \"thrust\", edges = [0.0, 0.5] }]'";
    scratch.write("card.toml", "output.events = 'lhe'\nhard.process = 'ee'\nrun.precision = 0.2");
    scratch.ok(&format!("run card.toml --force --events 100000 --set {one_bin}"));
    assert!(assert_counts_its_events(&scratch) < 100_000);
}

#[test]
fn each_event_gives_pythia_the_cutoff_and_the_hard_scale() {
    let scratch = Scratch::new("run.events = 20\nhard.point = { pt = 250.0 }\noutput.events = 'lhe'");
    scratch.ok("run card.toml --set shower.kt_min=3");
    // Showered again, an event does not keep its earlier line.
    scratch.write("back.toml", "hard = { process = 'lhe', file = 'out/events.lhe' }\noutput.events = 'lhe'");
    scratch.ok("run back.toml --output back");
    assert_eq!(scratch.read("back/events.lhe").matches("#scaleShowers").count(), 20);

    let text = scratch.read("out/events.lhe");
    assert_eq!(text.matches("\n#scaleShowers 250 250\n</event>").count(), 20);
    assert!(text.match_indices("<event>").all(|found| lhe_output::rows(&text[found.0..])[0][3] == 3.0));
}
