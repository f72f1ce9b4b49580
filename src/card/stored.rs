//! Cards as results store them: the keys that the user gave, and apart from those the resolved card.
//!
//! A rerun starts from the given keys, so that defaults go on following the keys that they depend on.

use super::sections::names_input;
use super::settings::CardSettings;
use super::text::CardText;
use serde_json::{Value, json};

/// The part of `resolved` that stands in `text`. Its paths are absolute, so it needs no directory.
pub(super) fn given(text: &CardText, resolved: &Value) -> Value {
    let mut given = restricted(&json!(text.table), resolved);
    // The name of a set may have held the member.
    if given["pdf"]["set"].is_string() {
        given["pdf"]["member"] = resolved["pdf"]["member"].clone();
    }
    given
}

pub fn is_list_of_tables(list: &[Value]) -> bool {
    list.first().is_some_and(Value::is_object)
}

fn restricted(written: &Value, resolved: &Value) -> Value {
    match written {
        Value::Object(table) => {
            Value::Object(table.iter().map(|(key, value)| (key.clone(), restricted(value, &resolved[key]))).collect())
        }
        Value::Array(list) if is_list_of_tables(list) => {
            list.iter().enumerate().map(|(index, table)| restricted(table, &resolved[index])).collect()
        }
        // A key that has no effect on this process.
        _ if resolved.is_null() => written.clone(),
        _ => resolved.clone(),
    }
}

/// Those of a stored card. `None` if it is damaged.
pub fn stored_settings(card: &Value) -> Option<CardSettings> {
    CardText::stored("", card).ok()?.with_keys(CardSettings::read).ok()
}

/// Gives a resolved card the keys that have been added since it was stored. A new key's default must therefore mean
/// what the program did before it had the key.
pub fn add_new_keys(card: &mut Value, settings: &CardSettings) {
    add_missing(card, &settings.to_json());
}

fn add_missing(card: &mut Value, today: &Value) {
    match (card, today) {
        (Value::Object(table), Value::Object(today)) => {
            for (key, value) in today {
                add_missing(table.entry(key).or_insert_with(|| value.clone()), value);
            }
        }
        (Value::Array(list), Value::Array(today)) => {
            list.iter_mut().zip(today).for_each(|(table, today)| add_missing(table, today))
        }
        _ => {}
    }
}

/// A file or a directory that a card names.
pub struct InputPath<'a> {
    /// Its place in the card, as a JSON pointer such as `/hard/file/0`.
    pub pointer: String,
    pub path: &'a str,
}

/// Those of a resolved card, or of its given keys.
pub fn input_paths(card: &Value) -> Vec<InputPath<'_>> {
    let mut paths = Vec::new();
    add_input_paths(["", ""], card, &mut paths);
    paths
}

fn add_input_paths<'a>([key, pointer]: [&str; 2], value: &'a Value, paths: &mut Vec<InputPath<'a>>) {
    match value {
        Value::String(path) if names_input(key.trim_start_matches('.')) => {
            paths.push(InputPath { pointer: pointer.into(), path })
        }
        Value::Array(list) => {
            for (index, inner) in list.iter().enumerate() {
                add_input_paths([key, &format!("{pointer}/{index}")], inner, paths);
            }
        }
        Value::Object(table) => {
            for (name, inner) in table {
                add_input_paths([&format!("{key}.{name}"), &format!("{pointer}/{name}")], inner, paths);
            }
        }
        _ => {}
    }
}

/// Gives `card` the paths that `other` has for the same keys.
pub fn take_input_paths(card: &mut Value, other: &Value) {
    for InputPath { pointer, path } in input_paths(other) {
        if let Some(own) = card.pointer_mut(&pointer).filter(|own| own.is_string()) {
            *own = path.into();
        }
    }
}

/// The keys in which two cards differ, each as "KEY (A and B)". `is_ignored` is asked of every dotted path.
pub fn differences(a: &Value, b: &Value, is_ignored: &dyn Fn(&str) -> bool) -> Vec<String> {
    let mut found = Vec::new();
    add_differences("", [a, b], is_ignored, &mut found);
    found
}

fn add_differences(path: &str, [a, b]: [&Value; 2], is_ignored: &dyn Fn(&str) -> bool, found: &mut Vec<String>) {
    if a == b || is_ignored(path) {
        return;
    }
    let inner = |key: &str| if path.is_empty() { key.to_string() } else { format!("{path}.{key}") };
    match (a, b) {
        (Value::Object(first), Value::Object(second)) => {
            for key in first.keys().chain(second.keys().filter(|key| !first.contains_key(*key))) {
                add_differences(&inner(key), [&a[key], &b[key]], is_ignored, found);
            }
        }
        (Value::Array(first), Value::Array(second)) if first.len() == second.len() && is_list_of_tables(first) => {
            for index in 0..first.len() {
                add_differences(&inner(&index.to_string()), [&a[index], &b[index]], is_ignored, found);
            }
        }
        _ => {
            let [a, b] = [a, b]
                .map(|value| if value.is_null() { "not set".into() } else { crate::text::excerpt(&value.to_string()) });
            found.push(format!("{path} ({a} and {b})"));
        }
    }
}
