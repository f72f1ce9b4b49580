//! The run card: reading, checking and printing it. `schema` is the one source of keys, defaults, ranges and manual.

mod consistency;
mod presets;
mod print;
mod resolve;
mod schema;
mod settings;
mod source;
mod stored;
#[cfg(test)]
mod tests;
mod value;

pub use presets::{PRESETS, preset};
pub use print::{given_to_toml, reference, to_toml};
pub use schema::names_input;
pub use settings::*;
pub use source::{CardText, Override};
pub use stored::{add_new_keys, differences, infer_given, input_paths};

use crate::error::{Error, Result};
use serde_json::Value;

/// A card that has passed every check that needs no other file.
pub struct Card {
    pub settings: Settings,
    /// Every key that applies, with its default filled in. Paths of input files are absolute.
    pub resolved: Value,
    /// The keys of `resolved` that the user gave.
    pub given: Value,
    pub source: CardText,
    pub warnings: Vec<String>,
}

impl Card {
    pub fn new(source: CardText) -> Result<Self> {
        let (resolved, mut warnings) = resolve::resolve(&source)?;
        let settings =
            serde_json::from_value(resolved.clone()).map_err(|e| Error::input(format!("{}: {e}", source.name)))?;
        consistency::check(&settings, &source, &mut warnings)?;
        let given = stored::given(&source, &resolved);
        Ok(Self { settings, resolved, given, source, warnings })
    }

    /// An error that points at the line of `key`, a dotted path such as `analysis.0.edges`.
    pub fn fault(&self, key: &str, what: impl Into<String>, cure: impl Into<String>) -> Error {
        self.source.fault(key, what, cure)
    }
}
