use super::*;
use crate::testing::assert_near;
use std::f64::consts::PI;

const INFO: &str =
    "AlphaS_Type: ipol\nAlphaS_Qs: [1, 10,\n  100]\nAlphaS_Vals: [0.4, 0.2, 0.1]\nMCharm: 1.3\nMBottom: 4.75\n";

/// A subgrid with x g = `gluon(ln x, ln Q²)` and x u = −1.
fn block(x: &[f64], q: &[f64], gluon: impl Fn(f64, f64) -> f64) -> String {
    let join = |knots: &[f64]| knots.iter().map(|knot| format!("{knot:e} ")).collect::<String>();
    let rows: String =
        x.iter().flat_map(|x| q.iter().map(|q| format!("{:.15e} -1.0e+00\n", gluon(x.ln(), 2.0 * q.ln())))).collect();
    format!("{}\n{}\n21 2\n{rows}---\n", join(x), join(q))
}

const X: [f64; 5] = [1e-4, 1e-3, 0.02, 0.3, 1.0];

fn simple() -> String {
    format!("Format: lhagrid1\n---\n{}", block(&X, &[1.0, 3.0, 10.0, 100.0], |ln_x, ln_q2| 5.0 - ln_x * ln_q2))
}

fn parse(info: &str, data: &str) -> Result<Pdf> {
    Pdf::parse(NamedText { name: "a.info", text: info }, NamedText { name: "a.dat", text: data }, 0)
}

fn alpha(keys: &str, q: f64) -> f64 {
    parse(&format!("{INFO}{keys}"), &simple()).unwrap().coupling.at(2.0 * q.ln())
}

/// Each set's directory has a NAME.expected.csv beside it. `DEDUCTOR_TEST_PDFS` may name a directory with further ones.
#[test]
fn values_agree_with_lhapdf() {
    let directories =
        [concat!(env!("CARGO_MANIFEST_DIR"), "/data").into()].into_iter().chain(std::env::var("DEDUCTOR_TEST_PDFS"));
    let files = directories
        .flat_map(|directory: String| std::fs::read_dir(directory).unwrap())
        .map(|entry| entry.unwrap().path());
    let mut points = 0;
    for file in files.map(|file| file.display().to_string()).filter(|file| file.ends_with(".expected.csv")) {
        let pdf = PdfSet::find(file.trim_end_matches(".expected.csv")).unwrap().member(0).unwrap();
        for line in std::fs::read_to_string(&file).unwrap().lines().skip(2) {
            let row: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
            assert_near(pdf.coupling.at(2.0 * row[1].ln()), row[2], 1e-6);
            for (pdg, expected) in [21, 2, -1, 5].into_iter().zip(&row[3..]) {
                assert_near(
                    pdf.at(2.0 * row[1].ln()).raw_xf(Flavor::from_pdg(pdg).unwrap(), row[0].ln()),
                    *expected,
                    1e-6,
                );
            }
            points += 1;
        }
    }
    assert!(points >= 60);
}

#[test]
fn subgrids_edges_and_negative_values() {
    let (low, high) =
        (block(&X, &[1.0, 2.0, 4.0], |ln_x, _| -ln_x), block(&X, &[4.0, 40.0], |ln_x, ln_q2| ln_q2 - ln_x));
    let data = format!("---\n{low}{high}");
    let (pdf, up) = (parse(INFO, &data).unwrap(), Flavor::quark(1));
    let gluon = |x: f64, q: f64| pdf.at(2.0 * q.ln()).xf(Flavor::GLUON, x.ln());
    assert_near(gluon(0.1, 3.99), 10f64.ln(), 1e-12);
    assert_near(gluon(0.1, 4.01), (10.0 * 4.01f64.powi(2)).ln(), 1e-12);
    assert_eq!([gluon(1e-7, 0.5), gluon(0.1, 1e4), gluon(1.5, 5.0)], [gluon(1e-4, 1.0), gluon(0.1, 40.0), 0.0]);
    assert_eq!((pdf.at(1.0).xf(up, -1.0), pdf.at(1.0).xf(Flavor::quark(0), -1.0)), (0.0, 0.0));
    for (force, expected) in [(0, -1.0), (1, 0.0), (2, 1e-10)] {
        assert_near(
            parse(&format!("{INFO}ForcePositive: {force}"), &data).unwrap().at(1.0).raw_xf(up, -1.0),
            expected,
            1e-12,
        );
    }
}

