//! The weighted veto algorithm of generation.
//!
//! At a trial point of density g the proposal rate is r = Σ_k λ_lk ξ(k, l), the integrand of Eq. (58). With probability
//! p ≈ r/g the parton splits, and ψ → H ψ/(g p). Otherwise ψ → (1 − V/g) ψ/(1 − p). The product of those factors is an
//! unbiased estimate of Φ in Eq. (62), with no quadrature.

use super::history::ColorChange;
use super::shower::Shower;
use crate::color::{ColorMatrix, CommonRandoms, Density, Truncation};
use crate::kinematics::{Angles, Map, Partons};
use crate::qcd::{Flavor, N_F, Parton};
use crate::random::Random;
use crate::shower::sampling::{Proposal, Trial};
use crate::splitting::{GluonRates, InitialPoint, Scale, Splittings};

/// Where terms differ from the proposal, p stays below this, or a veto would bring a large weight.
const MAX_PROBABILITY: f64 = 0.7;
/// An enhancement adds at most this times the true rate, so that no shower is spent where that all but vanishes.
const LARGEST_ENHANCEMENT: f64 = 1000.0;

/// The probability to accept a trial point, from its rate and that of the enhancement, both over g.
#[inline]
fn enhanced(ratio: f64, extra: f64) -> f64 {
    (ratio + extra.min(LARGEST_ENHANCEMENT * ratio)).min(MAX_PROBABILITY)
}

/// A splitting that has been accepted but not yet carried out.
pub struct Splitting {
    pub emitter: Parton,
    pub map: Map,
    pub z: f64,
    pub kt2: f64,
    /// The new flavour of the emitter, and that of the new parton.
    pub flavors: [Flavor; 2],
    pub change: ColorChange,
}

impl Splitting {
    /// Gives `partons` the momenta and the flavours after it.
    #[inline]
    pub fn apply(&self, partons: &mut Partons) {
        let emitted = self.map.apply(partons, self.emitter);
        partons.flavors[self.emitter] = self.flavors[0];
        partons.push(self.flavors[1], emitted);
    }

    /// If it is g → q q̄, draws the flavour anew from the rates with masses. They do not depend on the azimuth.
    #[cold]
    pub fn give_pair_masses(
        &mut self,
        splittings: &Splittings,
        partons: &Partons,
        trial: &Trial,
        scale: Scale,
        random: &mut Random,
    ) {
        if trial.emitter.is_incoming || self.change == ColorChange::Emission {
            return;
        }
        let Some(point) = splittings.final_point(trial.emitter, scale, trial.zeta) else { return };
        let quark = Flavor::quark(random.pick(splittings.pair_rates(point, trial.emitter).into_iter()));
        self.flavors = [quark, quark.anti()];
        self.map = point.pair_map(trial.emitter.plane(partons), splittings.quark_masses.of(quark), random.azimuth());
    }
}

/// A trial point for gluon emission or g → q q̄, with its rates.
struct Candidate<'a> {
    trial: &'a Trial<'a>,
    kt2: f64,
    gluon: GluonRates,
    pair: f64,
    /// The rate of the enhancement, over g.
    extra: f64,
}

