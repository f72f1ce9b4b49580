//! The weighted veto algorithm of generation.
//!
//! At a trial point of density g the proposal rate is r = Σ_k λ_lk ξ(k, l), the integrand of Eq. (58). With probability
//! p ≈ r/g the parton splits, and ψ → H ψ/(g p). Otherwise ψ → (1 − V/g) ψ/(1 − p). The product of those factors is an
//! unbiased estimate of Φ in Eq. (62), with no quadrature.

use super::shower::Shower;
use crate::color::{ColorMatrix, CommonRandoms, Density, Truncation};
use crate::kinematics::{Angles, Partons};
use crate::qcd::Parton;
use crate::random::Random;
use crate::shower::physics::{Channel, EmissionRates, Splitting, SplittingPoint};
use crate::shower::sampling::{Decision, Proposal, Trial, enhanced};
use crate::splitting::Scale;

/// A trial point for gluon emission or g → q q̄, with its rates.
struct Candidate<'a> {
    trial: &'a Trial<'a>,
    rates: EmissionRates,
    /// The rate of the enhancement, over g.
    extra: f64,
}

impl Candidate<'_> {
    /// The rate for a gluon, from a term whose partners have this mean angular factor: the integrand of Eq. (53).
    #[inline]
    fn gluon_rate(&self, mean_angle: f64) -> f64 {
        self.trial.emitter.flavor.casimir() * self.rates.gluon.soft * mean_angle + self.rates.gluon.collinear
    }

    /// The whole rate of such a term, over g.
    #[inline]
    fn ratio(&self, mean_angle: f64) -> f64 {
        (self.gluon_rate(mean_angle) + self.rates.pair) / self.trial.density
    }
}

/// ψ in LC+, and the weights that vetoes give it.
#[derive(Default)]
pub struct Veto {
    pub density: Density,
    /// The weight that makes up for trial densities below the proposal rate.
    pub correction: f64,
    /// By partner: the angular factors at a trial point, and w_k over the proposal rate once it is accepted.
    pub w: Vec<f64>,
    /// That of the last emission from a gluon.
    pub sides: CommonRandoms,
    /// The share of each term in the proposal, Eq. (64).
    shares: Vec<f64>,
    /// By term: the mean angular factor of the emitter's neighbours.
    means: Vec<f64>,
    proposal: Proposal,
}

impl Veto {
    pub fn start(&mut self, shower: &Shower, color: &ColorMatrix) {
        self.density.load_with(color, shower.leading_truncation(0), shower.weighs_leading_color);
        self.correction = 1.0;
    }

    /// Fixes ξ for a segment.
    pub fn fix_proposal(&mut self, shower: &Shower, proposal: Proposal, truncation: Truncation) {
        self.proposal = proposal;
        if !shower.sampling.follows_one_term() {
            self.density.shares(truncation, &mut self.shares);
        }
    }

    /// Sets `proposal[l n + k]` to ξ(k, l) of Eqs. (66) and (67), scaled so that it sums to the Casimir of l.
    pub fn write_proposal(&self, partons: &Partons, proposal: &mut Vec<f64>) {
        let uniform_share = self.proposal.uniform_share;
        let count = partons.len();
        proposal.clear();
        proposal.resize(count * count, 0.0);
        for (l, row) in partons.all().zip(proposal.chunks_mut(count)) {
            let casimir = partons.flavors[l].casimir();
            row.fill(casimir * uniform_share / (count - 1) as f64);
            for (node, share) in self.density.nodes_of(l).zip(&self.shares) {
                node.spread_over_neighbors(casimir * (1.0 - uniform_share) * share, row);
            }
        }
    }

    #[inline]
    pub fn try_point(
        &mut self,
        shower: &Shower,
        partons: &Partons,
        trial: &Trial,
        scale: Scale,
        random: &mut Random,
    ) -> Option<Splitting> {
        let point = SplittingPoint::new(&shower.splittings, trial.emitter, scale, trial.zeta)?;
        let extra = trial.extra_rate(point.kt2());
        if trial.channel == Channel::Emission {
            let candidate = Candidate { trial, rates: point.emission_rates(), extra };
            return self.try_emission(shower, partons, &point, &candidate, random);
        }
        // A conversion has the same rate in every term.
        let rates = point.conversion_rates();
        let is_accepted = self.decide_for_all_terms(rates.iter().sum::<f64>() / trial.density, extra, random.uniform());
        if is_accepted { point.convert(partons, rates, random) } else { None }
    }

