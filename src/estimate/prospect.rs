//! The few numbers of a dijet shower under way that tell where it may end.

use crate::analysis::{Clustering, Jet, JetAlgorithm, JetDefinition, Jets};
use crate::shower::{Cascade, Shower};
use crate::splitting::Emitter;

/// The usual one. The card's own jets need only be like these.
const JETS: JetDefinition = JetDefinition::new(JetAlgorithm::AntiKt, 0.4);

#[derive(Clone, Copy, Default)]
pub struct JetPair {
    pub mean_pt: f64,
    /// Δy
    pub distance: f64,
}

impl JetPair {
    fn new(first: &Jet, second: &Jet) -> Self {
        Self { mean_pt: 0.5 * (first.pt + second.pt), distance: (first.rapidity - second.rapidity).abs() }
    }
}

pub struct Prospect {
    /// The two hardest jets.
    pub pair: JetPair,
    /// The pairs in which the third jet takes the place of one of those, each with its P_T over that of the one it ousts.
    pub rivals: Option<[(JetPair, f64); 2]>,
    /// The largest k_T that an incoming parton can still radiate, over the mean P_T of the pair. It is at most 1.
    pub hardness: f64,
}

/// Working space.
#[derive(Default)]
pub struct Prospector {
    clustering: Clustering,
    jets: Jets,
    emitters: Vec<Emitter>,
}

impl Prospector {
    /// `None` if there are not two jets.
    pub fn look_at(&mut self, shower: &Shower, cascade: &Cascade) -> Option<Prospect> {
        let state = &cascade.state;
        let partons = &state.partons;
        self.clustering.run(JETS, &partons.momenta[partons.incoming..], &mut self.jets);
        let [first, second, rest @ ..] = &self.jets.list[..] else { return None };
        let pair = JetPair::new(first, second);
        let rival = |kept: &Jet, ousted: &Jet, third: &Jet| (JetPair::new(kept, third), third.pt / ousted.pt);
        let rivals = rest.first().map(|third| [rival(first, second, third), rival(second, first, third)]);

        Emitter::list(partons, &state.clock, shower.splittings.ordering, &mut self.emitters);
        let scale = state.clock.scale(state.time);
        let legs = &self.emitters[..partons.leg_count()];
        let kt2 = legs.iter().map(|leg| leg.own_scale(scale)).fold(0.0, f64::max);
        Some(Prospect { pair, rivals, hardness: (kt2.sqrt() / pair.mean_pt).min(1.0) })
    }
}
