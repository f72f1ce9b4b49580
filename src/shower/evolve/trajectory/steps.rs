//! The evolution between splittings: dψ/dt = Σ_(l<k) [½ (W_lk + W_kl) + i Φ_lk] T_l·T_k ψ.
//!
//! W is the soft part of V in Eq. (A25), and Φ that of V_iπ in Eq. (9). Both are taken in the middle of a *cell* of time.
//! The cells are counted from t₀ and do not move with the splittings, so the errors before and after one cancel.

use crate::color::{EvolvingState, PhasePair};
use crate::qcd::{N_C, Parton};
use crate::shower::evolve::shower::Shower;
use crate::shower::physics::{ShowerState, phase};
use crate::shower::sampling::{Quadrature, Radiating};
use crate::splitting::{Emitter, Scale, ShowerTime};
use num_complex::Complex64;

/// Where a coefficient of the exponent is above this, steps are shorter than a cell. That takes a large α_s, or a slow pair.
const USUAL_STRENGTH: f64 = 0.5;
/// In cells. No card comes near it.
const SHORTEST_STEP: f64 = 1e-3;
/// A time this close to the end of a cell, in cells, has reached it.
const ROUNDING: f64 = 1e-9;

/// The step that the state is in.
#[derive(Default)]
pub struct Steps {
    start: ShowerTime,
    start_ln_mu2: f64,
    pub end: ShowerTime,
    /// The exponent per unit of time, as a matrix over the members. It holds until `exponent_end`.
    exponent: Vec<Complex64>,
    exponent_end: ShowerTime,
    quadrature: Quadrature,
    rates: Vec<f64>,
    pairs: Vec<PhasePair>,
}

impl Steps {
    /// For a state whose members have changed at this time.
    pub fn interrupt(&mut self, time: ShowerTime) {
        self.end = time;
        self.exponent_end = time;
    }

    /// The place in the step, from 0 to 1.
    pub fn place_of(&self, time: ShowerTime) -> f64 {
        if time < self.end { (time - self.start) / (self.end - self.start) } else { 1.0 }
    }

    #[inline]
    pub fn place_at(&self, scale: Scale) -> f64 {
        (self.start_ln_mu2 - scale.ln_mu2) / (self.end - self.start)
    }

    /// Ends the last step and begins the next, for a shower that lasts until `last` at most.
    pub fn take_next(
        &mut self,
        shower: &Shower,
        state: &ShowerState,
        emitters: &[Emitter],
        last: ShowerTime,
        color: &mut EvolvingState,
    ) {
        color.end_step();
        self.start = state.time;
        self.start_ln_mu2 = state.clock.ln_mu2(state.time);
        // One link has only one pairing.
        if color.state().quantum_links() < 2 {
            self.end = last;
            return;
        }
        let time_step = shower.settings.trajectory.time_step;
        if state.time >= self.exponent_end {
            let index = ((state.time - state.clock.start) / time_step + ROUNDING).floor();
            let cell = [index, index + 1.0].map(|edge| last.min(state.clock.start + edge * time_step));
            self.set_exponent(shower, state, emitters, cell, color.members());
        }
        let strength = self.exponent.iter().map(Complex64::norm_sqr).fold(0.0, f64::max).sqrt();
        let shortening = (USUAL_STRENGTH / strength).max(SHORTEST_STEP);
        self.end = self.exponent_end.min(state.time + shortening * time_step);
        color.begin_step(&self.exponent, self.end - self.start);
    }

    fn set_exponent(
        &mut self,
        shower: &Shower,
        state: &ShowerState,
        emitters: &[Emitter],
        cell: [ShowerTime; 2],
        members: &[Parton],
    ) {
        let count = members.len();
        let scale = state.clock.scale(cell[0] + 0.5 * (cell[1] - cell[0]));
        let radiating = Radiating { splittings: &shower.splittings, partons: &state.partons, scale };
        self.exponent_end = cell[1];
        self.exponent.clear();
        self.exponent.resize(count * count, Complex64::ZERO);
        self.rates.resize(count, 0.0);
        for (l, member) in members.iter().enumerate() {
            let emitter = &emitters[*member];
            self.quadrature.integrate(radiating, emitter, members, &mut self.rates);
            let factor = 0.5 * shower.settings.trajectory.strength(emitter.flavor);
            for (k, rate) in self.rates.iter().enumerate() {
                self.exponent[l * count + k].re += factor * rate;
                self.exponent[k * count + l].re += factor * rate;
            }
        }
        if shower.settings.trajectory.has_phase {
            self.add_phases(shower, state, cell, members);
        }
    }

    fn add_phases(&mut self, shower: &Shower, state: &ShowerState, cell: [ShowerTime; 2], members: &[Parton]) {
        let angle = shower.splittings.phase_angle(&state.clock, cell, shower.settings.ipi_scale);
        let rate = angle / (cell[1] - cell[0]) * N_C / shower.settings.trajectory.colors;
        phase::list_pairs(&state.partons, &mut self.pairs);
        for pair in &self.pairs {
            if let [Some(l), Some(k)] = pair.partons.map(|parton| members.iter().position(|member| *member == parton)) {
                self.exponent[l * members.len() + k].im += rate * pair.strength;
                self.exponent[k * members.len() + l].im += rate * pair.strength;
            }
        }
    }
}
