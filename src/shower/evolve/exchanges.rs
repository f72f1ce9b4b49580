//! Colour reweighting between two splittings.
//!
//! X Φ of Eq. (70) is the time-ordered exponential of −(V − r), with r the proposal rate. It is estimated without bias by
//! factors 1 − (V − r)/ν at Poisson times of rate ν, and V_iπ is exponentiated from one of those times to the next.

use super::history::{History, Segment};
use super::insertions::{Progress, REAL_THRESHOLD};
use super::shower::Shower;
use crate::color::{Density, Dipoles, PhasePair, Roulette};
use crate::random::Random;
use crate::shower::physics::phase;
use crate::shower::sampling::integrate_soft_rates;
use crate::shower::sampling::population::PopulationControl;
use crate::splitting::{Emitter, ShowerTime};

// These constants change only the noise and the time. They were tuned roughly, by the CPU time for a given error.

/// ν per unit t for the diagonal part of V, within the intervals and after them.
const LC_PLUS_RATE: f64 = 4.0;
const LATE_LC_PLUS_RATE: f64 = 2.0;
/// ν for ΔV_Re, times the number of partons, with which its cost grows.
const DELTA_V_RATE: f64 = 16.0;
/// However short a shower is, ΔV_Re acts about this often in it.
const LEAST_DELTA_V_EXCHANGES: f64 = 12.0;
/// A shower counts as at least this long, which bounds ν.
const SHORTEST_SHOWER: f64 = 1e-3;
/// Sources for V_iπ play Russian roulette below this times an average term.
const PHASE_THRESHOLD: f64 = 1.5;

/// The rates ν.
#[derive(Clone, Copy)]
struct PoissonRates {
    all: f64,
    /// That of the times at which ΔV_Re acts too.
    beyond: f64,
}

/// One segment of a shower.
pub struct Stretch<'a> {
    pub shower: &'a Shower,
    pub history: &'a History,
    pub segment: &'a Segment,
}

impl Stretch<'_> {
    fn poisson_rates(&self, population: &PopulationControl) -> PoissonRates {
        let least_beyond = LEAST_DELTA_V_EXCHANGES / self.history.duration().max(SHORTEST_SHOWER);
        let beyond = (DELTA_V_RATE / self.segment.partons.len() as f64).max(least_beyond);
        let is_late = self.segment.interval == self.shower.settings.intervals.len();
        let lc_plus = if is_late { LATE_LC_PLUS_RATE } else { LC_PLUS_RATE };
        let care = population.care();
        PoissonRates { all: care * (lc_plus * population.brevity).max(beyond), beyond: care * beyond }
    }

    /// The V_iπ of Eq. (47), between two times.
    fn rotate_phase(
        &self,
        density: &mut Density,
        pairs: &[PhasePair],
        times: [ShowerTime; 2],
        population: &PopulationControl,
        random: &mut Random,
    ) {
        let Self { shower, history, segment } = self;
        if !shower.settings.interval(segment.interval).limits.has_phase() || pairs.is_empty() {
            return;
        }
        let angle = shower.splittings.phase_angle(&history.clock, times, shower.settings.color.ipi_scale);
        let angles = [angle * shower.settings.strengths.phase_ket, angle];
        let threshold = PHASE_THRESHOLD * population.typical;
        density.rotate_phase(pairs, angles, shower.full_truncation(segment.interval), threshold, random);
    }
}

/// Working space.
#[derive(Default)]
pub struct Exchanges {
    dipoles: Dipoles,
    emitters: Vec<Emitter>,
    pairs: Vec<PhasePair>,
}

impl Exchanges {
    pub fn begin(&mut self, stretch: &Stretch) {
        let ordering = stretch.shower.splittings.ordering;
        Emitter::list(&stretch.segment.partons, &stretch.history.clock, ordering, &mut self.emitters);
        phase::list_pairs(&stretch.segment.partons, &mut self.pairs);
    }

    /// Evolves ψ through the next Poisson time, or else to the end of the segment.
    pub fn step(&mut self, stretch: &Stretch, density: &mut Density, progress: &mut Progress, random: &mut Random) {
        let rates = stretch.poisson_rates(&progress.population);
        let next = stretch.segment.end.min(progress.time + progress.shared_random.exponential() / rates.all);
        stretch.rotate_phase(density, &self.pairs, [progress.time, next], &progress.population, random);
        progress.time = next;
        if next < stretch.segment.end {
            self.exchange(stretch, density, rates, progress, random);
        }
    }

    /// The V^LC+_soft of Eq. (48) and the ΔV_soft of Eq. (47), at one Poisson time. By Eq. (46), collinear rates drop out.
    fn exchange(
        &mut self,
        stretch: &Stretch,
        density: &mut Density,
        rates: PoissonRates,
        progress: &mut Progress,
        random: &mut Random,
    ) {
        let Stretch { shower, history, segment } = stretch;
        let Progress { time, population, shared_random, .. } = progress;
        let scale = history.clock.scale(*time);
        let Self { dipoles, emitters, .. } = self;
        integrate_soft_rates(
            &shower.splittings,
            &segment.partons,
            emitters,
            scale,
            population.care(),
            shared_random,
            dipoles,
        );
        let has_real = shower.settings.interval(segment.interval).limits.has_real();
        let has_beyond = has_real && shared_random.uniform() * rates.all < rates.beyond;
        let factors =
            [1.0 / rates.all, if has_beyond { shower.settings.strengths.delta_v / rates.beyond } else { 0.0 }];
        let roulette = Roulette::new(REAL_THRESHOLD * population.typical, random);
        let truncation = shower.full_truncation(segment.interval);
        density.exchange(dipoles, dipoles.contract(&segment.proposal), factors, truncation, roulette);
    }
}
