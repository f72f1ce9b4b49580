//! A pure state in the course of a shower: its steps between splittings, and its jumps at them.

use super::correlators::{Correlators, Members};
use super::exchange::Exchange;
use super::state::{End, PureState};
use super::vector::Vector;
use crate::color::links::Node;
use crate::qcd::Parton;
use crate::random::Random;
use num_complex::Complex64;

/// Where the currents of an emission cancel to less than this share, the correlators give its norm too roughly.
const STRONG_CANCELLATION: f64 = 1e-6;

/// The Taylor series of exp(s A) ψ to the second order, for s from 0 to 1.
#[derive(Clone, Default)]
struct Step {
    /// A ψ and A² ψ
    derivatives: [Vector; 2],
    /// The state at s = 1.
    last: Vector,
    /// A, and its matrix over the ends.
    exchange: Exchange,
    by_end: Vec<Complex64>,
}

/// The state at the start of a step, and its correlators at any place s within that step.
#[derive(Clone, Default)]
pub struct EvolvingState {
    pub(super) state: PureState,
    pub(super) members: Members,
    /// At s = 0 and s = 1.
    pub(super) correlators: [Correlators; 2],
    step: Step,
    /// Without a step, the state stands still.
    has_step: bool,
}

impl EvolvingState {
    pub fn start(&mut self, state: PureState) {
        self.state = state;
        self.refresh();
    }

    pub fn state(&self) -> &PureState {
        &self.state
    }

    /// The partons that have a quantum end.
    pub fn members(&self) -> &[Parton] {
        &self.members.partons
    }

    /// Whether rounding or a vanishing rate has left no number in it.
    pub fn is_lost(&self) -> bool {
        self.state.vector.values.iter().any(|value| !value.is_finite())
    }

    /// Normalises the state, and has it stand still.
    fn refresh(&mut self) {
        self.members.set(&self.state);
        self.correlators[0].set(&mut self.state.vector, &self.members);
        self.stand_still();
    }

    fn stand_still(&mut self) {
        let [first, last] = &mut self.correlators;
        last.values.clone_from(&first.values);
        self.has_step = false;
    }

    /// Begins the step ψ → exp(`length` × Σ_(l<k) g_lk T_l·T_k) ψ, with the norm kept at 1. `g` is a symmetric matrix over
    /// the members, with 0 on its diagonal. There must be two quantum links at least, and no step under way.
    pub fn begin_step(&mut self, g: &[Complex64], length: f64) {
        let Self { state, members, correlators: [first, last], step, .. } = self;
        step.by_end.clear();
        for member in &members.of_end {
            let row = &g[member * members.len()..][..members.len()];
            step.by_end.extend(members.of_end.iter().map(|other| row[*other] * length));
        }
        // A constant changes only the norm and the phase, and the series is best without it.
        let mean: Complex64 = g.iter().zip(&first.values).map(|(g, correlator)| g * correlator).sum();
        step.exchange.set(&state.vector, &step.by_end, mean * (0.5 * length));
        let [slope, curvature] = &mut step.derivatives;
        step.exchange.apply(&state.vector, slope);
        step.exchange.apply(slope, curvature);
        step.last.pairings = state.vector.pairings;
        step.last.colors = state.vector.colors;
        step.last.values.clone_from(&state.vector.values);
        step.last.add_scaled(1.0, &slope.values);
        step.last.add_scaled(0.5, &curvature.values);
        last.set(&mut step.last, members);
        self.has_step = true;
    }

    /// Goes to the end of the step.
    pub fn end_step(&mut self) {
        if self.has_step {
            std::mem::swap(&mut self.state.vector, &mut self.step.last);
            self.correlators.swap(0, 1);
            self.state.vector.keep_precision();
            self.stand_still();
        }
    }

    /// Takes the `vector` of the start of the step to the place `s`, but for its norm.
    fn advance(step: &Step, s: f64, vector: &mut Vector) {
        vector.add_scaled(s, &step.derivatives[0].values);
        vector.add_scaled(0.5 * s * s, &step.derivatives[1].values);
    }

    /// Ends the step early, at the place `s`.
    pub fn stop_at(&mut self, s: f64) {
        if self.has_step {
            Self::advance(&self.step, s, &mut self.state.vector);
            self.correlators[0].set(&mut self.state.vector, &self.members);
            self.stand_still();
        }
    }

    /// A gluon in the classical link at this end. The step goes on.
    pub fn insert_gluon(&mut self, parton: Parton, end: End) {
        self.state.insert_gluon(parton, end);
    }

    /// ψ → J ψ, with J = Σ_k u_k T_k over the quantum ends. `currents` has the u of a member for each polarisation of the
    /// gluon, of which one is drawn by its norm. The state must stand still, and [`Self::measure_down_to`] must follow.
    pub fn emit_gluon(&mut self, currents: impl Fn(Parton) -> [f64; 2], random: &mut Random) {
        let both: Vec<[f64; 2]> = self.members.partons.iter().map(|member| currents(*member)).collect();
        let currents = [0, 1].map(|polarization| both.iter().map(|u| u[polarization]).collect::<Vec<f64>>());
        let norms2 = currents.each_ref().map(|u| self.correlators[0].norm2_of_emission(&self.state, &self.members, u));
        let polarization = usize::from(random.uniform() * (norms2[0] + norms2[1]) >= norms2[0] && norms2[1] > 0.0);
        let current = &currents[polarization];
        self.state.emit_gluon(|parton| self.members.position(parton).map_or(0.0, |member| current[member]));
        let is_precise = norms2[polarization] > STRONG_CANCELLATION * current.iter().map(|u| u * u).sum::<f64>();
        let norm2 = if is_precise { norms2[polarization] } else { self.state.vector.norm2() };
        self.state.vector.scale(1.0 / norm2.sqrt());
    }

    /// g → q q̄, where the gluon keeps the end `kept`. The state must stand still, and [`Self::measure_down_to`] must follow.
    pub fn split_gluon(&mut self, gluon: Parton, kept: End) {
        self.state.split_gluon(gluon, kept);
    }

    /// After a quark has emitted a gluon, gives each of the two the place of the other.
    pub fn exchange_with_newest(&mut self, quark: Parton) {
        self.state.exchange_with_newest(quark);
    }

    /// [`PureState::measure_down_to`]. The state is then ready for a step.
    pub fn measure_down_to(
        &mut self,
        limit: usize,
        distance: impl Fn(Parton, Parton) -> f64,
        random: &mut Random,
        note: impl FnMut(f64),
    ) {
        self.state.measure_down_to(limit, distance, random, note);
        self.refresh();
    }

    /// Measures every link of a copy of the state at the place `s`.
    pub fn sample_flow(&self, s: f64, distance: impl Fn(Parton, Parton) -> f64, random: &mut Random) -> Vec<Node> {
        let mut state = self.state.clone();
        if self.has_step {
            Self::advance(&self.step, s, &mut state.vector);
            state.vector.scale(1.0 / state.vector.norm2().sqrt());
        }
        state.measure_down_to(0, distance, random, |_| {});
        state.flow()
    }
}
