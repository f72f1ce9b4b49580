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
