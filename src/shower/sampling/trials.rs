//! Trial points: a Poisson process in (t, l, z) whose density g lies above the splitting rate.
//!
//! The density is constant in t over a short window, and is set up again after each splitting.

use super::enhancement::Enhancement;
use super::overestimate::{Overestimate, Overestimates, SOFT_BOUND, WINDOW};
use crate::kinematics::{Massive, Partons};
use crate::qcd::Parton;
use crate::random::Random;
use crate::shower::physics::{Channel, ShowerState};
use crate::splitting::{Emitter, Scale, ShowerTime, Splittings};

/// The most that log₂(1 + m) lies above m, for m from 0 to 1.
const LOG2_GAP: f64 = 0.0861;

/// The density `height` / (ζ + `shift`) for ζ + `shift` between `top` e^(−`span`) and `top`.
#[derive(Clone, Copy, Default)]
struct Pole {
    height: f64,
    shift: f64,
    top: f64,
    span: f64,
}

impl Pole {
    /// For an incoming parton of momentum fraction `eta`, from the scale `start` down to `end`.
    #[inline]
    fn incoming(splittings: &Splittings, leg: &Emitter, eta: f64, height: f64, [start, end]: [Scale; 2]) -> Self {
        let ordering = splittings.ordering;
        let cutoff = ordering.cutoff_fraction(leg.own_scale(start), splittings.kt2_min);
        let low = cutoff.max(ordering.incoming_boundary(leg.own_y(end)));
        let (_, least_kt2) = ordering.virtuality_and_kt2(leg.own_scale(end), low);
        Self::new(height * splittings.largest_coupling(least_kt2), 0.0, [low, 1.0 - eta])
    }

    /// `height` includes the coupling.
    #[inline]
    fn outgoing(splittings: &Splittings, emitter: &Emitter, height: f64, [start, end]: [Scale; 2]) -> Self {
        let ordering = splittings.ordering;
        let cutoff = ordering.cutoff_fraction(emitter.own_scale(start), splittings.kt2_min);
        let own_y = emitter.own_y(end);
        if cutoff >= ordering.largest_kt2_share(false) || !ordering.outgoing_has_room(emitter.a, own_y) {
            return Self::default();
        }
        let shift = ordering.outgoing_wide_angle(emitter.a, own_y);
        Self::new(ordering.outgoing_soft_bound() * height, shift, [cutoff, 1.0 - cutoff])
    }

    /// Makes the pole of an outgoing particle fit its `mass`. The soft rate is then up to (1+μ)² times as large, in a
    /// narrower range.
    fn with_mass(self, splittings: &Splittings, emitter: &Emitter, mass: f64, [start, end]: [Scale; 2]) -> Self {
        if self.span == 0.0 || emitter.own_y(end) >= 1.0 - emitter.mu {
            return Self::default();
        }
        let ordering = splittings.ordering;
        let cutoff = ordering.cutoff_fraction(emitter.own_scale(start), splittings.kt2_min);
        let boundary = ordering.massive_boundary(emitter.own_scale(start), mass * mass);
        Self::new(self.height * (1.0 + emitter.mu).powi(2), self.shift, [cutoff, boundary.min(1.0 - cutoff)])
    }

    #[inline]
    fn rate(&self) -> f64 {
        self.height * self.span
    }

    /// Covers ζ from `low` to `high`, and a little more.
    #[inline]
    fn new(height: f64, shift: f64, [low, high]: [f64; 2]) -> Self {
        let span = if low < high { ln_upper_bound((high + shift) / (low + shift)) } else { 0.0 };
        Self { height, shift, top: high + shift, span }
    }

    #[inline]
    fn draw(&self, uniform: f64) -> f64 {
        self.top * (-uniform * self.span).exp() - self.shift
    }

    /// Only for a ζ within the range that was asked for.
    #[inline]
    fn density(&self, zeta: f64) -> f64 {
        self.height / (zeta + self.shift)
    }
}

