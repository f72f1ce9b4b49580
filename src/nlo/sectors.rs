//! The shares S of a real |M|² among the FKS pairs of its state. They sum to 1.
//!
//! An FKS pair has a *softness* 1/d, where d is a k_T² over the square of a hard scale. It takes the whole |M|² as d
//! goes to 0, and none once another pair is [`OVERLAP`] times as soft. The hard scale is the lesser of those of the
//! real state and of the pair's Born state. So the Born state is always the harder scattering, and no jet well above
//! `hard.pt_min` comes from one below it; nor do soft jets come from a hard Born state.

use super::real::{FksPair, Real};
use crate::hard::{Amplitudes, MOST_PARTONS};
use crate::qcd::Parton;

/// Sharp borders would cost noise, since a real state and its counterterm can lie on different sides.
const OVERLAP: f64 = 3.0;
const MOST_PAIRS: usize = MOST_PARTONS * (MOST_PARTONS - 1) / 2;

/// The share of the pair with the softness `own`, among FKS pairs with `all`. It falls as 1/d², and reaches 0 smoothly.
#[inline]
pub fn share(own: f64, all: &[f64]) -> f64 {
    let least = all.iter().fold(own, |most, softness| if *softness > most { *softness } else { most }) / OVERLAP;
    let claim = |softness: f64| if softness > least { (softness - least).powi(2) } else { 0.0 };
    if own <= least { 0.0 } else { claim(own) / all.iter().map(|softness| claim(*softness)).sum::<f64>() }
}

/// What the shares need of the momenta of a real state.
#[derive(Default)]
pub struct Sectors {
    /// The pairs with l before q that can have a share, each with its softness.
    pairs: Vec<(FksPair, f64)>,
    own: f64,
    /// E_l/(E_l + E_q) of the own pair, in the rest frame.
    emitter_share: f64,
}

impl Sectors {
    /// k_T² is 2E² (1 − cos θ) in the rest frame, where E is the energy of q, or E_l E_q/(E_l + E_q) for an outgoing l.
    pub fn set(&mut self, amplitudes: &dyn Amplitudes, real: &Real) {
        let partons = &real.partons;
        let mut energies = [0.0; MOST_PARTONS];
        for parton in partons.all() {
            energies[parton] = partons.momenta[parton].dot(partons.total);
        }
        let softness = |FksPair { l, q }: FksPair| {
            let [of_l, of_q] = [energies[l], energies[q]];
            let inverse_fraction = if partons.is_incoming(l) { of_l } else { (of_l + of_q).powi(2) / of_l };
            let hard2 = amplitudes.merged_scale2(partons, &real.s, l, q).min(real.hard_scale * real.hard_scale);
            hard2 * inverse_fraction / (of_q * real.s.at(l, q).abs())
        };
        self.own = softness(real.own);
        self.emitter_share = energies[real.own.l] / (energies[real.own.l] + energies[real.own.q]);
        self.pairs.clear();
        for q in partons.all().skip(partons.incoming) {
            for pair in Parton::first(q.index()).map(|l| FksPair { l, q }) {
                let softness = if pair == real.own { self.own } else { softness(pair) };
                // Any other has no claim, since the own pair is softer by more than the overlap.
                if softness * OVERLAP > self.own {
                    self.pairs.push((pair, softness));
                }
            }
        }
    }

    /// S of the state's own pair, at its present flavours. Two outgoing gluons are one pair, whose share is then divided
    /// by their energies, so that only q can be soft.
    pub fn own_share(&self, amplitudes: &dyn Amplitudes, real: &Real) -> f64 {
        let partons = &real.partons;
        let merges = |pair: FksPair| real.merged_flavor(amplitudes, pair).is_some();
        let mut all = [0.0; MOST_PAIRS];
        for (&(FksPair { l, q }, softness), place) in self.pairs.iter().zip(&mut all) {
            if merges(FksPair { l, q }) || !partons.is_incoming(l) && merges(FksPair { l: q, q: l }) {
                *place = softness;
            }
        }
        let FksPair { l, q } = real.own;
        let is_gluon_pair = !partons.is_incoming(l) && partons.flavors[l].is_gluon() && partons.flavors[q].is_gluon();
        share(self.own, &all[..self.pairs.len()]) * if is_gluon_pair { self.emitter_share } else { 1.0 }
    }
}
