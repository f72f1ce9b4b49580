//! Which column of a result each variation fills. They are matched by name, since a resumed run may have begun with fewer
//! columns, or with another order of them.

use super::variant::ShowerVariant;
use crate::estimate::{HardWeights, SchemeWeight};
use crate::shower::COUPLING_FACTORS;
use crate::weights::{Column, ComparedScheme, Variation, VariationIndex, Weights};

#[derive(Default)]
pub struct VariationColumns {
    /// For each weight that the hard process gives. `None` if the result lacks it.
    of_hard_process: Vec<Option<VariationIndex>>,
    /// For each of [`COUPLING_FACTORS`], or none.
    pub of_couplings: Vec<VariationIndex>,
    of_schemes: Vec<(VariationIndex, SchemeWeight)>,
}

impl VariationColumns {
    /// `columns` are those of the result, and `schemes` those that are weights of the nominal shower.
    pub fn new(columns: &[Column], of_hard_process: &[Variation], schemes: &[(ComparedScheme, SchemeWeight)]) -> Self {
        let index = |column: &Column| VariationIndex::find(columns, &column.name);
        let of_couplings = COUPLING_FACTORS.map(Variation::CouplingScale).map(Column::of_variation);
        let of_scheme = |(scheme, weight): &(ComparedScheme, SchemeWeight)| {
            Some((VariationIndex::find(columns, &scheme.column_name())?, weight.clone()))
        };
        Self {
            of_schemes: schemes.iter().filter_map(of_scheme).collect(),
            of_hard_process: Column::of_variations(of_hard_process.to_vec()).iter().map(index).collect(),
            of_couplings: of_couplings.iter().filter_map(index).collect(),
        }
    }

    /// The weights of a Born state, each in its column. The other couplings start with the weight `of_couplings`.
    pub fn arrange(&self, born: &Weights, of_couplings: f64) -> HardWeights<'_> {
        let mut weights = Weights::hard(born.leading());
        for (index, weight) in self.of_hard_process.iter().zip(&born.by_variation) {
            if let Some(index) = index {
                weights.set_variation(*index, *weight);
            }
        }
        for index in &self.of_couplings {
            weights.set_variation(*index, of_couplings);
        }
        for (index, _) in &self.of_schemes {
            weights.set_variation(*index, born.leading());
        }
        HardWeights { weights, couplings: &self.of_couplings, schemes: &self.of_schemes }
    }
}

/// Another shower of the same Born states, which fills one variation.
pub struct OtherVariant {
    pub column: Column,
    pub variant: ShowerVariant,
}

impl OtherVariant {
    /// The nominal weight of a Born state in its column among `columns`, and 0 in all others.
    pub fn arrange(&self, columns: &[Column], born: &Weights) -> HardWeights<'static> {
        let mut weights = Weights::hard(0.0);
        if let Some(index) = VariationIndex::find(columns, &self.column.name) {
            weights.set_variation(index, born.leading());
        }
        HardWeights { weights, couplings: &[], schemes: &[] }
    }
}
