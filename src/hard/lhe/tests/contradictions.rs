//! Events whose mothers, charges or colour tags do not fit the rest.

use super::*;

/// u ū → W⁺ W⁻ → (u d̄)(e⁻ ν̄), each W with the mass 600 GeV. `mothers` are those of the four fermions.
fn boson_pair(mothers: [&str; 4]) -> String {
    let [quark, antiquark, electron, neutrino] = mothers;
    format!(
        "2 -1 0 0 1 0 0 0 1000 1000 0 0 9\n-2 -1 0 0 0 1 0 0 -1000 1000 0 0 9\n\
         24 2 1 2 0 0 800 0 0 1000 600 0 9\n-24 2 1 2 0 0 -800 0 0 1000 600 0 9\n\
         2 1 {quark} 2 0 400 300 0 500 0 0 9\n-1 1 {antiquark} 0 2 400 -300 0 500 0 0 9\n\
         11 1 {electron} 0 0 -400 0 300 500 0 0 9\n-12 1 {neutrino} 0 0 -400 0 -300 500 0 0 9"
    )
}

const RIGHT: [&str; 4] = ["3 3", "3 3", "4 4", "4 4"];

fn file_of(particles: &str) -> String {
    document("", INIT, &[event_with(6.0, 100.0, particles, "")])
}

#[test]
fn wrong_mothers_are_found_from_the_momenta() {
    for mothers in [
        RIGHT,
        ["1 2", "1 2", "4 4", "4 4"],
        ["4 4", "4 4", "3 3", "3 3"],
        ["3 3", "4 4", "3 3", "4 4"],
        ["3 3", "99 99", "0 0", "3 4"],
    ] {
        let sample = scan(&file_of(&boson_pair(mothers)));
        assert_eq!(sample.notes.iter().any(|note| note.contains("mothers that contradict")), mothers != RIGHT);
        let born = borns(sample).remove(0);
        let [decay] = &born.decays[..] else { panic!("{mothers:?}") };
        assert_eq!(decay.born.lines.partons, [4, 5]);
        assert_near(decay.born.partons.total.e, 600.0, 1e-12);
    }
}

#[test]
fn a_contradiction_that_cannot_be_mended_is_named() {
    let right = boson_pair(RIGHT);
    let moved = right.replace("800 0 0 1000 600", "0 800 0 1000 600");
    assert_noted(&scan(&file_of(&moved)), "the mass of its daughters but another momentum");
    assert_noted(&scan(&file_of(&right.replace("300 500 0 0 9", "300 500 90 0 9"))), "mass contradicts its momentum");
    for (particles, expected) in [
        (
            right.replacen("800 0 0 1000 600", "0 0 0 80 80", 1),
            "the W boson (24) in place 3 of the event has the mass 80.0000 GeV, but the particles that name it as mother have 600",
        ),
        (format!("{right}\n25 2 1 2 0 0 0 0 0 125 125 0 9"), "no outgoing particle comes from it"),
        (right.replace("-24 2", "-24 1"), "the W boson (-24) has daughters, but the status 1"),
        (right.replace("-400 0 300 500", "-400 0 0 400"), "lack (E, px, py, pz) = (100.000, 0.000, 0.000, 300.000)"),
        (right.replace("\n11 1", "\n-11 1"), "charge is not conserved in the event: it goes from 0 to 2"),
        (right.replace("\n24 2", "\n23 2"), "in the decay of the Z boson (23): it goes from 0 to 1"),
        (right.replace("11 1 4 4 0 0", "11 1 4 4 7 0"), "has no colour, but"),
        (
            right.replace("2 1 3 3 2 0", "2 1 3 3 0 2").replace("-1 1 3 3 0 2", "-1 1 3 3 2 0"),
            "tags 0 and 2, which do not suit",
        ),
        (right.replace("-2 -1 0 0 0 1", "-2 -1 0 0 1 0"), "(-2) has the colour tags 1 and 0"),
        (right.replace("-2 -1", "-2 3"), "needs two incoming particles, but has 1"),
    ] {
        assert_refused(&file_of(&particles), expected);
    }
}

#[test]
fn a_tag_of_minus_one_is_not_set() {
    let unset = QUARKS.replace("501 0", "-1 -1").replace("502 0", "-1 -1");
    assert_noted(&scan(&file_of(&unset)), "their full colour density matrix is rebuilt");
    assert_refused(&file_of(&QUARKS.replace("502 0", "502 -503")), "the quark (1) has negative colour tags");
}
