//! The shower of Eq. (76) in one pass, with one density matrix ψ that keeps all its terms. It is slow, and tests hold
//! the fast shower to it. It uses the rates of `splitting` and the operators of `color`, and nothing of `sampling` or
//! `evolve`.
//!
//! Equation (76) picks the next splitting with a Sudakov factor Δ, and multiplies ψ by X Φ up to that time. Both hold
//! integrals of the rates λ_lk. Here they are done by Monte Carlo, at trial points (t, l, z, φ) of a known density g:
//!
//! ```text
//! with the probability p        ψ → H ψ / (g p)               the parton splits
//! with the probability 1 − p    ψ → (1 − V/g) ψ / (1 − p)     it does not
//! ```
//!
//! H = H^LC+ + ΔH and V = V^LC+ + ΔV_Re are the operators at that point. The choices give Δ of Eq. (77) and the
//! splitting of Eq. (78). The factors of the second line average to X Φ of Eq. (70), apart from V_iπ, which has no
//! integral over z and φ and is exponentiated between the points. Any g and any p between 0 and 1 give the same mean.

use super::phase;
use super::point::{Channel, EmissionRates, SplittingPoint};
use super::settings::ShowerSettings;
use super::splitting::{ColorChange, Splitting};
use super::state::{OpenInterval, ShowerState};
use crate::color::{Density, Dipoles, Limits, Orders, Roulette, Truncation};
use crate::hard::Born;
use crate::qcd::Parton;
use crate::random::Random;
use crate::splitting::{Emitter, ShowerTime, Splittings};
use std::f64::consts::TAU;

/// g is this times α_s/2π over 1 − z, for each parton and channel. It lies above most rates, which keeps the noise low.
const TRIAL_HEIGHT: f64 = 16.0;
/// A larger p would give the points without a splitting a large weight.
const LARGEST_PROBABILITY: f64 = 0.5;
const CHANNELS: [Channel; 2] = [Channel::Emission, Channel::Conversion];

pub struct Reference<'a> {
    settings: &'a ShowerSettings,
    splittings: &'a Splittings,
    /// The powers of ΔH, ΔV_Re and V_iπ that are kept (Sec. X).
    pub orders: Orders,
    /// No splitting above the cutoff has a smaller 1 − z.
    least_zeta: f64,
}

/// |{p, f, ψ}) at the time t.
#[derive(Default)]
pub struct Event {
    pub state: ShowerState,
    psi: Density,
    interval: OpenInterval,
}

impl<'a> Reference<'a> {
    pub fn new(settings: &'a ShowerSettings, splittings: &'a Splittings, sqrt_s: f64) -> Self {
        // The LC+ shower after the intervals counts as one more of them.
        let limits: Vec<Limits> = (0..=settings.intervals.len()).map(|index| settings.interval(index).limits).collect();
        let orders = Orders::new(&limits, true).unwrap();
        Self { settings, splittings, orders, least_zeta: splittings.kt2_min / (sqrt_s * sqrt_s) }
    }

    /// U(t, t₀) on a Born state, to the end of the shower.
    pub fn shower(&self, born: &Born, random: &mut Random) -> Event {
        let mut event = Event::default();
        event.state.start(born);
        event.interval = OpenInterval::begin(0, &event.state);
        let truncation = self.truncation(&event);
        event.psi.load(&born.color, truncation);
        while self.settings.allows_more_than(event.state.splittings) {
            let mut emitters = Vec::new();
            Emitter::list(&event.state.partons, &event.state.clock, self.splittings.ordering, &mut emitters);
            let shower_end = event.state.end(self.settings, self.splittings, &emitters);
            let interval_end = event.interval.end(self.settings, &event.state);
            if event.state.time >= shower_end {
                break;
            }
            if event.state.time >= interval_end {
                self.enter_next_interval(&mut event);
                continue;
            }
            self.take_step(&mut event, &emitters, shower_end.min(interval_end), random);
        }
        event
    }

    /// Tr ψ, the weight of the event, for each class of [`Self::orders`].
    pub fn weights(&self, event: &Event) -> Vec<f64> {
        let mut traces = vec![0.0; self.orders.classes.len()];
        event.psi.add_traces(&self.orders, 1.0, &mut traces);
        traces
    }

