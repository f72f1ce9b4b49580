//! Tables of α_s for sets of type `ode` and `analytic`. As in LHAPDF, AlphaS_OrderQCD is the number of loops here.
//!
//! The β function and the expansion in 1/ln(Q²/Λ²) are those of the Particle Data Group's review of QCD; the decoupling
//! constants are from Chetyrkin, Kühn and Sturm, hep-ph/0512060.

use super::info::Info;
use crate::error::Result;
use std::f64::consts::PI;

/// ln Q², α_s there, and the numbers that define them.
type Table = (Vec<f64>, Vec<f64>, Vec<f64>);

/// The range of ln Q²: 0.1 GeV to 10⁷ GeV.
const RANGE: [f64; 2] = [-4.6, 32.2];
/// The step in ln Q², which keeps the spline within 10⁻⁶ above 1 GeV.
const STEP: f64 = 0.002;
/// Beyond this α_s is close to its pole, and the table ends.
const LARGEST: f64 = 2.0;

/// b₀ … b₃ in dα/d ln Q² = −Σ b_i α^(i+2), with those beyond `loops` set to 0.
fn beta(flavors: usize, loops: usize) -> [f64; 4] {
    let n = flavors as f64;
    let all = [
        (33.0 - 2.0 * n) / (12.0 * PI),
        (153.0 - 19.0 * n) / (24.0 * PI * PI),
        (2857.0 - 5033.0 / 9.0 * n + 325.0 / 27.0 * n * n) / (128.0 * PI.powi(3)),
        (29_242.964 - 6_946.290 * n + 405.089 * n * n + 1.49931 * n * n * n) / (4.0 * PI).powi(4),
    ];
    std::array::from_fn(|i| if i < loops { all[i] } else { 0.0 })
}

/// The number of loops and of active flavours.
struct Scheme {
    loops: usize,
    /// The flavours below the first threshold.
    lightest: usize,
    /// ln m² of each further quark.
    thresholds: Vec<f64>,
}

impl Scheme {
    fn new(info: &Info) -> Result<Self> {
        let loops = info.required("AlphaS_OrderQCD")?;
        if !(0.0..=4.0).contains(&loops) {
            return Err(info.fault("AlphaS_OrderQCD", "alpha_s runs at 0 to 4 loops").help("use a set of type ipol"));
        }
        let most = info.number("AlphaS_NumFlavors")?.or(info.number("NumFlavors")?).unwrap_or(5.0).clamp(3.0, 6.0);
        let scheme = info.text("AlphaS_FlavorScheme").or(info.text("FlavorScheme")).unwrap_or("variable");
        let lightest = if scheme.eq_ignore_ascii_case("fixed") { most as usize } else { 3 };
        let mut thresholds = Vec::new();
        for quark in &["Charm", "Bottom", "Top"][lightest - 3..most as usize - 3] {
            let key = format!("M{quark}");
            let mass = info.number(&format!("AlphaS_{key}"))?.map_or_else(|| info.required(&key), Ok)?;
            let lowest = thresholds.last().copied().unwrap_or(RANGE[0]);
            if mass <= 0.0 || 2.0 * mass.ln() <= lowest {
                return Err(info.fault(&key, "the quark masses must ascend from 0.1 GeV").help("mend the masses"));
            }
            thresholds.push(2.0 * mass.ln());
        }
        Ok(Self { loops: loops as usize, lightest, thresholds })
    }

    /// Each ln Q² of the table with its number of flavours. Thresholds come twice, once for each side.
    fn points(&self) -> Vec<(f64, usize)> {
        let inner = self.thresholds.iter().copied().filter(|at| *at < RANGE[1]);
        let ends: Vec<f64> = [RANGE[0]].into_iter().chain(inner).chain([RANGE[1]]).collect();
        let stretch = |(index, ends): (usize, &[f64])| {
            let low = ends[0];
            let high = ends[1];
            let flavors = self.lightest + index;
            let steps = ((high - low) / STEP).ceil();
            (0..steps as usize).map(move |i| (low + (high - low) * i as f64 / steps, flavors)).chain([(high, flavors)])
        };
        ends.windows(2).enumerate().flat_map(stretch).collect()
    }

