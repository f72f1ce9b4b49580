//! The highest orders of colour that the events of a run can have. An event file leaves out the weights of all others.

use super::settings::{Length, ShowerSettings};
use crate::color::Limits;

const UNLIMITED: usize = usize::MAX;

/// The most insertions, over all intervals.
#[derive(Default)]
pub struct OrderBounds {
    /// Of ΔH.
    emissions: usize,
    /// Of ΔH and ΔV_Re together.
    real: usize,
    /// Of V_iπ.
    phase: usize,
    /// Of all three.
    all: usize,
}

/// The splittings that an interval can hold, numbered from 0.
#[derive(Clone, Copy)]
struct Span {
    /// It starts no earlier than this one, and ends before that one.
    first: usize,
    end: usize,
    length: usize,
}

impl Span {
    /// The most that it has from this number on.
    fn count_from(self, number: usize) -> usize {
        self.end.saturating_sub(self.first.max(number)).min(self.length)
    }
}

impl OrderBounds {
    /// For one stage of an event. If that starts with just two partons, their colour has a single state: ΔH and ΔV_Re then
    /// act only after the first splitting, and V_iπ after the second.
    pub fn of_stage(settings: &ShowerSettings, has_two_partons: bool) -> Self {
        let idle_splittings = if has_two_partons { [1, 2] } else { [0, 0] };
        let most_splittings = settings.keys.max_splittings.unwrap_or(UNLIMITED);
        let mut bounds = Self::default();
        let mut start_time = 0.0;
        let mut first = 0;
        let mut end: usize = 0;
        // I_max = 0 freezes all terms for good.
        for interval in settings.intervals.iter().take_while(|interval| interval.i_max > 0) {
            let (time, splittings) = match interval.length {
                Length::Time(time) => (Some(time), None),
                Length::Splittings(count) => (None, Some(count)),
            };
            let is_empty = time == Some(0.0) || start_time >= settings.max_time();
            let length = if is_empty { 0 } else { splittings.unwrap_or(UNLIMITED) };
            end = end.saturating_add(length).min(most_splittings);
            let span = Span { first, end, length };
            bounds.add(interval.limits, idle_splittings.map(|idle| span.count_from(idle)));
            start_time += time.unwrap_or(0.0);
            first += splittings.unwrap_or(0);
        }
        bounds
    }

    /// `splittings` are those up to which ΔH and ΔV_Re act in this interval, and those up to which V_iπ does.
    fn add(&mut self, limits: Limits, splittings: [usize; 2]) {
        let [all, real, phase] =
            [limits.n_delta, limits.n_re, limits.n_ipi].map(|limit| limit.map_or(UNLIMITED, usize::from));
        let real = if splittings[0] > 0 { real.min(all) } else { 0 };
        let phase = if splittings[1] > 0 { phase.min(all) } else { 0 };
        self.emissions = self.emissions.saturating_add(real.min(splittings[0]));
        self.real = self.real.saturating_add(real);
        self.phase = self.phase.saturating_add(phase);
        self.all = self.all.saturating_add(all.min(real.saturating_add(phase)));
    }

    /// For events with decays, in which the insertions of all stages add up.
    pub fn with_more_stages(self) -> Self {
        let unbounded = |bound: usize| if bound > 0 { UNLIMITED } else { 0 };
        let Self { emissions, real, phase, all } = self;
        Self { emissions: unbounded(emissions), real: unbounded(real), phase: unbounded(phase), all: unbounded(all) }
    }

    /// Whether ΔH^h ΔV_Re^v V_iπ^ipi is within them.
    pub fn allow(&self, powers: [u8; 3]) -> bool {
        let [h, v, ipi] = powers.map(usize::from);
        h <= self.emissions && h + v <= self.real && ipi <= self.phase && h + v + ipi <= self.all
    }
}
