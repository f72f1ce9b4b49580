//! The exact SU(3) overlap ⟨c′|c⟩ (Sec. VII of the paper), in units of N per quark and C_F per gluon, so that it stays of
//! order 1.
//!
//! The Fierz identity turns each gluon into ½ (pass through) − 1/(2N) (remove), and each closed index loop gives N. A
//! run of n gluons that ket and bra share acts as one *block* with weights (C_F^n − B)/N and B = (−1/2N)^n; next to a
//! shared quark it is just C_F^n. The blocks are then resolved one by one, and one that is tied to itself needs no
//! branching.

use super::links::{Node, Side};
use crate::qcd::{C_F, N_C, Parton};
use std::collections::BTreeMap;

/// Working space for overlaps.
///
/// Block b has two index lines that come in and two that go out, numbered 2b for the ket and 2b + 1 for the bra.
#[derive(Default)]
pub struct Overlaps {
    blocks: Vec<Block>,
    /// The blocks that hold only gluons, each with its `removed`.
    open: Vec<(usize, f64)>,
    /// The block of each parton.
    block_of: Vec<u32>,
    /// For each outgoing line, the incoming line that it is; and the inverse.
    to: Vec<u32>,
    from: Vec<u32>,
}

struct Block {
    head: Parton,
    tail: Parton,
    /// B / C_F^n, if it holds only gluons.
    removed: f64,
}

/// B / C_F for one gluon.
const REMOVED: f64 = -1.0 / (2.0 * N_C * C_F);
/// Up to this many blocks, plain branching is the faster way.
const MOST_BRANCHED: usize = 11;
const UNSEEN: u32 = u32::MAX;

impl Overlaps {
    /// Unlinked nodes are passed over, so a gluon can be taken out without renumbering.
    pub fn of(&mut self, row: &[Node]) -> f64 {
        let factor = self.find_blocks(row);
        if self.blocks.is_empty() {
            return factor;
        }
        let ends = self.join_blocks(row, factor);
        ends * if self.open.len() <= MOST_BRANCHED { self.resolve(0) } else { self.sweep() }
    }

    /// Draws the index lines between the blocks, fills `open`, and returns `factor` times that of the string ends.
    #[inline]
    fn join_blocks(&mut self, row: &[Node], factor: f64) -> f64 {
        let lines = 2 * self.blocks.len();
        self.to.resize(lines.max(self.to.len()), 0);
        self.from.resize(self.to.len(), 0);
        for (index, block) in self.blocks.iter().enumerate() {
            let head = row[block.head];
            let tail = row[block.tail];
            let ket = tail.has_next().then(|| (2 * index, 2 * self.block_of[tail.next(Side::Ket)]));
            let bra = head.has_prev().then(|| (2 * index + 1, 2 * self.block_of[head.prev(Side::Bra)] + 1));
            for (out, into) in ket.into_iter().chain(bra) {
                self.to[out] = into;
                self.from[into as usize] = out as u32;
            }
        }
        // An index line simply turns round at the end of a string.
        let mut ends = factor;
        self.open.clear();
        for index in 0..self.blocks.len() {
            let Block { head, tail, removed } = self.blocks[index];
            if !row[head].has_prev() {
                ends *= self.connect(2 * index + 1, 2 * index) / N_C;
            } else if !row[tail].has_next() {
                ends *= self.connect(2 * index, 2 * index + 1);
            } else {
                self.open.push((index, removed));
            }
        }
        ends
    }

    /// Fills `blocks`, and returns the factor of the strings and loops that ket and bra share whole.
    fn find_blocks(&mut self, row: &[Node]) -> f64 {
        self.blocks.clear();
        self.block_of.clear();
        self.block_of.resize(row.len(), UNSEEN);
        let mut seen = 0;
        for (head, node) in Parton::with(row.iter()).filter(|(_, node)| !node.has_prev() || !node.shares_prev()) {
            let mut tail = head;
            let mut removed = REMOVED;
            loop {
                self.block_of[tail] = self.blocks.len() as u32;
                seen += 1;
                if !row[tail].has_next() || !row[tail].shares_next() {
                    break;
                }
                tail = row[tail].next(Side::Ket);
                removed *= REMOVED;
            }
            if node.has_prev() || row[tail].has_next() {
                self.blocks.push(Block { head, tail, removed });
            }
        }
        let mut factor = 1.0;
        for start in Parton::first(if seen < row.len() { row.len() } else { 0 }) {
            let mut parton = start;
            let mut removed = 1.0;
            while self.block_of[parton] == UNSEEN {
                self.block_of[parton] = 0;
                parton = row[parton].next(Side::Ket);
                removed *= REMOVED;
            }
            if removed != 1.0 {
                factor *= 1.0 + (N_C * N_C - 1.0) * removed;
            }
        }
        factor
    }

    /// Continues the incoming line `into` as the outgoing line `out`. Returns N if that closes a loop, else 1.
    #[inline]
    fn connect(&mut self, into: usize, out: usize) -> f64 {
        let source = self.from[into];
        let target = self.to[out];
        self.to[source as usize] = target;
        self.from[target as usize] = source;
        if source as usize == out { N_C } else { 1.0 }
    }