impl Candidate<'_> {
    /// The rate for a gluon, from a term whose partners have this mean angular factor: the integrand of Eq. (53).
    #[inline]
    fn gluon_rate(&self, mean_angle: f64) -> f64 {
        self.trial.emitter.flavor.casimir() * self.gluon.soft * mean_angle + self.gluon.collinear
    }

    /// The whole rate of such a term, over g.
    #[inline]
    fn ratio(&self, mean_angle: f64) -> f64 {
        (self.gluon_rate(mean_angle) + self.pair) / self.trial.density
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
    pub fn start(&mut self, color: &ColorMatrix, truncation: Truncation) {
        self.density.load(color, truncation);
        self.correction = 1.0;
    }

    /// Fixes ξ for a segment.
    pub fn fix_proposal(&mut self, shower: &Shower, proposal: Proposal, truncation: Truncation) {
        self.proposal = proposal;
        if !shower.follows_one_term() {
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
        let emitter = trial.emitter;
        if !emitter.is_incoming {
            let point = shower.splittings.final_point(emitter, scale, trial.zeta)?;
            let gluon = point.gluon_rates(emitter);
            let pair = shower.splittings.pair_rate(&point, emitter);
            let candidate = Candidate { trial, kt2: point.kt2, gluon, pair, extra: 0.0 };
            let map_at = |azimuth| point.map(emitter.plane(partons), azimuth);
            return self.try_emission(shower, partons, &candidate, map_at, random);
        }
        let point = shower.splittings.initial_point(emitter, scale, trial.zeta)?;
        let extra = trial.enhancement.rate(emitter, 1.0 - trial.zeta, point.kt2) / trial.density;
        if trial.converts {
            return self.try_conversion(shower, partons, trial, &point, extra, random);
        }
        let candidate = Candidate { trial, kt2: point.kt2, gluon: point.gluon_rates(emitter), pair: 0.0, extra };
        self.try_emission(shower, partons, &candidate, |azimuth| point.map(partons, emitter.parton, azimuth), random)
    }

    /// An incoming parton that changes its flavour has the same rate in every term.
    fn try_conversion(
        &mut self,
        shower: &Shower,
        partons: &Partons,
        trial: &Trial,
        point: &InitialPoint,
        extra: f64,
        random: &mut Random,
    ) -> Option<Splitting> {
        let leg = trial.emitter;
        let rates = shower.splittings.conversion_rates(point, leg);
        if !self.decide_for_all_terms(rates.iter().sum::<f64>() / trial.density, extra, random.uniform()) {
            return None;
        }
        let new = Flavor::from_index(random.pick(rates.into_iter()));
        let (emitted, change) = if new.is_gluon() {
            (leg.flavor.anti(), ColorChange::QuarkToGluon)
        } else {
            (new, ColorChange::GluonToPair { becomes_quark: new.is_antiquark() })
        };
        let quark_mass = shower.splittings.quark_masses.of(emitted);
        let map = point.conversion_map(partons, leg, quark_mass, random.azimuth());
        Some(Splitting {
            emitter: leg.parton,
            map,
            z: 1.0 - trial.zeta,
            kt2: point.kt2,
            flavors: [new, emitted],
            change,
        })
    }

    /// `map_at` takes the azimuth. It is not called for a point that no angle could save.
    #[inline]
    fn try_emission(
        &mut self,
        shower: &Shower,
        partons: &Partons,
        candidate: &Candidate,
        map_at: impl Fn((f64, f64)) -> Map,
        random: &mut Random,
    ) -> Option<Splitting> {
        let emitter = candidate.trial.emitter.parton;
        let uniform = random.uniform();
        if shower.follows_one_term() && candidate.extra == 0.0 && uniform > candidate.ratio(Angles::LARGEST) {
            return None;
        }
        let map = map_at(random.azimuth());
        let angles = map.angles(partons, emitter);
        self.w.resize(partons.len(), 0.0);
        let proposal_angle = if shower.follows_one_term() {
            self.decide_by_only_term(candidate, &angles, uniform)?
        } else {
            let proposal_angle = self.proposal_angle(emitter, &angles);
            self.decide_by_proposal(candidate, proposal_angle, uniform).then_some(proposal_angle)?
        };
        let (flavors, change) = self.choose_daughters(candidate, proposal_angle, random);
        Some(Splitting { emitter, map, z: 1.0 - candidate.trial.zeta, kt2: candidate.kt2, flavors, change })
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

    /// Accepts or vetoes a trial whose rate is `ratio` × g for every term. Only an `extra` rate, or a ratio above 1,
    /// brings a weight.
    #[inline]
    fn decide_for_all_terms(&mut self, ratio: f64, extra: f64, uniform: f64) -> bool {
        if extra > 0.0 && ratio < MAX_PROBABILITY {
            let probability = enhanced(ratio, extra);
            let accepted = uniform < probability;
            self.reweight(if accepted { ratio / probability } else { (1.0 - ratio) / (1.0 - probability) });
            return accepted;
        }
        if ratio <= 1.0 {
            return uniform < ratio;
        }
        let size = 2.0 * ratio - 1.0;
        let accepted = uniform * size < ratio;
        self.reweight(if accepted { size } else { -size });
        accepted
    }

    /// Chooses between a gluon and g → q q̄, as in Eq. (78). For a gluon, `w` becomes the rates over the proposal rate.
    #[inline]
    fn choose_daughters(
        &mut self,
        candidate: &Candidate,
        proposal_angle: f64,
        random: &mut Random,
    ) -> ([Flavor; 2], ColorChange) {
        let flavor = candidate.trial.emitter.flavor;
        let gluon_rate = candidate.gluon_rate(proposal_angle);
        if random.uniform() * (gluon_rate + candidate.pair) > gluon_rate {
            let quark = Flavor::quark(random.below(N_F));
            return ([quark, quark.anti()], ColorChange::GluonToPair { becomes_quark: true });
        }
        let slope = candidate.gluon.soft / gluon_rate;
        let offset = candidate.gluon.collinear / (flavor.casimir() * gluon_rate);
        self.w.iter_mut().for_each(|w| *w = slope * *w + offset);
        if flavor.is_gluon() {
            self.sides.draw(&self.w, random);
        }
        ([flavor, Flavor::GLUON], ColorChange::Emission)
    }

    fn reweight(&mut self, factor: f64) {
        self.correction *= factor;
        self.density.scale_terms(std::iter::repeat(factor));
    }
}
