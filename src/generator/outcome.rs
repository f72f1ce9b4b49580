//! What a shower leaves beside its partons.

use crate::estimate::ShowerWeight;
use crate::event::Hadrons;
use std::sync::Arc;

/// Of one shower.
pub struct Outcome {
    pub weight: ShowerWeight,
    /// With the chance that it had to get them.
    pub hadrons: Option<(Arc<Hadrons>, f64)>,
}

/// The nominal shower of an event whose entries are all made.
pub struct Finished {
    pub outcome: Outcome,
    pub is_finite: bool,
}
