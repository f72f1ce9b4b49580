//! The side of a gluon on which a new gluon goes, drawn for all terms of ψ together.
//!
//! Keeping both sides would double the terms at each emission. If each term then lost one at random, terms that cancel
//! would drift apart. So all terms decide with common random numbers: each partner gets one random time, and a term takes the
//! side of its neighbour with the least. Each side is taken in proportion to its rate, and terms with the same neighbours
//! choose alike.

use super::links::{Node, Side};
use crate::qcd::Parton;
use crate::random::Random;

#[derive(Default)]
pub struct CommonRandoms {
    /// By partner k: an exponential time with the rate w_k.
    times: Vec<f64>,
    /// Uniform. It decides if the winner is a neighbour on both sides.
    tie: f64,
}

impl CommonRandoms {
    pub fn draw(&mut self, w: &[f64], random: &mut Random) {
        self.times.clear();
        self.times.extend(w.iter().map(|rate| random.exponential() / rate));
        self.tie = random.uniform();
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.times.clone_from(&other.times);
        self.tie = other.tie;
    }

    /// Whether the new gluon goes after the gluon with this node, and not before it.
    #[inline]
    pub(super) fn goes_after(&self, node: Node) -> bool {
        let after = Side::BOTH.map(|side| node.next(side));
        let before = Side::BOTH.map(|side| node.prev(side));
        let count =
            |list: [Parton; 2], partner: Parton| f64::from(u8::from(list[0] == partner) + u8::from(list[1] == partner));
        // A partner that is a neighbour several times has that many times its rate.
        let time = |partner: Parton| self.times[partner] / (count(after, partner) + count(before, partner));
        let quicker = |a: Parton, b: Parton| if time(b) < time(a) { b } else { a };
        let winner = quicker(quicker(after[0], after[1]), quicker(before[0], before[1]));
        self.tie * (count(after, winner) + count(before, winner)) < count(after, winner)
    }
}
