//! A hash table that finds equal terms.

use super::term::{Term, Truncation};

const EMPTY: u32 = u32::MAX;
/// A fresh table has so many slots for each term, and some to spare. It is rebuilt once half of them are taken.
const SLOTS_PER_TERM: usize = 4;
const SPARE_SLOTS: usize = 16;
/// 2⁶⁴ over the golden ratio, for Fibonacci hashing.
const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;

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

    pub fn is_valid(&self) -> bool {
        self.valid
    }

    #[inline]
    pub fn is_crowded(&self, terms: usize) -> bool {
        2 * terms > self.slots.len()
    }

    #[inline]
    pub fn set(&mut self, slot: usize, position: usize) {
        self.slots[slot] = position as u32;
    }

    pub fn reset(&mut self, terms: usize) {
        self.slots.clear();
        self.slots.resize((SLOTS_PER_TERM * terms + SPARE_SLOTS).next_power_of_two(), EMPTY);
        self.valid = true;
    }

    /// The position of the term equal to `term`, and the sign with which `term` adds to it; or else a free slot.
    #[inline]
    pub fn find(&self, terms: &[Term], term: &Term, truncation: Truncation) -> Result<(usize, f64), usize> {
        let [ket, bra] = term.hashes;
        let tag = u64::from(term.order.0) << 16 | u64::from(term.i_base as u16);
        let mut slot = ((ket.wrapping_add(bra) ^ tag).wrapping_mul(SPREAD) >> 32) as usize;
        loop {
            slot &= self.slots.len() - 1;
            let position = self.slots[slot] as usize;
            let Some(old) = terms.get(position) else { return Err(slot) };
            if (old.order, old.i_base, old.frozen) == (term.order, term.i_base, term.frozen) {
                if old.hashes == [ket, bra] {
                    return Ok((position, 1.0));
                }
                if old.hashes == [bra, ket] && !truncation.orders.detailed {
                    return Ok((position, if truncation.orders.is_imaginary(term.order) { -1.0 } else { 1.0 }));
                }
            }
            slot += 1;
        }
    }
}
