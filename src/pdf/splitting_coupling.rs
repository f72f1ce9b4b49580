//! α_s(λ_R k_T²)/2π from a table, because a shower asks for it at every trial point.

use super::Coupling;
use crate::qcd::LN_LAMBDA_R;
use std::f64::consts::TAU;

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
        let knot = |cell: usize| coupling.at(f64::from_bits((FIRST + cell as u64) << SHIFT).ln() + LN_LAMBDA_R) / TAU;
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
