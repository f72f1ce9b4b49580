//! The second pass between two splittings.
//!
//! X Φ of Eq. (70) is the time-ordered exponential of −(V − r), with r the guide rate. It is estimated without bias by
//! factors 1 − (V − r)/ν at Poisson times of rate ν, and V_iπ is exponentiated from one of those times to the next.

use super::history::{History, Segment};
use super::insertions::{Progress, REAL_THRESHOLD};
use super::shower::Shower;
use crate::color::{Density, Dipoles, PhasePair, Thinning};
use crate::random::Random;
use crate::shower::physics::phase;
use crate::shower::sampling::integrate_soft_rates;
use crate::shower::sampling::population::Budget;
use crate::splitting::{Emitter, ShowerTime};

// These constants change only the noise and the time. They were tuned roughly, by the CPU time for a given error.

/// ν per unit t for the diagonal part of V, within the intervals and after them.
const NEAR_RATE: f64 = 4.0;
const LATE_NEAR_RATE: f64 = 2.0;
/// ν for ΔV_Re, times the number of partons, with which its cost grows.
const FAR_RATE: f64 = 16.0;
/// However short a shower is, ΔV_Re acts about this often in it.
const LEAST_FAR_EXCHANGES: f64 = 12.0;
/// A shower counts as at least this long, which bounds ν.
const SHORTEST_SHOWER: f64 = 1e-3;
/// Sources for V_iπ are thinned below this times an average term.
const PHASE_THRESHOLD: f64 = 1.5;

/// The rates ν.
#[derive(Clone, Copy)]
struct PoissonRates {
    all: f64,
    /// That of the times at which ΔV_Re acts too.
    far: f64,
}

/// One segment of a shower.
pub struct Stretch<'a> {
    pub shower: &'a Shower,
    pub history: &'a History,
    pub segment: &'a Segment,
}

impl Stretch<'_> {
    fn poisson_rates(&self, budget: &Budget) -> PoissonRates {
        let least_far = LEAST_FAR_EXCHANGES / self.history.duration().max(SHORTEST_SHOWER);
        let far = (FAR_RATE / self.segment.partons.len() as f64).max(least_far);
        let is_late = self.segment.interval == self.shower.settings.intervals.len();
        let near = if is_late { LATE_NEAR_RATE } else { NEAR_RATE };
        let care = budget.care();
        PoissonRates { all: care * (near * budget.brevity).max(far), far: care * far }
    }

    /// The V_iπ of Eq. (47), between two times.
    fn rotate_phase(
        &self,
        density: &mut Density,
        pairs: &[PhasePair],
        times: [ShowerTime; 2],
        budget: &Budget,
        random: &mut Random,
    ) {
        let Self { shower, history, segment } = self;
        if !shower.settings.interval(segment.interval).limits.has_phase() || pairs.is_empty() {
            return;
        }
        let angle = shower.splittings.phase_angle(&history.clock, times, shower.settings.color.ipi_scale);
        let angles = [angle * shower.settings.strengths.phase_ket, angle];
        let threshold = PHASE_THRESHOLD * budget.typical;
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
        let rates = stretch.poisson_rates(&progress.budget);
        let next = stretch.segment.end.min(progress.time + progress.shared_random.exponential() / rates.all);
        stretch.rotate_phase(density, &self.pairs, [progress.time, next], &progress.budget, random);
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
        let Progress { time, budget, shared_random, .. } = progress;
        let scale = history.clock.scale(*time);
        let Self { dipoles, emitters, .. } = self;
        integrate_soft_rates(
            &shower.splittings,
            &segment.partons,
            emitters,
            scale,
            budget.care(),
            shared_random,
            dipoles,
        );
        let has_real = shower.settings.interval(segment.interval).limits.has_real();
        let has_far = has_real && shared_random.uniform() * rates.all < rates.far;
        let factors = [1.0 / rates.all, if has_far { shower.settings.strengths.delta_v / rates.far } else { 0.0 }];
        let thinning = Thinning::new(REAL_THRESHOLD * budget.typical, random);
        let truncation = shower.full_truncation(segment.interval);
        density.exchange(dipoles, dipoles.contract(&segment.guide), factors, truncation, thinning);
    }
}
