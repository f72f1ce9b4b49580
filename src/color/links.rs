//! The basis states |c⟩⟨c′| of Eq. (2), stored as the links between partons.

use crate::qcd::Parton;
use crate::random::mix;

const NONE: u16 = u16::MAX;
/// The partons that a link can name. Real showers stay below a thousand.
pub const MAX_PARTONS: usize = NONE as usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Ket,
    Bra,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Ket, Self::Bra];

    pub fn other(self) -> Self {
        if self == Self::Ket { Self::Bra } else { Self::Ket }
    }
}

/// The neighbours of one parton in ket and bra, in one machine word. Quarks and gluons have a next parton, antiquarks
/// and gluons a previous one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(8))]
pub struct Node {
    next: [u16; 2],
    prev: [u16; 2],
}

/// One colour flow: a row of nodes whose ket and bra agree.
pub type Flow = [Node];

#[inline]
fn named(stored: u16) -> Parton {
    Parton::at(stored.into())
}

impl Node {
    pub const UNLINKED: Self = Self { next: [NONE; 2], prev: [NONE; 2] };

    /// The ket of one node with the bra of another.
    pub fn pair(ket: Self, bra: Self) -> Self {
        Self { next: [ket.next[0], bra.next[1]], prev: [ket.prev[0], bra.prev[1]] }
    }

    /// The node with `side` as both its ket and its bra.
    pub fn only(self, side: Side) -> Self {
        Self { next: [self.next[side as usize]; 2], prev: [self.prev[side as usize]; 2] }
    }

    #[inline]
    pub fn has_next(self) -> bool {
        self.next[0] != NONE
    }

    #[inline]
    pub fn has_prev(self) -> bool {
        self.prev[0] != NONE
    }

    #[inline]
    pub fn is_gluon(self) -> bool {
        self.has_next() && self.has_prev()
    }

    /// Only for a parton that [`Self::has_next`].
    #[inline]
    pub fn next(self, side: Side) -> Parton {
        named(self.next[side as usize])
    }

    /// Only for a parton that [`Self::has_prev`].
    #[inline]
    pub fn prev(self, side: Side) -> Parton {
        named(self.prev[side as usize])
    }

    #[inline]
    pub fn shares_next(self) -> bool {
        self.next[0] == self.next[1]
    }

    #[inline]
    pub fn shares_prev(self) -> bool {
        self.prev[0] == self.prev[1]
    }

    /// The mean of `value` over the neighbours in ket and bra: each k ≠ l as often as χ(k, l) of Eq. (54) says. In a loop
    /// of two gluons the neighbour counts twice, as Eq. (56) needs.
    #[inline]
    pub fn neighbor_mean(self, mut value: impl FnMut(Parton) -> f64) -> f64 {
        let mut both = |[ket, bra]: [u16; 2]| match (ket == NONE, ket == bra) {
            (true, _) => 0.0,
            (_, true) => 2.0 * value(named(ket)),
            _ => value(named(ket)) + value(named(bra)),
        };
        (both(self.next) + both(self.prev)) * if self.is_gluon() { 0.25 } else { 0.5 }
    }

    /// Adds `amount` to `sums`, in equal parts for the neighbours of [`Self::neighbor_mean`].
    #[inline]
    pub fn spread_over_neighbors(self, amount: f64, sums: &mut [f64]) {
        let part = amount * if self.is_gluon() { 0.25 } else { 0.5 };
        for [ket, bra] in [self.next, self.prev] {
            if ket != NONE {
                sums[named(ket)] += part;
                sums[named(bra)] += part;
            }
        }
    }

    /// The links in t†_l = E_l − E_prev(l) of Eqs. (A2) and (A3), with their signs, where this node is that of `parton`.
    #[inline]
    pub fn links_at(self, parton: Parton, side: Side) -> impl Iterator<Item = (Link, f64)> {
        let after = self.has_next().then_some((Link(parton), 1.0));
        after.into_iter().chain(self.has_prev().then(|| (Link(self.prev(side)), -1.0)))
    }
}

/// A link, named by the quark or gluon at which it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Link(Parton);

impl Link {
    #[inline]
    pub fn start(self) -> Parton {
        self.0
    }

    #[inline]
    pub fn end(self, row: &[Node], side: Side) -> Parton {
        row[self.0].next(side)
    }

