//! Writes a resolved card as TOML, and the card reference as Markdown.

use super::sections::{SECTIONS, Section};
use crate::keys::{Description, Fallback, Key};
use serde_json::Value;
use std::fmt::Write;

pub fn to_toml(card: &Value) -> String {
    write_card(card, None)
}

/// Each key has its description, and what is absent appears as a commented example. So does a default that follows other
/// keys, unless it is among the `given` ones.
pub fn to_commented_toml(card: &Value, given: &Value) -> String {
    write_card(card, Some(given))
}

fn tables_of<'a>(card: &'a Value, section: &Section) -> Vec<&'a Value> {
    match section.path.split('.').fold(card, |inner, part| &inner[part]) {
        Value::Array(tables) => tables.iter().collect(),
        Value::Null => vec![],
        table => vec![table],
    }
}

/// There are comments if the `given` keys are known.
fn write_card(card: &Value, given: Option<&Value>) -> String {
    let mut text = String::new();
    for section in SECTIONS.iter() {
        let mut tables = tables_of(card, section);
        if given.is_some() {
            let _ = writeln!(text, "# {}", section.own.doc);
            if tables.is_empty() {
                tables.push(&Value::Null);
            }
        }
        for (index, table) in tables.into_iter().enumerate() {
            let given = given.map(|given| tables_of(given, section).get(index).copied().unwrap_or(&Value::Null));
            write_table(&mut text, section, table, given);
        }
    }
    text.trim_end().to_string() + "\n"
}

/// Just the keys that a user gave.
pub fn given_to_toml(given: &Value) -> String {
    toml::to_string(given).expect("the keys were read from TOML")
}

fn write_table(text: &mut String, section: &Section, table: &Value, given: Option<&Value>) {
    let comments = given.is_some();
    let _ = writeln!(text, "{}{}", if table.is_null() { "# " } else { "" }, section.header());
    for key in section.keys_for(table[section.own.keys[0].name].as_str()) {
        let is_default = given.is_some_and(|given| given[key.name].is_null());
        let line = match toml::Value::try_from(&table[key.name]) {
            Ok(value) if is_default && matches!(key.fallback, Fallback::Follows(_)) => {
                format!("# {} = {value}", key.name)
            }
            Ok(value) => format!("{} = {value}", key.name),
            Err(_) if comments => format!("# {} = {}", key.name, key.example),
            Err(_) => continue,
        };
        let _ = if comments { writeln!(text, "{line:<28} # {}", key.doc) } else { writeln!(text, "{line}") };
    }
    text.push('\n');
}

/// Every key in Markdown tables, as in `docs/card.md`.
pub fn reference() -> String {
    let mut text = String::new();
    for section in SECTIONS.iter() {
        write_description(&mut text, &format!("## `{}`", section.header()), &section.own);
        for (name, further) in section.variants() {
            write_description(&mut text, &format!("### `{} = \"{name}\"`", section.own.keys[0].name), further);
        }
    }
    text
}

fn write_description(text: &mut String, heading: &str, description: &Description) {
    let _ = write!(text, "\n{heading}\n\n{}\n", description.doc);
    if !description.keys.is_empty() {
        text.push_str("\n| key | meaning | values | default |\n|---|---|---|---|\n");
    }
    for key in &description.keys {
        let _ = writeln!(text, "| `{}` | {} | {} | {} |", key.name, key.doc, key.kind.describe(), default_of(key));
    }
}

fn default_of(key: &Key) -> String {
    match key.fallback {
        Fallback::Fixed => format!("`{}`", key.example),
        Fallback::Usually(otherwise) | Fallback::Follows(otherwise) => format!("`{}`; {otherwise}", key.example),
        Fallback::Absent => "none".into(),
        Fallback::Required => "required".into(),
    }
}
