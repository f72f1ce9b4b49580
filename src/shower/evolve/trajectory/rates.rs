//! The rate at which a pure state emits at one trial point.

use crate::color::{EvolvingState, Shares};
use crate::kinematics::{Directions, Map, Partons};
use crate::qcd::{Flavor, Parton};
use crate::random::Random;
use crate::shower::physics::{Channel, EmissionRates, SplittingPoint, TrajectorySettings, soft_gluon};

/// The event at the place `place` in a step.
#[derive(Clone, Copy)]
pub struct Moment<'a> {
    pub settings: &'a TrajectorySettings,
    pub partons: &'a Partons,
    pub color: &'a EvolvingState,
    pub place: f64,
}

/// Working space: the state that an emission would leave.
#[derive(Default)]
pub struct Outcome {
    partons: Partons,
    directions: Directions,
}

impl Moment<'_> {
    /// By source, Σ_k −⟨T_l·T_k⟩ times the angular factor of k, or 0 where that is negative.
    #[inline]
    pub fn positive_shares(&self, point: &SplittingPoint, map: &Map) -> Shares {
        let l = point.emitter.parton;
        let angles = map.angles(self.partons, l);
        let strength = self.settings.strength(point.emitter.flavor);
        self.color.shares(l, self.place, |k| angles.of(k)).map(|share| strength * share.max(0.0))
    }

    /// [`soft_gluon::kept_fraction`], at the direction of the gluon that `map` makes from this `emitter`.
    pub fn kept_fraction(&self, emitter: Parton, map: &Map, outcome: &mut Outcome) -> f64 {
        let Outcome { partons: after, directions } = outcome;
        after.copy_from(self.partons);
        let gluon = map.apply(after, emitter);
        after.push(Flavor::GLUON, gluon);
        directions.set_with_gluon(after, Parton::at(self.partons.len()));
        let shares_of = |l: Parton| self.color.shares(l, self.place, |k| directions.eikonal(after, l, k));
        soft_gluon::kept_fraction(self.partons.all().flat_map(shares_of))
    }

    /// The rate of all splittings of a `channel` at a `point`, at one azimuth.
    pub fn whole_rate(
        &self,
        point: &SplittingPoint,
        channel: Channel,
        outcome: &mut Outcome,
        random: &mut Random,
    ) -> f64 {
        if channel == Channel::Conversion {
            return point.conversion_rates().iter().sum();
        }
        let EmissionRates { gluon, pair } = point.emission_rates();
        let map = point.map(self.partons, random.azimuth());
        let share: f64 = self.positive_shares(point, &map).iter().sum();
        gluon.soft * share * self.kept_fraction(point.emitter.parton, &map, outcome) + gluon.collinear + pair
    }
}
