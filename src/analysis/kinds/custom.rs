//! A histogram, a mean or a fraction from the expressions of the card.

use super::kind::{AnalysisKind, Heading};
use super::selection::{SELECTION, Selection, check_names_are_safe};
use crate::analysis::expression::{Demands, Formula, NumberTerm, number, number_or_condition};
use crate::analysis::{Booking, Event, Fill};
use crate::keys::Kind::{Edges, Expression, Flag, Text};
use crate::keys::{Computed, Fault, keys};

keys! {
    /// The cross section per unit of an [expression](analyses.md#expressions), or the mean of another in its bins. Where one is
    /// undefined, the event makes no entry.
    pub struct Custom(table) {
        #[serde(flatten)]
        selection: Selection = SELECTION;
        /// What is on the axis
        value: String = Expression.or("njets".into());
        /// Bin edges of `value`
        edges: Vec<f64> = Edges.usually((0..=8).map(f64::from).collect(), "required with `value`"),
            |usual| if table.has("value") { Err(table.missing("edges", "[0, 2, 4, 6]"))? } else { usual };
        /// Gives the mean of this in each bin. A condition counts as 1 or 0, and so gives a fraction
        mean: Option<String> = Expression.optional("count(between(j1, j2)) == 0".into());
        /// Divide by the cross section of the events that pass the cut and have a value
        normalize: bool = Flag.or(false);
        /// Title of the axis, in place of the text of `value`
        x_label: Option<String> = Text.optional("dijet mass [GeV]".into());
        /// Title of the other axis
        y_label: Option<String> = Text.optional("veto efficiency".into());
        #[serde(skip)]
        position: Formula<NumberTerm> = Computed, |()| Formula::read(table, "value", &value, number)?;
        /// With whether it is a condition.
        #[serde(skip)]
        amount: Option<Formula<(NumberTerm, bool)>> = Computed,
            |()| mean.as_ref().map(|text| Formula::read(table, "mean", text, number_or_condition)).transpose()?;
        #[serde(skip)]
        uses_jets: bool = Computed, |()| {
            let in_mean = amount.as_ref().is_some_and(|amount| amount.demands.uses_jets);
            selection.demands().uses_jets || position.demands.uses_jets || in_mean
        };
    }
}

impl Custom {
    fn is_fraction(&self) -> bool {
        self.amount.as_ref().is_some_and(|amount| amount.term.1)
    }

    fn demands_of_mean(&self) -> Demands {
        self.amount.as_ref().map(|amount| amount.demands.clone()).unwrap_or_default()
    }

    /// Whether the jets decide which events enter a bin.
    fn selects_by_jets(&self) -> bool {
        self.selection.demands().uses_jets || self.position.demands.uses_jets
    }
}

impl AnalysisKind for Custom {
    fn usual_name(&self) -> &'static str {
        "custom"
    }

    fn book(&self, name: &str) -> Vec<Booking> {
        let (booking, y_label) = match &self.mean {
            Some(_) if self.is_fraction() => (Booking::mean(name, &self.edges), "fraction"),
            Some(_) => (Booking::mean(name, &self.edges), "mean"),
            None if self.normalize => (Booking::shape(name, &self.edges), "(1/σ) dσ/dx"),
            None => (Booking::cross_section(name, &self.edges), "dσ/dx [pb per unit of x]"),
        };
        vec![booking.labels(self.x_label.as_ref().unwrap_or(&self.value), self.y_label.as_deref().unwrap_or(y_label))]
    }

    fn heading(&self, _: usize) -> Option<Heading> {
        let title = match &self.mean {
            Some(mean) if self.is_fraction() => format!("Share of events with {mean}"),
            Some(mean) => format!("Mean of {mean}"),
            None => format!("Distribution of x = {}", self.value),
        };
        Some(Heading::new(&title, self.selection.describe(self.uses_jets)))
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        let Some(objects) = self.selection.objects(event, self.uses_jets) else { return };
        let Some(x) = self.position.term.value(&objects) else { return };
        let Some(amount) = self.amount.as_ref().map_or(Some(1.0), |mean| mean.term.0.value(&objects)) else { return };
        fill.add(0, x, amount);
    }

    fn check(&self) -> Result<(), Fault> {
        if self.normalize && self.mean.is_some() {
            return Err(Fault::new("normalize", "a mean cannot be normalised", "remove normalize, or mean"));
        }
        Ok(())
    }

    /// `pt(j3) < 30` looks like a veto, but leaves out the very events that pass it.
    fn warning(&self) -> Option<String> {
        let needed = self.demands_of_mean().unguarded_jet;
        let assured = self.selection.demands().least_jets.max(self.position.demands.least_jets);
        (self.is_fraction() && needed > assured).then(|| {
            format!(
                "its fraction leaves out the events that have no j{needed}. If that is meant, add `njets >= {needed}` to its \
                 cut; for a veto, count the jets, as in `count(between(j1, j2)) == 0`"
            )
        })
    }

    fn hardest_jet_cut(&self) -> Option<f64> {
        let on_axis = if self.position.demands.is_jet_pt { self.edges[0] } else { 0.0 };
        self.selects_by_jets().then(|| self.selection.hardest_jet_cut().max(on_axis))
    }

    fn may_need_hadrons(&self) -> bool {
        true
    }

    fn check_infrared_safety(&self, _: bool) -> Result<(), Fault> {
        check_names_are_safe("value", &self.position.demands)?;
        check_names_are_safe("mean", &self.demands_of_mean())?;
        self.selection.check_infrared_safety(self.uses_jets)
    }
}
