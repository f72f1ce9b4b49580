//! Fixed targets, and partons that no beam can give.

use super::*;

/// u ū → Z, with these energies of the quarks.
fn annihilation(energies: &str, [a, b]: [f64; 2]) -> String {
    let mass = 2.0 * (a * b).sqrt();
    let particles = format!(
        "2 -1 0 0 1 0 0 0 {a} {a} 0 0 9\n-2 -1 0 0 0 1 0 0 {} {b} 0 0 9\n23 1 1 2 0 0 0 0 {} {} {mass} 0 9",
        -b,
        a - b,
        a + b
    );
    document("", &INIT.replace("6500 6500", energies), &[event_with(6.0, 10.0, &particles, "")])
}

/// For a target of mass m, s = 2 m (E + m), and a parton has the share (E + |p|)/m of it.
#[test]
fn a_target_at_rest_has_the_right_s_and_momentum_fractions() {
    const MASS: f64 = 0.938_27;
    for energy in ["0.938", "0.94", "0.469", "0"] {
        let sample = scan(&annihilation(&format!("800 {energy}"), [400.0, 0.25 * MASS]));
        assert_noted(&sample, "beam 2 is taken as a target at rest");
        assert_near(sample.head().beams().sqrt_s(), (2.0 * MASS * (800.0 + MASS)).sqrt(), 1e-3);
        let target = sample.head().beam_particles()[1].momentum;
        assert_eq!([target.e, target.z], [MASS, 0.0]);
        assert_near(borns(sample)[0].partons.eta[1], 0.5, 1e-9);
    }
    assert_refused(&annihilation("800 0.938", [400.0, 0.6]), "more energy than its beam can give");
    assert_refused(&annihilation("0 0", [0.1, 0.1]), "the beam energies must be positive");
}

#[test]
fn a_slow_proton_keeps_its_mass() {
    let sample = scan(&annihilation("2 800", [1.0, 400.0]));
    let proton = sample.head().beam_particles()[0].momentum;
    assert_near(proton.mass(), 0.938, 1e-3);
    assert_near(borns(sample)[0].partons.eta[0], 2.0 / (2.0 + proton.z), 1e-12);
}