    #[inline(always)]
    fn try_emission(
        &mut self,
        shower: &Shower,
        partons: &Partons,
        point: &SplittingPoint,
        candidate: &Candidate,
        random: &mut Random,
    ) -> Option<Splitting> {
        let emitter = point.emitter.parton;
        let uniform = random.uniform();
        // No angle could save such a point, so it needs no momentum map.
        if shower.sampling.follows_one_term() && candidate.extra == 0.0 && uniform > candidate.ratio(Angles::LARGEST) {
            return None;
        }
        let map = point.map(partons, random.azimuth());
        let angles = map.angles(partons, emitter);
        self.w.resize(partons.len(), 0.0);
        let proposal_angle = if shower.sampling.follows_one_term() {
            self.decide_by_only_term(candidate, &angles, uniform)?
        } else {
            let proposal_angle = self.proposal_angle(emitter, &angles);
            self.decide_by_proposal(candidate, proposal_angle, uniform).then_some(proposal_angle)?
        };
        // The choice between a gluon and g → q q̄, as in Eq. (78).
        let gluon_rate = candidate.gluon_rate(proposal_angle);
        if random.uniform() * (gluon_rate + candidate.rates.pair) > gluon_rate {
            return Some(point.make_pair(partons, map, random));
        }
        self.prepare_emission(candidate, gluon_rate, random);
        Some(point.emit_gluon(map))
    }

    /// The one term is its own proposal, and only its neighbours count. Returns their mean angular factor, if accepted.
    #[inline]
    fn decide_by_only_term(&mut self, candidate: &Candidate, angles: &Angles, uniform: f64) -> Option<f64> {
        let node = self.density.nodes_of(candidate.trial.emitter.parton).next()?;
        let mean_angle = node.neighbor_mean(|partner| {
            self.w[partner] = angles.of(partner);
            self.w[partner]
        });
        self.decide_for_all_terms(candidate.ratio(mean_angle), candidate.extra, uniform).then_some(mean_angle)
    }

    /// The angular factors, averaged with ξ(k, l) of Eqs. (66) and (67). Also fills `w` and `means`.
    #[inline]
    fn proposal_angle(&mut self, l: Parton, angles: &Angles) -> f64 {
        let uniform_share = self.proposal.uniform_share;
        self.w.fill(0.0);
        angles.add_to(1.0, &mut self.w);
        self.means.clear();
        self.means.extend(self.density.nodes_of(l).map(|node| node.neighbor_mean(|partner| self.w[partner])));
        let by_state: f64 = self.means.iter().zip(&self.shares).map(|(mean, share)| mean * share).sum();
        (1.0 - uniform_share) * by_state + uniform_share * self.w.iter().sum::<f64>() / (self.w.len() - 1) as f64
    }

    /// Accepts or vetoes at the proposal rate. A veto gives each term its own factor, which builds up Φ of Eq. (61).
    #[inline]
    fn decide_by_proposal(&mut self, candidate: &Candidate, proposal_angle: f64, uniform: f64) -> bool {
        let proposal_ratio = candidate.ratio(proposal_angle);
        let probability = enhanced(proposal_ratio * self.proposal.boost, candidate.extra);
        if uniform < probability {
            self.reweight(proposal_ratio / probability);
            return true;
        }
        let norm = 1.0 / (1.0 - probability);
        self.density.scale_terms(self.means.iter().map(|mean| (1.0 - candidate.ratio(*mean)) * norm));
        self.correction *= (1.0 - proposal_ratio) * norm;
        false
    }

    /// Accepts or vetoes a trial whose rate is `ratio` × g for every term.
    #[inline]
    fn decide_for_all_terms(&mut self, ratio: f64, extra: f64, uniform: f64) -> bool {
        let Decision { is_accepted, weight } = Decision::new(ratio, extra, uniform);
        if let Some(weight) = weight {
            self.reweight(weight);
        }
        is_accepted
    }

    /// Turns the angular factors in `w` into the rates over the proposal rate `gluon_rate`, and draws `sides`.
    #[inline]
    fn prepare_emission(&mut self, candidate: &Candidate, gluon_rate: f64, random: &mut Random) {
        let flavor = candidate.trial.emitter.flavor;
        let slope = candidate.rates.gluon.soft / gluon_rate;
        let offset = candidate.rates.gluon.collinear / (flavor.casimir() * gluon_rate);
        self.w.iter_mut().for_each(|w| *w = slope * *w + offset);
        if flavor.is_gluon() {
            self.sides.draw(&self.w, random);
        }
    }

    fn reweight(&mut self, factor: f64) {
        self.correction *= factor;
        self.density.scale_terms(std::iter::repeat(factor));
    }
}