    #[inline]
    pub fn touches(self, row: &[Node], side: Side, parton: Parton) -> bool {
        self.0 == parton || self.end(row, side) == parton
    }
}

/// All links of a state. Ket and bra have the same starting points.
#[inline]
pub fn all(row: &[Node]) -> impl Iterator<Item = Link> + Clone {
    Parton::with(row.iter()).filter(|(_, node)| node.has_next()).map(|(parton, _)| Link(parton))
}

#[inline]
pub fn join(row: &mut [Node], side: Side, from: Parton, to: Parton) {
    row[from].next[side as usize] = to.index() as u16;
    row[to].prev[side as usize] = from.index() as u16;
}

/// Joins the two in ket and bra.
#[inline]
pub fn join_both(row: &mut [Node], from: Parton, to: Parton) {
    join(row, Side::Ket, from, to);
    join(row, Side::Bra, from, to);
}

/// E_link, which puts `gluon` into the link.
#[inline]
pub fn insert(row: &mut [Node], side: Side, link: Link, gluon: Parton) {
    let end = link.end(row, side);
    join(row, side, link.0, gluon);
    join(row, side, gluon, end);
}

fn unlink(row: &mut [Node], side: Side, parton: Parton) -> Node {
    let old = row[parton];
    row[parton].next[side as usize] = NONE;
    row[parton].prev[side as usize] = NONE;
    old
}

/// Takes a gluon out of its string and closes the gap.
#[inline]
pub fn remove(row: &mut [Node], side: Side, gluon: Parton) {
    let old = unlink(row, side, gluon);
    join(row, side, old.prev(side), old.next(side));
}

/// Cuts the string at `gluon`: what led to it now ends in `antiquark`, and what followed starts from `quark`.
pub fn cut(row: &mut [Node], side: Side, gluon: Parton, quark: Parton, antiquark: Parton) {
    let old = unlink(row, side, gluon);
    join(row, side, old.prev(side), antiquark);
    join(row, side, quark, old.next(side));
}

/// Exchanges the ends of two links.
#[inline]
pub fn swap(row: &mut [Node], side: Side, i: Link, j: Link) {
    let end_i = i.end(row, side);
    let end_j = j.end(row, side);
    join(row, side, i.0, end_j);
    join(row, side, j.0, end_i);
}

/// Whether swapping two links would leave a gluon alone in a loop, which is zero.
#[inline]
pub fn adjacent(row: &[Node], side: Side, i: Link, j: Link) -> bool {
    i.end(row, side) == j.0 || j.end(row, side) == i.0
}

/// The links met along the U(N) index loop through `start`: along the ket, then back along the bra.
#[inline]
pub fn index_loop(row: &[Node], start: Link) -> impl Iterator<Item = Link> {
    let step = move |link: &Link| Some(Link(row[link.end(row, Side::Ket)].prev(Side::Bra))).filter(|to| *to != start);
    std::iter::successors(Some(start), step)
}

#[inline]
pub fn share_index_loop(row: &[Node], i: Link, j: Link) -> bool {
    index_loop(row, i).any(|link| link == j)
}

/// I₀ of Eq. (65): the number of links less the number of index loops. The overlap is of order N^(−I₀).
pub fn suppression(row: &[Node]) -> i16 {
    all(row).filter(|&link| index_loop(row, link).any(|other| other < link)).count() as i16
}

#[inline]
fn link_hash(from: Parton, to: Parton) -> u64 {
    mix((from.index() << u16::BITS | to.index()) as u64)
}

/// A 64-bit fingerprint of the ket and one of the bra. Two different states share one with probability 2⁻⁶⁴.
pub fn hashes(row: &[Node]) -> [u64; 2] {
    Side::BOTH.map(|side| all(row).fold(0, |hash, link| hash ^ link_hash(link.0, link.end(row, side))))
}

/// What [`swap`] would do to the fingerprint of `side`, by exclusive or.
#[inline]
pub fn swap_hash(row: &[Node], side: Side, i: Link, j: Link) -> u64 {
    let end_i = i.end(row, side);
    let end_j = j.end(row, side);
    link_hash(i.0, end_i) ^ link_hash(j.0, end_j) ^ link_hash(i.0, end_j) ^ link_hash(j.0, end_i)
}
