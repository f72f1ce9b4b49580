//! Whole runs with an antiproton beam.

use super::*;

/// CP makes p p̄ symmetric in rapidity. Any part of the program that took the antiproton for a proton would spoil that, since
/// valence quarks make most of the cross section. Each half is known to 2% or better.
#[test]
#[ignore = "slow, so only .ci/run has it"]
fn drell_yan_is_symmetric_in_rapidity_at_every_order() {
    let card = "beams = { sqrt_s = 500, hadrons = 'ppbar' }\nhard.process = 'drell-yan'\ncolor.scheme = 'lc'\n\
                uncertainty.scales = true\nanalysis = [{ kind = 'drell-yan', y_edges = [-2, -0.4, 0.4, 2] }]\n";
    let mut totals = Vec::new();
    for keys in ["threshold.enabled = true", "hard.order = 'nlo-fixed'", "hard.order = 'nlo'"] {
        let curve = simulate(&unadapted(&format!("{card}{keys}")), 1, 40_000).remove("pair/rapidity").unwrap();
        for series in [&curve.total, &curve.variations["MUR1.0_MUF2.0"]] {
            let error = series.error[0].hypot(series.error[2]);
            assert!(largest_relative_error(series) < 0.02, "{keys}: {series:?}");
            assert!((series.value[0] - series.value[2]).abs() < 4.0 * error, "{keys}: {series:?}");
        }
        totals.push(curve.total.value[1]);
    }
    let protons = simulate(&unadapted(&card.replace("ppbar", "pp")), 1, 2000).remove("pair/rapidity").unwrap();
    assert!(totals.iter().all(|total| *total > 3.0 * protons.total.value[1]), "{totals:?}, {:?}", protons.total);
}
