//! The kinds of value that a key can have. Each checks a value, and brings it to the one form that serde then reads.

use serde::de::{self, DeserializeOwned, Deserializer, Visitor};
use std::path::Path;
use toml::Value as Toml;

const MAX_BINS: usize = 10_000;
const HIGHEST_ORDER: u64 = 12;
const SCHEMES: [&str; 3] = ["lc", "lc+", "trajectory"];
const MAX_TEXT_BYTES: usize = 4096;
/// Beyond this a float no longer holds every whole number.
const LARGEST_EXACT_COUNT: f64 = 9e15;
/// Two edges must be further apart than this.
const NARROWEST_BIN: f64 = 1e-12;
/// The Jaro-Winkler similarity above which a word counts as a slip for another.
const LEAST_SIMILARITY: f64 = 0.8;

#[derive(Clone, Copy)]
pub enum Kind {
    Count(u64, u64),
    /// A count up to the limit, or "all".
    CountOrAll(u64),
    Number(f64, f64),
    /// A number, or the one word.
    NumberOr(f64, f64, &'static str),
    Flag,
    Choice(&'static [&'static str]),
    Text,
    Texts,
    /// A text that may run over several lines, or a plain number.
    Expression,
    /// The name of a histogram. A leading `/` or `/REF/` is dropped.
    Name,
    /// A table of such names.
    Names,
    /// A text, or a whole number.
    TextOrId,
    /// A file to read, relative to the card.
    Input,
    /// The same, or the one word.
    InputOr(&'static str),
    /// A file, or "-" for standard input, or a list of those.
    Inputs,
    /// Two numbers or more, ascending.
    Edges,
    /// Two ascending numbers.
    Range,
    /// Four PDG codes.
    Flavors,
    /// Schemes of colour: a list, or one text with commas.
    Schemes,
}

/// In GeV.
pub const ENERGY: Kind = Kind::Number(0.0, 1e7);
/// On a scale.
pub const FACTOR: Kind = Kind::Number(0.01, 100.0);
/// Of an expansion in colour.
pub const ORDER: Kind = Kind::CountOrAll(HIGHEST_ORDER);

/// The variants of an enum, by the names that serde gives them.
pub fn choice<T: DeserializeOwned>() -> Kind {
    let mut names: &[&str] = &[];
    // It fails once it has the names.
    let _ = T::deserialize(VariantNames(&mut names));
    Kind::Choice(names)
}

/// Notes which variants it is asked for.
struct VariantNames<'a>(&'a mut &'static [&'static str]);

