//! Whether a card has only tables and keys that exist, before any value is read.

use super::sections::{Presence, SECTIONS, Section};
use super::text::CardText;
use crate::keys::{Fallback, Fault, closest};
use crate::text::excerpt;
use toml::Value;

pub fn check(card: &CardText, warnings: &mut Vec<String>) -> Result<(), Fault> {
    refuse_unknown(&card.table, "", "", Vec::new())?;
    for section in SECTIONS.iter() {
        let path = section.path;
        match (card.given(path), section.presence) {
            (None, _) => {}
            (Some(table), Presence::Once) => check_table(section, path, table, warnings)?,
            (Some(Value::Array(tables)), Presence::Repeated(most)) if tables.len() > most => {
                let what = format!("there are {} tables [[{path}]], and the limit is {most}", tables.len());
                return Err(Fault::new(format!("{path}.{most}"), what, "use fewer, or share them between runs"));
            }
            (Some(Value::Array(tables)), Presence::Repeated(_)) => {
                for (index, table) in tables.iter().enumerate() {
                    check_table(section, &format!("{path}.{index}"), table, warnings)?;
                }
            }
            (Some(_), Presence::Repeated(_)) => {
                let what = format!("`{path}` is a list of tables");
                return Err(Fault::new(path, what, format!("write [[{path}]], with two brackets")));
            }
        }
    }
    Ok(())
}

/// A table that a card has only once may keep the keys of another choice, so that `--set` can switch between them.
fn keys_always_known(section: &Section) -> Vec<&'static str> {
    match section.presence {
        Presence::Once => section.all_keys().map(|key| key.name).collect(),
        Presence::Repeated(_) => section.keys_for(None).map(|key| key.name).collect(),
    }
}

fn check_table(section: &Section, path: &str, table: &Value, warnings: &mut Vec<String>) -> Result<(), Fault> {
    let Value::Table(table) = table else {
        return Err(Fault::new(
            path,
            format!("`{path}` must be a table"),
            format!("write {} on a line above its keys", section.header()),
        ));
    };
    let choice = choice_in(section, table);
    if choice.is_none() && section.variants().next().is_some() {
        // Reading the first key will say what is wrong with it.
        return Ok(());
    }
    let mut known = keys_always_known(section);
    known.extend(section.keys_for(choice.as_deref()).map(|key| key.name));
    refuse_unknown(table, section.path, path, known)?;
    choice.map_or(Ok(()), |choice| check_other_choices(section, table, &choice, warnings))
}

/// The value of the first key, if that is a valid word.
fn choice_in(section: &Section, table: &toml::Table) -> Option<String> {
    let first = &section.own.keys[0];
    let value = table.get(first.name).cloned().or_else(|| first.example.parse().ok())?;
    first.kind.normalize(&value, "".as_ref())?.as_str().map(String::from)
}

fn check_other_choices(
    section: &Section,
    table: &toml::Table,
    choice: &str,
    warnings: &mut Vec<String>,
) -> Result<(), Fault> {
    let chooser = section.own.keys[0].name;
    let is_idle = |name: &str| table.contains_key(name) && section.keys_for(Some(choice)).all(|own| own.name != name);
    for (other, further) in section.variants() {
        for key in further.keys.iter().filter(|key| is_idle(key.name)) {
            let path = format!("{}.{}", section.path, key.name);
            if key.fallback == Fallback::Required {
                let what = format!("{path} is not read by the {chooser} \"{choice}\"");
                return Err(Fault::new(path, what, format!("set {chooser} = \"{other}\"")));
            }
            let warning = format!("{path} has no effect on the {chooser} \"{choice}\"");
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
    }
    Ok(())
}

/// `section` is the path of the table without its number. `known` are its keys, perhaps with repeats.
fn refuse_unknown(table: &toml::Table, section: &str, path: &str, mut known: Vec<&str>) -> Result<(), Fault> {
    let places = SECTIONS.iter().map(|inner| inner.path.rsplit_once('.').unwrap_or(("", inner.path)));
    known.extend(places.filter(|(outer, _)| *outer == section).map(|(_, name)| name));
    let Some(unknown) = table.keys().find(|name| !known.contains(&name.as_str())) else { return Ok(()) };
    let cure = cure_for(unknown, known);
    if path.is_empty() {
        return Err(Fault::new(unknown, format!("unknown key `{}`", excerpt(unknown)), cure));
    }
    Err(Fault::new(unknown, format!("unknown key `{}` in [{section}]", excerpt(unknown)), cure).within(path))
}

fn cure_for(unknown: &str, mut known: Vec<&str>) -> String {
    let mut seen = std::collections::HashSet::new();
    known.retain(|name| seen.insert(*name));
    let homes = SECTIONS.iter().filter(|section| keys_always_known(section).contains(&unknown));
    let homes = homes.map(|section| format!("[{}]", section.path)).collect::<Vec<_>>().join(" or ");
    match closest(unknown, known.iter().copied()) {
        Some(near) if homes.is_empty() => format!("did you mean `{near}`?"),
        Some(near) => format!("did you mean `{near}`? `{unknown}` belongs under {homes}"),
        None if homes.is_empty() => format!("the keys here are {}", known.join(", ")),
        None => format!("`{unknown}` belongs under {homes}"),
    }
}
