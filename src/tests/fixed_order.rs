//! NLO at fixed order, against other programs and closed forms.

use super::*;
use crate::pdf::PdfSet;
use crate::qcd::C_F;
use std::f64::consts::PI;

const FIXED: &str = "hard.order = 'nlo-fixed'\n";
const WITH_HT: &str = include_str!("../../tests/reference/jets_13tev_ht.csv");
const WITH_JET_PT: &str = include_str!("../../data/jets_13tev_nlo.csv");

/// The last two columns of the rows that begin with `start`.
fn nlojet(table: &str, start: &str) -> Series {
    let bin = |row: &str| {
        let mut numbers = row.rsplit(',').map(|cell| cell.parse().unwrap());
        Estimate { error: numbers.next().unwrap(), value: numbers.next().unwrap() }
    };
    table.lines().filter(|row| row.starts_with(start)).map(bin).collect()
}

/// Each bin within four errors, and the weighted mean of the ratios too. That is known to `mean_error` or better.
#[track_caller]
fn assert_agrees(ours: &Series, theirs: &Series, mean_error: f64) {
    assert!(largest_pull(ours, theirs) < 4.0, "{ours:?} against {theirs:?}");
    let mut sum = 0.0;
    let mut weights = 0.0;
    for (ours, theirs) in ours.bins().zip(theirs.bins()) {
        let weight = (theirs.value / ours.error.hypot(theirs.error)).powi(2);
        sum += weight * (ours.value / theirs.value - 1.0);
        weights += weight;
    }
    let error = weights.sqrt().recip();
    assert!(error < mean_error && (sum / weights).abs() < 4.0 * error, "{} ± {error}", sum / weights);
}

/// The corrections to the bins of `jets` and `mass` range from −42% to +13%.
#[test]
fn jets_masses_and_azimuths_agree_with_nlojet() {
    let analyses = "analysis = [{},
        { kind = 'dijet-mass', pt_min = 100, edges = [800, 1000, 1250, 1500, 2000, 2500, 3000, 4000] },
        { kind = 'dijet-mass', pt_min = 100, edges = [0, 13000], name = 'all' },
        { kind = 'dijet-azimuth', pt_min = 100, edges = [2.1, 2.3, 2.5, 2.7, 2.85, 3] }]";
    let curves = simulate(&generator(&format!("{FIXED}{analyses}")), 1, 800_000);
    assert_agrees(&curves["jets"].total, &nlojet(WITH_HT, "jets"), 0.005);
    assert_agrees(&curves["mass"].total, &nlojet(WITH_HT, "mass"), 0.01);
    let cross_section = 13000.0 * curves["all"].total.value[0];
    assert_agrees(&curves["azimuth"].total, &nlojet(WITH_HT, "azimuth").over(&[cross_section; 5]), 0.01);
}

/// The run has μ = P_T/2, and its weight for twice that must give the table for μ = P_T.
#[test]
fn jets_with_their_own_scale_and_a_scale_weight_agree_with_nlojet() {
    let card = format!("{FIXED}hard.scale = 'jet'\nanalysis = [{{}}, {{ name = 'wide', radius = 0.7 }}]\n");
    let central = simulate(&generator(&card), 1, 300_000);
    let varied =
        simulate(&generator(&format!("{card}hard.mu_r = 0.5\nhard.mu_f = 0.5\nuncertainty.scales = true")), 2, 120_000);
    for (name, radius) in [("jets", "0.4"), ("wide", "0.7")] {
        assert_agrees(&central[name].total, &nlojet(WITH_JET_PT, &format!("{radius},0.70711,")), 0.006);
        assert_agrees(&varied[name].variations["MUR2.0_MUF2.0"], &nlojet(WITH_JET_PT, &format!("{radius},1,")), 0.008);
    }
}

/// The figures come from the MS-bar coefficient functions, and have three decimals. The errors are below 0.002.
#[test]
fn drell_yan_has_the_known_k_factors() {
    for (mass, expected) in [(91.2, 1.139), (1000.0, 1.200)] {
        let card = format!(
            "hard.process = 'drell-yan'\nhard.mass_min = {}\nhard.mass_max = {}\nanalysis = []\n",
            mass - 0.1,
            mass + 0.1
        );
        let born = sums(&generator(&format!("{card}shower.max_splittings = 0")), 1, 300_000).cross_section(0);
        let nlo = sums(&generator(&format!("{card}{FIXED}")), 2, 400_000).cross_section(0);
        let k = nlo.value / born.value;
        let error = k * (nlo.error / nlo.value).hypot(born.error / born.value);
        assert!(error < 0.002 && (k - expected).abs() < 4.0 * error, "{k} ± {error} at {mass} GeV");
    }
}

