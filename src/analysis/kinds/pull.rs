//! The pull angle, which tells to what a jet is connected in colour.

use super::kind::{AnalysisKind, Heading};
use super::selection::{SELECTION, Selection};
use crate::analysis::expression::{self, Formula, NumberTerm, ObjectTerm};
use crate::analysis::{Booking, Event, Fill};
use crate::keys::Kind::{Edges, Expression};
use crate::keys::{Computed, Fault, keys};

keys! {
    /// The normalised distribution of the [pull angle](analyses.md#observables-that-see-colour) of one jet, over pi. It is 0 if the
    /// jet leans towards the other object. A jet of one particle makes no entry.
    pub struct PullAngle(table) {
        #[serde(flatten)]
        selection: Selection = SELECTION;
        /// The jet whose pull is taken
        jet: String = Expression.or("j1".into());
        /// The jet, particle or sum from whose direction the angle is measured
        towards: String = Expression.or("j2".into());
        /// Bin edges of the angle over pi
        edges: Vec<f64> = Edges.or(vec![0.0, 0.2, 0.4, 0.6, 0.8, 1.0]);
        #[serde(skip)]
        angle: NumberTerm = Computed, |()| {
            let jet: Formula<ObjectTerm> = Formula::read(table, "jet", &jet, expression::jet)?;
            let other = Formula::read(table, "towards", &towards, expression::object)?;
            NumberTerm::PullAngle([jet.term, other.term].into())
        };
    }
}

impl AnalysisKind for PullAngle {
    fn usual_name(&self) -> &'static str {
        "pull"
    }

    fn book(&self, name: &str) -> Vec<Booking> {
        vec![Booking::shape(name, &self.edges).labels("pull angle θ/π", "(1/σ) dσ/d(θ/π)")]
    }

    fn heading(&self, _: usize) -> Option<Heading> {
        Some(Heading::new(
            &format!("Pull angle of {} towards {}", self.jet, self.towards),
            self.selection.describe(true),
        ))
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        if let Some(angle) = self.selection.objects(event, true).and_then(|objects| self.angle.value(&objects)) {
            fill.add(0, angle / std::f64::consts::PI, 1.0);
        }
    }

    fn hardest_jet_cut(&self) -> Option<f64> {
        Some(self.selection.hardest_jet_cut())
    }

    fn may_need_hadrons(&self) -> bool {
        true
    }

    fn check_infrared_safety(&self, _: bool) -> Result<(), Fault> {
        Err(Fault::new("kind", "the softest gluon gives a jet of one parton a pull", "remove this analysis"))
    }
}
