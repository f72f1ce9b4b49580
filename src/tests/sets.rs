//! A PDF set for tests, whose densities do not depend on the scale, and whose α_s = √(GeV/Q) does so strongly.

use crate::pdf::PdfSet;
use crate::qcd::Flavor;
use std::fmt::Write;
use tempfile::TempDir;

const X_KNOTS: i32 = 90;

/// Member 0 is the embedded set at 400 GeV, and member 1 that at 10 GeV. Returns its home, and the line for a card.
pub fn frozen() -> (TempDir, String) {
    let home = tempfile::tempdir().unwrap();
    let directory = home.path().join("frozen");
    std::fs::create_dir(&directory).unwrap();
    let scales: Vec<f64> = (0..18).map(|octave| 2f64.powi(octave)).collect();
    let couplings: Vec<f64> = scales.iter().map(|scale| scale.sqrt().recip()).collect();
    let info = format!(
        "Format: lhagrid1\nNumMembers: 2\nErrorType: symmhessian\n\
         AlphaS_Type: ipol\nAlphaS_Qs: {scales:?}\nAlphaS_Vals: {couplings:?}\n"
    );
    std::fs::write(directory.join("frozen.info"), info).unwrap();
    for (member, scale) in [400.0, 10.0].into_iter().enumerate() {
        std::fs::write(directory.join(format!("frozen_000{member}.dat")), grid(scale)).unwrap();
    }
    (home, format!("pdf.set = '{}'\n", directory.display()))
}

fn grid(scale: f64) -> String {
    let pdf = PdfSet::embedded().member(0).unwrap();
    let knots: Vec<f64> =
        (0..=X_KNOTS).rev().map(|knot| (-14.0 * (f64::from(knot) / f64::from(X_KNOTS)).powi(2)).exp()).collect();
    let line = |numbers: &[f64]| numbers.iter().map(f64::to_string).collect::<Vec<_>>().join(" ");
    let scales = [0.5, 10.0, 1e3, 1e5];
    let codes: Vec<f64> = Flavor::all().map(|flavor| flavor.pdg().into()).collect();
    let mut text = format!("Format: lhagrid1\n---\n{}\n{}\n{}\n", line(&knots), line(&scales), line(&codes));
    for x in knots {
        for _ in scales {
            writeln!(text, "{}", line(&pdf.at(2.0 * scale.ln()).all_xf(x.ln()))).unwrap();
        }
    }
    text + "---\n"
}
