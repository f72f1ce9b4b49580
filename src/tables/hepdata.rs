//! Reads the CSV files that HEPData exports.
//!
//! A file is one or more blocks, each a header row and rows of numbers. The header has the variables on the axes first,
//! a binned one as `X`, `X LOW`, `X HIGH`. Then comes each measured quantity, with its error sources as `NAME +`, `NAME -`.

use super::errors::total_error;
use super::rows::{Numbers, cells};
use super::{Bin, Table};
use crate::analysis::Estimate;
use crate::error::{Error, Result};

const DELIMITERS: &[u8] = b",;\t";

/// A measured quantity: the column of its values, and the two columns of each error source.
struct Quantity {
    column: usize,
    sources: Vec<[usize; 2]>,
}

struct Header {
    delimiter: u8,
    headings: Vec<String>,
    /// The column of the last variable. Those before it select a slice.
    axis: usize,
    is_binned: bool,
    quantities: Vec<Quantity>,
}

impl Header {
    /// Without bin edges or error sources, a header is known only by a line that starts with `#:` right above it.
    fn find(line: &str, follows_keywords: bool) -> Option<Self> {
        let split = DELIMITERS.iter().map(|&delimiter| (delimiter, cells(line, delimiter)));
        let (delimiter, mut headings) = split.max_by_key(|(_, headings)| headings.len())?;
        while headings.last().is_some_and(String::is_empty) {
            headings.pop();
        }
        let ends = |column: usize, end: &str| {
            headings.get(column).is_some_and(|heading| heading.to_ascii_uppercase().ends_with(end))
        };
        let has_edges = |&column: &usize| {
            let low = headings.get(column + 1).map(|heading| heading.to_ascii_uppercase());
            low == Some(format!("{} LOW", headings[column].to_ascii_uppercase())) && ends(column + 2, " HIGH")
        };
        let binned_axis = (0..headings.len()).rfind(has_edges);
        let mut quantities: Vec<Quantity> = Vec::new();
        let mut column = binned_axis.map_or(1, |axis| axis + 3);
        while column < headings.len() {
            let is_source = ends(column, "+") && ends(column + 1, "-");
            match quantities.last_mut().filter(|_| is_source) {
                Some(quantity) => {
                    quantity.sources.push([column, column + 1]);
                    column += 2;
                }
                None => {
                    quantities.push(Quantity { column, sources: Vec::new() });
                    column += 1;
                }
            }
        }
        let has_sources = quantities.iter().any(|quantity| !quantity.sources.is_empty());
        let is_header = !quantities.is_empty() && (binned_axis.is_some() || has_sources || follows_keywords);
        let axis = binned_axis.unwrap_or(0);
        let is_binned = binned_axis.is_some();
        is_header.then_some(Self { delimiter, headings, axis, is_binned, quantities })
    }
}

struct Block {
    header: Header,
    /// With their line numbers.
    rows: Vec<(usize, Vec<String>)>,
}

fn blocks(text: &str) -> Vec<Block> {
    let mut blocks: Vec<Block> = Vec::new();
    let mut follows_keywords = false;
    for (number, line) in (1..).zip(text.lines()) {
        let bare = line.trim_start_matches(['"', ' ', '\t']);
        if bare.starts_with('#') || bare.trim_matches([',', ';', '\t', ' ', '"']).is_empty() {
            follows_keywords |= bare.starts_with("#:");
            continue;
        }
        let starts_with_number = bare.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
        let header = if starts_with_number { None } else { Header::find(line, follows_keywords) };
        follows_keywords = false;
        match (header, blocks.last_mut()) {
            (Some(header), _) => blocks.push(Block { header, rows: Vec::new() }),
            (None, Some(block)) => block.rows.push((number, cells(line, block.header.delimiter))),
            (None, None) => {}
        }
    }
    blocks
}

/// HEPData writes a dash for a value that was not measured.
fn is_missing(cell: &str) -> bool {
    matches!(cell, "" | "-")
}

impl Block {
    /// One table for each quantity and slice.
    fn tables(&self, file: &str) -> Result<Vec<Table>> {
        let numbers = Numbers::new(file, &self.header.headings, &self.rows)?;
        let mut tables: Vec<Table> = Vec::new();
        for quantity in &self.header.quantities {
            let first = tables.len();
            for (line, row) in &self.rows {
                let Some(bin) = self.bin(&numbers, quantity, *line, row)? else { continue };
                let slice = self.header.headings.iter().zip(row).take(self.header.axis.min(1));
                let slice: String = slice.map(|(heading, cell)| format!(", {heading} = {cell}")).collect();
                let name = format!("{}{slice}", self.header.headings[quantity.column]);
                match tables[first..].iter_mut().find(|table| table.name == name) {
                    Some(table) => table.bins.push(bin),
                    None => tables.push(Table { name, bins: vec![bin], has_path: false }),
                }
            }
        }
        Ok(tables)
    }

    fn bin(&self, numbers: &Numbers, quantity: &Quantity, line: usize, row: &[String]) -> Result<Option<Bin>> {
        let cell = |column: usize| row.get(column).map_or("", String::as_str);
        let read = |column: usize| numbers.read(line, column, cell(column));
        if is_missing(cell(quantity.column)) {
            return Ok(None);
        }
        let axis = self.header.axis;
        let has_edges = self.header.is_binned && !(is_missing(cell(axis + 1)) && is_missing(cell(axis + 2)));
        let edges = if has_edges { [read(axis + 1)?, read(axis + 2)?] } else { [read(axis)?; 2] };
        if edges[0] > edges[1] {
            return Err(Error::at_line(numbers.file, line, "the edges do not ascend").help("check LOW and HIGH"));
        }
        let value = read(quantity.column)?;
        let shift = |column: usize| match cell(column).strip_suffix('%') {
            Some(percent) => Ok(0.01 * value.abs() * numbers.read(line, column, percent.trim())?),
            None if is_missing(cell(column)) => Ok(0.0),
            None => read(column),
        };
        let sources = quantity.sources.iter().map(|&[up, down]| Ok([shift(up)?, shift(down)?]));
        let error = total_error(sources.collect::<Result<Vec<_>>>()?);
        Ok(Some(Bin { edges, estimate: Estimate { value, error } }))
    }
}

/// No table if the text is not laid out as HEPData's. Tables are named by the heading of their values.
pub fn parse(file: &str, text: &str) -> Result<Vec<Table>> {
    let mut tables: Vec<Table> = Vec::new();
    for block in blocks(text) {
        tables.extend(block.tables(file)?);
    }
    let mut seen = std::collections::HashMap::new();
    for table in &mut tables {
        let count = seen.entry(table.name.clone()).or_insert(0);
        *count += 1;
        if *count > 1 {
            table.name = format!("{} ({count})", table.name);
        }
    }
    Ok(tables)
}