impl<'de> Deserializer<'de> for VariantNames<'_> {
    type Error = de::value::Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Self::Error> {
        Err(de::Error::custom("there is no value"))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Self::Error> {
        *self.0 = names;
        self.deserialize_any(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct newtype_struct
        seq tuple tuple_struct map struct identifier ignored_any
    }
}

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
            Self::Expression => "an expression in quotes".into(),
            Self::Texts => "a list of texts in quotes".into(),
            Self::Input => "a path in quotes".into(),
            Self::InputOr(word) => format!("a path in quotes, or \"{word}\""),
            Self::Inputs => "a path in quotes, or a list of them".into(),
            Self::Edges => format!("a list of ascending numbers, for 1 to {MAX_BINS} bins"),
            Self::Range => "a list of two ascending numbers".into(),
            Self::Flavors => "a list of four PDG codes: 21, or -5 to 5 without 0".into(),
            Self::Schemes => format!("a list of \"{}\" or an N_Delta up to {HIGHEST_ORDER}", SCHEMES.join("\", \"")),
        }
    }

    /// `None` if the value is not of this kind. `base` is the directory of the card.
    pub fn normalize(self, value: &Toml, base: &Path) -> Option<Toml> {
        let word =
            |expected: &str| value.as_str().filter(|text| same_word(text, expected)).map(|_| Toml::from(expected));
        let numbers = || value.as_array()?.iter().map(number).collect::<Option<Vec<f64>>>();
        let ascending = |most: usize| {
            numbers().filter(|list| {
                (2..=most).contains(&list.len()) && list.windows(2).all(|pair| pair[1] - pair[0] > NARROWEST_BIN)
            })
        };
        Some(match self {
            Self::Count(low, high) => {
                Toml::Integer(count(value).filter(|n| (low..=high).contains(n))?.try_into().ok()?)
            }
            Self::CountOrAll(high) => word("all").or_else(|| Self::Count(0, high).normalize(value, base))?,
            Self::Number(low, high) => Toml::from(number(value).filter(|x| (low..=high).contains(x))?),
            Self::NumberOr(low, high, other) => {
                word(other).or_else(|| Self::Number(low, high).normalize(value, base))?
            }
            Self::Flag => Toml::from(value.as_bool()?),
            Self::Choice(choices) => choices.iter().find_map(|choice| word(choice))?,
            Self::Text => Toml::from(text(value)?),
            Self::Expression => {
                let written = value.as_str().map(String::from).or(number(value).map(|x| x.to_string()))?;
                // Each byte keeps its place, by which a mistake is found in the card.
                Toml::from(text(&Toml::from(written.replace(['\n', '\r', '\t'], " ")))?)
            }
            Self::TextOrId => Toml::from(text(value).map(String::from).or(count(value).map(|id| id.to_string()))?),
            Self::Name => Toml::from(histogram_name(value)?),
            Self::Names => {
                let entry = |(part, name): (&String, &Toml)| Some((part.clone(), Toml::from(histogram_name(name)?)));
                Toml::Table(value.as_table()?.iter().map(entry).collect::<Option<_>>()?)
            }
            Self::Texts => Toml::from(value.as_array()?.iter().map(text).collect::<Option<Vec<_>>>()?),
            Self::Input => Toml::from(std::path::absolute(base.join(text(value)?)).ok()?.to_str()?),
            Self::InputOr(other) => word(other).or_else(|| Self::Input.normalize(value, base))?,
            Self::Inputs => {
                let one = |path: &Toml| {
                    if path.as_str() == Some("-") { Some(Toml::from("-")) } else { Self::Input.normalize(path, base) }
                };
                match value.as_array() {
                    Some(list) if !list.is_empty() => Toml::Array(list.iter().map(one).collect::<Option<_>>()?),
                    _ => one(value)?,
                }
            }
            Self::Edges => Toml::from(ascending(MAX_BINS + 1)?),
            Self::Range => Toml::from(ascending(2)?),
            Self::Flavors => {
                let is_parton =
                    |code: &f64| code.fract() == 0.0 && crate::qcd::Flavor::from_pdg(*code as i64).is_some();
                let codes = numbers().filter(|codes| codes.len() == 4 && codes.iter().all(is_parton))?;
                Toml::from(codes.iter().map(|code| *code as i64).collect::<Vec<_>>())
            }
            Self::Schemes => Toml::Array(schemes(value)?),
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
        Toml::Float(x) => (x.fract() == 0.0 && (0.0..LARGEST_EXACT_COUNT).contains(x)).then_some(*x as u64),
        _ => None,
    }
}

fn text(value: &Toml) -> Option<&str> {
    value.as_str().filter(|text| !text.is_empty() && text.len() <= MAX_TEXT_BYTES && !text.contains(char::is_control))
}

/// N_Δ = 0 is LC+.
fn scheme(value: &Toml) -> Option<Toml> {
    let text = value.as_str().map(str::trim);
    match count(value).or_else(|| text?.parse().ok()) {
        Some(0) => Some(Toml::from("lc+")),
        Some(n_delta) => (n_delta <= HIGHEST_ORDER).then_some(Toml::Integer(n_delta as i64)),
        None => SCHEMES.into_iter().find(|name| text.is_some_and(|text| same_word(text, name))).map(Toml::from),
    }
}

/// Each once, in the order given.
fn schemes(value: &Toml) -> Option<Vec<Toml>> {
    let given = match value {
        Toml::Array(list) => list.clone(),
        Toml::String(text) => text.split(',').map(Toml::from).collect(),
        other => vec![other.clone()],
    };
    let mut schemes = Vec::new();
    for value in &given {
        let scheme = scheme(value)?;
        if !schemes.contains(&scheme) {
            schemes.push(scheme);
        }
    }
    Some(schemes)
}

fn histogram_name(value: &Toml) -> Option<&str> {
    let path = text(value)?;
    Some(path.strip_prefix("/REF/").unwrap_or(path).trim_start_matches('/')).filter(|name| !name.is_empty())
}

/// The candidate that `given` is probably a slip for.
pub fn closest<'a>(given: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let given = crate::text::excerpt(given).to_lowercase();
    let scored = candidates.map(|candidate| (strsim::jaro_winkler(&given, candidate), candidate));
    scored
        .filter(|(score, _)| *score > LEAST_SIMILARITY)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, candidate)| candidate)
}
