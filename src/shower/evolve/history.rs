//! What generation leaves for colour reweighting: the partons between splittings, and how each splitting was drawn.

use crate::color::CommonRandoms;
use crate::kinematics::Partons;
use crate::qcd::Parton;
use crate::shower::physics::{ColorChange, Verdict};
use crate::splitting::{Clock, ShowerTime};

/// A stretch of time with the same partons and proposal, within one interval.
#[derive(Default)]
pub struct Segment {
    pub partons: Partons,
    pub start: ShowerTime,
    pub end: ShowerTime,
    pub interval: usize,
    /// The proposal rate for gluons from l was Σ_k `proposal[l n + k]` w_k.
    pub proposal: Vec<f64>,
    /// The emitter and the kind of the splitting that ends the segment, if one does.
    pub splitting: Option<(Parton, ColorChange)>,
    pub verdict: Verdict,
    /// The rates w_k of that splitting, over its proposal rate.
    pub w: Vec<f64>,
    pub sides: CommonRandoms,
    /// The weight, up to the end of the segment, that makes up for trial densities below the proposal rate.
    pub correction: f64,
}

/// Segments are kept from event to event, so that their memory is reused.
#[derive(Default)]
pub struct History {
    pub clock: Clock,
    pool: Vec<Segment>,
    len: usize,
}

impl History {
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// A new last segment, with stale contents.
    pub fn push(&mut self) -> &mut Segment {
        self.len += 1;
        self.pool.resize_with(self.len.max(self.pool.len()), Segment::default);
        &mut self.pool[self.len - 1]
    }

    pub fn last(&mut self) -> Option<&mut Segment> {
        self.pool[..self.len].last_mut()
    }

    /// The time from the start of the shower to the end of the last segment.
    pub fn duration(&self) -> f64 {
        self.segments().last().map_or(0.0, |last| last.end - self.clock.start)
    }

    pub fn segments(&self) -> &[Segment] {
        &self.pool[..self.len]
    }
}
