//! Reads HEPData's YAML: one table, or a submission.
//!
//! A submission has a document for each table, which holds the numbers or names the `data_file` that does.

use super::sheet;
use super::sheet::{Place, Quantity, Reading, Sheet, Variable, combined_error, inspire_number, is_missing};
use super::tree::{Node, documents};
use crate::analysis::Estimate;
use crate::error::{Error, Result};
use crate::tables::labels;
use crate::tables::table::{Origin, Table};
use crate::text::excerpt;

/// Gives the full name and the text of a file beside the submission.
pub type Beside<'a> = &'a dyn Fn(&str) -> Result<(String, String)>;

/// The line of a fault, and what it is.
type Fallible<T> = Result<T, (usize, String)>;

fn has_key(text: &str, key: &str) -> bool {
    let starts_entry = |part: &str| {
        let rest = part.trim_start_matches([' ', '"', '\'']).strip_prefix(key);
        rest.is_some_and(|rest| rest.trim_start_matches([' ', '"', '\'']).starts_with(':'))
    };
    let mut lines =
        text.lines().filter(|line| line.contains(key) && !line.trim_start_matches([' ', '"']).starts_with('#'));
    lines.any(|line| line.split(['{', ',']).any(starts_entry))
}

pub fn names_data_files(text: &str) -> bool {
    has_key(text, "data_file")
}

pub fn has_tables(text: &str) -> bool {
    has_key(text, "dependent_variables") || has_key(text, "independent_variables")
}

fn finite(text: &str) -> Option<f64> {
    labels::edge(text).filter(|number| number.is_finite())
}

/// Reads each entry of the list `key`.
fn each<'a, T>(node: &'a Node, key: &str, read: &dyn Fn(&'a Node) -> Fallible<T>) -> Fallible<Vec<T>> {
    let entries =
        node.get(key).and_then(Node::entries).ok_or_else(|| (node.line, format!("the list `{key}` is missing")))?;
    entries.iter().map(|entry| read(entry)).collect()
}

/// The same for a list that may be absent.
fn any<'a, T>(node: &'a Node, key: &str, read: &dyn Fn(&'a Node) -> Fallible<T>) -> Fallible<Vec<T>> {
    if node.get(key).is_some() { each(node, key, read) } else { Ok(Vec::new()) }
}

/// The name with its units, as the CSV files have it.
fn heading(header: &Node) -> String {
    let [name, units] = ["name", "units"].map(|key| header.text_at(key));
    if units.is_empty() { name.into() } else { format!("{name} [{units}]") }
}

fn place(entry: &Node) -> Fallible<Place> {
    let [value, low, high] = ["value", "low", "high"].map(|key| entry.text_at(key));
    if low.is_empty() && high.is_empty() {
        return Ok(Place::of_label(value));
    }
    let edge = |text: &str, open: f64| {
        let given = if is_missing(text) { Some(open) } else { labels::edge(text) };
        given.ok_or_else(|| (entry.line, format!("the edge `{}` is not a number", excerpt(text))))
    };
    let edges = [edge(low, f64::NEG_INFINITY)?, edge(high, f64::INFINITY)?];
    if edges[0] > edges[1] {
        return Err((entry.line, "the edges do not ascend".into()));
    }
    Ok(Place::of_bin(value, edges))
}

fn variable(node: &Node) -> Fallible<Variable> {
    Ok(Variable { heading: node.get("header").map(heading).unwrap_or_default(), places: each(node, "values", &place)? })
}

/// The shifts of `value` up and down.
fn shifts(error: &Node, value: f64) -> Fallible<[f64; 2]> {
    let shift = |text: &str| {
        let shift = match text.strip_suffix('%') {
            Some(percent) => finite(percent).map(|percent| 0.01 * value.abs() * percent),
            None if is_missing(text) => Some(0.0),
            None => finite(text),
        };
        shift.ok_or_else(|| (error.line, format!("`{}` is neither a number nor a percentage", excerpt(text))))
    };
    if let Some(both) = error.get("symerror") {
        return shift(both.text()).map(|shift| [shift, -shift]);
    }
    let has_a_side = |sides: &&Node| sides.get("plus").or(sides.get("minus")).is_some();
    let Some(sides) = error.get("asymerror").filter(has_a_side) else {
        return Err((error.line, "there is neither a `symerror` nor an `asymerror` with `plus` and `minus`".into()));
    };
    Ok([shift(sides.text_at("plus"))?, shift(sides.text_at("minus"))?])
}

