//! One table of HEPData. A histogram has one axis, so a table with several variables is cut into slices, along each variable
//! in turn.

use crate::analysis::Estimate;
use crate::tables::errors::total_error;
use crate::tables::labels;
use crate::tables::table::{Bin, Origin, Role, Table};
use std::collections::{HashMap, HashSet};

/// What one row has for one variable.
pub struct Place {
    pub text: String,
    /// `None` for a word. Those of an open bin are infinite.
    pub edges: Option<[f64; 2]>,
}

impl Place {
    pub fn of_label(label: &str) -> Self {
        Self { text: label.into(), edges: labels::edges(label) }
    }

    /// A bin goes by its `centre`, unless it is open.
    pub fn of_bin(centre: &str, [low, high]: [f64; 2]) -> Self {
        let is_named = !centre.is_empty() && (high - low).is_finite();
        Self { text: if is_named { centre.into() } else { format!("{low} to {high}") }, edges: Some([low, high]) }
    }

    /// The same for rows at the same place. The centre of a bin may be a mean, which differs from row to row.
    fn key(&self) -> String {
        self.edges.map_or_else(|| self.text.clone(), |edges| format!("{edges:?}"))
    }
}

pub struct Variable {
    pub heading: String,
    pub places: Vec<Place>,
}

impl Variable {
    fn is_binned(&self) -> bool {
        self.places.iter().any(|place| place.edges.is_some_and(|[low, high]| low < high))
    }

    fn has_numbers(&self) -> bool {
        self.places.iter().any(|place| place.edges.is_some())
    }

    fn distinct_places(&self) -> usize {
        self.places.iter().map(Place::key).collect::<HashSet<_>>().len()
    }
}

pub enum Reading {
    Missing,
    /// A limit, or a word.
    Text(String),
    Measured(Estimate),
}

pub struct Quantity {
    pub heading: String,
    /// Conditions such as `|y| = 0-0.5`, which tell it from other quantities with the same heading.
    pub qualifiers: Vec<String>,
    /// One for each row.
    pub readings: Vec<Reading>,
}

/// The qualifier by which a submission gives a quantity its own name in Rivet.
const RIVET_QUALIFIER: &str = "Custom Rivet identifier = ";

/// Quantities that share their rows. A YAML table is one sheet, and a CSV file has one for each header row.
pub struct Sheet {
    pub variables: Vec<Variable>,
    pub quantities: Vec<Quantity>,
}

/// HEPData writes a dash for a value that was not measured.
pub fn is_missing(text: &str) -> bool {
    matches!(text.to_lowercase().as_str(), "" | "-" | "nan" | ".nan")
}

/// One error from labelled sources. One that is called the total holds the others, so it stands alone.
pub fn combined_error(sources: &[(&str, [f64; 2])]) -> f64 {
    let is_total = |label: &str| {
        let label = label.to_lowercase();
        let mut words = label.split([' ', '_', '.']).filter(|word| !word.is_empty());
        let is_filler = |word: &str| ["error", "err", "uncertainty", "unc"].contains(&word);
        matches!(words.next(), Some("total" | "tot")) && words.all(is_filler)
    };
    match sources.iter().find(|(label, shifts)| is_total(label) && *shifts != [0.0; 2]) {
        Some((_, shifts)) => total_error([*shifts]),
        None => total_error(sources.iter().map(|(_, shifts)| *shifts)),
    }
}

