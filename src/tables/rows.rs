//! The cells of CSV rows, and the numbers in them, as a program or a spreadsheet saves them.

use crate::error::{Error, Result};
use crate::text::{excerpt, number};

/// A remark after a row of numbers is dropped.
pub fn cells(line: &str, delimiter: u8) -> Vec<String> {
    let is_row = line.trim_start().starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
    let line = if is_row { line.split('#').next().unwrap_or(line) } else { line };
    if delimiter == b' ' {
        return line.split_whitespace().map(String::from).collect();
    }
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(delimiter)
        .buffer_capacity(256)
        .from_reader(line.as_bytes());
    let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
    record.iter().map(|cell| cell.trim().trim_matches('"').into()).collect()
}

/// How one table writes its numbers.
pub struct Numbers<'a> {
    pub file: &'a str,
    headings: &'a [String],
    decimal_comma: bool,
}

impl<'a> Numbers<'a> {
    /// `rows` have their line numbers.
    pub fn new(file: &'a str, headings: &'a [String], rows: &[(usize, Vec<String>)]) -> Result<Self> {
        let is_too_long = |cells: &[String]| cells.iter().skip(headings.len()).any(|cell| !cell.is_empty());
        if let Some((line, _)) = rows.iter().find(|row| is_too_long(&row.1)) {
            return Err(Error::at_line(file, *line, "this row has more cells than the header")
                .help("write decimals with a point"));
        }
        // In "1,250" the comma could group thousands, so another cell must show that commas are decimal; none may have a point.
        let all = || rows.iter().flat_map(|row| &row.1);
        let shows_decimal =
            |cell: &String| cell.split_once(',').is_some_and(|(whole, rest)| rest.len() != 3 || whole == "0");
        let decimal_comma = all().any(shows_decimal) && !all().any(|cell| cell.contains('.'));
        Ok(Self { file, headings, decimal_comma })
    }

    pub fn read(&self, line: usize, column: usize, cell: &str) -> Result<f64> {
        number(&cell.replace(',', if self.decimal_comma { "." } else { "," }).replace('−', "-")).ok_or_else(|| {
            let what = format!("`{}` in the column {} is not a plain number", excerpt(cell), self.headings[column]);
            Error::at_line(self.file, line, what)
                .help("write it like 1250.5, without a thousands separator, and start any remark with #")
        })
    }
}
