//! Weights for other scales of α_s in the splittings.
//!
//! With c = α_s′/α_s, each splitting gives a factor c, and the time between splittings gives a term of ψ the factor
//! exp(−∫ (c − 1) V), with its own V of LC+. That is estimated without bias by 1 − (c − 1) V/g at trial points of density g.
//! They are not those of the veto algorithm, whose factors (1 − c V/g)/(1 − V/g) would have no bound.

use super::shower::{COUPLING_FACTORS, Shower};
use crate::color::Density;
use crate::kinematics::Partons;
use crate::random::Random;
use crate::shower::physics::{Channel, EmissionRates, SplittingPoint};
use crate::shower::sampling::Trial;
use crate::splitting::Scale;

/// One for each of [`COUPLING_FACTORS`].
pub type Factors = [f64; COUPLING_FACTORS.len()];

pub const ONES: Factors = [1.0; COUPLING_FACTORS.len()];

/// The event between two splittings.
pub struct Unsplit<'a> {
    pub partons: &'a Partons,
    pub density: &'a Density,
    /// That of a [`Segment`](super::history::Segment), or empty if there is no colour reweighting.
    pub proposal: &'a [f64],
}

#[derive(Default)]
pub struct CouplingWeights {
    /// By the mark of a term.
    factors: Vec<Factors>,
    /// Those of a term that would split at the proposal rate. Colour reweighting leaves them out.
    pub proposal: Factors,
    earlier: Vec<Factors>,
    /// By partner.
    angles: Vec<f64>,
}

/// c
pub fn coupling_ratios(shower: &Shower, kt2: f64) -> Factors {
    std::array::from_fn(|index| shower.varied[index].splittings.coupling(kt2) / shower.splittings.coupling(kt2))
}

pub fn multiply(factors: &mut Factors, by: Factors) {
    for (factor, by) in factors.iter_mut().zip(by) {
        *factor *= by;
    }
}

impl CouplingWeights {
    pub fn start(&mut self) {
        self.factors.clear();
        self.factors.push(ONES);
        self.proposal = ONES;
    }

    /// Tr ψ in LC+, with each coupling.
    pub fn traces(&self, density: &Density) -> Factors {
        std::array::from_fn(|index| {
            density.marked_traces().map(|(mark, trace)| trace * self.factors[mark][index]).sum()
        })
    }

    /// Gives each term factors of its own, which start as those of the term that it comes from.
    pub fn begin_segment(&mut self, density: &mut Density) {
        std::mem::swap(&mut self.factors, &mut self.earlier);
        self.factors.clear();
        self.factors.extend(density.marked_traces().map(|(mark, _)| self.earlier[mark]));
        density.mark_terms();
    }

    /// The factors of one trial point.
    pub fn pass_point(&mut self, shower: &Shower, state: &Unsplit, trial: &Trial, scale: Scale, random: &mut Random) {
        let Some(point) = SplittingPoint::new(&shower.splittings, trial.emitter, scale, trial.zeta) else { return };
        let l = trial.emitter.parton;
        let count = state.partons.len();
        self.angles.clear();
        self.angles.resize(count, 0.0);
        let same_for_all_terms = match trial.channel {
            Channel::Conversion => point.conversion_rates().iter().sum(),
            Channel::Emission => {
                let EmissionRates { gluon, pair } = point.emission_rates();
                let map = point.map(state.partons, random.azimuth());
                map.angles(state.partons, l).add_to(gluon.soft, &mut self.angles);
                gluon.collinear + pair
            }
        };
        let ratios = coupling_ratios(shower, point.kt2());
        let survival = |soft: f64| ratios.map(|c| 1.0 - (c - 1.0) * (soft + same_for_all_terms) / trial.density);
        for (factors, node) in self.factors.iter_mut().zip(state.density.nodes_of(l)) {
            multiply(factors, survival(trial.emitter.flavor.casimir() * node.neighbor_mean(|k| self.angles[k])));
        }
        if let Some(row) = state.proposal.chunks(count).nth(l.index()) {
            multiply(&mut self.proposal, survival(row.iter().zip(&self.angles).map(|(xi, w)| xi * w).sum()));
        }
    }

    pub fn split(&mut self, shower: &Shower, kt2: f64) {
        let ratios = coupling_ratios(shower, kt2);
        for factors in self.factors.iter_mut().chain([&mut self.proposal]) {
            multiply(factors, ratios);
        }
    }
}
