//! A weight through order α_s, as a function of the densities, the coupling and the two scales.

use crate::hard::{Scales, Setup};
use crate::pdf::AtScale;
use crate::qcd::{BETA, Flavor, Parton};
use std::f64::consts::TAU;

/// An incoming parton, as its density sees it.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Incoming {
    /// That which has its density in a proton.
    pub flavor: Flavor,
    pub ln_eta: f64,
}

impl Incoming {
    #[inline]
    pub fn density(self, pdf: &AtScale) -> f64 {
        pdf.xf(self.flavor, self.ln_eta)
    }
}

/// A leg, and what it is before an initial-state splitting.
pub type Parent = (Parton, Incoming);

/// `constant` + `per_log` × ln(μ_F²/Q²)
#[derive(Clone, Copy, Default)]
struct Coefficient {
    constant: f64,
    per_log: f64,
}

/// In units of the Born cross section, with the densities taken out.
#[derive(Default)]
pub struct Expansion {
    /// 1 if it has the Born term, and else 0.
    born: f64,
    /// Those of α_s/2π: with the densities of the underlying Born state, and with one leg replaced by a parent.
    own: Coefficient,
    parents: Vec<(Parent, Coefficient)>,
}

/// What all weights that come from one underlying Born state have in common.
#[derive(Clone, Copy, Default)]
pub struct Prefactor {
    /// The underlying Born state's weight without α_sⁿ and the two x f.
    pub unit: f64,
    /// n
    pub coupling_power: i32,
    /// With hadron beams.
    pub legs: Option<[Incoming; 2]>,
    /// ln Q²
    pub ln_q2: f64,
}

impl Expansion {
    pub fn clear(&mut self) {
        self.born = 0.0;
        self.own = Coefficient::default();
        self.parents.clear();
    }

    pub fn add_born_term(&mut self) {
        self.born += 1.0;
    }

    /// Adds α_s/2π × `constant`, with the densities of the underlying Born state or with a `parent`.
    #[inline]
    pub fn add(&mut self, parent: Option<Parent>, constant: f64) {
        self.add_with_log(parent, constant, 0.0);
    }

    /// The same for `constant` + `per_log` × ln(μ_F²/Q²).
    #[inline]
    pub fn add_with_log(&mut self, parent: Option<Parent>, constant: f64, per_log: f64) {
        let coefficient = match parent {
            Some(parent) => self.coefficient_of(parent),
            None => &mut self.own,
        };
        coefficient.constant += constant;
        coefficient.per_log += per_log;
    }

    /// The terms of one point of radiation come together and have at most two parents, so only those are searched.
    #[inline]
    fn coefficient_of(&mut self, parent: Parent) -> &mut Coefficient {
        let end = self.parents.len();
        let position = (end.saturating_sub(2)..end).find(|position| self.parents[*position].0 == parent);
        if position.is_none() {
            self.parents.push((parent, Coefficient::default()));
        }
        &mut self.parents[position.unwrap_or(end)].1
    }

    /// In pb. The loop was taken at μ_R² = Q², so the Born term brings n β ln(μ_R²/Q²) with it.
    pub fn evaluate(&self, prefactor: &Prefactor, setup: Setup, scales: &Scales) -> f64 {
        let [ln_mu_r2, ln_mu_f2] = setup.ln_scales2(scales);
        let coupling = setup.coupling.at(ln_mu_r2);
        let at_scale =
            |coefficient: Coefficient| coefficient.constant + coefficient.per_log * (ln_mu_f2 - prefactor.ln_q2);
        let running = self.born * f64::from(prefactor.coupling_power) * BETA * (ln_mu_r2 - prefactor.ln_q2);
        let mut sum = self.born + coupling / TAU * (running + at_scale(self.own));
        if let Some(legs) = prefactor.legs {
            let pdf = setup.pdf.at(ln_mu_f2);
            let densities = legs.map(|leg| leg.density(&pdf));
            let term = |&((leg, parent), coefficient): &(Parent, Coefficient)| {
                at_scale(coefficient) * parent.density(&pdf) * densities[leg.other_leg()]
            };
            sum = sum * densities[0] * densities[1] + coupling / TAU * self.parents.iter().map(term).sum::<f64>();
        }
        prefactor.unit * coupling.powi(prefactor.coupling_power) * sum
    }
}
