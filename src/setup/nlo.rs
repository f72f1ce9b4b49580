//! The parts of a generator that work at NLO, from a card.

use crate::analysis::{Layout, Observable, Observables};
use crate::card::Card;
use crate::error::Result;
use crate::estimate::{Denominators, FixedOrderStage, Measurer};
use crate::generator::Correction;
use crate::hard::{Order, Physics, Variations};
use crate::nlo::{FirstSplitting, FixedOrder, Matching, Process, RealCorrection};
use crate::shower::Shower;
use crate::threshold::Threshold;
use std::sync::Arc;

pub struct NloSetup<'a> {
    pub card: &'a Card,
    pub physics: &'a Arc<Physics>,
}

impl NloSetup<'_> {
    fn process(&self, physics: Arc<Physics>) -> Process {
        let amplitudes = self.card.settings.hard.own.amplitudes().expect("the card is refused without them");
        Process { amplitudes, physics }
    }

    /// Also gives `shower` the correction of its first splitting, on which the weights of the matching rest.
    pub fn matching(&self, shower: &mut Shower, threshold: Option<Threshold>, variations: Variations) -> Correction {
        let first_splitting =
            FirstSplitting { settings: shower.settings.clone(), splittings: shower.splittings.clone() };
        let process = self.process(self.physics.clone());
        let correction = RealCorrection { process: process.clone(), first_splitting: first_splitting.clone() };
        shower.first_splitting_correction = Some(Arc::new(correction));
        let trial_shower = shower.unweighted();
        Correction::Matching(Box::new(Matching { process, variations, first_splitting, trial_shower, threshold }))
    }

    pub fn fixed_order(&self, variations: Variations) -> Result<FixedOrderStage> {
        // The density matrix of an underlying Born state is not used, and leading colour has the cheapest.
        let physics = Arc::new(Physics { underlies_nlo: true, leading_color: true, ..Physics::clone(self.physics) });
        let hard = &self.card.settings.hard;
        let source = hard.own.open(physics.clone(), Variations::none(physics.clone()))?;
        let order = FixedOrder { process: self.process(physics), variations };
        Ok(FixedOrderStage { source, measurer: Measurer { order, has_scale_per_jet: hard.has_scale_per_jet() } })
    }

    pub fn denominators(&self, layout: &Layout) -> Result<Option<Denominators>> {
        if !self.card.settings.computes_denominators() {
            return Ok(None);
        }
        let analyses = self.card.settings.analysis.iter().filter(|analysis| analysis.computes_nlo());
        let observables = Observables::book(analyses.map(|analysis| Box::new(analysis.clone()) as Box<dyn Observable>));
        let stage = self.fixed_order(Variations::none(self.physics.clone()))?;
        Ok(Some(Denominators { stage, observables: observables.into_denominators(layout) }))
    }
}

/// Those of the card have been checked with it.
pub fn check_own_observables(card: &Card, own: &[Box<dyn Observable>]) -> Result<()> {
    let hard = &card.settings.hard;
    for observable in own.iter().filter(|_| hard.order == Order::NloFixed) {
        let name = observable.book().first().map(|booking| booking.name.clone()).unwrap_or_default();
        if !observable.is_infrared_safe() {
            let what = format!("the observable \"{name}\" does not say that it is infrared safe, as fixed order needs");
            return Err(card.fault("hard.order", what, "if it is, have its method `is_infrared_safe` return true"));
        }
        if hard.has_scale_per_jet() {
            let what = format!("hard.scale = \"jet\" gives the observable \"{name}\" no scale");
            return Err(card.fault("hard.scale", what, "set scale = \"ht\""));
        }
    }
    Ok(())
}
