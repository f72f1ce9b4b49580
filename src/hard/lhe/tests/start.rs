//! Where Λ starts.

use super::physics::{born_of, two_to_two};
use super::*;

const LEPTON_BEAMS: &str = "11 -11 500 500 0 0 0 0 -4 1\n6.0 0.1 1 1";
const LEPTON_AND_PROTON: &str = "11 2212 500 6500 0 0 0 0 -4 1\n6.0 0.1 1 1";

fn sample_of(init: &str, scale: f64, particles: &str) -> Sample {
    scan(&document("", init, &[event_with(6.0, scale, particles, "")]))
}

/// All events have the mass 1000 GeV or, with three outgoing particles, 1200 GeV. The others have P_T = 300 GeV.
#[test]
fn lambda_starts_from_the_hard_process_and_the_scale_still_limits_kt() {
    let muons = two_to_two([2, -2, 13, -13], [[1, 0], [0, 1], [0, 0], [0, 0]]);
    let photon = two_to_two([2, 21, 2, 22], [[1, 0], [2, 1], [2, 0], [0, 0]]);
    let annihilation = two_to_two([11, -11, 1, -1], [[0, 0], [0, 0], [1, 0], [0, 1]]);
    let inelastic = two_to_two([11, 2, 11, 2], [[0, 0], [1, 0], [0, 0], [1, 0]]);
    let tops = "21 -1 0 0 1 2 0 0 500 500 0 0 9\n21 -1 0 0 2 3 0 0 -500 500 0 0 9\n\
                6 1 1 2 1 0 240 0 320 500 300 0 9\n-6 1 1 2 0 3 -240 0 -320 500 300 0 9";
    let muons_and_jet = "2 -1 0 0 1 0 0 0 600 600 0 0 9\n-2 -1 0 0 0 2 0 0 -600 600 0 0 9\n\
                         13 1 1 2 0 0 300 0 400 500 0 0 9\n21 1 1 2 1 2 -300 0 0 300 0 0 9\n\
                         -13 1 1 2 0 0 0 0 -400 400 0 0 9";
    for (init, particles, expected) in [
        (INIT, QUARKS, 300.0),
        (INIT, &muons, 1000.0),
        (INIT, &photon, 300.0),
        (INIT, tops, 240f64.hypot(300.0)),
        (INIT, muons_and_jet, 720_000f64.sqrt()),
        (LEPTON_BEAMS, &annihilation, 1000.0),
        (LEPTON_AND_PROTON, &inelastic, 100_000f64.sqrt()),
    ] {
        for (scale, expected) in [(20.0, expected), (1000.0, 1000.0)] {
            let sample = sample_of(init, scale, particles);
            assert_eq!(sample.notes.iter().any(|note| note.contains("at all angles")), scale == 20.0, "{particles}");
            let mut born = borns(sample).remove(0);
            born.start_from_hard_process();
            assert_near(born.scales.start, expected, 1e-9);
            assert_eq!(born.scales.kt_max, scale);
        }
    }
}

#[test]
fn a_decay_that_has_radiated_starts_from_its_mass() {
    let three = "2 -1 0 0 1 0 0 0 600 600 0 0 9\n-2 -1 0 0 0 1 0 0 -600 600 0 0 9\n32 2 1 2 0 0 0 0 0 1200 1200 0 9\n\
                 1 1 3 3 2 0 300 0 400 500 0 0 9\n21 1 3 3 3 2 -300 0 0 300 0 0 9\n-1 1 3 3 0 3 0 0 -400 400 0 0 9";
    let mut born = born_of(40.0, three, "", json!({}));
    born.start_from_hard_process();
    let scales = born.decays[0].born.scales;
    assert_near(scales.start, 1200.0, 1e-12);
    assert_eq!(scales.kt_max, 40.0);
}
