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

fn is_list_of_tables(list: &[Value]) -> bool {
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

fn resolved(card: &Value) -> Option<Value> {
    Some(stored_settings(card)?.to_json())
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

/// For a result that has only its resolved card: that card without the keys that have their default.
pub fn infer_given(card: &Value) -> Value {
    let mut given = without_former_cap(card);
    let target = resolved(&given);
    let mut places = Vec::new();
    list_keys(&given, "", &mut places);
    for (table, key) in places {
        let mut fewer = given.clone();
        if let Some(Value::Object(table)) = fewer.pointer_mut(&table) {
            table.shift_remove(&key);
        }
        if target.is_some() && resolved(&fewer) == target {
            given = fewer;
        }
    }
    given
}

/// Release 1.0.0 had lower defaults for `color.max_terms` with insertions. They were no choice of the user's.
pub fn has_former_cap(card: &Value) -> bool {
    const FORMER_CAPS: [u64; 2] = [300, 1000];
    let has_intervals = card["color"]["interval"].as_array().is_some_and(|list| !list.is_empty());
    has_intervals && card["color"]["max_terms"].as_u64().is_some_and(|cap| FORMER_CAPS.contains(&cap))
}

fn without_former_cap(card: &Value) -> Value {
    let is_former = has_former_cap(card);
    let mut card = card.clone();
    if let Some(Value::Object(color)) = card.get_mut("color").filter(|_| is_former) {
        color.shift_remove("max_terms");
    }
    card
}

/// Each key with the JSON pointer of its table. The analyses, which can be very many, count as one key.
fn list_keys(value: &Value, pointer: &str, places: &mut Vec<(String, String)>) {
    for (key, inner) in value.as_object().into_iter().flatten() {
        match inner {
            Value::Object(_) => list_keys(inner, &format!("{pointer}/{key}"), places),
            Value::Array(list) if is_list_of_tables(list) && key != "analysis" => {
                for (index, table) in list.iter().enumerate() {
                    list_keys(table, &format!("{pointer}/{key}/{index}"), places);
                }
            }
            _ => places.push((pointer.into(), key.clone())),
        }
    }
}

/// The files and directories that a resolved card names.
pub fn input_paths(card: &Value) -> Vec<&str> {
    let mut paths = Vec::new();
    add_input_paths("", card, &mut paths);
    paths
}

fn add_input_paths<'a>(key: &str, value: &'a Value, paths: &mut Vec<&'a str>) {
    match value {
        Value::String(path) if names_input(key.trim_start_matches('.')) => paths.push(path),
        Value::Array(list) => list.iter().for_each(|inner| add_input_paths(key, inner, paths)),
        Value::Object(table) => {
            table.iter().for_each(|(name, inner)| add_input_paths(&format!("{key}.{name}"), inner, paths))
        }
        _ => {}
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