    #[inline]
    fn disconnect(&mut self, into: usize, out: usize) {
        let source = self.from[into];
        let target = self.to[out];
        self.to[source as usize] = into as u32;
        self.from[target as usize] = out as u32;
    }

    /// The same sum as [`Self::resolve`], for many blocks. They are taken so that few lines cross from those done to the
    /// rest, and choices that connect those lines alike are added up. The cost is set by that number of lines.
    fn sweep(&mut self) -> f64 {
        let to = self.to.clone();
        let from = self.from.clone();
        let mut left = self.open.clone();
        let mut is_done = vec![false; self.blocks.len()];
        // The outgoing lines that lead into the part that is done, and the weight of each way in which they come out.
        let mut crossing: Vec<usize> = Vec::new();
        let mut ways = BTreeMap::from([(Vec::new(), 1.0)]);
        let ties = |block: usize, is_done: &[bool]| {
            let ends = [to[2 * block], to[2 * block + 1], from[2 * block], from[2 * block + 1]];
            ends.iter().filter(|line| is_done[**line as usize / 2] || **line as usize / 2 == block).count()
        };
        while let Some(position) = (0..left.len()).max_by_key(|&position| ties(left[position].0, &is_done)) {
            let (block, removed) = left.swap_remove(position);
            let ket = 2 * block;
            let bra = 2 * block + 1;
            is_done[block] = true;
            let entering = [from[ket] as usize, from[bra] as usize];
            let next: Vec<usize> = crossing.iter().copied().chain(entering).filter(|line| !is_done[line / 2]).collect();
            for (targets, weight) in std::mem::take(&mut ways) {
                for (factor, ket_out, bra_out) in [((1.0 - removed) / N_C, bra, ket), (removed, ket, bra)] {
                    for (out, into) in crossing.iter().copied().zip(targets.iter().copied()) {
                        self.to[out] = into;
                        self.from[into as usize] = out as u32;
                    }
                    let loops = self.connect(ket, ket_out) * self.connect(bra, bra_out);
                    *ways.entry(next.iter().map(|line| self.to[*line]).collect()).or_insert(0.0) +=
                        weight * factor * loops;
                    self.disconnect(bra, bra_out);
                    self.disconnect(ket, ket_out);
                }
            }
            crossing = next;
        }
        ways.values().sum()
    }

    /// The sum over both choices for each gluon block from `first` on.
    fn resolve(&mut self, first: usize) -> f64 {
        let Some(&(index, removed)) = self.open.get(first) else { return 1.0 };
        let ket = 2 * index;
        let bra = 2 * index + 1;
        let passed = (1.0 - removed) * (1.0 / N_C);
        let ket_to = self.to[ket] as usize;
        let bra_to = self.to[bra] as usize;
        if first + 1 == self.open.len() {
            let (twice, once) = if ket_to == ket { (removed, passed) } else { (passed, removed) };
            return N_C * (N_C * twice + once);
        }
        let mut branch = |ket_out: usize, bra_out: usize| {
            let loops = self.connect(ket, ket_out) * self.connect(bra, bra_out);
            let value = loops * self.resolve(first + 1);
            self.disconnect(bra, bra_out);
            self.disconnect(ket, ket_out);
            value
        };
        // If the block is tied to itself, both choices leave the same graph, and one of them has one more loop.
        if ket_to == ket || bra_to == bra {
            (removed + passed * (1.0 / N_C)) * branch(ket, bra)
        } else if ket_to == bra || bra_to == ket {
            (passed + removed * (1.0 / N_C)) * branch(bra, ket)
        } else {
            passed * branch(bra, ket) + removed * branch(ket, bra)
        }
    }
}

/// Overlaps with many blocks are tiny, so they are compared in units of N^(−I₀).
#[cfg(test)]
#[test]
fn sweeping_equals_branching_at_the_sizes_where_it_is_used() {
    use super::links;
    let mut overlaps = Overlaps::default();
    let random = &mut crate::random::Random::for_test(1);
    let mut swept = 0;
    for case in 0..120 {
        // A loop of gluons or a string, whose bra is disturbed by some swaps.
        let partons = 20 + case % 20;
        let link_count = partons - case % 2;
        let mut row = vec![Node::UNLINKED; partons];
        for from in 0..link_count {
            links::join_both(&mut row, Parton::at(from), Parton::at((from + 1) % partons));
        }
        let all: Vec<_> = links::all(&row).collect();
        for _ in 0..7 + case % 5 {
            let [i, j] = [0; 2].map(|_| all[random.below(link_count)]);
            links::swap(&mut row, Side::Bra, i, j);
        }
        let factor = overlaps.find_blocks(&row);
        let branched = overlaps.join_blocks(&row, factor) * overlaps.resolve(0);
        let unit = N_C.powi(-i32::from(links::suppression(&row)));
        assert!((overlaps.of(&row) - branched).abs() < 1e-11 * unit, "case {case}");
        swept += usize::from(overlaps.open.len() > MOST_BRANCHED && branched.abs() > 1e-3 * unit);
    }
    assert!(swept >= 40, "only {swept} cases reach the sweep with an overlap that does not vanish");
}
