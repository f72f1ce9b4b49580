//! Writes a resolved card as TOML, and the card reference as Markdown.

use super::schema::{ANALYSES, Fallback, Key, Presence, SECTIONS, Section};
use serde_json::Value;
use std::fmt::Write;

/// With `comments`, each key has its description, and what is absent appears as a commented example.
pub fn to_toml(card: &Value, comments: bool) -> String {
    let mut text = String::new();
    for section in SECTIONS {
        let value = section.path.split('.').fold(card, |inner, part| &inner[part]);
        let tables: Vec<&Value> = match value {
            Value::Array(tables) => tables.iter().collect(),
            Value::Null => vec![],
            table => vec![table],
        };
        if comments {
            let _ = writeln!(text, "# {}", section.doc);
            if tables.is_empty() {
                write_table(&mut text, section, &Value::Null, &card["hard"]["process"], true);
            }
        }
        tables.into_iter().for_each(|table| write_table(&mut text, section, table, &card["hard"]["process"], comments));
    }
    text.trim_end().to_string() + "\n"
}

/// Just the keys that a user gave.
pub fn given_to_toml(given: &Value) -> String {
    toml::to_string(given).expect("the keys were read from TOML")
}

fn header(section: &Section) -> String {
    if matches!(section.presence, Presence::Repeated(_)) {
        format!("[[{}]]", section.path)
    } else {
        format!("[{}]", section.path)
    }
}

fn write_table(text: &mut String, section: &Section, table: &Value, process: &Value, comments: bool) {
    let _ = writeln!(text, "{}{}", if table.is_null() { "# " } else { "" }, header(section));
    for key in section
        .keys_for(table["kind"].as_str())
        .filter(|key| key.only.is_empty() || key.only.iter().any(|p| process == p))
    {
        let (Fallback::Is(example)
        | Fallback::Depends(example, _)
        | Fallback::Optional(example)
        | Fallback::Required(example)) = key.fallback;
        let line = match toml::Value::try_from(&table[key.name]) {
            // A default that follows other keys stays a comment, so that it goes on following them as the card is edited.
            Ok(value) if comments && matches!(key.fallback, Fallback::Depends(..)) && FOLLOWERS.contains(&key.name) => {
                format!("# {} = {value}", key.name)
            }
            Ok(value) => format!("{} = {value}", key.name),
            Err(_) if comments => format!("# {} = {example}", key.name),
            Err(_) => continue,
        };
        let _ = if comments { writeln!(text, "{line:<28} # {}", key.doc) } else { writeln!(text, "{line}") };
    }
    text.push('\n');
}

/// The keys that no preset sets, and whose defaults depend on others.
const FOLLOWERS: [&str; 7] = ["mu_s", "max_terms", "n_re", "n_ipi", "i_max", "gzip", "estimator"];

/// Every key in Markdown tables, as in `docs/card.md`.
pub fn reference() -> String {
    let table = |keys: &[Key]| {
        let row = |key: &Key| {
            let default = match key.fallback {
                Fallback::Is(value) => format!("`{value}`"),
                Fallback::Depends(value, otherwise) => format!("`{value}`; {otherwise}"),
                Fallback::Optional(_) => "none".into(),
                Fallback::Required(_) => "required".into(),
            };
            let only = if key.only.is_empty() { String::new() } else { format!(" (`{}` only)", key.only.join("`, `")) };
            format!("| `{}` | {}{only} | {} | {default} |\n", key.name, key.doc, key.kind.describe())
        };
        let head = if keys.is_empty() { "" } else { "\n| key | meaning | values | default |\n|---|---|---|---|\n" };
        head.to_string() + &keys.iter().map(row).collect::<String>()
    };
    let sections = SECTIONS.iter().map(|s| format!("\n## `{}`\n\n{}\n{}", header(s), s.doc, table(s.keys)));
    let analyses = ANALYSES.iter();
    let analyses = analyses
        .map(|a| format!("\n### `{}`\n\n{} Default name: `{}`.\n{}", a.name, a.doc, a.histogram, table(a.keys)));
    sections.chain(["\n## Kinds of analysis\n".into()]).chain(analyses).collect()
}
