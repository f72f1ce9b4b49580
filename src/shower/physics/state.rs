//! Where a shower stands, apart from its colour.

use super::settings::{Length, ShowerSettings};
use super::splitting::Splitting;
use crate::hard::Born;
use crate::kinematics::{Partons, QuarkMasses};
use crate::splitting::{Clock, Emitter, ShowerTime, Splittings};

/// {p, f} at the time t.
#[derive(Default)]
pub struct ShowerState {
    pub partons: Partons,
    pub clock: Clock,
    pub time: ShowerTime,
    /// How many there have been.
    pub splittings: usize,
}

/// The interval that a shower is in, and where that began.
#[derive(Clone, Copy, Default)]
pub struct OpenInterval {
    pub index: usize,
    start: ShowerTime,
    earlier_splittings: usize,
}

impl ShowerState {
    /// It keeps its memory.
    pub fn start(&mut self, born: &Born) {
        self.partons.copy_from(&born.partons);
        self.clock = born.clock();
        self.time = self.clock.start;
        self.splittings = 0;
    }

    pub fn carry_out(&mut self, splitting: &Splitting, masses: QuarkMasses) {
        splitting.carry_out(&mut self.partons, masses);
        self.splittings += 1;
    }

    /// The time at which the shower ends, unless one of its `emitters` splits before.
    pub fn end(&self, settings: &ShowerSettings, splittings: &Splittings, emitters: &[Emitter]) -> ShowerTime {
        let kt2_per_mu2 =
            |emitter: &Emitter| emitter.stretch * splittings.ordering.largest_kt2_share(emitter.is_incoming);
        let last_mu2 = splittings.kt2_min / emitters.iter().map(kt2_per_mu2).fold(0.0, f64::max);
        (self.clock.start + settings.max_time()).min(self.clock.time_at(last_mu2))
    }
}

impl OpenInterval {
    /// The interval with this index, which begins where the shower stands.
    pub fn begin(index: usize, state: &ShowerState) -> Self {
        Self { index, start: state.time, earlier_splittings: state.splittings }
    }

    /// One that is measured in splittings has no end until they have happened.
    pub fn end(&self, settings: &ShowerSettings, state: &ShowerState) -> ShowerTime {
        match settings.interval(self.index).length {
            Length::Time(length) => self.start + length,
            Length::Splittings(count) if state.splittings >= self.earlier_splittings + count => state.time,
            Length::Splittings(_) => ShowerTime::NEVER,
        }
    }
}
