//! The first pass: a weighted veto algorithm that draws the splittings and evolves ψ in LC+.
//!
//! At a trial point of density g the guide rate is r = Σ_k λ_lk ξ(k, l). With probability p ≈ r/g the parton splits, and
//! ψ → H ψ/(g p). Otherwise ψ → (1 − V/g) ψ/(1 − p). The product of those factors is an unbiased estimate of the
//! paper's Φ, with no quadrature.

use super::Shower;
use super::history::{ColorChange, History};
use super::kernels::{GluonRates, Map, Origin, Scale};
use super::settings::Length;
use super::trials::{Trial, Trials, WINDOW};
use crate::color::{Density, MAX_PARTONS, Node};
use crate::hard::Born;
use crate::kinematics::{Partons, TransversePlane};
use crate::qcd::{Flavor, N_F};
use crate::random::Random;
use std::f64::consts::TAU;

/// Where terms differ from the guide, p stays below this, or a veto would bring a large weight.
const MAX_PROBABILITY: f64 = 0.7;
/// See [`Cascade::enhancement`]. Four times as much brings more noise in the weights than it takes out.
const HARD_ENHANCEMENT: f64 = 15.0;

/// Rounding leaves momenta out of balance by far less than this fraction of the energy.
const IMBALANCE: f64 = 1e-6;

/// A splitting that has happened.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// t − t₀
    pub elapsed: f64,
    pub emitter: usize,
    pub z: f64,
    pub kt: f64,
}

/// A splitting that has been accepted but not yet carried out.
struct Accepted {
    map: Map,
    kt2: f64,
    /// The new flavour of the emitter, and that of the new parton.
    flavors: [Flavor; 2],
    change: ColorChange,
}

/// The state of one event. It is reused, so that a shower allocates nothing.
#[derive(Default)]
pub struct Cascade {
    pub partons: Partons,
    pub splittings: usize,
    pub(super) history: History,
    density: Density,
    trials: Trials,
    time: f64,
    interval: usize,
    /// The time and the number of splittings at which the interval began.
    interval_start: (f64, usize),
    correction: f64,
    born_importance: f64,
    /// The share of each term in the guide.
    shares: Vec<f64>,
    /// By partner: the angular factors at a trial point, and w_k over the guide rate once it is accepted.
    w: Vec<f64>,
    /// By term: the mean angular factor of the emitter's neighbours.
    means: Vec<f64>,
}

impl Cascade {
    pub fn start(&mut self, shower: &Shower, born: &Born, random: &mut Random) {
        self.partons.copy_from(&born.partons);
        self.history.clear();
        self.history.origin = Origin::new(born, shower.settings.mu_s);
        self.time = self.history.origin.t0;
        (self.splittings, self.interval, self.interval_start, self.correction) = (0, 0, (self.time, 0), 1.0);
        self.density.load(&born.color, shower.leading_truncation(0));
        self.born_importance = self.density.total_importance(shower.leading_truncation(0));
        self.density.resample(shower.cascade_terms(self.partons.len(), 1.0), shower.leading_truncation(0), random);
    }

    /// Tr ψ in LC+.
    pub fn weight(&self) -> f64 {
        self.density.trace()
    }

    /// Whether the momenta still balance, and the shower was not cut short for want of parton indices.
    pub fn is_sound(&self) -> bool {
        self.partons.imbalance() < IMBALANCE && self.partons.len() < MAX_PARTONS
    }

    /// t₀
    pub fn start_time(&self) -> f64 {
        self.history.origin.t0
    }

    pub fn terms(&self) -> usize {
        self.density.len()
    }

    /// One colour flow of the present state.
    pub fn sample_flow(&self, shower: &Shower, random: &mut Random) -> Vec<Node> {
        self.density.sample_flow(shower.leading_truncation(self.interval), random)
    }

    /// Carries out the next splitting, unless the shower has ended.
    pub fn next_splitting(&mut self, shower: &Shower, random: &mut Random) -> Option<Step> {
        let (origin, settings) = (self.history.origin, &shower.settings);
        if self.splittings >= settings.max_splittings || !(1..MAX_PARTONS).contains(&self.partons.len()) {
            return None;
        }
        self.trials.set_partons(shower, &origin, &self.partons);
        let end = (origin.t0 + settings.max_time).min(origin.ln_q0_squared - self.trials.last_mu2.ln());
        while self.time < end {
            let interval_end = match settings.interval(self.interval).length {
                Length::Time(length) => self.interval_start.0 + length,
                Length::Splittings(count) if self.splittings >= self.interval_start.1 + count => self.time,
                Length::Splittings(_) => f64::INFINITY,
            };
            if self.time >= interval_end {
                (self.interval, self.interval_start) = (self.interval + 1, (self.time, self.splittings));
                self.density.settle(shower.leading_truncation(self.interval));
                continue;
            }
            self.begin_segment(shower);
            let found = self.search(shower, end.min(interval_end), random);
            if let Some(segment) = self.history.last() {
                (segment.times[1], segment.correction) = (self.time, self.correction);
                segment.splitting = found.as_ref().map(|(trial, accepted)| (trial.emitter, accepted.change));
                segment.w.clone_from(&self.w);
            }
            if let Some((trial, accepted)) = found {
                self.split(shower, trial.emitter, &accepted, random);
                let (elapsed, z, kt) = (self.time - origin.t0, 1.0 - trial.zeta, accepted.kt2.sqrt());
                return Some(Step { elapsed, emitter: trial.emitter, z, kt });
            }
        }
        None
    }