    /// Carries α_s over one short step (Runge-Kutta), or across one threshold.
    fn step(&self, alpha: f64, from: (f64, usize), to: (f64, usize)) -> f64 {
        if from.1 != to.1 {
            let a = alpha / PI;
            let n = from.1.min(to.1) as f64;
            let terms = [0.0, 11.0 / 72.0, 0.972_057 - 0.084_651_5 * n, 5.17035 - 1.00993 * n - 0.021_978_4 * n * n];
            let down = 1.0 + (0..self.loops).map(|i| terms[i] * a.powi(i as i32 + 1)).sum::<f64>();
            return if to.1 < from.1 { alpha * down } else { alpha / down };
        }
        let b = beta(from.1, self.loops);
        let h = to.0 - from.0;
        let slope = |a: f64| -a * a * (b[0] + a * (b[1] + a * (b[2] + a * b[3])));
        let k1 = slope(alpha);
        let k2 = slope(alpha + 0.5 * h * k1);
        let k3 = slope(alpha + 0.5 * h * k2);
        alpha + h / 6.0 * (k1 + 2.0 * (k2 + k3) + slope(alpha + h * k3))
    }

    /// Keeps the points above the last one at which α_s is out of bounds.
    fn table(&self, points: &[(f64, usize)], values: &[f64], mut definition: Vec<f64>) -> Table {
        let first = values.iter().rposition(|alpha| !(*alpha > 0.0 && *alpha < LARGEST)).map_or(0, |bad| bad + 1);
        definition.extend([self.loops as f64, self.lightest as f64]);
        definition.extend(self.thresholds.iter().map(|ln_m2| (ln_m2 * 1e9).round()));
        (points[first..].iter().map(|point| point.0).collect(), values[first..].to_vec(), definition)
    }
}

/// Solves the renormalisation group equation from α_s(M_Z), or from the set's own reference point.
pub fn solve(info: &Info) -> Result<Table> {
    let scheme = Scheme::new(info)?;
    let (mass, alpha) = match (info.number("AlphaS_MassReference")?, info.number("AlphaS_Reference")?) {
        (Some(mass), Some(alpha)) => (mass, alpha),
        _ => (info.number("MZ")?.unwrap_or(91.1876), info.required("AlphaS_MZ")?),
    };
    let points = scheme.points();
    let origin = 2.0 * mass.ln();
    let start = points.partition_point(|point| point.0 <= origin).saturating_sub(1);
    let mut values = vec![0.0; points.len()];
    values[start] = scheme.step(alpha, (origin, points[start].1), points[start]);
    for (from, to) in (start + 1..points.len()).map(|i| (i - 1, i)).chain((0..start).rev().map(|i| (i + 1, i))) {
        values[to] = scheme.step(values[from], points[from], points[to]);
    }
    Ok(scheme.table(&points, &values, vec![mass, alpha]))
}

/// Evaluates the expansion in 1/ln(Q²/Λ²), with the set's Λ for each number of flavours.
pub fn expand(info: &Info) -> Result<Table> {
    let scheme = Scheme::new(info)?;
    if scheme.loops == 0 {
        return solve(info);
    }
    let mut lambdas = Vec::new();
    for flavors in 3..=6 {
        lambdas.extend(info.number(&format!("AlphaS_Lambda{flavors}"))?.map(|lambda| (flavors, lambda)));
    }
    let fewest = *lambdas.first().ok_or_else(|| info.missing("AlphaS_Lambda5"))?;
    let alpha = |&(ln_q2, active): &(f64, usize)| {
        let (flavors, lambda) = lambdas.iter().copied().rfind(|entry| entry.0 <= active).unwrap_or(fewest);
        let [b0, b1, b2, b3] = beta(flavors, 4);
        let t = ln_q2 - 2.0 * lambda.ln();
        let l = t.ln();
        let x = 1.0 / (b0 * b0 * t);
        let terms = [
            1.0,
            -b1 * l * x,
            (b1 * b1 * (l * l - l - 1.0) + b0 * b2) * x * x,
            -(b1.powi(3) * (l * l * l - 2.5 * l * l - 2.0 * l + 0.5) + 3.0 * b0 * b1 * b2 * l - 0.5 * b0 * b0 * b3)
                * x.powi(3),
        ];
        terms[..scheme.loops].iter().sum::<f64>() / (b0 * t)
    };
    let points = scheme.points();
    let values: Vec<f64> = points.iter().map(alpha).collect();
    Ok(scheme.table(&points, &values, lambdas.iter().flat_map(|&(n, lambda)| [n as f64, lambda]).collect()))
}
