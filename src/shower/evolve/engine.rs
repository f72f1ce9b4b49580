//! What a shower asks of the colour state that it carries.

use super::couplings::Factors;
use super::shower::Shower;
use crate::color::Node;
use crate::hard::Born;
use crate::kinematics::Partons;
use crate::random::Random;
use crate::shower::physics::{ShowerState, Splitting, Verdict};
use crate::shower::sampling::{Trial, Trials};
use crate::splitting::{Scale, ShowerTime};

/// What generation knows of the weights at one time.
#[derive(Clone, Copy, Default)]
pub struct GeneratedWeights {
    /// Tr ψ in LC+, or the weight of a trajectory.
    pub leading: f64,
    /// See [`Shower::weighs_leading_color`].
    pub in_leading_color: f64,
    /// The factor that colour reweighting gets because splittings were not drawn at the proposal rate.
    pub correction: f64,
    /// The same for each other coupling, and the factor that its colour reweighting needs.
    pub varied: Factors,
    pub varied_proposals: Factors,
}

/// One way to treat colour. A [`Cascade`](super::Cascade) has the partons and draws the trial points. Its engine has
/// the colour state, and so decides which of those points become splittings, and what weight that gives.
pub trait ColorEngine {
    fn start(&mut self, shower: &Shower, born: &Born, state: &ShowerState, random: &mut Random);

    /// Begins a *segment*: a stretch of time in which no parton splits, and the rates keep their form. Makes the `trials`
    /// cover those rates, and returns the time at which it ends at the latest. The shower ends at `last`, unless a parton
    /// splits. `None` pauses it.
    fn begin_segment(
        &mut self,
        shower: &Shower,
        state: &ShowerState,
        last: ShowerTime,
        trials: &mut Trials,
    ) -> Option<ShowerTime>;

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

    /// The factors that the shower so far gives to the weights of the event.
    fn weights(&self) -> GeneratedWeights;

    /// The weight and the size of the state, in words.
    fn describe(&self) -> String;

    /// One colour flow of the present state.
    fn sample_flow(&self, shower: &Shower, state: &ShowerState, random: &mut Random) -> Vec<Node>;
}
