//! Finding the term that a new one is equal to, so that the two add up or cancel.

use super::density::Density;
use super::links;
use super::term::{Term, Truncation};

impl Density {
    /// Makes [`Self::position_of`] usable, and merges the terms that are equal already.
    pub(super) fn build_index(&mut self, truncation: Truncation) {
        if self.index.is_valid() {
            return;
        }
        self.index.reset(self.len());
        let mut kept = 0;
        for position in 0..self.len() {
            let mut term = self.now.terms[position];
            if term.hashes == [0; 2] {
                term.hashes = links::hashes(self.now.row(&term));
            }
            match self.index.find(&self.now.terms, &term, truncation) {
                Ok((equal, sign)) => self.now.terms[equal].coefficient += sign * term.coefficient,
                Err(slot) => {
                    self.index.set(slot, kept);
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
        truncation: Truncation,
        make_row: impl FnOnce(&mut Self) -> (u32, f64),
    ) -> (usize, f64) {
        let slot = match self.index.find(&self.now.terms, &term, truncation) {
            Ok(found) => return found,
            Err(slot) => slot,
        };
        let (row, overlap) = make_row(self);
        self.index.set(slot, self.len());
        self.now.terms.push(Term { coefficient: 0.0, row, overlap, ..term });
        if self.index.is_crowded(self.len()) {
            self.index.reset(self.len());
            for (position, term) in self.now.terms.iter().enumerate() {
                if let Err(slot) = self.index.find(&self.now.terms, term, truncation) {
                    self.index.set(slot, position);
                }
            }
        }
        (self.len() - 1, 1.0)
    }
}