    /// Fixes the guide until the next splitting, and records it if there is a second pass.
    fn begin_segment(&mut self, shower: &Shower) {
        self.density.shares(shower.leading_truncation(self.interval), &mut self.shares);
        if !shower.has_insertions() {
            return;
        }
        let (segment, n, uniform) = (self.history.push(), self.partons.len(), shower.uniform_share());
        segment.partons.copy_from(&self.partons);
        (segment.times[0], segment.interval) = (self.time, self.interval);
        segment.guide.clear();
        segment.guide.resize(n * n, 0.0);
        for (l, row) in segment.guide.chunks_mut(n).enumerate() {
            let casimir = self.partons.flavors[l].casimir();
            row.fill(casimir * uniform / (n - 1) as f64);
            for (node, share) in self.density.nodes_of(l).zip(&self.shares) {
                let each = casimir * (1.0 - uniform) * share / node.neighbors().count() as f64;
                node.neighbors().for_each(|partner| row[partner] += each);
            }
        }
    }

    /// Runs through trial points until one is accepted, or the time reaches `end`.
    fn search(&mut self, shower: &Shower, end: f64, random: &mut Random) -> Option<(Trial, Accepted)> {
        let origin = self.history.origin;
        let mut start = origin.scale(self.time);
        while self.time < end {
            let window_end = end.min(self.time + WINDOW);
            let scales = [start, origin.scale(window_end)];
            let spacing = 1.0 / self.trials.set_window(shower, &self.partons, scales);
            loop {
                self.time = window_end.min(self.time + spacing * random.exponential());
                if self.time >= window_end {
                    break;
                }
                let trial = self.trials.draw(self.partons.incoming, random);
                if let Some(accepted) = self.try_point(shower, &trial, origin.scale(self.time), random) {
                    return Some((trial, accepted));
                }
            }
            start = scales[1];
        }
        None
    }

    #[inline]
    fn try_point(&mut self, shower: &Shower, trial: &Trial, scale: Scale, random: &mut Random) -> Option<Accepted> {
        let emitter = self.trials.emitters[trial.emitter];
        let azimuth = |random: &mut Random| (TAU * random.uniform()).sin_cos();
        if emitter.index >= self.partons.incoming {
            let point = shower.final_point(&emitter, scale, trial.zeta)?;
            let map = |partons: &Partons, random: &mut Random| {
                point.map(
                    TransversePlane::new(partons.momenta[emitter.index], partons.total, emitter.a),
                    azimuth(random),
                )
            };
            let rates = (point.gluon_rates(emitter.flavor), point.pair_rate(emitter.flavor));
            return self.try_emission(shower, trial, rates, point.kt2, map, random);
        }
        let point = shower.initial_point(&emitter, scale, trial.zeta)?;
        let map = |partons: &Partons, random: &mut Random| point.map(partons, emitter.index, azimuth(random));
        if !trial.converts {
            return self.try_emission(shower, trial, (point.gluon_rates(emitter.flavor), 0.0), point.kt2, map, random);
        }
        let rates = shower.conversion_rates(&point, emitter.flavor);
        if !self.decide_for_all_terms(rates.iter().sum::<f64>() / trial.density, random.uniform()) {
            return None;
        }
        let new = Flavor::from_index(random.pick(rates.into_iter()));
        let (emitted, change) = if new.is_gluon() {
            (emitter.flavor.anti(), ColorChange::QuarkToGluon)
        } else {
            (new, ColorChange::GluonToPair { becomes_quark: new.is_antiquark() })
        };
        Some(Accepted { map: map(&self.partons, random), kt2: point.kt2, flavors: [new, emitted], change })
    }

