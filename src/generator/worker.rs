//! The memory of one thread. It is reused from event to event, so that an event allocates little.

use super::correction::CorrectionSpace;
use crate::analysis::Tally;
use crate::estimate::{FixedOrderSpace, ShowerSpace};
use crate::event::EventState;

pub struct Worker {
    /// The event that was made last.
    pub event: EventState,
    /// The entries of the event under way.
    pub(super) tally: Tally,
    pub(super) scratch: Scratch,
}

/// Memory that means nothing between two uses.
#[derive(Default)]
pub struct Scratch {
    pub correction: CorrectionSpace,
    pub shower: ShowerSpace,
    pub fixed_order: FixedOrderSpace,
}
