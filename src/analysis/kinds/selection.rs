//! The keys that choose the objects and the events of an analysis with expressions.

use super::kind::{JET_KEYS, JetKeys, RAPIDITY, check_jets_are_hard};
use crate::analysis::Event;
use crate::analysis::expression::{Acceptance, Acceptances, Demands, Formula, NumberTerm, Objects, condition};
use crate::analysis::jets::NO_JETS;
use crate::keys::Kind::Expression;
use crate::keys::{Computed, ENERGY, Fault, Group, keys};

pub const SELECTION: Group<Selection> = Group(Selection::description, Selection::read);

keys! {
    pub struct Selection(table) {
        #[serde(flatten)]
        jets: JetKeys = JET_KEYS;
        /// Least P_T of a jet in GeV
        pub pt_min: f64 = ENERGY.or(30.0);
        /// Greatest absolute rapidity of a jet
        y_max: f64 = RAPIDITY.or(4.4);
        /// Least P_T of a charged lepton in GeV
        lepton_pt_min: Option<f64> = ENERGY.optional(25.0);
        /// Greatest absolute pseudorapidity of a charged lepton
        lepton_eta_max: Option<f64> = RAPIDITY.optional(2.5);
        /// Least P_T of a photon in GeV
        photon_pt_min: Option<f64> = ENERGY.optional(25.0);
        /// Greatest absolute pseudorapidity of a photon
        photon_eta_max: Option<f64> = RAPIDITY.optional(2.5);
        /// The [condition](analyses.md#expressions) that an event must meet
        cut: Option<String> = Expression.optional("njets >= 2 && mass(j1 + j2) > 500".into());
        #[serde(skip)]
        formula: Option<Formula<NumberTerm>> = Computed,
            |()| cut.as_ref().map(|text| Formula::read(table, "cut", text, condition)).transpose()?;
    }
}

impl Selection {
    /// `None` if the event fails the cut. Unless the analysis `uses_jets`, none are sought.
    #[inline(always)]
    pub fn objects<'a>(&self, event: &'a mut Event, uses_jets: bool) -> Option<Objects<'a>> {
        let of_particles = |pt_min: Option<f64>, eta_max: Option<f64>| Acceptance {
            pt_min: pt_min.unwrap_or(0.0),
            reach: eta_max.unwrap_or(f64::INFINITY),
        };
        let acceptances = Acceptances {
            jets: Acceptance { pt_min: self.pt_min, reach: self.y_max },
            leptons: of_particles(self.lepton_pt_min, self.lepton_eta_max),
            photons: of_particles(self.photon_pt_min, self.photon_eta_max),
        };
        let definition = self.jets.definition();
        let (event, clustered) = if uses_jets { event.clustered(definition) } else { (&*event, &NO_JETS) };
        let objects = Objects::new(event, clustered, definition.radius, acceptances);
        self.formula.as_ref().is_none_or(|cut| cut.term.value(&objects) == Some(1.0)).then_some(objects)
    }

    pub fn radius(&self) -> f64 {
        self.jets.definition().radius
    }

    /// Those of the cut.
    pub fn demands(&self) -> Demands {
        self.formula.as_ref().map(|cut| cut.demands.clone()).unwrap_or_default()
    }

    /// The least P_T of the hardest jet, in an event that has one and passes.
    pub fn hardest_jet_cut(&self) -> f64 {
        self.pt_min.max(self.demands().least_pt)
    }

    /// The cuts in words.
    pub fn describe(&self, uses_jets: bool) -> Vec<String> {
        let of_jets = [self.jets.describe(), format!("P_T > {} GeV", self.pt_min), format!("|y| < {}", self.y_max)];
        let others = [
            self.lepton_pt_min.map(|least| format!("lepton P_T > {least} GeV")),
            self.lepton_eta_max.map(|most| format!("lepton |η| < {most}")),
            self.photon_pt_min.map(|least| format!("photon P_T > {least} GeV")),
            self.photon_eta_max.map(|most| format!("photon |η| < {most}")),
            self.cut.clone(),
        ];
        of_jets.into_iter().filter(|_| uses_jets).chain(others.into_iter().flatten()).collect()
    }

    pub fn check_infrared_safety(&self, uses_jets: bool) -> Result<(), Fault> {
        check_names_are_safe("cut", &self.demands())?;
        if uses_jets { check_jets_are_hard("pt_min", self.pt_min) } else { Ok(()) }
    }
}

pub fn check_names_are_safe(key: &str, demands: &Demands) -> Result<(), Fault> {
    let Some(name) = &demands.unsafe_name else { return Ok(()) };
    Err(Fault::new(key, format!("a soft or collinear parton can change `{name}`"), "do without it, or use a shower"))
}
