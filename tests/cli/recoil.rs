//! Colourless particles that the shower of a Les Houches event must leave alone.

use super::decays::{mass, repeated, written};
use super::lhe_input::CARD;
use super::lhe_output::rows;
use super::*;

const EVENTS: usize = 60;

/// Showers copies of one event. Each must keep its colourless particles, balance, and have its particles on shell.
fn showered(beams: &str, particles: &str, keys: &str) -> Vec<Vec<Vec<f64>>> {
    let scratch = Scratch::new(&format!("output.events = 'lhe'\nshower.kt_min = 2\n{keys}\n{CARD}"));
    scratch.write("in.lhe", repeated(beams, particles, EVENTS));
    scratch.ok("run card.toml");
    let given = rows(&scratch.read("in.lhe")).split_off(1);
    let events = written(&scratch);
    for event in &events {
        for particle in given.iter().filter(|row| row[4..6] == [0.0; 2]) {
            let is_same = |row: &Vec<f64>| [0, 1, 6, 7, 8, 9].iter().all(|at| (row[*at] - particle[*at]).abs() < 1e-6);
            assert!(event.iter().any(is_same), "{particle:?} is not in {event:?}");
        }
        for column in 6..10 {
            let balance: f64 = event.iter().filter(|row| row[1] != 2.0).map(|row| row[1] * row[column]).sum();
            assert!(balance.abs() < 1e-8, "{event:?}");
        }
        assert!(event.iter().all(|row| (mass(row) - row[10]).abs() < 1e-3), "{event:?}");
    }
    assert!(events.iter().filter(|event| event.len() > given.len()).count() > EVENTS / 2);
    events
}

/// The muons and the quarks are two pairs of 120 GeV.
const MUONS_AND_QUARKS: &str = "13 1 M 0 0 0 45 60 75 0 0 9\n-13 1 M 0 0 0 45 -60 75 0 0 9\n\
                                5 1 M 7 0 60 -45 0 75 0 0 9\n-5 1 M 0 7 -60 -45 0 75 0 0 9";

#[test]
fn muons_beside_quarks_stay_in_collisions_of_leptons_or_photons() {
    for (beams, [a, b], keys) in [
        ("11 -11 150 150", [11, -11], ""),
        ("11 -11 150 150", [11, -11], "shower.massive_quarks = true\nshower.ordering = 'kt'"),
        ("2212 2212 6500 6500", [22, 22], "color.interval = [{ n_delta = 1 }]"),
    ] {
        let incoming = format!("{a} -1 0 0 0 0 0 0 150 150 0 0 9\n{b} -1 0 0 0 0 0 0 -150 150 0 0 9\n");
        showered(beams, &(incoming + &MUONS_AND_QUARKS.replace('M', "1 2")), keys);
    }
}

#[test]
fn muons_beside_quarks_stay_in_a_decay() {
    let start = "11 -1 0 0 0 0 0 0 150 150 0 0 9\n-11 -1 0 0 0 0 0 0 -150 150 0 0 9\n35 2 1 2 0 0 0 0 0 300 300 0 9\n";
    showered("11 -11 150 150", &(start.to_owned() + &MUONS_AND_QUARKS.replace('M', "3 3")), "");
}

/// The lepton comes along +z. The codes are those before and after.
fn scattering([lepton, quark]: [i32; 2], [scattered, struck]: [i32; 2]) -> String {
    format!(
        "{lepton} -1 0 0 0 0 0 0 50 50 0 0 9\n{quark} -1 0 0 1 0 0 0 -50 50 0 0 9\n\
         {scattered} 1 1 2 0 0 40 0 -30 50 0 0 9\n{struck} 1 1 2 1 0 -40 0 30 50 0 0 9"
    )
}

#[test]
fn the_scattered_lepton_stays_whichever_way_it_comes() {
    let neutral = scattering([11, 2], [11, 2]);
    let mirrored = "2 -1 0 0 1 0 0 0 50 50 0 0 9\n11 -1 0 0 0 0 0 0 -50 50 0 0 9\n\
                    11 1 1 2 0 0 40 0 30 50 0 0 9\n2 1 1 2 1 0 -40 0 -30 50 0 0 9";
    showered("11 2212 50 920", &neutral, "");
    showered("11 2212 50 920", &scattering([11, 2], [12, 1]), "shower.ordering = 'kt'");
    showered("2212 11 920 50", mirrored, "color.interval = [{ n_delta = 1 }]");
    let at_large_x = showered("11 2212 50 70", &neutral, "");
    assert!(at_large_x.iter().all(|event| (50.0 - 1e-9..70.0).contains(&event[1][9])));
}

#[test]
fn the_scattered_lepton_stays_beside_two_jets() {
    let particles = "11 -1 0 0 0 0 0 0 60 60 0 0 9\n21 -1 0 0 1 2 0 0 -60 60 0 0 9\n11 1 1 2 0 0 30 0 40 50 0 0 9\n\
                     4 1 1 2 1 0 -30 0 0 30 0 0 9\n-4 1 1 2 0 2 0 0 -40 40 0 0 9";
    showered("11 2212 60 920", particles, "shower.massive_quarks = true");
}

/// Here Q² = 8000 GeV², and the quark brings x (1 + m²/Q²).
#[test]
fn the_incoming_quark_pays_for_the_mass_of_a_struck_one() {
    let events = showered("11 2212 50 920", &scattering([11, 5], [11, 5]), "shower.massive_quarks = true");
    let least = events.iter().map(|event| event[1][9]).fold(f64::INFINITY, f64::min);
    assert!(least > 50.0 * (1.0 + 4.8 * 4.8 / 8000.0) - 1e-9, "{least}");
    assert!(events.iter().flatten().filter(|row| row[0].abs() == 5.0 && row[1] == 1.0).all(|row| row[10] == 4.8));
}