    /// A trial for gluon emission or, with the second of `rates`, for g → q q̄.
    #[inline]
    fn try_emission(
        &mut self,
        shower: &Shower,
        trial: &Trial,
        (GluonRates { soft, collinear }, pair): (GluonRates, f64),
        kt2: f64,
        map: impl Fn(&Partons, &mut Random) -> Map,
        random: &mut Random,
    ) -> Option<Accepted> {
        let (l, uniform, one_term) = (trial.emitter, random.uniform(), shower.follows_one_term());
        let flavor = self.partons.flavors[l];
        let ratio = |mean_angle: f64| (flavor.casimir() * soft * mean_angle + collinear + pair) / trial.density;
        if one_term && uniform > ratio(2.0) {
            return None;
        }
        let map = map(&self.partons, random);
        let angles = map.angles(&self.partons, l);
        self.w.resize(self.partons.len(), 0.0);
        let guide = if one_term {
            let guide = self.density.nodes_of(l).next()?.neighbor_mean(|partner| {
                self.w[partner] = angles.of(partner);
                self.w[partner]
            });
            self.decide_for_all_terms(ratio(guide), uniform).then_some(guide)?
        } else {
            self.w.fill(0.0);
            angles.add_to(1.0, &mut self.w);
            let guide = self.guide_angle(l, shower.uniform_share());
            let probability = (ratio(guide)
                * if shower.settings.steep_spectrum { self.enhancement(l, kt2) } else { 1.0 })
            .min(MAX_PROBABILITY);
            if uniform >= probability {
                let norm = 1.0 / (1.0 - probability);
                self.density.scale_terms(self.means.iter().map(|mean| (1.0 - ratio(*mean)) * norm));
                self.correction *= (1.0 - ratio(guide)) * norm;
                return None;
            }
            self.reweight(ratio(guide) / probability);
            guide
        };
        let gluon_rate = flavor.casimir() * soft * guide + collinear;
        if random.uniform() * (gluon_rate + pair) > gluon_rate {
            let quark = Flavor::quark((random.uniform() * N_F as f64) as usize);
            let change = ColorChange::GluonToPair { becomes_quark: true };
            return Some(Accepted { map, kt2, flavors: [quark, quark.anti()], change });
        }
        let (slope, offset) = (soft / gluon_rate, collinear / (flavor.casimir() * gluon_rate));
        self.w.iter_mut().for_each(|w| *w = slope * *w + offset);
        Some(Accepted { map, kt2, flavors: [flavor, Flavor::GLUON], change: ColorChange::Emission })
    }

    /// How much more often than at its true rate a gluon is tried. A hard one from an incoming parton can lift a jet far
    /// up a steep spectrum, and the spectrum is steeper the larger η is. Left rare, such events would make up the variance.
    #[inline]
    fn enhancement(&self, l: usize, kt2: f64) -> f64 {
        let ([a, b], hardness) = (self.partons.eta, kt2 / self.history.origin.kt2_max);
        if l < self.partons.incoming { 1.0 + HARD_ENHANCEMENT * hardness * (a * b).sqrt() } else { 1.0 }
    }

    /// The angular factors in `w`, averaged with the characteristic function ξ(k, l). Also fills `means`.
    #[inline]
    fn guide_angle(&mut self, l: usize, uniform_share: f64) -> f64 {
        self.means.clear();
        self.means.extend(self.density.nodes_of(l).map(|node| node.neighbor_mean(|partner| self.w[partner])));
        let by_state: f64 = self.means.iter().zip(&self.shares).map(|(mean, share)| mean * share).sum();
        (1.0 - uniform_share) * by_state + uniform_share * self.w.iter().sum::<f64>() / (self.w.len() - 1) as f64
    }

    /// Accepts or vetoes a trial whose rate is `ratio` × g for every term. Only a ratio above 1 brings a weight.
    #[inline]
    fn decide_for_all_terms(&mut self, ratio: f64, uniform: f64) -> bool {
        if ratio <= 1.0 {
            return uniform < ratio;
        }
        let size = 2.0 * ratio - 1.0;
        let accepted = uniform * size < ratio;
        self.reweight(if accepted { size } else { -size });
        accepted
    }

    fn reweight(&mut self, factor: f64) {
        self.correction *= factor;
        self.density.scale_terms(std::iter::repeat(factor));
    }

    fn split(&mut self, shower: &Shower, emitter: usize, accepted: &Accepted, random: &mut Random) {
        let emitted = accepted.map.apply(&mut self.partons, emitter);
        self.partons.flavors[emitter] = accepted.flavors[0];
        self.partons.push(accepted.flavors[1], emitted);
        if let Some(&limit) = self.partons.kt_limits.get(emitter) {
            self.partons.kt_limits.push(limit);
        }
        let truncation = shower.leading_truncation(self.interval);
        accepted.change.apply(&mut self.density, emitter, &self.w, truncation);
        let growth = self.density.total_importance(truncation) / self.born_importance;
        self.density.resample(shower.cascade_terms(self.partons.len(), growth), truncation, random);
        self.splittings += 1;
    }
}
