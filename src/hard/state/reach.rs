//! What a source of hard states asks of the parton densities.

use super::born::Scales;

/// How far the states of a source reach into the grid of the parton densities.
pub struct Reach {
    /// The least momentum fraction.
    pub x_min: f64,
    /// The scales of the softest state, if densities are needed there, and of the hardest.
    pub softest: Option<Scales>,
    pub hardest: Scales,
    /// The keys of the card that set those two ends.
    pub keys: [&'static str; 2],
}
