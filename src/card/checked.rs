//! A card that has passed every check that needs no other file.

use super::settings::CardSettings;
use super::text::{CardText, Override};
use super::{shape, stored};
use crate::error::{Error, Result};
use serde_json::Value;

pub struct Card {
    pub settings: CardSettings,
    /// The settings as results store them. Paths of input files are absolute.
    pub resolved: Value,
    /// The keys of `resolved` that the user gave.
    pub given: Value,
    pub text: CardText,
    pub warnings: Vec<String>,
}

impl Card {
    pub fn new(text: CardText) -> Result<Self> {
        let mut warnings = Vec::new();
        let settings = text.with_keys(|keys| {
            shape::check(&text, &mut warnings)?;
            let settings = CardSettings::read(keys)?;
            settings.check(keys, &mut warnings)?;
            Ok(settings)
        })?;
        let resolved = settings.to_json();
        Ok(Self { given: stored::given(&text, &resolved), settings, resolved, text, warnings })
    }

    pub fn with_overrides(mut text: CardText, overrides: &[Override]) -> Result<Self> {
        overrides.iter().try_for_each(|item| text.set(item))?;
        Self::new(text)
    }

    /// An error that points at the line of `key`, a dotted path such as `analysis.0.edges`.
    pub fn fault(&self, key: &str, what: impl Into<String>, cure: impl Into<String>) -> Error {
        self.text.fault(key, what, cure)
    }
}
