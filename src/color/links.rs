//! Basis states |c⟩⟨c′|, stored as the links between partons.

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
    pub fn next(self, side: Side) -> usize {
        self.next[side as usize].into()
    }

    /// Only for a parton that [`Self::has_prev`].
    #[inline]
    pub fn prev(self, side: Side) -> usize {
        self.prev[side as usize].into()
    }

    #[inline]
    pub fn shares_next(self) -> bool {
        self.next[0] == self.next[1]
    }

    #[inline]
    pub fn shares_prev(self) -> bool {
        self.prev[0] == self.prev[1]
    }

    /// The neighbours in ket and bra. In a loop of two gluons the neighbour counts twice.
    pub fn neighbors(self) -> impl Iterator<Item = usize> {
        self.next.into_iter().chain(self.prev).filter(|parton| *parton != NONE).map(usize::from)
    }

    /// The mean of `value` over [`Self::neighbors`].
    #[inline]
    pub fn neighbor_mean(self, mut value: impl FnMut(usize) -> f64) -> f64 {
        let mut both = |[ket, bra]: [u16; 2]| match (ket == NONE, ket == bra) {
            (true, _) => 0.0,
            (_, true) => 2.0 * value(ket.into()),
            _ => value(ket.into()) + value(bra.into()),
        };
        (both(self.next) + both(self.prev)) * if self.is_gluon() { 0.25 } else { 0.5 }
    }

    /// The links in t†_l = E_l − E_prev(l), with their signs, where this node is that of `parton`.
    #[inline]
    pub fn near_links(self, parton: usize, side: Side) -> impl Iterator<Item = (Link, f64)> {
        let after = self.has_next().then_some((Link(parton), 1.0));
        after.into_iter().chain(self.has_prev().then(|| (Link(self.prev(side)), -1.0)))
    }
}

/// A link, named by the quark or gluon at which it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link(pub usize);

/// All links of a state. Ket and bra have the same starting points.
#[inline]
pub fn all(row: &[Node]) -> impl Iterator<Item = Link> + Clone {
    row.iter().enumerate().filter(|(_, node)| node.has_next()).map(|(parton, _)| Link(parton))
}

#[inline]
pub fn join(row: &mut [Node], side: Side, from: usize, to: usize) {
    row[from].next[side as usize] = to as u16;
    row[to].prev[side as usize] = from as u16;
}

/// E_link, which puts `gluon` into the link.
#[inline]
pub fn insert(row: &mut [Node], side: Side, link: Link, gluon: usize) {
    let end = row[link.0].next(side);
    join(row, side, link.0, gluon);
    join(row, side, gluon, end);
}

fn unlink(row: &mut [Node], side: Side, parton: usize) -> Node {
    let old = row[parton];
    row[parton].next[side as usize] = NONE;
    row[parton].prev[side as usize] = NONE;
    old
}

/// Takes a gluon out of its string and closes the gap.
#[inline]
pub fn remove(row: &mut [Node], side: Side, gluon: usize) {
    let old = unlink(row, side, gluon);
    join(row, side, old.prev(side), old.next(side));
}

/// Cuts the string at `gluon`: what led to it now ends in `antiquark`, and what followed starts from `quark`.
pub fn cut(row: &mut [Node], side: Side, gluon: usize, quark: usize, antiquark: usize) {
    let old = unlink(row, side, gluon);
    join(row, side, old.prev(side), antiquark);
    join(row, side, quark, old.next(side));
}

/// Exchanges the ends of two links.
#[inline]
pub fn swap(row: &mut [Node], side: Side, i: Link, j: Link) {
    let (end_i, end_j) = (row[i.0].next(side), row[j.0].next(side));
    join(row, side, i.0, end_j);
    join(row, side, j.0, end_i);
}

/// Whether swapping two links would leave a gluon alone in a loop, which is zero.
#[inline]
pub fn adjacent(row: &[Node], side: Side, i: Link, j: Link) -> bool {
    row[i.0].next(side) == j.0 || row[j.0].next(side) == i.0
}

/// The links met along the U(N) index loop through `start`: along the ket, then back along the bra.
#[inline]
pub fn index_loop(row: &[Node], start: Link) -> impl Iterator<Item = Link> {
    let step =
        move |link: &Link| Some(Link(row[row[link.0].next(Side::Ket)].prev(Side::Bra))).filter(|to| *to != start);
    std::iter::successors(Some(start), step)
}

#[inline]
pub fn share_index_loop(row: &[Node], i: Link, j: Link) -> bool {
    index_loop(row, i).any(|link| link == j)
}

/// I₀, the number of links less the number of index loops. The overlap is of order N^(−I₀).
pub fn suppression(row: &[Node]) -> i16 {
    all(row).filter(|&link| index_loop(row, link).any(|other| other.0 < link.0)).count() as i16
}

#[inline]
fn link_hash(from: usize, to: usize) -> u64 {
    mix((from << 16 | to) as u64)
}

/// A 64-bit fingerprint of the ket and one of the bra. Two different states share one with probability 2⁻⁶⁴.
pub fn hashes(row: &[Node]) -> [u64; 2] {
    Side::BOTH.map(|side| all(row).fold(0, |hash, link| hash ^ link_hash(link.0, row[link.0].next(side))))
}

/// What [`swap`] would do to the fingerprint of `side`, by exclusive or.
#[inline]
pub fn swap_hash(row: &[Node], side: Side, i: Link, j: Link) -> u64 {
    let (end_i, end_j) = (row[i.0].next(side), row[j.0].next(side));
    link_hash(i.0, end_i) ^ link_hash(j.0, end_j) ^ link_hash(i.0, end_j) ^ link_hash(j.0, end_i)
}
