//! NLO at fixed order. One event is a Born state with all counterterms, and a real state for each of its partons. Their
//! weights largely cancel, so they make one entry for the errors.

use super::counterterms::Partition;
use super::expansion::{Expansion, Prefactor};
use super::radiation::{Branch, Radiation, Sampling};
use super::real::Real;
use super::sectors::Sectors;
use super::underlying::{Process, UnderlyingBorn};
use crate::hard::{Born, Variations};
use crate::kinematics::Partons;
use crate::random::Random;
use crate::weights::Weights;

/// It gave the least CPU time for a given error. An incoming parton moves jets by its k_T, which goes as √u, and so needs
/// more points at small u.
const SAMPLING: Sampling = Sampling { points: 1, u_powers: [4, 3] };

pub struct FixedOrder {
    pub process: Process,
    pub variations: Variations,
}

#[derive(Default)]
pub struct SubEvent {
    pub partons: Partons,
    pub hard_scale: f64,
    expansion: Expansion,
}

/// One event. Its memory is reused.
#[derive(Default)]
pub struct SubEvents {
    /// The state from the source.
    pub underlying: Born,
    prefactor: Prefactor,
    /// The Born state comes first.
    pool: Vec<SubEvent>,
    len: usize,
    real: Real,
    sectors: Sectors,
}

impl SubEvent {
    /// Makes it the `real` state of a point, with S R summed over its flavours, and leaves stale partons in `real`. Returns
    /// false if it has no share.
    fn take_real(
        &mut self,
        underlying: &UnderlyingBorn,
        point: &Radiation,
        branches: impl Iterator<Item = Branch>,
        real: &mut Real,
        sectors: &Sectors,
    ) -> bool {
        self.expansion.clear();
        let mut has_share = false;
        for branch in branches {
            real.set_flavors(branch);
            let share = sectors.own_share(underlying.amplitudes, real);
            if share != 0.0 {
                let squared = underlying.amplitudes.real(&real.partons, &real.s);
                self.expansion.add(point.parent(branch), real.jacobian * branch.count * share * squared);
                has_share = true;
            }
        }
        self.hard_scale = real.hard_scale;
        std::mem::swap(&mut self.partons, &mut real.partons);
        has_share
    }
}

impl SubEvents {
    pub fn list(&self) -> &[SubEvent] {
        &self.pool[..self.len]
    }
}

impl FixedOrder {
    /// Makes the sub-events of `event.underlying`.
    pub fn fill(&self, event: &mut SubEvents, random: &mut Random) {
        let SubEvents { underlying: born, prefactor, pool, len, real, sectors } = event;
        *len = 0;
        let Some(underlying) = self.process.underlying(born) else { return };
        *prefactor = underlying.prefactor;
        pool.resize_with(1 + SAMPLING.points * underlying.partons.len(), SubEvent::default);
        let [first, reals @ ..] = &mut pool[..] else { return };
        first.partons.copy_from(underlying.partons);
        first.hard_scale = born.scales.hard;
        first.expansion.clear();
        underlying.add_born_and_virtual(&mut first.expansion);
        let mut filled = 0;
        for emitter in underlying.partons.all() {
            for point in underlying.lattice(emitter, SAMPLING, random) {
                let branches = underlying.branches(emitter, random);
                underlying.subtract(&point, branches.clone(), Partition::Sectors, &mut first.expansion);
                real.split(&underlying, &point);
                sectors.set(underlying.amplitudes, real);
                if reals[filled].take_real(&underlying, &point, branches, real, sectors) {
                    filled += 1;
                }
            }
        }
        *len = 1 + filled;
    }

    /// Sets `weights` to those of a sub-event, with μ_R and μ_F as multiples of `hard_scale`.
    pub fn weigh(&self, event: &SubEvents, sub_event: &SubEvent, hard_scale: f64, weights: &mut Weights) {
        let scales = event.underlying.scales.moved_to(hard_scale);
        self.variations.set_weights(weights, |setup| sub_event.expansion.evaluate(&event.prefactor, setup, &scales));
    }
}
