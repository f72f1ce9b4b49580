//! The weights of a hard state, and the factor that its shower gives them.

use crate::weights::{VariationIndex, Weights};

/// Tr ψ of the production and the decays together.
pub struct ShowerWeight {
    pub by_order: Vec<f64>,
    /// The real part of their sum.
    pub total: f64,
    /// That total for each other coupling. If there are none, they all have the nominal one.
    pub with_other_couplings: Vec<f64>,
}

impl ShowerWeight {
    /// One that has only the order of LC+.
    pub fn leading(trace: f64) -> Self {
        Self { by_order: vec![trace], total: trace, with_other_couplings: Vec::new() }
    }
}

pub struct HardWeights<'a> {
    pub weights: Weights,
    /// The variations that take [`ShowerWeight::with_other_couplings`].
    pub couplings: &'a [VariationIndex],
}

impl HardWeights<'_> {
    pub fn times(&self, shower: &ShowerWeight) -> Weights {
        let mut weights = self.weights.showered(&shower.by_order, shower.total);
        for (index, total) in self.couplings.iter().zip(&shower.with_other_couplings) {
            weights.set_variation(*index, self.weights.variation(*index) * total);
        }
        weights
    }
}
