//! Reads the CSV files that HEPData exports.
//!
//! A file is one or more blocks, each a header row and rows of numbers. The header has the variables first, a binned one
//! as `X`, `X LOW`, `X HIGH`. Then comes each measured quantity, with its error sources as `NAME +`, `NAME -`.

use super::sheet;
use super::sheet::{Place, Quantity, Reading, Sheet, Variable, combined_error, inspire_number, is_missing};
use crate::analysis::Estimate;
use crate::error::{Error, Result};
use crate::tables::labels;
use crate::tables::rows::{Numbers, cells};
use crate::tables::table::{Origin, Table};
use std::collections::HashSet;

const DELIMITERS: &[u8] = b",;\t";

/// A variable or a quantity, with the columns that belong to it.
struct Field {
    column: usize,
    /// Whether the next two columns are its edges.
    is_binned: bool,
    /// The first of the two columns of each error source.
    sources: Vec<usize>,
}

struct Header {
    delimiter: u8,
    headings: Vec<String>,
    fields: Vec<Field>,
}

impl Header {
    /// Without bin edges or error sources, a header is known only by a line that starts with `#:` right above it.
    fn find(line: &str, next_line: &str, follows_keywords: bool) -> Option<Self> {
        let split = DELIMITERS.iter().map(|&delimiter| (delimiter, cells(line, delimiter)));
        let (delimiter, mut headings) = split.max_by_key(|(_, headings)| headings.len())?;
        // A spreadsheet pads its rows with empty cells, but a quantity may have an empty heading too.
        while headings.last().is_some_and(String::is_empty)
            && cell(&cells(next_line, delimiter), headings.len() - 1).is_empty()
        {
            headings.pop();
        }
        let upper = |column: usize| headings.get(column).map_or(String::new(), |heading| heading.to_ascii_uppercase());
        let mut fields: Vec<Field> = Vec::new();
        let mut column = 0;
        while column < headings.len() {
            let is_source = upper(column).ends_with('+') && upper(column + 1).ends_with('-');
            match fields.last_mut().filter(|_| is_source) {
                Some(field) => {
                    field.sources.push(column);
                    column += 2;
                }
                None => {
                    let low = format!("{} LOW", upper(column));
                    let is_binned = upper(column + 1) == low.trim() && upper(column + 2).ends_with("HIGH");
                    fields.push(Field { column, is_binned, sources: Vec::new() });
                    column += if is_binned { 3 } else { 1 };
                }
            }
        }
        let is_marked = fields.iter().any(|field| field.is_binned || !field.sources.is_empty());
        let is_header = !fields.last()?.is_binned && (is_marked || (follows_keywords && fields.len() > 1));
        is_header.then_some(Self { delimiter, headings, fields })
    }
}

struct Block<'a> {
    header: Header,
    /// The lines with `#:` right above the header, without that mark.
    keywords: Vec<&'a str>,
    /// With their line numbers.
    rows: Vec<(usize, Vec<String>)>,
}

/// A row starts with a number. A header may start with a digit too, as `1-T` does.
fn starts_with_number(line: &str) -> bool {
    line.split([',', ';', '\t', '"']).next().is_some_and(|first| labels::edge(first).is_some())
}

/// The numbered lines, without those in which a description goes on: HEPData does not mark them.
fn unquoted_lines(text: &str) -> Vec<(usize, &str, &str)> {
    let mut lines: Vec<_> =
        (1..).zip(text.lines()).map(|(at, line)| (at, line, line.trim_start_matches(['"', ' ', '\t']))).collect();
    let position = |start: &str| lines.iter().position(|(_, _, bare)| bare.starts_with(start));
    if let Some((first, end)) =
        position("#: description:").zip(position("#: data_file:")).filter(|(first, end)| first < end)
    {
        lines.drain(first + 1..end);
    }
    lines
}

fn blocks(text: &str) -> Vec<Block<'_>> {
    let mut blocks: Vec<Block> = Vec::new();
    let mut keywords = Vec::new();
    let lines = unquoted_lines(text);
    for (index, &(number, line, bare)) in lines.iter().enumerate() {
        if bare.starts_with('#') || bare.trim_matches([',', ';', '\t', ' ', '"']).is_empty() {
            keywords.extend(bare.strip_prefix("#:").map(str::trim));
            continue;
        }
        let keywords = std::mem::take(&mut keywords);
        let next_line = lines.get(index + 1).map_or("", |next| next.1);
        let header = if starts_with_number(bare) { None } else { Header::find(line, next_line, !keywords.is_empty()) };
        match (header, blocks.last_mut()) {
            (Some(header), _) => blocks.push(Block { header, keywords, rows: Vec::new() }),
            (None, Some(block)) => block.rows.push((number, cells(line, block.header.delimiter))),
            (None, None) => {}
        }
    }
    blocks
}

/// What follows `#: KEY:`, without the empty cells that a spreadsheet adds.
fn keyword<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    let value = |line: &'a str| line.trim_start_matches('"').strip_prefix("#: ")?.strip_prefix(key)?.strip_prefix(':');
    text.lines().find_map(value).map(|value| value.trim_matches([' ', '"', ',', ';', '\t']))
}

fn cell(row: &[String], column: usize) -> &str {
    row.get(column).map_or("", String::as_str)
}

