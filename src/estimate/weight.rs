//! The weights of a hard state, and the factor that its shower gives them.

use crate::hard::Born;
use crate::weights::{VariationIndex, Weights};

/// Tr ψ of the production and the decays together.
pub struct ShowerWeight {
    pub by_order: Vec<f64>,
    /// The real part of their sum.
    pub total: f64,
    /// That total for each other coupling. If there are none, they all have the nominal one.
    pub with_other_couplings: Vec<f64>,
    /// It means something only if the shower [weighs it](crate::shower::Shower::weighs_leading_color).
    pub in_leading_color: f64,
}

impl ShowerWeight {
    /// That before the shower.
    pub fn of_born(born: &Born) -> Self {
        Self::without_insertions(born.color.trace(), born.color.trace_in_leading_color())
    }

    pub fn without_insertions(trace: f64, in_leading_color: f64) -> Self {
        Self { by_order: vec![trace], total: trace, with_other_couplings: Vec::new(), in_leading_color }
    }
}

/// How a scheme of `color.compare` takes its weight from the card's own shower.
#[derive(Clone)]
pub enum SchemeWeight {
    Total,
    LeadingColor,
    /// The sum of these classes of order.
    Orders(Vec<usize>),
}

impl SchemeWeight {
    fn of(&self, shower: &ShowerWeight) -> f64 {
        match self {
            Self::Total => shower.total,
            Self::LeadingColor => shower.in_leading_color,
            Self::Orders(classes) => classes.iter().filter_map(|class| shower.by_order.get(*class)).sum(),
        }
    }
}

pub struct HardWeights<'a> {
    pub weights: Weights,
    /// The variations that take [`ShowerWeight::with_other_couplings`].
    pub couplings: &'a [VariationIndex],
    pub schemes: &'a [(VariationIndex, SchemeWeight)],
}

impl HardWeights<'_> {
    pub fn times(&self, shower: &ShowerWeight) -> Weights {
        let mut weights = self.weights.showered(&shower.by_order, shower.total);
        for (index, total) in self.couplings.iter().zip(&shower.with_other_couplings) {
            weights.set_variation(*index, self.weights.variation(*index) * total);
        }
        for (index, scheme) in self.schemes {
            weights.set_variation(*index, self.weights.variation(*index) * scheme.of(shower));
        }
        weights
    }
}
