//! The metadata of a set: the flat `key: value` subset of YAML that LHAPDF itself accepts.

use super::named_text::NamedText;
use crate::error::{Error, Result};
use crate::text::{excerpt, number};
use std::collections::HashMap;

struct Entry {
    value: String,
    file: String,
    line: usize,
}

pub struct Info {
    name: String,
    entries: HashMap<String, Entry>,
    /// The key of a list whose closing bracket is on a later line.
    open_list: Option<String>,
}

/// Anything else before a colon is a comment, or a description that runs over several lines.
fn is_key(word: &str) -> bool {
    !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

impl Info {
    pub fn parse(source: NamedText) -> Self {
        let mut info = Self { name: source.name.into(), entries: HashMap::new(), open_list: None };
        for (index, line) in source.text.lines().enumerate() {
            info.read_line(source.name, index + 1, line);
        }
        info.open_list = None;
        info
    }

    pub fn read_line(&mut self, file: &str, line: usize, text: &str) {
        let text = text.split(" #").next().unwrap_or_default();
        let key = if let Some(key) = self.open_list.take() {
            self.entries.entry(key.clone()).and_modify(|entry| entry.value += text);
            key
        } else if let Some((key, value)) = text.split_once(':').filter(|(key, _)| is_key(key.trim())) {
            let value = value.trim().trim_matches(['\'', '"']).into();
            self.entries.insert(key.trim().into(), Entry { value, file: file.into(), line });
            key.trim().into()
        } else {
            return;
        };
        let open = self.text(&key).is_some_and(|value| value.starts_with('[')) && !text.contains(']');
        self.open_list = open.then_some(key);
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        self.entries.get(key).map(|entry| entry.value.as_str())
    }

    pub fn entries(&self) -> impl Iterator<Item = (&str, &str)> {
        self.entries.iter().map(|(key, entry)| (key.as_str(), entry.value.as_str()))
    }

    /// An error at the line of `key`, or in the file as a whole if it lacks that key.
    pub fn fault(&self, key: &str, what: impl std::fmt::Display) -> Error {
        match self.entries.get(key) {
            Some(entry) => Error::at_line(&entry.file, entry.line, what),
            None => Error::input(format!("{}: {what}", self.name)),
        }
    }

    fn parse_number(&self, key: &str, word: &str) -> Result<f64> {
        number(word.trim()).ok_or_else(|| {
            self.fault(key, format!("{key} holds `{}`, which is not a number", excerpt(word.trim())))
                .help("mend the line, or get a new copy of the set")
        })
    }

    pub fn number(&self, key: &str) -> Result<Option<f64>> {
        self.text(key).map(|word| self.parse_number(key, word)).transpose()
    }

    pub fn missing(&self, key: &str) -> Error {
        self.fault(key, format!("the key {key} is missing")).help("add it, or get a new copy of the set")
    }

    pub fn required(&self, key: &str) -> Result<f64> {
        self.number(key)?.ok_or_else(|| self.missing(key))
    }

    pub fn list(&self, key: &str) -> Result<Vec<f64>> {
        let items = self.text(key).ok_or_else(|| self.missing(key))?.trim().trim_matches(['[', ']']).split(',');
        items.filter(|word| !word.trim().is_empty()).map(|word| self.parse_number(key, word)).collect()
    }
}