    fn truncation(&self, event: &Event) -> Truncation<'_> {
        Truncation { i_max: self.settings.interval(event.interval.index).i_max, orders: &self.orders }
    }

    fn enter_next_interval(&self, event: &mut Event) {
        event.interval = OpenInterval::begin(event.interval.index + 1, &event.state);
        let truncation = self.truncation(event);
        event.psi.enter_next_interval(truncation);
    }

    /// Evolves the event through the next trial point that lies in the phase space, or else to the time `end`.
    fn take_step(&self, event: &mut Event, emitters: &[Emitter], end: ShowerTime, random: &mut Random) {
        let height = TRIAL_HEIGHT * self.splittings.coupling(self.splittings.kt2_min);
        let trials_per_time = height * -self.least_zeta.ln() * (emitters.len() * CHANNELS.len()) as f64;
        let mut time = event.state.time;
        loop {
            time = time + random.exponential() / trials_per_time;
            if time >= end {
                return self.exchange_phase(event, end, random);
            }
            let emitter = &emitters[random.below(emitters.len())];
            let channel = CHANNELS[random.below(CHANNELS.len())];
            let zeta = self.least_zeta.powf(random.uniform());
            let is_open = emitter.is_incoming || channel == Channel::Emission;
            let point = SplittingPoint::new(self.splittings, emitter, event.state.clock.scale(time), zeta);
            let Some(point) = point.filter(|_| is_open) else { continue };
            self.exchange_phase(event, time, random);
            return match channel {
                Channel::Emission => self.try_emission(event, &point, height / zeta, random),
                Channel::Conversion => self.try_conversion(event, &point, height / zeta, random),
            };
        }
    }

    /// ψ → exp(−∫ V_iπ dt) ψ, by Eq. (9), up to the time `until`.
    fn exchange_phase(&self, event: &mut Event, until: ShowerTime, random: &mut Random) {
        let mut pairs = Vec::new();
        phase::list_pairs(&event.state.partons, &mut pairs);
        let angle = self.splittings.phase_angle(&event.state.clock, [event.state.time, until], self.settings.ipi_scale);
        let truncation = self.truncation(event);
        // With the threshold 0, no term of the series is dropped.
        event.psi.rotate_phase(&pairs, [angle; 2], truncation, 0.0, random);
        event.state.time = until;
    }

    /// A trial point of the density `g` for a gluon from l, or for g → q q̄.
    fn try_emission(&self, event: &mut Event, point: &SplittingPoint, g: f64, random: &mut Random) {
        let partons = &event.state.partons;
        let l = point.emitter.parton;
        let casimir = point.emitter.flavor.casimir();
        let EmissionRates { gluon, pair } = point.emission_rates();
        let map = point.map(partons, (TAU * random.uniform()).sin_cos());

        // λ_lk of Eq. (A4), for each partner k.
        let mut soft = vec![0.0; partons.len()];
        map.angles(partons, l).add_to(gluon.soft, &mut soft);

        // The rate Σ_k λ_lk ξ(k, l) of Eq. (58), with the ξ₂ of Eq. (67).
        let gluon_rate = gluon.collinear + casimir * soft.iter().sum::<f64>() / (partons.len() - 1) as f64;
        let p = ((gluon_rate + pair) / g).min(LARGEST_PROBABILITY);
        let p_gluon = p * gluon_rate / (gluon_rate + pair);

        let choice = random.uniform();
        if choice < p_gluon {
            // A collinear gluon has the colour operator of a soft one whose rate is the same for every partner.
            let w: Vec<f64> = soft.iter().map(|soft| (soft + gluon.collinear / casimir) / (g * p_gluon)).collect();
            self.split(event, &point.emit_gluon(map), &w);
        } else if choice < p {
            let splitting = point.make_pair(partons, map, random);
            scale(&mut event.psi, pair / (g * (p - p_gluon)));
            self.split(event, &splitting, &[]);
        } else {
            self.exchange_gluon(event, l, &soft, gluon.collinear + pair, g);
            scale(&mut event.psi, 1.0 / (1.0 - p));
        }
    }

    /// A trial point for an incoming parton to change its flavour. That has the same rate in every term of ψ.
    fn try_conversion(&self, event: &mut Event, point: &SplittingPoint, g: f64, random: &mut Random) {
        let rates = point.conversion_rates();
        let rate: f64 = rates.iter().sum();
        let p = (rate / g).min(LARGEST_PROBABILITY);
        if random.uniform() < p {
            let splitting = point.convert(&event.state.partons, rates, random).unwrap();
            scale(&mut event.psi, rate / (g * p));
            self.split(event, &splitting, &[]);
        } else {
            scale(&mut event.psi, (1.0 - rate / g) / (1.0 - p));
        }
    }

    /// ψ → (H^LC+ + ΔH) ψ of Eq. (28), with the rates `w` by partner. By Eq. (39), only a gluon emission has a ΔH.
    fn split(&self, event: &mut Event, splitting: &Splitting, w: &[f64]) {
        let truncation = self.truncation(event);
        splitting.change.apply(&mut event.psi, splitting.emitter, w, None, truncation);
        if splitting.change == ColorChange::Emission {
            event.psi.add_delta_h(splitting.emitter, w, truncation, Roulette::none());
        }
        event.state.carry_out(splitting, self.splittings.quark_masses);
    }

    /// ψ → (1 − V/g) ψ. The `soft` rates of l give V^LC+ of Eq. (48) and ΔV_Re of Eq. (47). By Eq. (46), the
    /// `collinear` rates multiply the unit operator.
    fn exchange_gluon(&self, event: &mut Event, l: Parton, soft: &[f64], collinear: f64, g: f64) {
        let mut dipoles = Dipoles::default();
        dipoles.reset(event.state.partons.outgoing_flavors());
        dipoles.of_emitter(l).copy_from_slice(soft);
        let truncation = self.truncation(event);
        event.psi.exchange(&dipoles, -collinear, [1.0 / g; 2], truncation, Roulette::none());
    }
}

fn scale(psi: &mut Density, factor: f64) {
    psi.scale_terms(std::iter::repeat(factor));
}