/// (1/σ₀) dσ/dT over α_s/2π, from De Rújula, Ellis, Floratos and Gaillard, Nucl. Phys. B 138 (1978) 387.
fn thrust_coefficient(t: f64) -> f64 {
    let logarithm = ((2.0 * t - 1.0) / (1.0 - t)).ln();
    C_F * (2.0 * (3.0 * t * t - 3.0 * t + 2.0) / t * logarithm - 3.0 * (3.0 * t - 2.0) * (2.0 - t)) / (1.0 - t)
}

/// The correction of 3.8% is resolved to a hundredth of itself.
#[test]
fn annihilation_has_one_plus_alpha_s_over_pi_and_the_known_thrust() {
    let card = "hard.process = 'ee'\nanalysis = [{ kind = 'thrust', variable = 'T', edges = [0.7, 0.8, 0.9, 0.95] }]\n";
    let born = sums(&unadapted(&format!("{card}shower.max_splittings = 0")), 1, 200_000).cross_section(0);
    let generator = unadapted(&format!("{card}{FIXED}uncertainty.scales = true"));
    let sums = sums(&generator, 2, 400_000);
    let coupling = |factor: f64| PdfSet::embedded().member(0).unwrap().coupling.at(2.0 * (factor * 91.1876).ln());
    for (name, factor) in [("NOMINAL", 1.0), ("MUR0.5_MUF1.0", 0.5), ("MUR2.0_MUF1.0", 2.0)] {
        let nlo = cross_section(&sums, &generator, name);
        let error = nlo.error.hypot(born.error) / born.value;
        assert!(error < 4e-4 && (nlo.value / born.value - 1.0 - coupling(factor) / PI).abs() < 4.0 * error, "{nlo:?}");
    }
    let thrust = sums.curves(&generator.layout).remove(0).1;
    let mean = |bin: &[f64]| {
        let sum: f64 =
            (0..200).map(|step| thrust_coefficient(bin[0] + (bin[1] - bin[0]) * (f64::from(step) + 0.5) / 200.0)).sum();
        Estimate { value: sum / 200.0 * coupling(1.0) / (2.0 * (PI + coupling(1.0))), error: 0.0 }
    };
    assert_agrees(&thrust.total, &thrust.edges.windows(2).map(mean).collect(), 0.003);
}

/// μ_R and μ_F apart, and another member. The errors are below 1.5%, and the logarithms in the NLO terms are 10% and more.
#[test]
fn variations_agree_with_separate_runs() {
    let (_home, frozen) = sets::frozen();
    let card =
        format!("{FIXED}hard.pt_min = 250\nhard.pt_max = 1500\nanalysis = [{{ edges = [500, 1500], radius = 0.7 }}]\n");
    let card = format!("{frozen}coupling.fixed = 0.1\n{card}");
    let jets = |keys: &str, seed| simulate(&generator(&format!("{card}{keys}")), seed, 60_000).remove("jets").unwrap();
    let varied = jets("uncertainty = { scales = true, pdf = true }", 1);
    let [half, twice] = [0.5, 2.0].map(|factor| factor * 0.5f64.sqrt());
    for (seed, (name, keys)) in (2..).zip([
        ("MUR2.0_MUF1.0", format!("hard.mu_r = {twice}")),
        ("MUR1.0_MUF0.5", format!("hard.mu_f = {half}")),
        ("PDF_MEMBER1", "pdf.member = 1".into()),
    ]) {
        let weighted = &varied.variations[name];
        assert!(largest_relative_error(weighted) < 0.015, "{name}: {weighted:?}");
        assert!(largest_pull(weighted, &jets(&keys, seed).total) < 4.0, "{name}");
    }
}

/// With the densities' own evolution, the NLO terms cancel most of the dependence on μ_F. With a wrong sign or factor in
/// any splitting function they would not.
#[test]
fn nlo_cancels_the_dependence_on_the_factorisation_scale() {
    let card = "hard.process = 'drell-yan'\nhard.mass_min = 2000\nhard.mass_max = 2100\nuncertainty.scales = true\nanalysis = []\n";
    let slope = |keys: &str| {
        let generator = unadapted(&format!("{card}{keys}"));
        let sums = sums(&generator, 1, 50_000);
        let [low, nominal, high] =
            ["MUR1.0_MUF0.5", "NOMINAL", "MUR1.0_MUF2.0"].map(|name| cross_section(&sums, &generator, name).value);
        (high - low) / nominal
    };
    let [born, nlo] = ["shower.max_splittings = 0", FIXED].map(slope);
    assert!(born < -0.1 && nlo.abs() < 0.3 * born.abs(), "{born} at LO and {nlo} at NLO");
}
