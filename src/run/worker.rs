//! The memory of one thread. It is reused from event to event.

use super::correction::CorrectionSpace;
use super::decays::Decays;
use super::unfolding::{Level, Unfolded};
use crate::analysis::{Event, JetCache, Observables, Tally};
use crate::hard::Born;
use crate::kinematics::{Particle, Partons};
use crate::nlo::SubEvents;
use crate::shower::{COUPLING_FACTORS, Cascade, GeneratedWeights, Insertions};
use crate::weights::Weights;
use std::ops::Range;

/// A splitting that changed some observable.
pub(super) struct Change {
    pub splitting: usize,
    /// Where it stands in `Worker::differences`.
    pub entries: Range<usize>,
    pub generated: GeneratedWeights,
}

#[derive(Default)]
pub struct Worker {
    pub born: Born,
    pub cascade: Cascade,
    pub(super) decays: Decays,
    /// The final state of an event with decays.
    pub(super) unfolded: Unfolded,
    pub(super) whole: Partons,
    pub(super) resonances: Vec<Particle>,
    pub(super) insertions: Insertions,
    /// The second passes with the other couplings.
    pub(super) varied_insertions: [Insertions; COUPLING_FACTORS.len()],
    /// How much the weight matters after each splitting; see `Insertions::run`.
    pub(super) needs: Vec<f64>,
    /// On the traces of the second pass. It is 0 if there was none.
    pub(super) insertion_factor: f64,
    pub(super) correction_space: CorrectionSpace,
    pub(super) sub_events: SubEvents,
    pub(super) tally: Tally,
    pub(super) jets: JetCache,
    /// What the observables gave for the present state, and for the one before.
    pub(super) measured: Vec<(usize, f64)>,
    pub(super) earlier: Vec<(usize, f64)>,
    /// The same before the shower.
    pub(super) at_start: Vec<(usize, f64)>,
    /// At fixed order, the x of each of `measured`.
    pub(super) positions: Vec<f64>,
    pub(super) differences: Vec<(usize, f64)>,
    pub(super) changes: Vec<Change>,
    /// Tr ψ by class of order, and the weights that go with it.
    pub(super) traces: Vec<f64>,
    pub(super) weights: Weights,
    /// Re Tr ψ with each other coupling.
    pub(super) coupling_traces: [f64; COUPLING_FACTORS.len()],
}

impl Worker {
    /// Sets `measured` for the present state of the shower.
    pub(super) fn measure(&mut self, observables: &Observables) {
        let has_decays = !self.born.decays.is_empty();
        if has_decays {
            self.unfold();
        }
        let Self { born, cascade, decays, whole, resonances, jets, measured, .. } = self;
        let mut event = Event {
            partons: if has_decays { whole } else { &cascade.state.partons },
            resonances: if has_decays { resonances } else { &[] },
            born: &born.partons,
            hard_scale: born.scales.hard,
            start_time: cascade.start_time(),
            splittings: cascade.state.splittings + decays.splittings,
            cache: jets,
            cached: 0,
        };
        observables.measure(&mut event, measured);
    }

    /// The present state with its resonances decayed.
    pub fn unfold(&mut self) -> &Partons {
        let Self { born, cascade, decays, unfolded, whole, resonances, .. } = self;
        unfolded.set(Level { born, now: &cascade.state.partons, flow: &[], branches: &decays.branches });
        unfolded.gather(&cascade.state.partons, whole, resonances);
        whole
    }

    /// Whether all showers of the event have kept their momenta in balance.
    pub(super) fn is_sound(&self) -> bool {
        self.cascade.is_sound() && !self.decays.has_failed
    }
}