impl Block<'_> {
    /// How many of the fields are variables. All up to the last with bins are, and none from the first with errors on. In
    /// between, the layout does not tell. But a download has one quantity in each block, and otherwise the rows show it.
    fn variable_count(&self, is_download: bool) -> usize {
        let fields = &self.header.fields;
        let most = fields.iter().position(|field| !field.sources.is_empty()).unwrap_or(fields.len() - 1);
        let least = fields.iter().rposition(|field| field.is_binned).map_or(most.min(1), |last| last + 1);
        let distinct = |from: usize, to: usize| {
            let part = |row: &[String]| (from..to).map(|column| cell(row, column).into()).collect::<Vec<String>>();
            self.rows.iter().map(|(_, row)| part(row)).collect::<HashSet<_>>().len()
        };
        let is_variable = |field: &Field| {
            let is_needed = distinct(0, field.column) < self.rows.len();
            let is_constant = self.rows.len() > 1 && distinct(field.column, field.column + 1) == 1;
            is_download || is_needed || is_constant
        };
        (least..most).find(|&index| !is_variable(&fields[index])).unwrap_or(most.max(least))
    }

    fn place(numbers: &Numbers, field: &Field, line: usize, row: &[String]) -> Result<Place> {
        let [centre, low, high] = [0, 1, 2].map(|offset| cell(row, field.column + offset));
        // HEPData repeats a label or a point in all three columns.
        if !field.is_binned || low == high {
            let label = if field.is_binned && !is_missing(low) { low } else { centre };
            let in_local_style = || numbers.read(line, field.column, label).ok().map(|point| [point; 2]);
            return Ok(Place { text: label.into(), edges: labels::edges(label).or_else(in_local_style) });
        }
        let edge = |text: &str, offset: usize, open: f64| match labels::edge(text) {
            Some(edge) => Ok(edge),
            None if is_missing(text) => Ok(open),
            None => numbers.read(line, field.column + offset, text),
        };
        let edges = [edge(low, 1, f64::NEG_INFINITY)?, edge(high, 2, f64::INFINITY)?];
        if edges[0] > edges[1] {
            return Err(Error::at_line(numbers.file, line, "the edges do not ascend").help("check LOW and HIGH"));
        }
        Ok(Place::of_bin(centre, edges))
    }

    fn reading(&self, numbers: &Numbers, field: &Field, line: usize, row: &[String]) -> Result<Reading> {
        let text = cell(row, field.column);
        if is_missing(text) {
            return Ok(Reading::Missing);
        }
        let is_limit = text.trim_start_matches('$').starts_with(['<', '>', '≤', '≥', '\\']);
        if is_limit || text.starts_with(char::is_alphabetic) {
            return Ok(Reading::Text(text.into()));
        }
        let value = numbers.read(line, field.column, text)?;
        let shift = |column: usize| match cell(row, column).strip_suffix('%') {
            Some(percent) => Ok(0.01 * value.abs() * numbers.read(line, column, percent.trim())?),
            None if is_missing(cell(row, column)) => Ok(0.0),
            None => numbers.read(line, column, cell(row, column)),
        };
        let source = |&up: &usize| Ok((self.header.headings[up].trim_end_matches('+'), [shift(up)?, shift(up + 1)?]));
        let sources: Vec<_> = field.sources.iter().map(source).collect::<Result<_>>()?;
        Ok(Reading::Measured(Estimate { value, error: combined_error(&sources) }))
    }

    /// They are lines such as `#: RE,,,P P --> JET X`. Those that describe the file have a colon after their key.
    fn qualifiers(&self) -> Vec<String> {
        let delimiter = char::from(self.header.delimiter);
        let qualifier = |line: &&str| {
            let (name, value) = line.split_once(delimiter).filter(|(name, _)| !name.contains(':'))?;
            Some(format!("{name} = {}", value.trim_matches(delimiter)))
        };
        self.keywords.iter().filter_map(qualifier).collect()
    }

    fn sheet(&self, file: &str, is_download: bool) -> Result<Sheet> {
        let Header { headings, fields, .. } = &self.header;
        let numbers = Numbers::new(file, headings, &self.rows)?;
        let (variables, quantities) = fields.split_at(self.variable_count(is_download));
        let variable = |field: &Field| {
            let places = self.rows.iter().map(|(line, row)| Self::place(&numbers, field, *line, row));
            Ok(Variable { heading: headings[field.column].clone(), places: places.collect::<Result<_>>()? })
        };
        let quantity = |field: &Field| {
            let readings = self.rows.iter().map(|(line, row)| self.reading(&numbers, field, *line, row));
            let qualifiers = if quantities.len() == 1 { self.qualifiers() } else { Vec::new() };
            Ok(Quantity {
                heading: headings[field.column].clone(),
                qualifiers,
                readings: readings.collect::<Result<_>>()?,
            })
        };
        Ok(Sheet {
            variables: variables.iter().map(variable).collect::<Result<_>>()?,
            quantities: quantities.iter().map(quantity).collect::<Result<_>>()?,
        })
    }
}

/// No table if the text is not laid out as HEPData's.
pub fn parse(file: &str, text: &str) -> Result<Vec<Table>> {
    let doi = keyword(text, "table_doi");
    let origin = Origin {
        number: doi.and_then(|doi| doi.rsplit_once("/t")?.1.parse().ok()),
        title: keyword(text, "name").unwrap_or_default().into(),
        inspire: inspire_number(file),
        ..Origin::default()
    };
    let filled = blocks(text).into_iter().filter(|block| !block.rows.is_empty());
    let sheets: Vec<Sheet> = filled.map(|block| block.sheet(file, doi.is_some())).collect::<Result<_>>()?;
    Ok(sheet::tables(&sheets, &origin))
}
