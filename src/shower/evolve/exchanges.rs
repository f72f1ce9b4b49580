//! Colour reweighting between two splittings.
//!
//! X Φ of Eq. (70) is the time-ordered exponential of −(V − r), with r the proposal rate. It is estimated without bias by
//! factors 1 − (V − r)/ν at Poisson times of rate ν, and V_iπ is exponentiated from one of those times to the next.

use super::history::{History, Segment};
use super::progress::Progress;
use super::shower::Shower;
use crate::color::{Density, Dipoles, PhasePair};
use crate::random::Random;
use crate::shower::physics::phase;
use crate::shower::sampling::PopulationControl;
use crate::shower::sampling::{PoissonRates, integrate_soft_rates};
use crate::splitting::{Emitter, ShowerTime};

/// One segment of a shower.
pub struct Stretch<'a> {
    pub shower: &'a Shower,
    pub history: &'a History,
    pub segment: &'a Segment,
}

impl Stretch<'_> {
    fn poisson_rates(&self, population: &PopulationControl) -> PoissonRates {
        let is_late = self.segment.interval == self.shower.settings.intervals.len();
        PoissonRates::new(self.segment.partons.len(), self.history.duration(), is_late, population)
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
        let angle = shower.splittings.phase_angle(&history.clock, times, shower.settings.ipi_scale);
        let angles = shower.settings.strengths.phase.map(|strength| strength * angle);
        let threshold = population.phase_threshold();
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
        let has_delta_v = has_real && shared_random.uniform() * rates.all < rates.delta_v;
        let factors =
            [1.0 / rates.all, if has_delta_v { shower.settings.strengths.delta_v / rates.delta_v } else { 0.0 }];
        let roulette = population.roulette(random);
        let truncation = shower.full_truncation(segment.interval);
        density.exchange(dipoles, dipoles.contract(&segment.proposal), factors, truncation, roulette);
    }
}
