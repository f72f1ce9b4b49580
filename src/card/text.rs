//! A card as it was written, with the command line's overrides, and errors that point into it.

use super::sections::{Presence, SECTIONS};
use crate::error::{Error, Result};
use crate::keys::{self, Fault};
use crate::text::{self, MEBIBYTE};
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use std::ops::Range;
use std::path::{Path, PathBuf};
use toml::de::{DeTable, DeValue};
use toml::{Table, Value};

/// A longer line of a card is not shown in an error message.
const LONGEST_QUOTED_LINE: usize = 200;

/// A value from the command line.
#[derive(Clone, Debug)]
pub struct Override {
    /// A dotted path. Tables of an array count from 0, and without a number the first is meant.
    pub key: String,
    pub value: String,
}

impl std::str::FromStr for Override {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (key, value) = text.split_once('=').ok_or("write KEY=VALUE, for example shower.kt_min=2")?;
        Ok(Self { key: key.trim().into(), value: value.trim().into() })
    }
}

pub struct CardText {
    pub name: String,
    pub(super) table: Table,
    text: String,
    directory: PathBuf,
    /// The full paths of the keys set on the command line.
    overridden: Vec<String>,
}

impl CardText {
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(&path.display().to_string(), text::read(path, MEBIBYTE)?, path.parent().unwrap_or(Path::new("")))
    }

    pub fn parse(name: &str, text: String, directory: &Path) -> Result<Self> {
        let mut card =
            Self { name: name.into(), table: Table::new(), text, directory: directory.into(), overridden: vec![] };
        card.table = card.text.parse().map_err(|error: toml::de::Error| {
            let cure = "a card is TOML: put texts in straight quotes, write decimals with a point and each key once; \
                        `deductor init` prints an example";
            card.fault_at(error.span(), error.message(), cure)
        })?;
        Ok(card)
    }

    /// A card as a result stores it.
    pub fn stored(name: &str, card: &serde_json::Value) -> Result<Self> {
        let table = Table::try_from(card).map_err(|e| Error::reading(Path::new(name), e))?;
        Ok(Self { name: name.into(), table, text: String::new(), directory: PathBuf::new(), overridden: vec![] })
    }

    pub fn set(&mut self, Override { key, value }: &Override) -> Result<()> {
        let bad = |what: &str| Error::input(format!("--set {key}={value}: {what}"));
        let parts: Vec<&str> = key.split('.').collect();
        let mut table = &mut self.table;
        let mut rest = &parts[..];
        let mut section = String::new();
        let mut path = String::new();
        while let [part, tail @ ..] = rest
            && !tail.is_empty()
        {
            section = format!("{section}{part}.");
            path = format!("{path}{part}.");
            rest = tail;
            let repeated = SECTIONS
                .iter()
                .any(|s| matches!(s.presence, Presence::Repeated(_)) && format!("{}.", s.path) == section);
            let mut entry =
                table.entry(*part).or_insert(if repeated { Value::Array(vec![]) } else { Value::Table(Table::new()) });
            if let Value::Array(tables) = entry {
                let named = tables.iter().position(|table| table.get("name").and_then(Value::as_str) == Some(rest[0]));
                let index = rest[0].parse().ok().or(named).filter(|_| rest.len() > 1);
                rest = &rest[usize::from(index.is_some())..];
                let index = index.unwrap_or(0);
                let count = tables.len();
                if index == count {
                    tables.push(Value::Table(Table::new()));
                }
                path = format!("{path}{index}.");
                entry = tables
                    .get_mut(index)
                    .ok_or_else(|| bad("there is no such table").help(format!("count from 0 to {count}")))?;
            }
            table = entry
                .as_table_mut()
                .ok_or_else(|| bad(&format!("`{part}` is not a table")).help("see `deductor init`"))?;
        }
        table.insert(rest[0].into(), value.parse().unwrap_or_else(|_| Value::String(value.clone())));
        self.overridden.push(path + rest[0]);
        Ok(())
    }

    /// The value that the user gave for a dotted path.
    pub fn given(&self, key: &str) -> Option<&Value> {
        let mut parts = key.split('.');
        let first = self.table.get(parts.next()?)?;
        parts.try_fold(first, |value, part| part.parse::<usize>().map_or(value.get(part), |index| value.get(index)))
    }

    fn is_overridden(&self, key: &str) -> bool {
        self.overridden.iter().any(|set| key == set || key.starts_with(&format!("{set}.")))
    }

    /// What a path in `key` is relative to: the card if it stands there, and otherwise the working directory.
    pub fn base_of(&self, key: &str) -> &Path {
        if self.given(key).is_some() && !self.is_overridden(key) { &self.directory } else { Path::new("") }
    }

    /// The place of a key and its value, or else of the nearest table that would hold it; and whether it is the key's own.
    fn locate(&self, key: &str) -> Option<(Range<usize>, bool)> {
        let root = DeValue::Table(DeTable::parse(&self.text).ok()?.into_inner());
        let mut value = &root;
        let mut span = None;
        for part in key.split('.') {
            let inner = match value {
                DeValue::Table(table) => {
                    table.iter().find(|(name, _)| name.get_ref() == part).map(|(name, v)| (name.span(), v))
                }
                _ => part.parse().ok().and_then(|index: usize| value.get(index)).map(|inner| (inner.span(), inner)),
            };
            let Some((name, inner)) = inner else { return span.map(|span| (span, false)) };
            value = inner.get_ref();
            span = Some(name.start..inner.span().end.max(name.end));
        }
        span.map(|span| (span, true))
    }

    /// Lets `read` see the keys, and points any fault that it finds at its line.
    pub(super) fn with_keys<T>(&self, read: impl FnOnce(&keys::Table) -> Result<T, Fault>) -> Result<T> {
        let root = Value::Table(self.table.clone());
        read(&keys::Table::root(&root, &|key| self.base_of(key).into())).map_err(|fault| {
            let Fault { keys, what, cure, marked } = fault;
            let key = keys.iter().find(|key| self.given(key).is_some()).unwrap_or(&keys[0]);
            match marked.and_then(|bytes| self.locate_in_value(key, bytes)) {
                Some(span) => self.fault_at(Some(span), &what, &cure),
                None => self.fault(key, what, cure),
            }
        })
    }

    /// The place of some `bytes` of a key's text. `None` unless that stands in the card as it is, without escapes.
    fn locate_in_value(&self, key: &str, bytes: Range<usize>) -> Option<Range<usize>> {
        let (whole, _) = self.locate(key).filter(|(_, is_own)| *is_own && !self.is_overridden(key))?;
        let start = whole.start + self.text.get(whole.clone())?.rfind(self.given(key)?.as_str()?)?;
        Some(start + bytes.start..start + bytes.end)
    }

    pub fn fault(&self, key: &str, what: impl Into<String>, cure: impl Into<String>) -> Error {
        let what = what.into();
        let place = self.locate(key);
        let made_by_override =
            place.as_ref().is_none_or(|place| !place.1) && self.given(key).is_some() && !self.overridden.is_empty();
        if self.is_overridden(key) || made_by_override {
            return Error::input(format!("{key}, set on the command line: {what}")).help(cure.into());
        }
        self.fault_at(place.map(|place| place.0), &what, &cure.into())
    }

    fn fault_at(&self, span: Option<Range<usize>>, what: &str, cure: &str) -> Error {
        let Some(span) = span.filter(|span| self.text.get(span.clone()).is_some()) else {
            return Error::input(format!("{}: {what}", self.name)).help(cure);
        };
        let start = self.text[..span.start].rfind('\n').map_or(0, |end| end + 1);
        let line = self.text[..start].matches('\n').count() + 1;
        let text = self.text[start..].lines().next().unwrap_or_default();
        if text.len() > LONGEST_QUOTED_LINE || !text.is_ascii() {
            return Error::at_line(&self.name, line, what).help(cure);
        }
        let marked = (span.start - start).min(text.len())..(span.end - start).min(text.len());
        let snippet =
            Snippet::source(text).line_start(line).path(&self.name).annotation(AnnotationKind::Primary.span(marked));
        let title = Level::ERROR.no_name().primary_title(format!("{}, line {line}: {what}", self.name));
        Error::input(Renderer::plain().render(&[title.element(snippet)]).trim_end()).help(cure)
    }
}