/// At least ln x and at most 0.06 more, read off the bits of x ≥ 1.
#[inline]
fn ln_upper_bound(x: f64) -> f64 {
    ((x.to_bits() - 1f64.to_bits()) as i64 as f64 * f64::EPSILON + LOG2_GAP) * std::f64::consts::LN_2
}

pub struct Trial<'a> {
    pub emitter: &'a Emitter,
    pub channel: Channel,
    pub zeta: f64,
    /// g, per dt dz.
    pub density: f64,
    /// That of [`Trials::set_excess_by_parton`], or 1.
    pub own_excess: f64,
    enhancement: &'a Enhancement,
}

impl Trial<'_> {
    /// The rate that the enhancement adds here, over g.
    #[inline(always)]
    pub fn extra_rate(&self, kt2: f64) -> f64 {
        if !self.emitter.is_incoming {
            return 0.0;
        }
        self.enhancement.rate(self.emitter, 1.0 - self.zeta, kt2) / self.density
    }
}

#[derive(Default)]
pub struct Trials {
    pub enhancement: Enhancement,
    /// The factor on the density of the soft poles.
    excess: f64,
    /// A further factor for each parton, or none.
    own_excesses: Vec<f64>,
    pub emitters: Vec<Emitter>,
    poles: Vec<Pole>,
    eta_cells: [usize; 2],
    overestimates: [[Overestimate; 2]; 2],
    /// Running sums of the rates: the pole of each parton, then both overestimates of each incoming one.
    cumulative: Vec<f64>,
}

impl Trials {
    pub fn set_partons(&mut self, splittings: &Splittings, state: &ShowerState) {
        let ShowerState { partons, clock, .. } = state;
        Emitter::list(partons, clock, splittings.ordering, &mut self.emitters);
        for leg in partons.legs() {
            self.eta_cells[leg] = Overestimates::eta_cell(partons.eta[leg]);
        }
    }

    /// Makes the density of the soft poles so many times what covers the rates of LC+.
    pub fn set_excess(&mut self, excess: f64) {
        self.excess = excess;
        self.own_excesses.clear();
    }

    /// Makes it cover emissions whose rates, for each parton, are up to so many times those of LC+.
    pub fn set_excess_by_parton(&mut self, excesses: impl Iterator<Item = f64>) {
        self.set_excess(1.0);
        self.own_excesses.extend(excesses);
    }

    /// Runs through trial points from the first time towards the second, until `visit` returns true. Returns the time
    /// that it got to.
    ///
    /// It has two callers, so what it calls must be told to inline.
    #[inline]
    pub fn search(
        &mut self,
        splittings: &Splittings,
        overestimates: &Overestimates,
        state: &ShowerState,
        [mut time, end]: [ShowerTime; 2],
        random: &mut Random,
        mut visit: impl FnMut(&Trial, Scale, &mut Random) -> bool,
    ) -> ShowerTime {
        let ShowerState { partons, clock, .. } = state;
        let mut start_scale = clock.scale(time);
        while time < end {
            let window_end = end.min(time + WINDOW);
            let end_scale = clock.scale(window_end);
            let spacing = 1.0 / self.set_window(splittings, overestimates, partons, [start_scale, end_scale]);
            loop {
                time = window_end.min(time + spacing * random.exponential());
                if time >= window_end {
                    break;
                }
                let trial = self.draw(random);
                if visit(&trial, clock.scale(time), random) {
                    return time;
                }
            }
            start_scale = end_scale;
        }
        time
    }