#[test]
fn a_repeated_knot_and_run_together_numbers_are_mended_with_warnings() {
    let doubled = [&X[..1], &X].concat();
    let damaged = format!("---\n{}", block(&doubled, &[1.0, 3.0, 10.0, 100.0], |ln_x, ln_q2| 5.0 - ln_x * ln_q2))
        .replacen(" -1.0e", "-1.0e", 3);
    let (clean, mended) = (parse(INFO, &simple()).unwrap(), parse(INFO, &damaged).unwrap());
    assert_eq!((clean.warnings.len(), mended.warnings.len()), (0, 2));
    assert_eq!(clean.checksum, mended.checksum);
    assert_ne!(clean.checksum, parse(INFO, &simple().replacen("-1.0e", "-1.1e", 1)).unwrap().checksum);
}

#[test]
fn bad_sets_are_refused_with_the_place() {
    let (data, with) = (simple(), |keys: &str| format!("{INFO}{keys}"));
    for (info, data, expected) in [
        (with(""), "", "a.dat is empty"),
        (with(""), &data[..data.len() - 4], "line 25: the grid has all its rows, but no closing"),
        (with(""), &data[..data.len() / 2], "a.dat, line"),
        (with(""), &data.replacen("-1.0e+00", "nan", 1), "line 6: `nan` is not a number"),
        (with("QMax: 1e4"), &data, "truncated"),
        (with("Particle: 211"), &data, "a.info, line 7: this set describes particle 211"),
        (with("AlphaS_Vals: [0.4]"), &data, "one positive value for each"),
        (with("AlphaS_Type: ode"), &data, "AlphaS_OrderQCD is missing"),
    ] {
        let error = parse(&info, data).err().unwrap().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn the_coupling_of_each_type_meets_an_independent_value() {
    // The table of the embedded set is the two-loop solution, made by another program.
    let embedded = PdfSet::embedded().member(0).unwrap().coupling;
    let two_loops = |q| alpha("AlphaS_Type: ode\nAlphaS_OrderQCD: 2\nAlphaS_MZ: 0.118", q);
    // That table is continuous at m_b, where LHAPDF already has the step 11/72 (α_s/π)².
    assert_near(two_loops(4.749_999) / two_loops(4.750_001), 1.0 + 11.0 / 72.0 * (0.215_408 / PI).powi(2), 1e-6);
    for q in [5.8705508, 8.9670447, 1170.3342] {
        assert_near(two_loops(q), embedded.at(2.0 * f64::ln(q)), 2e-6);
    }
    let one_loop = |ln_q2_over_lambda2: f64| 12.0 * PI / (23.0 * ln_q2_over_lambda2);
    let analytic =
        |loops| format!("AlphaS_Type: analytic\nAlphaS_OrderQCD: {loops}\nAlphaS_Lambda4: 0.3\nAlphaS_Lambda5: 0.21");
    assert_near(alpha(&analytic(1), 30.0), one_loop(2.0 * (30.0f64 / 0.21).ln()), 1e-7);
    // The Particle Data Group (2016) has Λ = 210 MeV at four loops for α_s(M_Z) = 0.1181, both rounded.
    assert_near(alpha(&analytic(4), 91.1876), 0.1181, 1e-3);
    // The expansion solves the equation up to its first missing term, (b₁ ln t/(b₀² t))⁴ = 3.5·10⁻⁴ at M_Z.
    let ode = format!("AlphaS_Type: ode\nAlphaS_OrderQCD: 4\nAlphaS_MZ: {}", alpha(&analytic(4), 91.1876));
    assert_near(alpha(&ode, 3000.0), alpha(&analytic(4), 3000.0), 3.5e-4);
    // Outside a table: the power law below, and a constant above.
    assert_near(alpha("", 0.1), 0.8, 1e-12);
    assert_near(alpha("", 1e5), 0.1, 1e-12);
}
