//! What a shower asks of the colour state that it carries.

use super::shower::Shower;
use crate::color::Node;
use crate::hard::Born;
use crate::kinematics::Partons;
use crate::random::Random;
use crate::shower::physics::{ShowerState, Splitting, Verdict};
use crate::shower::sampling::{Trial, Trials};
use crate::splitting::{Scale, ShowerTime};

/// How to search one *segment*: a stretch of time in which no parton splits, and the rates keep their form.
pub struct SegmentPlan {
    /// It ends here at the latest.
    pub end: ShowerTime,
    /// The density of trial points, over the least that covers the rates.
    pub excess: f64,
}

/// One way to treat colour. A [`Cascade`](super::Cascade) has the partons and draws the trial points. Its engine has
/// the colour state, and so decides which of those points become splittings, and what weight that gives.
pub trait ColorEngine {
    fn start(&mut self, shower: &Shower, born: &Born, state: &ShowerState, random: &mut Random);

    /// `None` pauses the shower.
    fn begin_segment(&mut self, shower: &Shower, state: &ShowerState) -> Option<SegmentPlan>;

    /// Accepts or vetoes a trial point at this `scale`.
    fn try_point(
        &mut self,
        shower: &Shower,
        partons: &Partons,
        trial: &Trial,
        scale: Scale,
        random: &mut Random,
    ) -> Option<Splitting>;

    /// The segment has ended at the time of `state`, with this `splitting` or with none. `trials` can search it again.
    fn end_segment(&mut self, shower: &Shower, state: &ShowerState, splitting: Option<&Splitting>, trials: &mut Trials);

    /// Takes the verdict of a matrix-element correction on the splitting that has ended the segment.
    fn correct(&mut self, shower: &Shower, state: &ShowerState, splitting: &Splitting, verdict: Verdict);

    /// `state` is that after the splitting.
    fn split(&mut self, shower: &Shower, state: &ShowerState, splitting: &Splitting, random: &mut Random);

    /// The factor that the shower so far gives to the weight of the event.
    fn weight(&self) -> f64;

    /// One colour flow of the present state.
    fn sample_flow(&self, shower: &Shower, random: &mut Random) -> Vec<Node>;
}
