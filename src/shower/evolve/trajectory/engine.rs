//! The veto algorithm of a trajectory. Its rates are those of its own state, so the colour gives no weight.

use super::counts::TrajectoryCounts;
use super::jumps::{Gluon, Jump};
use super::rates::{Moment, Outcome};
use super::steps::Steps;
use crate::color::{EvolvingState, Mixture, Node, PureState, Source};
use crate::hard::Born;
use crate::kinematics::{Angles, Directions, Partons};
use crate::random::Random;
use crate::shower::evolve::couplings::{Factors, ONES, coupling_ratios, multiply};
use crate::shower::evolve::engine::{ColorEngine, GeneratedWeights};
use crate::shower::evolve::shower::Shower;
use crate::shower::physics::soft_gluon::distance;
use crate::shower::physics::{Channel, EmissionRates, ShowerState, Splitting, SplittingPoint, Verdict};
use crate::shower::sampling::{Decision, Trial, Trials};
use crate::splitting::{Scale, ShowerTime};

/// The weights for other scales of α_s. They vary the rates, but not the V with which the state evolves.
struct OtherCouplings {
    factors: Factors,
    random: Random,
}

#[derive(Default)]
pub struct TrajectoryEngine {
    pub counts: TrajectoryCounts,
    color: EvolvingState,
    steps: Steps,
    /// The trace of the Born matrix, and what makes up for any enhancement.
    weight: f64,
    /// That of the splitting which was accepted last.
    gluon: Gluon,
    segment_start: ShowerTime,
    couplings: Option<OtherCouplings>,
    outcome: Outcome,
    directions: Directions,
}

impl TrajectoryEngine {
    pub fn vary_coupling(&mut self, random: Random) {
        self.couplings = Some(OtherCouplings { factors: ONES, random });
    }

    /// `None` if the Born state has no colour matrix that makes sense.
    fn draw_born_state(&mut self, shower: &Shower, born: &Born, random: &mut Random) -> Option<PureState> {
        let settings = &shower.settings.trajectory;
        if born.color.flow_count() != 1 {
            return Mixture::new(&born.color, settings.colors).draw(random);
        }
        self.directions.set(&born.partons);
        let distance = |i, j| distance(&born.partons, &self.directions, i, j);
        let note = |distance| self.counts.note_measurement(distance);
        Some(PureState::of_flow(born.color.flow(0), settings.colors, settings.links, distance, note))
    }

    fn measure(&mut self, shower: &Shower, state: &ShowerState, random: &mut Random) {
        let Self { color, directions, counts, .. } = self;
        directions.set(&state.partons);
        let distance = |i, j| distance(&state.partons, directions, i, j);
        let note = |distance| counts.note_measurement(distance);
        color.measure_down_to(shower.settings.trajectory.links, distance, random, note);
        self.steps.interrupt(state.time);
    }

    #[inline]
    fn decide(&mut self, ratio: f64, extra: f64, uniform: f64) -> bool {
        let Decision { is_accepted, weight } = Decision::new(ratio, extra, uniform);
        self.weight *= weight.unwrap_or(1.0);
        is_accepted
    }

    #[inline]
    fn try_emission(
        &mut self,
        shower: &Shower,
        partons: &Partons,
        (point, trial): (&SplittingPoint, &Trial),
        place: f64,
        random: &mut Random,
    ) -> Option<Splitting> {
        let EmissionRates { gluon, pair } = point.emission_rates();
        let extra = trial.extra_rate(point.kt2());
        let uniform = random.uniform();
        let largest_soft = gluon.soft * Angles::LARGEST * point.emitter.flavor.casimir() * trial.own_excess;
        // No angle could save such a point, so it needs no momentum map.
        if extra == 0.0 && uniform * trial.density > largest_soft + gluon.collinear + pair {
            return None;
        }
        let map = point.map(partons, random.azimuth());
        let settings = &shower.settings.trajectory;
        let shares = Moment { settings, partons, color: &self.color, place }.positive_shares(point, &map);
        let mut rest = gluon.soft * shares.iter().sum::<f64>() + gluon.collinear + pair;
        if !self.decide(rest / trial.density, extra, uniform) {
            return None;
        }
        // The choice of Eq. (78), among the parts of the rate.
        rest *= random.uniform();
        for (source, share) in Source::ALL.into_iter().zip(shares) {
            rest -= gluon.soft * share;
            if rest < 0.0 {
                let moment = Moment { settings, partons, color: &self.color, place };
                let is_kept = random.uniform() < moment.kept_fraction(point.emitter.parton, &map, &mut self.outcome);
                self.counts.soft_gluons += 1;
                self.counts.given_up += u64::from(!is_kept);
                self.gluon = Gluon::Soft(source);
                return is_kept.then(|| point.emit_gluon(map));
            }
        }
        self.gluon = Gluon::Collinear;
        Some(if rest < pair { point.make_pair(partons, map, random) } else { point.emit_gluon(map) })
    }

