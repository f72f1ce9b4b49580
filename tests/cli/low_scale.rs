//! A Les Houches event whose scale lies far below its mass, as those of POWHEG do.

use super::decays::repeated;
use super::*;

const ALPHA_S: f64 = 0.03;
const SCALE: f64 = 20.0;
const VETO: f64 = 5.0;
const Y_MAX: f64 = 1.5;

/// −ln of the share of events with no jet above the veto at |y| < `Y_MAX`, and its error.
fn exponent(beams: &str, particles: &str, ordering: &str) -> [f64; 2] {
    let scratch = Scratch::new(&format!(
        "hard = {{ process = 'lhe', file = 'in.lhe' }}\ncoupling.fixed = {ALPHA_S}\ncolor.scheme = 'lc'
         shower = {{ ordering = '{ordering}', kt_min = {VETO} }}\noutput.events = 'none'
         analysis = [{{ kind = 'jet-veto', pt_min = {VETO}, y = [0, {Y_MAX}], edges = [{}, {}] }}]",
        VETO - 0.1,
        VETO + 0.1
    ));
    scratch.write("in.lhe", repeated(beams, particles, 40_000).replace(" 1 1 200 ", &format!(" 1 1 {SCALE} ")));
    scratch.ok("run card.toml");
    let veto = &scratch.results("out")["histograms"]["veto"];
    let [share, error] = ["value", "error"].map(|part| numbers(&veto[part])[0]);
    [-share.ln(), error / share]
}

/// Soft gluons from a quark pair along z have the density 2 C_F α_s/π per dy d ln P_T. `log_limit` is the mean of
/// ln(greatest P_T/`SCALE`) at a rapidity.
fn eikonal(log_limit: impl Fn(f64) -> f64) -> f64 {
    let mean = (0..100).map(|step| log_limit(Y_MAX * (f64::from(step) + 0.5) / 100.0)).sum::<f64>() / 100.0;
    8.0 / 3.0 * ALPHA_S / std::f64::consts::PI * 2.0 * Y_MAX * ((SCALE / VETO).ln() + mean)
}

/// The errors are below 2%. A start of Λ at the scale would leave no central gluon at all.
#[test]
fn central_gluons_fill_all_of_the_range_below_the_scale() {
    let annihilation = "11 -1 0 0 0 0 0 0 5000 5000 0 0 9\n-11 -1 0 0 0 0 0 0 -5000 5000 0 0 9\n\
                        1 1 1 2 1 0 0 0 5000 5000 0 0 9\n-1 1 1 2 0 1 0 0 -5000 5000 0 0 9";
    let muons = "2 -1 0 0 1 0 0 0 5000 5000 0 0 9\n-2 -1 0 0 0 1 0 0 -5000 5000 0 0 9\n\
                 13 1 1 2 0 0 5000 0 0 5000 0 0 9\n-13 1 1 2 0 0 -5000 0 0 5000 0 0 9";
    // An incoming quark emits the share s = 1/(1 + exp(∓2y)) of the gluons, with k_T² = P_T²/s.
    let of_legs = |y: f64| [y, -y].map(|y| 1.0 / (1.0 + (2.0 * y).exp())).map(|s| 0.5 * s * s.ln()).iter().sum();
    for (beams, particles, ordering, expected) in [
        ("11 -11 5000 5000", annihilation, "lambda", eikonal(|_| 0.0)),
        ("2212 2212 1e5 1e5", muons, "lambda", eikonal(of_legs)),
        ("2212 2212 1e5 1e5", muons, "kt", eikonal(of_legs)),
    ] {
        let [value, error] = exponent(beams, particles, ordering);
        assert!(
            error < 0.02 * expected && (value - expected).abs() < 4.0 * error,
            "{beams}, {ordering}: {value} ± {error} against {expected}"
        );
    }
}
