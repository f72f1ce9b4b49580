//! What is wrong with a card, before that is tied to a line of its text.

use std::ops::Range;

#[derive(Debug)]
pub struct Fault {
    /// Dotted paths. The error points at the first that the user gave, or else at the first.
    pub keys: Vec<String>,
    pub what: String,
    pub cure: String,
    /// The bytes at fault, if the value is a text and only a part of it is wrong.
    pub marked: Option<Range<usize>>,
}

impl Fault {
    pub fn new(key: impl Into<String>, what: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { keys: vec![key.into()], what: what.into(), cure: cure.into(), marked: None }
    }

    pub fn marking(self, bytes: Range<usize>) -> Self {
        Self { marked: Some(bytes), ..self }
    }

    /// Adds another key to point at.
    pub fn or_at(mut self, key: impl Into<String>) -> Self {
        self.keys.push(key.into());
        self
    }

    /// For keys that were named without the path of their table.
    pub fn within(self, table: &str) -> Self {
        Self { keys: self.keys.iter().map(|key| format!("{table}.{key}")).collect(), ..self }
    }
}
