//! Substructure, for jets that are simple enough to work out by hand.

use crate::analysis::tests::measured;
use serde_json::json;

#[track_caller]
fn assert_all_near(found: &[f64], expected: &[f64]) {
    let is_near = |(a, b): (&f64, &f64)| (a - b).abs() < 1e-9;
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_near), "{found:?}, not {expected:?}");
}

/// A core, a hard branch 0.1 from it, and a soft one 0.3 from it; and a second jet of one parton. The first jet lies across
/// the azimuth ±π.
const PARTONS: [(f64, f64, f64); 4] = [(200.0, 0.0, 3.1), (50.0, 0.0, 3.2), (10.0, 0.3, 3.1), (100.0, 2.0, 3.1)];

#[test]
fn soft_drop_removes_the_soft_wide_branch() {
    let pair = |a: usize, b: usize| {
        let [(pt_a, y_a, phi_a), (pt_b, y_b, phi_b)] = [PARTONS[a], PARTONS[b]];
        2.0 * pt_a * pt_b * ((y_a - y_b).cosh() - (phi_a - phi_b).cos())
    };
    let [whole, core] = [pair(0, 1) + pair(0, 2) + pair(1, 2), pair(0, 1)].map(f64::sqrt);
    // The soft branch has z = 0.038 at 0.75 R, and the hard one z = 0.2.
    for (z_cut, beta, expected) in [(0.1, 0.0, core), (0.03, 0.0, whole), (0.05, 2.0, whole), (0.3, 0.0, 0.0)] {
        let mean = format!("mass(softdrop(j1, {z_cut}, {beta}))");
        let found = measured(json!({"kind": "custom", "value": "0", "edges": [0, 1], "mean": mean}), &PARTONS)[0][0];
        assert!((found - expected).abs() < 1e-4, "{mean} is {found}");
    }
    let edges = [0.0, 1.0, core + 0.5, whole + 0.5];
    let histograms = measured(json!({"kind": "jet-mass", "edges": edges}), &PARTONS);
    assert_all_near(&histograms[0], &[0.5, 0.0, 0.5 / (whole - core)]);
    assert_all_near(&histograms[1], &[0.5, 0.5 / (core - 0.5), 0.0]);
}

#[test]
fn the_lund_plane_has_each_declustering_once_for_each_jet() {
    // ln(R/Δ) and ln k_T are 0.29 and 1.10 for the soft branch, and 1.39 and 1.61 for the hard one.
    let keys = json!({"kind": "lund-plane", "edges": [0, 1, 3], "ln_kt_edges": [1, 1.5, 2.5]});
    assert_all_near(&measured(keys, &PARTONS).concat(), &[1.0, 0.0, 0.0, 0.25]);
}

#[test]
fn the_jet_shape_is_the_mean_over_the_jets() {
    let histograms = measured(json!({"kind": "jet-shape", "edges": [0, 0.05, 0.2, 0.4]}), &PARTONS);
    let shares = [0.5 + 100.0 / 260.0, 25.0 / 260.0, 5.0 / 260.0];
    assert_all_near(&histograms[0], &[shares[0] / 0.05, shares[1] / 0.15, shares[2] / 0.2]);
    assert_all_near(&histograms[1], &[shares[0], shares[0] + shares[1]]);
    let of_one = measured(json!({"kind": "jet-shape", "edges": [0, 0.05, 0.4], "jet_pt": [50, 150]}), &PARTONS);
    assert_all_near(&of_one[1], &[1.0]);
}

#[test]
fn a_jet_is_pulled_towards_its_soft_side() {
    for ((y, phi), expected) in [((0.3, 3.1), 0), ((0.0, 3.4), 1), ((0.0, 2.8), 1), ((-0.3, 3.1), 2)] {
        let partons = [PARTONS[0], (10.0, y, phi), PARTONS[3]];
        let found =
            measured(json!({"kind": "pull-angle", "edges": [0, 0.01, 0.49, 0.51, 0.99, 1.01]}), &partons).remove(0);
        assert_eq!(found.iter().position(|density| *density > 0.0), Some(2 * expected), "{found:?}");
    }
}
