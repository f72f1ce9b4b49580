//! Checks one value against its [`Kind`], and brings it to a normal form.

use super::schema::{Kind, MAX_BINS};
use serde_json::{Value, json};
use std::path::Path;
use toml::Value as Toml;

impl Kind {
    /// What a value must be, in words.
    pub fn describe(self) -> String {
        let short =
            |x: f64| if x != 0.0 && !(1e-3..1e6).contains(&x.abs()) { format!("{x:.0e}") } else { x.to_string() };
        match self {
            Self::Count(low, high) if high >= i64::MAX as u64 => format!("a whole number from {low}"),
            Self::Count(low, high) => format!("a whole number from {low} to {}", short(high as f64)),
            Self::CountOrAll(high) => format!("a whole number from 0 to {high}, or \"all\""),
            Self::Number(low, high) => format!("a number from {} to {}", short(low), short(high)),
            Self::NumberOr(low, high, word) => format!("{}, or \"{word}\"", Self::Number(low, high).describe()),
            Self::Flag => "true or false".into(),
            Self::Choice(choices) => format!("one of \"{}\"", choices.join("\", \"")),
            Self::Names => "a table of texts in quotes".into(),
            Self::Text | Self::Name => "a line of text in quotes".into(),
            Self::TextOrId => "a line of text in quotes, or a whole number".into(),
            Self::Texts => "a list of texts in quotes".into(),
            Self::Input => "a path in quotes".into(),
            Self::Inputs => "a path in quotes, or a list of them".into(),
            Self::Edges => format!("a list of ascending numbers, for 1 to {MAX_BINS} bins"),
            Self::Range => "a list of two ascending numbers".into(),
            Self::Flavors => "a list of four PDG codes: 21, or -5 to 5 without 0".into(),
        }
    }

    /// `None` if the value is not of this kind. `base` is the directory of the card.
    pub fn normalize(self, value: &Toml, base: &Path) -> Option<Value> {
        let word = |expected: &str| value.as_str().filter(|text| same_word(text, expected)).map(|_| json!(expected));
        let numbers = || value.as_array()?.iter().map(number).collect::<Option<Vec<f64>>>();
        let ascending = |most: usize| {
            numbers().filter(|list| {
                (2..=most).contains(&list.len()) && list.windows(2).all(|pair| pair[1] - pair[0] > 1e-12)
            })
        };
        Some(match self {
            Self::Count(low, high) => json!(count(value).filter(|n| (low..=high).contains(n))?),
            Self::CountOrAll(high) => word("all").or_else(|| Self::Count(0, high).normalize(value, base))?,
            Self::Number(low, high) => json!(number(value).filter(|x| (low..=high).contains(x))?),
            Self::NumberOr(low, high, other) => {
                word(other).or_else(|| Self::Number(low, high).normalize(value, base))?
            }
            Self::Flag => json!(value.as_bool()?),
            Self::Choice(choices) => choices.iter().find_map(|choice| word(choice))?,
            Self::Text => json!(text(value)?),
            Self::TextOrId => json!(text(value).map(String::from).or(count(value).map(|id| id.to_string()))?),
            Self::Name => json!(histogram_name(value)?),
            Self::Names => {
                let entry = |(part, name): (&String, &Toml)| Some((part.clone(), json!(histogram_name(name)?)));
                Value::Object(value.as_table()?.iter().map(entry).collect::<Option<_>>()?)
            }
            Self::Texts => json!(value.as_array()?.iter().map(text).collect::<Option<Vec<_>>>()?),
            Self::Input => json!(std::path::absolute(base.join(text(value)?)).ok()?.to_str()?),
            Self::Inputs => {
                let one = |path: &Toml| {
                    if path.as_str() == Some("-") { Some(json!("-")) } else { Self::Input.normalize(path, base) }
                };
                match value.as_array() {
                    Some(list) if !list.is_empty() => list.iter().map(one).collect::<Option<_>>()?,
                    _ => one(value)?,
                }
            }
            Self::Edges => json!(ascending(MAX_BINS + 1)?),
            Self::Range => json!(ascending(2)?),
            Self::Flavors => {
                let is_parton =
                    |code: &f64| code.fract() == 0.0 && crate::qcd::Flavor::from_pdg(*code as i64).is_some();
                let codes = numbers().filter(|codes| codes.len() == 4 && codes.iter().all(is_parton))?;
                json!(codes.iter().map(|code| *code as i64).collect::<Vec<_>>())
            }
        })
    }

    /// The cure for a value that [`Self::normalize`] refused.
    pub fn hint(self, value: &Toml, example: &str) -> String {
        let unordered = |list: &Vec<Toml>| {
            let pair =
                list.windows(2).find(|pair| number(&pair[0]).zip(number(&pair[1])).is_some_and(|(a, b)| a >= b))?;
            Some(format!("{} follows {}; put the numbers in ascending order, each once", pair[1], pair[0]))
        };
        let specific = match (self, value) {
            (Self::Choice(choices), Toml::String(given)) => {
                closest(given, choices.iter().copied()).map(|c| format!("did you mean \"{c}\"?"))
            }
            (Self::Edges | Self::Range, Toml::Array(list)) => unordered(list),
            (_, Toml::String(given)) => {
                let bare =
                    given.to_lowercase().parse().ok().filter(|bare| self.normalize(bare, Path::new("")).is_some());
                bare.map(|bare| format!("write {bare} without the quotes"))
            }
            _ => None,
        };
        specific.unwrap_or_else(|| format!("write, for example, {example}"))
    }
}

/// Letter case, hyphens, underscores and spaces make no difference to an option.
fn same_word(a: &str, b: &str) -> bool {
    let letters = |text: &str| text.replace(['-', '_', ' '], "").to_lowercase();
    letters(a) == letters(b)
}

fn number(value: &Toml) -> Option<f64> {
    value.as_float().or(value.as_integer().map(|n| n as f64)).filter(|x| x.abs() < 1e100)
}

/// Also a float such as 1e5, where it is exactly a whole number.
fn count(value: &Toml) -> Option<u64> {
    match value {
        Toml::Integer(n) => u64::try_from(*n).ok(),
        Toml::Float(x) => (x.fract() == 0.0 && (0.0..9e15).contains(x)).then_some(*x as u64),
        _ => None,
    }
}

fn text(value: &Toml) -> Option<&str> {
    value.as_str().filter(|text| !text.is_empty() && text.len() <= 4096 && !text.contains(char::is_control))
}

fn histogram_name(value: &Toml) -> Option<&str> {
    let path = text(value)?;
    Some(path.strip_prefix("/REF/").unwrap_or(path).trim_start_matches('/')).filter(|name| !name.is_empty())
}

/// The candidate that `given` is probably a slip for.
pub fn closest<'a>(given: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let given = crate::text::excerpt(given).to_lowercase();
    let scored = candidates.map(|candidate| (strsim::jaro_winkler(&given, candidate), candidate));
    scored.filter(|(score, _)| *score > 0.8).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, candidate)| candidate)
}
