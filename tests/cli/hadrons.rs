//! Hadrons and Rivet on a machine that has neither library. `tests/interop` has the runs with the real ones.

use super::*;

const INSTALL: &str = "micromamba create -y -p ~/.deductor -c conda-forge pythia8 rivet";

/// With nowhere to find a library.
fn without_libraries(scratch: &Scratch, line: &str) -> Outcome {
    Outcome::of(scratch.command(line).env_clear().env("HOME", scratch.path("")))
}

#[test]
fn a_missing_library_comes_with_the_command_that_installs_it() {
    for (key, name) in [("hadronization.enabled = true", "Pythia 8"), ("output.rivet = ['MC_JETS']", "Rivet 4")] {
        let scratch = Scratch::new(&format!("{key}\n{POINT}"));
        for (line, status) in [("run card.toml", 2), ("check card.toml", 0)] {
            let outcome = without_libraries(&scratch, line);
            assert_eq!(outcome.status, status, "{}", outcome.stderr);
            assert!(
                ["card.toml", name, INSTALL].iter().all(|part| outcome.stderr.contains(part)),
                "{}",
                outcome.stderr
            );
        }
        assert!(!scratch.path("out").exists());
    }
    assert!(fs::read_to_string(project("README.md")).unwrap().contains(INSTALL));
}

/// Only the files by which an installation is known are there. Nothing is compiled or run.
#[test]
fn a_pythia_that_is_too_old_or_not_whole_is_refused() {
    let scratch = Scratch::new(&format!("hadronization.enabled = true\n{POINT}"));
    let refusal = || {
        let outcome = without_libraries(&scratch, "run card.toml");
        assert!(outcome.status == 2 && outcome.stderr.contains(INSTALL), "{}", outcome.stderr);
        outcome.stderr
    };
    scratch.write(".deductor/bin/pythia8-config", "");
    assert!(refusal().contains("has no headers or no library beside it"));
    scratch.write(".deductor/lib64/libpythia8.so", "");
    scratch.write(
        ".deductor/include/Pythia8/Pythia.h",
        "#define PYTHIA_VERSION_INTEGER 8245\n#define PYTHIA_VERSION 8.245\n",
    );
    assert!(refusal().contains("needs Pythia 8.311 or a later 8.x") && refusal().contains(".deductor is 8.245"));
}

#[test]
fn the_defaults_follow_those_who_look_at_the_hadrons() {
    let scratch = Scratch::new("hadronization.enabled = true\nhard.point = {}");
    for (keys, select) in [
        ("", "all"),
        ("--set output.events=none", "by-histograms"),
        ("--set output.events=none --set 'output.rivet=[\"MC_JETS\"]'", "by-weight"),
    ] {
        let card = without_libraries(&scratch, &format!("check card.toml {keys}")).stdout;
        assert!(card.contains(&format!("select = \"{select}\"")) && card.contains("estimator = \"plain\""), "{card}");
    }
}

#[test]
fn cards_that_cannot_have_hadrons_are_refused() {
    for (card, message) in [
        ("hadronization.enabled = true\nhard.order = 'nlo-fixed'", "no events to hadronise"),
        ("output.rivet = ['MC_JETS']\nhard.order = 'nlo-fixed'", "no events, only histograms"),
        ("output.rivet = ['MC_JETS', 'MC_JETS']", "named twice"),
        ("hadronization.enabled = true\noutput.estimator = 'telescoped'", "need the plain estimator"),
        ("hadronization.settings = [' random:Seed = 5']", "run.seed seeds each event"),
        ("hadronization.settings = ['-Tune:pp = 14']", "as a comment"),
        ("hadronization.settings = [\"Tune:pp = 14\\nBeams:eCM = 1\"]", "a list of texts"),
    ] {
        Scratch::new(card).fails("check card.toml", 2, message);
    }
}

#[test]
fn the_command_file_has_the_settings_of_the_card_last() {
    let keys = "hadronization = { underlying_event = false, settings = ['Tune:pp = 14'] }";
    let scratch = Scratch::new(&format!("{keys}\n{POINT}"));
    scratch.fails("check card.toml", 0, "[hadronization] has no effect");
    scratch.ok("run card.toml --set output.events=lhe");
    let commands = scratch.read("out/events.cmnd");
    assert!(commands.contains("\nPartonLevel:MPI = off\n") && commands.ends_with("\nTune:pp = 14\n"), "{commands}");
}

/// The columns of a line are its code, status, mothers and colours, then p_x, p_y, p_z, E and the mass.
#[test]
fn matched_events_have_massive_c_and_b_and_keep_their_balance() {
    let scratch = Scratch::new("run.events = 100\nhard = { process = 'ee', order = 'nlo' }\noutput.events = 'lhe'");
    scratch.ok("run card.toml --set shower.charm_mass=1.3");
    let text = scratch.read("out/events.lhe");
    let mut heavy = 0;
    for (start, _) in text.match_indices("<event>") {
        let rows = lhe_output::rows(&text[start..]);
        for column in 6..10 {
            assert!(rows[1..].iter().map(|row| row[1] * row[column]).sum::<f64>().abs() < 1e-9);
        }
        for row in &rows[3..] {
            let mass = [(4.0, 1.3), (5.0, 4.8)].into_iter().find(|own| own.0 == row[0].abs()).map_or(0.0, |own| own.1);
            let square = row[9].powi(2) - row[6..9].iter().map(|p| p * p).sum::<f64>();
            assert!(row[10] == mass && (square - mass * mass).abs() < 1e-8, "{row:?}");
            heavy += usize::from(mass > 0.0);
        }
    }
    assert!(heavy > 40);
}