    /// Sets the density for the window from the first scale down to the second, and returns the total rate.
    #[inline(always)]
    fn set_window(
        &mut self,
        splittings: &Splittings,
        overestimates: &Overestimates,
        partons: &Partons,
        window: [Scale; 2],
    ) -> f64 {
        self.set_poles(splittings, partons, window);
        for leg in &self.emitters[..partons.leg_count()] {
            let ln_own_scale = window[0].ln_mu2 + leg.ln_stretch;
            self.overestimates[leg.parton] =
                overestimates.get(leg.in_proton(), self.eta_cells[leg.parton], ln_own_scale);
            if let Some(excess) = self.own_excesses.get(leg.parton.index()) {
                self.overestimates[leg.parton][Channel::Emission as usize].scale(*excess);
            }
            if let Some(extra) = self.enhancement.trial_density(leg, window[0]) {
                self.overestimates[leg.parton].iter_mut().for_each(|overestimate| overestimate.add(&extra));
            }
        }
        self.cumulative.resize(self.poles.len() + 2 * partons.leg_count(), 0.0);
        let (of_poles, of_overestimates) = self.cumulative.split_at_mut(self.poles.len());
        let mut total = 0.0;
        for (sum, pole) in of_poles.iter_mut().zip(&self.poles) {
            total += pole.rate();
            *sum = total;
        }
        for (index, (sum, overestimate)) in
            of_overestimates.iter_mut().zip(self.overestimates.as_flattened()).enumerate()
        {
            let is_open = self.poles[index / 2].span > 0.0;
            total += if is_open { overestimate.rate() } else { 0.0 };
            *sum = total;
        }
        total
    }

    #[inline(always)]
    fn set_poles(&mut self, splittings: &Splittings, partons: &Partons, window: [Scale; 2]) {
        let excess = self.excess;
        let (_, least_kt2) = splittings.ordering.virtuality_and_kt2(window[1].mu2, 0.0);
        let outgoing_coupling = splittings.largest_coupling(least_kt2);
        let pole = |emitter: &Emitter| {
            let height = SOFT_BOUND * emitter.flavor.casimir() * excess;
            if emitter.is_incoming {
                Pole::incoming(splittings, emitter, partons.eta[emitter.parton], height, window)
            } else {
                Pole::outgoing(splittings, emitter, height * outgoing_coupling, window)
            }
        };
        self.poles.clear();
        self.poles.extend(self.emitters.iter().map(pole));
        for &Massive { parton, mass, .. } in &partons.massive {
            self.poles[parton] = self.poles[parton].with_mass(splittings, &self.emitters[parton], mass, window);
        }
        self.poles.iter_mut().zip(&self.own_excesses).for_each(|(pole, excess)| pole.height *= excess);
    }

    #[inline(always)]
    fn draw(&self, random: &mut Random) -> Trial<'_> {
        let pick = random.uniform() * self.cumulative[self.cumulative.len() - 1];
        let place = self.cumulative.iter().filter(|sum| **sum < pick).count();
        let (parton, kind) = match place.checked_sub(self.poles.len()) {
            None => (Parton::at(place), None),
            Some(hard) => (Parton::at(hard / 2), Some([Channel::Emission, Channel::Conversion][hard % 2])),
        };
        let emitter = &self.emitters[parton];
        let pole = &self.poles[parton];
        let zeta = match kind {
            None => pole.draw(random.uniform()),
            Some(kind) => -(emitter.ln_eta * self.overestimates[parton][kind as usize].draw(random.uniform())).exp_m1(),
        };
        let channel = kind.unwrap_or(Channel::Emission);
        let overestimate = || self.overestimates[parton][channel as usize].density(1.0 - zeta, emitter.ln_eta);
        let density = match (emitter.is_incoming, channel) {
            (false, _) => pole.density(zeta),
            (true, Channel::Emission) => pole.density(zeta) + overestimate(),
            (true, Channel::Conversion) => overestimate(),
        };
        let own_excess = self.own_excesses.get(parton.index()).copied().unwrap_or(1.0);
        Trial { emitter, channel, zeta, density, own_excess, enhancement: &self.enhancement }
    }
}

#[cfg(test)]
proptest::proptest! {
    #![proptest_config(crate::testing::seeded())]
    #[test]
    fn the_quick_logarithm_is_a_tight_upper_bound(ln_x in 0.0..40.0f64) {
        proptest::prop_assert!((0.0..0.06).contains(&(ln_upper_bound(ln_x.exp()) - ln_x)));
    }
}
