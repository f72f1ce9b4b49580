//! What may stand to the right of a field in [`keys!`](super::keys).

use super::fault::Fault;
use super::kind::Kind;
use super::table::Table;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// What a key is if the card leaves it out.
#[derive(Clone, Copy, PartialEq)]
pub enum Fallback {
    Fixed,
    /// The example, except as the words say.
    Usually(&'static str),
    /// The same, for a key that `deductor init` leaves as a comment, so that it goes on following the others.
    Follows(&'static str),
    Absent,
    Required,
}

/// A key, as the reference and `deductor init` show it.
#[derive(Clone)]
pub struct Key {
    pub name: &'static str,
    pub doc: String,
    pub kind: Kind,
    pub fallback: Fallback,
    /// A TOML value: the default, if there is one.
    pub example: String,
}

/// A table of keys, as the reference shows it.
pub struct Description {
    pub doc: String,
    pub keys: Vec<Key>,
}

pub trait Declaration<T> {
    /// What the field's own rule gets if the card leaves it out. Without a rule, that is its value.
    type Usual;

    fn given(&self, table: &Table, name: &str) -> Result<Option<T>, Fault>;

    fn usual(self, table: &Table, name: &str) -> Result<Self::Usual, Fault>;

    fn describe(self, name: &'static str, doc: &str) -> Vec<Key>;
}

/// A field that is one key.
pub struct Field<T> {
    kind: Kind,
    fallback: Fallback,
    example: T,
    /// The value of a key that may be absent, when it is.
    absent: Option<T>,
}

impl Kind {
    fn field<T>(self, fallback: Fallback, example: T) -> Field<T> {
        Field { kind: self, fallback, example, absent: None }
    }

    pub fn or<T>(self, default: T) -> Field<T> {
        self.field(Fallback::Fixed, default)
    }

    /// `otherwise` puts the field's own rule into words.
    pub fn usually<T>(self, default: T, otherwise: &'static str) -> Field<T> {
        self.field(Fallback::Usually(otherwise), default)
    }

    /// See [`Fallback::Follows`].
    pub fn following<T>(self, default: T, otherwise: &'static str) -> Field<T> {
        self.field(Fallback::Follows(otherwise), default)
    }

    pub fn optional<T>(self, example: T) -> Field<Option<T>> {
        Field { absent: Some(None), ..self.field(Fallback::Absent, Some(example)) }
    }

    pub fn required<T>(self, example: T) -> Field<T> {
        self.field(Fallback::Required, example)
    }
}

/// As a person would write it: whole numbers in a list have no point.
fn written(value: toml::Value) -> String {
    const LEAST_WITH_EXPONENT: f64 = 1e6;
    let element = |element: &toml::Value| match element.as_float() {
        Some(number) if number >= LEAST_WITH_EXPONENT => format!("{number:e}"),
        Some(number) => number.to_string(),
        None => element.to_string(),
    };
    match value {
        toml::Value::Array(list) => format!("[{}]", list.iter().map(element).collect::<Vec<_>>().join(", ")),
        other => other.to_string(),
    }
}

impl<T: Serialize> Field<T> {
    fn example(&self) -> String {
        written(toml::Value::try_from(&self.example).expect("an example is a TOML value"))
    }
}

impl Description {
    pub fn new(doc: &str, keys: Vec<Key>) -> Self {
        Self { doc: doc.trim().into(), keys }
    }
}

impl<T: Serialize + DeserializeOwned> Declaration<T> for Field<T> {
    type Usual = T;

    fn given(&self, table: &Table, name: &str) -> Result<Option<T>, Fault> {
        if !table.has(name) {
            return Ok(None);
        }
        match table.normalized(name, self.kind).map(T::deserialize) {
            Some(Ok(value)) => Ok(Some(value)),
            _ => Err(table.refuse(name, self.kind, &self.example())),
        }
    }

    fn usual(self, table: &Table, name: &str) -> Result<T, Fault> {
        if self.fallback == Fallback::Required {
            return Err(table.missing(name, &self.example()));
        }
        Ok(self.absent.unwrap_or(self.example))
    }

    fn describe(self, name: &'static str, doc: &str) -> Vec<Key> {
        vec![Key { name, doc: doc.trim().into(), kind: self.kind, fallback: self.fallback, example: self.example() }]
    }
}

/// A field that holds several keys of the same table, by the two functions of its type. It needs `#[serde(flatten)]`.
pub struct Group<T>(pub fn() -> Description, pub fn(&Table) -> Result<T, Fault>);

impl<T> Declaration<T> for Group<T> {
    type Usual = T;

    fn given(&self, _: &Table, _: &str) -> Result<Option<T>, Fault> {
        Ok(None)
    }

    fn usual(self, table: &Table, _: &str) -> Result<T, Fault> {
        self.1(table)
    }

    fn describe(self, _: &'static str, _: &str) -> Vec<Key> {
        self.0().keys
    }
}

/// A field that is no key, and comes from its rule alone.
pub struct Computed;

impl<T> Declaration<T> for Computed {
    type Usual = ();

    fn given(&self, _: &Table, _: &str) -> Result<Option<T>, Fault> {
        Ok(None)
    }

    fn usual(self, _: &Table, _: &str) -> Result<(), Fault> {
        Ok(())
    }

    fn describe(self, _: &'static str, _: &str) -> Vec<Key> {
        Vec::new()
    }
}
