//! The weight that a shower gives: that of generation in LC+, and that of colour reweighting beyond it.

use super::cascade::Cascade;
use super::engine::GeneratedWeights;
use super::insertions::{Insertions, TraceTable};
use super::shower::Shower;
use crate::color::Orders;
use crate::hard::Born;
use crate::random::Random;

/// Tr ψ at one time, by class of order. Classes that a list lacks are 0.
#[derive(Clone)]
pub struct Traces {
    pub nominal: Vec<f64>,
    /// One for each of [`Shower::varied`].
    pub varied: Vec<Vec<f64>>,
    /// See [`Shower::weighs_leading_color`].
    pub in_leading_color: f64,
}

impl Traces {
    /// Multiplies by those of another stage of the event. The limits on the orders hold for all stages together.
    pub fn multiply(&mut self, orders: &Orders, other: &Self) {
        orders.multiply(&mut self.nominal, &other.nominal);
        self.in_leading_color *= other.in_leading_color;
        for (own, other) in self.varied.iter_mut().zip(&other.varied) {
            orders.multiply(own, other);
        }
    }
}

/// What colour reweighting has found for one shower. By default there was none.
#[derive(Default)]
pub struct Reweighted {
    /// On all its traces. It makes up for the events that got no reweighting.
    pub factor: f64,
    nominal: Option<TraceTable>,
    varied: Vec<TraceTable>,
}

impl Reweighted {
    /// Those just after a splitting or, one further, at the end of the shower. `generated` are of the same time.
    pub fn traces(&self, shower: &Shower, splitting: usize, generated: GeneratedWeights) -> Traces {
        let by_class = |leading: f64, factor: f64, table: Option<&TraceTable>| -> Vec<f64> {
            let beyond = table.map_or(&[][..], |table| table.beyond_lc_plus(splitting));
            std::iter::once(leading).chain(beyond.iter().map(|trace| factor * trace)).collect()
        };
        let with_coupling = |index: usize| {
            by_class(generated.varied[index], self.factor * generated.varied_proposals[index], self.varied.get(index))
        };
        Traces {
            nominal: by_class(generated.leading, self.factor, self.nominal.as_ref()),
            varied: (0..shower.varied.len()).map(with_coupling).collect(),
            in_leading_color: generated.in_leading_color,
        }
    }
}

impl Insertions {
    /// [`Self::run`] with every coupling, each with the same `random` numbers.
    pub fn reweight(
        &mut self,
        shower: &Shower,
        born: &Born,
        cascade: &Cascade,
        importances: &[f64],
        random: &Random,
    ) -> Reweighted {
        let others = self.reweight_other_couplings(shower, born, cascade, importances, random);
        Reweighted { nominal: Some(self.run(shower, born, cascade, importances, &mut random.clone())), ..others }
    }

    /// The same, for a shower that has the nominal insertions already, from a handover.
    pub fn reweight_other_couplings(
        &mut self,
        shower: &Shower,
        born: &Born,
        cascade: &Cascade,
        importances: &[f64],
        random: &Random,
    ) -> Reweighted {
        let run = |other| self.run(other, born, cascade, importances, &mut random.clone());
        Reweighted { factor: 1.0, nominal: None, varied: shower.varied.iter().map(run).collect() }
    }
}