/// The number of the paper in INSPIRE, from a name such as HEPData gives its downloads: `HEPData-ins917526-v1-yaml`.
pub fn inspire_number(name: &str) -> Option<u64> {
    name.rsplit_once("HEPData-ins")?.1.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

impl Sheet {
    /// The variables that can be the axis, best first: one that varies, then one with bins, then the last.
    fn axes(&self) -> Vec<usize> {
        let mut axes: Vec<usize> = (0..self.variables.len()).rev().collect();
        axes.sort_by_cached_key(|&axis| {
            let variable = &self.variables[axis];
            (!variable.has_numbers(), variable.distinct_places() == 1, !variable.is_binned())
        });
        axes
    }

    /// The variables that select a slice. A mean that is given beside each bin of the axis selects nothing.
    fn slicing(&self, axis: usize) -> Vec<&Variable> {
        let differs_in_each_row = |variable: &Variable| variable.distinct_places() == variable.places.len();
        let own = &self.variables[axis];
        let is_enough = own.places.len() > 1 && differs_in_each_row(own);
        let is_mean = |other: &Variable| is_enough && !other.is_binned() && differs_in_each_row(other);
        let others = self.variables.iter().enumerate().filter(|(index, other)| *index != axis && !is_mean(other));
        others.map(|(_, other)| other).collect()
    }

    /// The name and the rows of each slice along `axis`.
    fn slices(&self, axis: usize) -> Vec<(String, Vec<usize>)> {
        let slicing = self.slicing(axis);
        let mut slices: Vec<(String, Vec<usize>)> = Vec::new();
        let mut positions: HashMap<Vec<String>, usize> = HashMap::new();
        for row in 0..self.variables[axis].places.len() {
            let key = slicing.iter().map(|variable| variable.places[row].key()).collect();
            let position = *positions.entry(key).or_insert(slices.len());
            if position == slices.len() {
                let condition =
                    |variable: &&Variable| format!(", {} = {}", variable.heading, variable.places[row].text);
                slices.push((slicing.iter().map(condition).collect(), Vec::new()));
            }
            slices[position].1.push(row);
        }
        slices
    }

    /// A table for each axis and slice of one quantity. `start` has what they all share.
    fn tables_of(&self, quantity: &Quantity, start: &Table) -> Vec<Table> {
        if self.variables.is_empty() {
            return vec![Table { left_out: vec!["it has no variable to serve as an axis".into()], ..start.clone() }];
        }
        let mut tables = Vec::new();
        for (rank, axis) in self.axes().into_iter().enumerate() {
            let slices = self.slices(axis);
            for (conditions, rows) in &slices {
                let mut table = start.clone();
                table.name += conditions;
                table.origin.axis = rank;
                table.origin.is_slice = slices.len() > 1;
                fill(&mut table, rows.iter().map(|&row| (&self.variables[axis].places[row], &quantity.readings[row])));
                tables.push(table);
            }
        }
        tables.retain(|table| !table.bins.is_empty() || !table.left_out.is_empty());
        tables
    }
}

fn fill<'a>(table: &mut Table, rows: impl Iterator<Item = (&'a Place, &'a Reading)>) {
    let mut places = Vec::new();
    let mut values = Vec::new();
    for (place, reading) in rows {
        match (place.edges.filter(|edges| edges.iter().all(|edge| edge.is_finite())), reading) {
            (_, Reading::Missing) => {}
            (None, _) => places.push(place.text.clone()),
            (_, Reading::Text(text)) => values.push(text.clone()),
            (Some(edges), &Reading::Measured(estimate)) => table.bins.push(Bin { edges, estimate }),
        }
    }
    table.left_out.extend(labels::left_out(&places, labels::NOT_A_PLACE));
    table.left_out.extend(labels::left_out(&values, "a value must be a plain number"));
}

/// Tables are named by the heading of their values and by their slice, with a number where that is not enough.
pub fn tables(sheets: &[Sheet], origin: &Origin) -> Vec<Table> {
    let quantities = || sheets.iter().flat_map(|sheet| sheet.quantities.iter().map(move |quantity| (sheet, quantity)));
    let is_common = |qualifier: &String| quantities().all(|(_, other)| other.qualifiers.contains(qualifier));
    let mut tables = Vec::new();
    for (number, (sheet, quantity)) in (1..).zip(quantities()) {
        let own_id = quantity.qualifiers.iter().find_map(|qualifier| qualifier.strip_prefix(RIVET_QUALIFIER));
        let usual_id = origin.number.map(|table| format!("d{table:02}-x01-y{number:02}"));
        let telling = quantity.qualifiers.iter().filter(|own| !is_common(own) && !own.starts_with(RIVET_QUALIFIER));
        let origin = Origin {
            rivet_id: own_id.map(String::from).or(usual_id),
            qualifiers: telling.cloned().collect(),
            ..origin.clone()
        };
        let start = Table { name: quantity.heading.clone(), role: Role::Data, origin, ..Table::default() };
        tables.extend(sheet.tables_of(quantity, &start));
    }
    let mut seen = HashMap::new();
    for table in &mut tables {
        let count = seen.entry((table.origin.axis, table.name.clone())).or_insert(0);
        *count += 1;
        if *count > 1 {
            table.name = format!("{} ({count})", table.name);
        }
    }
    tables
}
