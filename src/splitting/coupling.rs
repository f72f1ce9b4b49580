//! α_s(λ_R k_T²)/2π from a table, because a shower asks for it at every trial point.

use crate::pdf::Coupling;
use crate::qcd::LN_LAMBDA_R;
use std::f64::consts::TAU;

/// Beyond this α_s at the cutoff, the shower is meaningless and its multiplicity explodes.
pub const LARGEST_COUPLING: f64 = 1.2;
/// The table is indexed by the exponent and the first bits of k_T² as a float, so no logarithm is taken. With 2⁷ cells
/// an octave, linear interpolation is good to 10⁻⁵, and to 10⁻⁴ in the two cells that hold the kink of a quark threshold.
const CELL_BITS: u32 = 7;
const SHIFT: u32 = f64::MANTISSA_DIGITS - 1 - CELL_BITS;
/// 2⁻⁴ GeV², below any cutoff, and 52 octaves above it. Outside, the ends are held.
const FIRST: u64 = 0.0625f64.to_bits() >> SHIFT;
const CELLS: usize = 52 << CELL_BITS;

pub struct SplittingCoupling(Vec<f64>);

impl SplittingCoupling {
    pub fn new(coupling: &Coupling) -> Self {
        Self::of(|ln_mu2| coupling.at(ln_mu2))
    }

    /// With k_T times a `factor`. A lower scale does not take α_s beyond [`LARGEST_COUPLING`].
    pub fn scaled(coupling: &Coupling, factor: f64) -> Self {
        Self::of(|ln_mu2| coupling.at(ln_mu2 + 2.0 * factor.ln()).min(LARGEST_COUPLING))
    }

    /// Takes the values of `other` below this k_T², to within one cell.
    pub fn replace_below(&mut self, kt2: f64, other: &Self) {
        let knots = ((kt2.to_bits() >> SHIFT) - FIRST) as usize;
        self.0[..knots].copy_from_slice(&other.0[..knots]);
    }

    fn of(alpha_s: impl Fn(f64) -> f64) -> Self {
        let knot = |cell: usize| alpha_s(f64::from_bits((FIRST + cell as u64) << SHIFT).ln() + LN_LAMBDA_R) / TAU;
        Self((0..=CELLS).map(knot).collect())
    }

    #[inline]
    pub fn at(&self, kt2: f64) -> f64 {
        let bits = kt2.to_bits().clamp(FIRST << SHIFT, ((FIRST + CELLS as u64) << SHIFT) - 1);
        let cell = ((bits >> SHIFT) - FIRST) as usize;
        let position = (bits & ((1 << SHIFT) - 1)) as i64 as f64 / (1u64 << SHIFT) as f64;
        self.0[cell] + position * (self.0[cell + 1] - self.0[cell])
    }
}

#[cfg(test)]
#[test]
fn the_table_for_splittings_follows_the_coupling() {
    let coupling = crate::pdf::PdfSet::embedded().member(0).unwrap().coupling;
    let table = SplittingCoupling::new(&coupling);
    crate::testing::assert_near(LN_LAMBDA_R.exp(), 0.406, 1e-3);
    for ln_kt2 in (0..2000).map(|step| 0.3 + 0.009 * f64::from(step)) {
        let at_kink = [1.3f64, 4.75].iter().any(|mass| (ln_kt2 + LN_LAMBDA_R - 2.0 * mass.ln()).abs() < 0.01);
        crate::testing::assert_near(
            TAU * table.at(ln_kt2.exp()),
            coupling.at(ln_kt2 + LN_LAMBDA_R),
            if at_kink { 1e-4 } else { 1e-5 },
        );
    }
}
