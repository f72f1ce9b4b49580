//! Finding the term that a new one is equal to, so that the two add up or cancel.

use super::density::{Density, Rules, Term};
use super::links;

const EMPTY: u32 = u32::MAX;

/// A hash table of positions in the list of terms.
#[derive(Default)]
pub(super) struct Index {
    slots: Vec<u32>,
    valid: bool,
}

impl Index {
    pub fn invalidate(&mut self) {
        self.valid = false;
    }

    fn reset(&mut self, terms: usize) {
        self.slots.clear();
        self.slots.resize((4 * terms + 16).next_power_of_two(), EMPTY);
        self.valid = true;
    }

    /// The position of the term equal to `term`, and the sign with which `term` adds to it; or else a free slot.
    #[inline]
    fn find(&self, terms: &[Term], term: &Term, rules: Rules) -> Result<(usize, f64), usize> {
        let [ket, bra] = term.hashes;
        let tag = u64::from(term.order.0) << 16 | u64::from(term.i_base as u16);
        let mut slot = ((ket.wrapping_add(bra) ^ tag).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize;
        loop {
            slot &= self.slots.len() - 1;
            let position = self.slots[slot] as usize;
            let Some(old) = terms.get(position) else { return Err(slot) };
            if (old.order, old.i_base, old.frozen) == (term.order, term.i_base, term.frozen) {
                if old.hashes == [ket, bra] {
                    return Ok((position, 1.0));
                }
                if old.hashes == [bra, ket] && !rules.orders.detailed {
                    return Ok((position, if rules.orders.is_imaginary(term.order) { -1.0 } else { 1.0 }));
                }
            }
            slot += 1;
        }
    }
}

impl Density {
    /// Makes [`Self::position_of`] usable, and merges the terms that are equal already.
    pub(super) fn build_index(&mut self, rules: Rules) {
        if self.index.valid {
            return;
        }
        self.index.reset(self.len());
        let mut kept = 0;
        for position in 0..self.len() {
            let mut term = self.now.terms[position];
            if term.hashes == [0; 2] {
                term.hashes = links::hashes(self.now.row(&term));
            }
            match self.index.find(&self.now.terms, &term, rules) {
                Ok((equal, sign)) => self.now.terms[equal].coefficient += sign * term.coefficient,
                Err(slot) => {
                    self.index.slots[slot] = kept as u32;
                    self.now.terms[kept] = term;
                    kept += 1;
                }
            }
        }
        self.now.terms.truncate(kept);
    }

    /// The position of the term equal to `term`, and the sign with which `term` adds to it. If there is none, one with
    /// coefficient 0 is made, whose nodes `make_row` supplies. Other terms keep their positions.
    #[inline]
    pub(super) fn position_of(
        &mut self,
        term: Term,
        rules: Rules,
        make_row: impl FnOnce(&mut Self) -> (u32, f64),
    ) -> (usize, f64) {
        let slot = match self.index.find(&self.now.terms, &term, rules) {
            Ok(found) => return found,
            Err(slot) => slot,
        };
        let (row, overlap) = make_row(self);
        self.index.slots[slot] = self.len() as u32;
        self.now.terms.push(Term { coefficient: 0.0, row, overlap, ..term });
        if 2 * self.len() > self.index.slots.len() {
            self.index.reset(self.len());
            for (position, term) in self.now.terms.iter().enumerate() {
                if let Err(slot) = self.index.find(&self.now.terms, term, rules) {
                    self.index.slots[slot] = position as u32;
                }
            }
        }
        (self.len() - 1, 1.0)
    }
}
