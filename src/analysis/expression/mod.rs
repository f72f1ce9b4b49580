//! The expressions of a card, such as `njets >= 2 && mass(j1 + j2) > 500`.
//!
//! `syntax` makes a tree of the text. `typing` makes `terms` of that, with the `functions`. A term has a value for the
//! `objects` of an event.

mod demands;
mod functions;
mod objects;
mod syntax;
mod terms;
#[cfg(test)]
mod tests;
mod typing;

pub use demands::Demands;
pub use objects::{Acceptance, Acceptances, Objects};
pub use terms::{NumberTerm, ObjectTerm};
pub use typing::{condition, jet, number, number_or_condition, object};

use crate::keys::{Fault, Table};
use syntax::{Mistake, Node};

#[derive(Clone)]
pub struct Formula<Term> {
    pub term: Term,
    pub demands: Demands,
}

impl<Term> Formula<Term> {
    /// `text` is the value of `key` in `table`, and `typed` tells what it must be.
    pub fn read(
        table: &Table,
        key: &str,
        text: &str,
        typed: fn(&Node) -> Result<Term, Mistake>,
    ) -> Result<Self, Fault> {
        let formula =
            syntax::parse(text).and_then(|tree| Ok(Self { term: typed(&tree)?, demands: Demands::of(&tree) }));
        formula.map_err(|Mistake { place, what, cure }| {
            let character = text[..place.start].chars().count() + 1;
            Fault::new(table.path_of(key), format!("in `{key}`, at character {character}: {what}"), cure).marking(place)
        })
    }
}