fn reading(entry: &Node) -> Fallible<Reading> {
    let text = entry.get("value").ok_or_else(|| (entry.line, "there is no `value`".into()))?.text();
    let Some(value) = finite(text) else {
        return Ok(if is_missing(text) { Reading::Missing } else { Reading::Text(text.into()) });
    };
    let sources = any(entry, "errors", &|error| Ok((error.text_at("label"), shifts(error, value)?)))?;
    Ok(Reading::Measured(Estimate { value, error: combined_error(&sources) }))
}

fn quantity(node: &Node) -> Fallible<Quantity> {
    let qualifier = |entry: &Node| Ok(format!("{} = {}", heading(entry), entry.text_at("value")));
    Ok(Quantity {
        heading: node.get("header").map(heading).unwrap_or_default(),
        qualifiers: any(node, "qualifiers", &qualifier)?,
        readings: each(node, "values", &reading)?,
    })
}

fn sheet(document: &Node) -> Fallible<Sheet> {
    let mut variables = any(document, "independent_variables", &variable)?;
    variables.retain(|variable| !variable.places.is_empty());
    let quantities = each(document, "dependent_variables", &quantity)?;
    let mut lengths = variables.iter().map(|variable| (&variable.heading, variable.places.len()));
    if let Some((first, rows)) = lengths.next() {
        let of_quantities = quantities.iter().map(|quantity| (&quantity.heading, quantity.readings.len()));
        if let Some((other, length)) = lengths.chain(of_quantities).find(|(_, length)| *length != rows) {
            let what = format!("in this table \"{first}\" has {rows} values, but \"{other}\" has {length}");
            return Err((document.line, what));
        }
    }
    Ok(Sheet { variables, quantities })
}

fn tables_in(file: &str, document: &Node, origin: &Origin) -> Result<Vec<Table>> {
    let fault = |(line, what)| Error::at_line(file, line, what).help("mend that entry, or get a new copy");
    let tables = sheet::tables(&[sheet(document).map_err(fault)?], origin);
    let without_values =
        || Table { left_out: vec!["it has no values".into()], origin: origin.clone(), ..Table::default() };
    Ok(if tables.is_empty() { vec![without_values()] } else { tables })
}

fn is_table(document: &Node) -> bool {
    ["data_file", "dependent_variables", "independent_variables"].iter().any(|key| document.get(key).is_some())
}

fn no_table(file: &str) -> Error {
    Error::input(format!("{file} has no table"))
        .help("a table has `dependent_variables` or a `data_file` at the start of a line")
}

fn tables_of_entry(file: &str, document: &Node, origin: &Origin, beside: Beside) -> Result<Vec<Table>> {
    if origin.file.is_empty() {
        return tables_in(file, document, origin);
    }
    let (file, text) = beside(&origin.file)?;
    let documents = documents(&file, &text)?;
    tables_in(&file, documents.iter().find(|document| is_table(document)).ok_or_else(|| no_table(&file))?, origin)
}

fn inspire_record(document: &Node) -> Option<u64> {
    let record = document.get("record_ids")?.entries()?.iter().find(|record| record.text_at("type") == "inspire")?;
    record.text_at("id").parse().ok()
}

/// In a submission, a table that cannot be read leaves the others usable.
pub fn parse(file: &str, text: &str, beside: Beside) -> Result<Vec<Table>> {
    let documents = documents(file, text)?;
    let entries: Vec<_> = documents.iter().filter(|document| is_table(document)).collect();
    match entries[..] {
        [] => return Err(no_table(file)),
        [only] if only.get("data_file").is_none() => return tables_in(file, only, &Origin::default()),
        _ => {}
    }
    let inspire = inspire_number(file).or_else(|| documents.iter().find_map(|document| inspire_record(document)));
    let mut tables = Vec::new();
    for (number, document) in (1..).zip(entries) {
        let [title, data_file] = ["name", "data_file"].map(|key| document.text_at(key).into());
        let origin = Origin { number: Some(number), title, file: data_file, inspire, ..Origin::default() };
        match tables_of_entry(file, document, &origin, beside) {
            Ok(own) => tables.extend(own),
            Err(error) => tables.push(Table { origin, ..Table::damaged(&error) }),
        }
    }
    Ok(tables)
}
