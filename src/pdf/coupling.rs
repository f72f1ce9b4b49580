//! The strong coupling, as a cubic spline in ln Q² whatever its origin.

use super::info::Info;
use super::knots::{Knots, hermite};
use super::running;
use crate::error::Result;

/// α_s(Q²). Above its table it is constant. Below it, a set of type `ipol` follows the power law through its first two
/// points, as in LHAPDF; the other types are tabulated down to 0.1 GeV, or to where α_s passes 2.
#[derive(Clone)]
pub struct Coupling {
    ln_q2: Knots,
    /// The value and the slope at each knot.
    nodes: Vec<[f64; 2]>,
    power_below: f64,
    definition: Vec<f64>,
}

impl Coupling {
    pub fn fixed(value: f64) -> Self {
        Self::from_table(vec![0.0, 1.0], &[value; 2], vec![value])
    }

    pub(super) fn from_info(info: &Info) -> Result<Self> {
        let kind = info.text("AlphaS_Type").ok_or_else(|| info.missing("AlphaS_Type"))?.to_ascii_lowercase();
        let (ln_q2, values, definition) = match kind.as_str() {
            "ipol" => {
                let q = info.list("AlphaS_Qs")?;
                let values = info.list("AlphaS_Vals")?;
                let definition = [q.as_slice(), &values].concat();
                (q.iter().map(|q| 2.0 * q.ln()).collect(), values, definition)
            }
            "ode" => running::solve(info)?,
            "analytic" => running::expand(info)?,
            _ => {
                let what = format!("AlphaS_Type `{kind}` is not known");
                return Err(info.fault("AlphaS_Type", what).help("use ipol, ode or analytic"));
            }
        };
        let ascending = ln_q2.iter().all(|x| x.is_finite()) && ln_q2.is_sorted() && ln_q2.first() != ln_q2.last();
        if !ascending || ln_q2.len() != values.len() || !values.iter().all(|value| *value > 0.0 && value.is_finite()) {
            return Err(info
                .fault("AlphaS_Qs", "alpha_s needs ascending positive scales, and one positive value for each")
                .help("mend the AlphaS keys, or get a new copy of the set"));
        }
        // A knot repeated at either end would make a cell of no width there.
        let first = ln_q2.iter().take_while(|x| Some(*x) == ln_q2.first()).count() - 1;
        let end = ln_q2.len() + 1 - ln_q2.iter().rev().take_while(|x| Some(*x) == ln_q2.last()).count();
        Ok(Self::from_table(ln_q2[first..end].to_vec(), &values[first..end], definition))
    }

    fn from_table(ln_q2: Vec<f64>, values: &[f64], definition: Vec<f64>) -> Self {
        let ln_q2 = Knots::new(ln_q2);
        let nodes = (0..values.len()).map(|knot| [values[knot], ln_q2.slope(knot, |i| values[i])]).collect();
        let power_below = (values[1] / values[0]).ln() / ln_q2.width(0);
        Self { ln_q2, nodes, power_below, definition }
    }

    /// α_s at ln(Q²/GeV²).
    #[inline]
    pub fn at(&self, ln_q2: f64) -> f64 {
        let below = ln_q2 - self.ln_q2.values[0];
        if below < 0.0 {
            return self.nodes[0][0] * (self.power_below * below).exp();
        }
        let (cell, t) = self.ln_q2.locate(ln_q2);
        let weights = hermite(t, self.ln_q2.width(cell));
        let left = self.nodes[cell];
        let right = self.nodes[cell + 1];
        weights[0] * left[0] + weights[1] * left[1] + weights[2] * right[0] + weights[3] * right[1]
    }

    /// The numbers of the set that fix this coupling.
    pub(super) fn definition(&self) -> &[f64] {
        &self.definition
    }
}