    /// Gives the other couplings their factors for the segment that has just ended, as in `couplings`.
    #[inline(never)]
    fn weigh_couplings(&mut self, shower: &Shower, state: &ShowerState, trials: &mut Trials) {
        let Self { couplings: Some(OtherCouplings { factors, random }), color, steps, outcome, .. } = self else {
            return;
        };
        let partons = &state.partons;
        let pass_point = |trial: &Trial, scale, random: &mut Random| {
            let Some(point) = SplittingPoint::new(&shower.splittings, trial.emitter, scale, trial.zeta) else {
                return false;
            };
            let moment = Moment { settings: &shower.settings.trajectory, partons, color, place: steps.place_at(scale) };
            let ratio = moment.whole_rate(&point, trial.channel, outcome, random) / trial.density;
            multiply(factors, coupling_ratios(shower, point.kt2()).map(|c| 1.0 - (c - 1.0) * ratio));
            false
        };
        let times = [self.segment_start, state.time];
        trials.search(&shower.splittings, &shower.overestimates, state, times, random, pass_point);
    }
}

impl ColorEngine for TrajectoryEngine {
    fn start(&mut self, shower: &Shower, born: &Born, state: &ShowerState, random: &mut Random) {
        self.counts = TrajectoryCounts { events: 1, ..TrajectoryCounts::default() };
        self.couplings = None;
        self.weight = born.color.trace();
        let drawn = self.draw_born_state(shower, born, random);
        if drawn.is_none() && self.weight != 0.0 {
            self.weight = f64::NAN;
        }
        self.color.start(drawn.unwrap_or_default());
        self.steps.interrupt(state.time);
        // The matching has taken the whole Born state for the rate of the first splitting.
        if self.color.state().quantum_links() > shower.settings.trajectory.links && !born.corrects_first_splitting {
            self.measure(shower, state, random);
        }
    }

    fn begin_segment(
        &mut self,
        shower: &Shower,
        state: &ShowerState,
        last: ShowerTime,
        trials: &mut Trials,
    ) -> Option<ShowerTime> {
        if self.color.state().partons() != state.partons.len() {
            return None;
        }
        if state.time >= self.steps.end {
            self.steps.take_next(shower, state, &trials.emitters, last, &mut self.color);
        }
        self.segment_start = state.time;
        let excess_of = |parton| {
            let flavor = state.partons.flavors[parton];
            let largest = shower.settings.trajectory.strength(flavor) * self.color.largest_share(parton);
            (largest / flavor.casimir()).max(1.0)
        };
        trials.set_excess_by_parton(state.partons.all().map(excess_of));
        Some(self.steps.end)
    }

    #[inline(always)]
    fn try_point(
        &mut self,
        shower: &Shower,
        partons: &Partons,
        trial: &Trial,
        scale: Scale,
        random: &mut Random,
    ) -> Option<Splitting> {
        let point = SplittingPoint::new(&shower.splittings, trial.emitter, scale, trial.zeta)?;
        if trial.channel == Channel::Emission {
            return self.try_emission(shower, partons, (&point, trial), self.steps.place_at(scale), random);
        }
        let rates = point.conversion_rates();
        let ratio = rates.iter().sum::<f64>() / trial.density;
        let is_accepted = self.decide(ratio, trial.extra_rate(point.kt2()), random.uniform());
        if is_accepted { point.convert(partons, rates, random) } else { None }
    }

    fn end_segment(
        &mut self,
        shower: &Shower,
        state: &ShowerState,
        splitting: Option<&Splitting>,
        trials: &mut Trials,
    ) {
        if self.couplings.is_some() {
            self.weigh_couplings(shower, state, trials);
        }
        if let Some((couplings, splitting)) = self.couplings.as_mut().zip(splitting) {
            multiply(&mut couplings.factors, coupling_ratios(shower, splitting.kt2));
        }
    }

    /// A withdrawn splitting leaves the state as it is. What V would give back to it is beyond NLO, and not soft.
    fn correct(&mut self, _: &Shower, _: &ShowerState, _: &Splitting, _: Verdict) {}

    fn split(&mut self, shower: &Shower, state: &ShowerState, splitting: &Splitting, random: &mut Random) {
        let place = self.steps.place_of(state.time);
        let Splitting { emitter, change, .. } = *splitting;
        let jump = Jump { emitter, change, gluon: self.gluon, partons: &state.partons, place };
        if jump.apply(&mut self.color, random) {
            self.measure(shower, state, random);
        }
    }

    fn weights(&self) -> GeneratedWeights {
        let leading = if self.color.is_lost() { f64::NAN } else { self.weight };
        let factors = self.couplings.as_ref().map_or(ONES, |couplings| couplings.factors);
        GeneratedWeights { leading, varied: factors.map(|factor| leading * factor), ..GeneratedWeights::default() }
    }

    fn describe(&self) -> String {
        format!("weight {:.6} with {} quantum links", self.weight, self.color.state().quantum_links())
    }

    fn sample_flow(&self, _: &Shower, state: &ShowerState, random: &mut Random) -> Vec<Node> {
        let mut directions = Directions::default();
        directions.set(&state.partons);
        let distance = |i, j| distance(&state.partons, &directions, i, j);
        self.color.sample_flow(self.steps.place_of(state.time), distance, random)
    }
}
