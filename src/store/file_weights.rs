//! The further weights of Les Houches files in results that are merged. They are matched by meaning, as in a list of files.

use super::record::Record;
use crate::error::{Error, Result};
use crate::hard::lhe::{Label, Match, matches};
use crate::text::{self, excerpt};
use crate::weights::{Column, ColumnKind, Variation};

fn from_files(record: &mut Record) -> Vec<&mut Column> {
    record.layout.columns.iter_mut().filter(|column| column.kind == ColumnKind::FileWeight).collect()
}

fn labels(columns: &[&mut Column]) -> Vec<Label> {
    columns.iter().map(|column| Label::new(&column.name, &column.description, &column.context)).collect()
}

/// The column of `hard.weight`.
fn nominal_name(record: &Record) -> Option<String> {
    let id = record.card["hard"]["weight"].as_str()?.into();
    let variation = Variation::FromFile { id, description: String::new(), context: String::new() };
    Some(Column::of_variation(variation).name)
}

/// Gives the weights of `other` the names that they have in `merged`. One whose name means something else there gets a name
/// of its own. `both` names the two results.
pub fn align(merged: &mut Record, other: &mut Record, both: &str) -> Result<()> {
    let nominal = nominal_name(merged);
    let mut ours = from_files(merged);
    let theirs = from_files(other);
    let found = matches(&labels(&ours), &labels(&theirs));
    let mut renamed = Vec::new();
    for (column, place) in theirs.into_iter().zip(found) {
        let name = match place {
            Match::At(place) => {
                complete(ours[place], column);
                ours[place].name.clone()
            }
            Match::New => continue,
            Match::Clash => format!("{} for `{}`", column.name, meaning(column)),
        };
        if name == column.name {
            continue;
        }
        if nominal.as_ref() == Some(&column.name) {
            let what = format!("hard.weight stands for `{}` in only one of them", meaning(column));
            return Err(Error::input(format!("{both} cannot be merged: {what}"))
                .help("run their files as one list, in which weights are matched by their descriptions"));
        }
        if place != Match::Clash {
            renamed.push(format!("{} as {name}", column.name));
        }
        column.name = name;
    }
    if !renamed.is_empty() {
        let renamed = text::some_of(&renamed);
        merged.note(format!(
            "these weights have other ids in some results, and are matched by their descriptions: {renamed}"
        ));
    }
    Ok(())
}

/// A weight that the first file does not describe has the meaning that a later one gives it.
fn complete(own: &mut Column, other: &Column) {
    if own.description.is_empty() {
        own.description.clone_from(&other.description);
        own.context.clone_from(&other.context);
    }
}

fn meaning(column: &Column) -> String {
    excerpt(format!("{} {}", column.description, column.context).trim())
}
