//! One table of a card, as the user wrote it.

use super::fault::Fault;
use super::kind::Kind;
use crate::text::excerpt;
use std::path::PathBuf;

pub struct Table<'a> {
    /// `None` if the card leaves it out.
    given: Option<&'a toml::Value>,
    /// With its last dot.
    prefix: String,
    /// From a dotted path to the directory that a file named there is relative to.
    base_of: &'a dyn Fn(&str) -> PathBuf,
}

impl<'a> Table<'a> {
    pub fn root(card: &'a toml::Value, base_of: &'a dyn Fn(&str) -> PathBuf) -> Self {
        Self { given: Some(card), prefix: String::new(), base_of }
    }

    /// One in which every key has its default.
    pub fn empty() -> Self {
        Self { given: None, prefix: String::new(), base_of: &|_| PathBuf::new() }
    }

    fn get(&self, name: &str) -> Option<&'a toml::Value> {
        self.given?.get(name)
    }

    /// Whether the user gave this key.
    pub fn has(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    pub fn path_of(&self, name: &str) -> String {
        format!("{}{name}", self.prefix)
    }

    pub fn base_of(&self, name: &str) -> PathBuf {
        (self.base_of)(&self.path_of(name))
    }

    pub fn inner(&self, name: &str) -> Self {
        Self { given: self.get(name), prefix: self.path_of(name) + ".", base_of: self.base_of }
    }

    /// The tables `[[name]]`.
    pub fn list(&self, name: &str) -> Vec<Self> {
        let tables = self.get(name).and_then(toml::Value::as_array).into_iter().flatten();
        let table = |(index, given)| Self {
            given: Some(given),
            prefix: format!("{}.{index}.", self.path_of(name)),
            base_of: self.base_of,
        };
        tables.enumerate().map(table).collect()
    }

    /// The value of a key in its normal form, if it is given.
    pub(super) fn normalized(&self, name: &str, kind: Kind) -> Option<toml::Value> {
        kind.normalize(self.get(name)?, &self.base_of(name))
    }

    /// For a key whose value is not of its kind. `example` is a TOML value.
    pub(super) fn refuse(&self, name: &str, kind: Kind, example: &str) -> Fault {
        let Some(given) = self.get(name) else { return self.missing(name, example) };
        let path = self.path_of(name);
        let what = format!("{path} must be {}, not {}", kind.describe(), excerpt(&given.to_string()));
        Fault::new(path, what, kind.hint(given, &format!("{name} = {example}")))
    }

    pub fn missing(&self, name: &str, example: &str) -> Fault {
        let path = self.path_of(name);
        Fault::new(&path, format!("{path} is missing"), format!("add it, for example {name} = {example}"))
    }
}
