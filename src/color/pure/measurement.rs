//! Measuring whether two ends are a singlet, which keeps the number of quantum links small.
//!
//! With P the projector on that singlet and Π that on the octet of each gluon, the outcome "singlet" has the projector
//! Π P Π over its eigenvalue. The measurement changes no correlator that treats the two partons alike.

use super::state::{End, PureState};
use super::vector::Vector;
use crate::qcd::Parton;
use crate::random::Random;

/// A probability this close to 0 or 1 is that, but for rounding.
const ROUNDING: f64 = 1e-9;
/// Two gluons have two pairs of ends, whose projectors do not commute. After both have failed, an octet of the two still
/// is found at the next try nine times in ten, and that spares a measurement at a wider angle.
const ROUNDS_FOR_TWO_GLUONS: usize = 2;
/// The norm is followed through failed measurements by their probabilities, which loses digits once it is this small.
const LEAST_NORM2: f64 = 1e-3;

/// A colour end and an anticolour end, by their places in the vector.
#[derive(Clone, Copy)]
struct Pair {
    ends: [usize; 2],
    distance: f64,
}

impl PureState {
    /// Measures pairs of ends, the closest first, until at most `limit` links are quantum. The norm must be 1, and
    /// stays so. `note` is told the largest distance that each new classical link has needed.
    pub fn measure_down_to(
        &mut self,
        limit: usize,
        distance: impl Fn(Parton, Parton) -> f64,
        random: &mut Random,
        mut note: impl FnMut(f64),
    ) {
        while self.quantum_links() > limit {
            let mut pairs = self.pairs(&distance, random);
            // Only a state that is not a number can leave a gluon by itself.
            if pairs.is_empty() {
                return;
            }
            note(self.find_singlet(&mut pairs, random));
            self.vector.keep_precision();
        }
    }

    fn pairs(&self, distance: impl Fn(Parton, Parton) -> f64, random: &mut Random) -> Vec<Pair> {
        let [colors, anticolors] = &self.owners;
        let mut pairs = Vec::with_capacity(colors.len() * anticolors.len());
        for (color, from) in colors.iter().enumerate() {
            for (anticolor, to) in anticolors.iter().enumerate().filter(|(_, to)| from != *to) {
                // Chance decides between equal distances, so that no parton and no kind of end is favoured.
                let distance = distance(*from, *to) * (1.0 + ROUNDING * random.uniform());
                pairs.push(Pair { ends: [color, anticolor], distance });
            }
        }
        pairs
    }

    /// Goes through the `pairs`, again and again, until one is a singlet. Returns the largest distance that it has tried.
    fn find_singlet(&mut self, pairs: &mut Vec<Pair>, random: &mut Random) -> f64 {
        let mut norm2 = 1.0;
        let mut tried = Vec::new();
        let mut widest: f64 = 0.0;
        loop {
            let closest = (0..pairs.len()).min_by(|a, b| pairs[*a].distance.total_cmp(&pairs[*b].distance));
            let Some(closest) = closest else {
                std::mem::swap(pairs, &mut tried);
                continue;
            };
            let pair = pairs.swap_remove(closest);
            widest = widest.max(pair.distance);
            tried.push(pair);
            let reversed = self.reversed(pair.ends);
            tried.extend(pairs.extract_if(.., |other| Some(other.ends) == reversed));
            let rounds = if reversed.is_some() { ROUNDS_FOR_TWO_GLUONS } else { 1 };
            for ends in std::iter::repeat_n([Some(pair.ends), reversed], rounds).flatten().flatten() {
                if self.measure(ends, &mut norm2, random) {
                    return widest;
                }
            }
        }
    }

    /// The other ends of the same two partons, if both are quantum.
    fn reversed(&self, ends: [usize; 2]) -> Option<[usize; 2]> {
        let [from, to] = self.partons_at(ends);
        Some([self.place(to, End::Color)?, self.place(from, End::Anticolor)?])
    }

    fn partons_at(&self, [color, anticolor]: [usize; 2]) -> [Parton; 2] {
        [self.owners[End::Color as usize][color], self.owners[End::Anticolor as usize][anticolor]]
    }

    /// Returns whether the two `ends` are a singlet, which then is a classical link. `norm2` is that of the state.
    pub(super) fn measure(&mut self, ends: [usize; 2], norm2: &mut f64, random: &mut Random) -> bool {
        let colors = self.vector.colors;
        let mut rest = self.vector.contracted(ends);
        self.divide_by_root_of_eigenvalue(ends, &mut rest);
        let rest_norm2 = rest.norm2();
        let probability = rest_norm2 / (colors * *norm2);
        if probability < ROUNDING {
            return false;
        }
        // A state that is not a number ends the search, and its event is then reported as lost.
        let is_singlet = probability.is_nan() || random.uniform() < probability + ROUNDING;
        if is_singlet {
            rest.scale(1.0 / rest_norm2.sqrt());
            self.make_classical(ends, rest);
            return true;
        }
        self.divide_by_root_of_eigenvalue(ends, &mut rest);
        self.vector.add_with_link(-1.0 / colors, ends, &rest);
        for parton in self.partons_at(ends) {
            self.project_on_octet(parton);
        }
        *norm2 *= 1.0 - probability;
        if *norm2 < LEAST_NORM2 {
            self.vector.scale(1.0 / self.vector.norm2().sqrt());
            self.vector.keep_precision();
            *norm2 = 1.0;
        }
        false
    }

    /// The eigenvalue of Π P Π is 1 − n/N² if n of the two partons are octets. For n = 2 it is 1 − 1/N² where their other
    /// ends are a singlet too. `rest` is a state without the `ends`.
    fn divide_by_root_of_eigenvalue(&self, ends: [usize; 2], rest: &mut Vector) {
        let eigenvalue = |octets: usize| 1.0 - octets as f64 / (rest.colors * rest.colors);
        let octets = self.partons_at(ends).into_iter().filter(|parton| self.places(*parton).is_some()).count();
        let usual = eigenvalue(octets);
        if let Some(others) = self.reversed(ends) {
            let places = [0, 1].map(|kind| others[kind] - usize::from(others[kind] > ends[kind]));
            rest.scale_singlet(places, (usual / eigenvalue(1)).sqrt());
        }
        rest.scale(1.0 / usual.sqrt());
    }

    pub(super) fn project_on_octet(&mut self, parton: Parton) {
        if let Some(ends) = self.places(parton) {
            self.vector.scale_singlet(ends, 0.0);
        }
    }

    fn make_classical(&mut self, ends: [usize; 2], rest: Vector) {
        let [from, to] = self.partons_at(ends);
        for (owners, place) in self.owners.iter_mut().zip(ends) {
            owners.remove(place);
        }
        self.join(from, to);
        self.vector = rest;
    }
}
