//! Reads a table of bins from CSV, as a program or a spreadsheet saves it.

use super::rows::{Numbers, cells};
use super::table::{Bin, Table};
use crate::analysis::Estimate;
use crate::error::{Error, Result};

/// The headings of each column, best first, in lower case and without punctuation.
const LOW: &[&str] = &["ptlow", "low", "xlow", "ptmin", "xmin"];
const HIGH: &[&str] = &["pthigh", "high", "xhigh", "ptmax", "xmax"];
const VALUE: &[&str] = &["nlo", "value", "k"];
const ERROR: &[&str] = &["nloerr", "nloerror", "error", "err", "kerr", "kerror"];
const LAYOUT: &str = "a table needs a header row with pt_low, pt_high, nlo and nlo_err (or low, high, value and error), or the layout of HEPData";

/// Where a table has several scales, the rows with μ = P_T/√2 are taken.
const MAIN_SCALE: f64 = std::f64::consts::FRAC_1_SQRT_2;

struct Header {
    delimiter: u8,
    headings: Vec<String>,
    /// Low edge, high edge, value and error.
    columns: [usize; 4],
}

impl Header {
    fn find(line: &str) -> Option<Self> {
        let line = line.trim_start_matches(['#', ' ']).to_lowercase();
        LOW.iter().find(|name| line.contains(&name[name.len() - 3..]))?;
        b",;\t| ".iter().find_map(|&delimiter| {
            let plain = |cell: &String| {
                cell.chars().take_while(|c| !"[(".contains(*c)).filter(|c| c.is_alphanumeric()).collect()
            };
            let headings: Vec<String> = cells(&line, delimiter).iter().map(plain).collect();
            let column =
                |names: &[&str]| names.iter().find_map(|name| headings.iter().position(|heading| heading == name));
            Some(Self { delimiter, columns: [column(LOW)?, column(HIGH)?, column(VALUE)?, column(ERROR)?], headings })
        })
    }
}

struct Row {
    line: usize,
    bin: Bin,
    radius: Option<f64>,
    scale: Option<f64>,
}

/// Whether the text has a header row with the columns that [`parse`] needs.
pub fn has_header(text: &str) -> bool {
    text.lines().any(|line| Header::find(line).is_some())
}

/// Whatever stands above the header row is a title. The table is named "K" if that heads its values.
pub fn parse(file: &str, text: &str, radius: Option<f64>) -> Result<Table> {
    let mut lines = (1..).zip(text.lines());
    let header = lines.find_map(|(_, line)| Header::find(line));
    let header = header.ok_or_else(|| {
        Error::input(format!("{file} is neither YODA, nor YAML of HEPData, nor a table with known columns"))
            .help(LAYOUT)
    })?;
    let is_data =
        |cells: &[String]| cells.iter().find(|cell| !cell.is_empty()).is_some_and(|first| !first.starts_with('#'));
    let lines: Vec<(usize, Vec<String>)> =
        lines.map(|(at, line)| (at, cells(line, header.delimiter))).filter(|row| is_data(&row.1)).collect();
    let numbers = Numbers::new(file, &header.headings, &lines)?;
    let mut rows = Vec::new();
    for (line, cells) in &lines {
        let read = |column: usize| numbers.read(*line, column, cells.get(column).map_or("", String::as_str));
        let optional = |names: &[&str]| {
            header.headings.iter().position(|heading| names.contains(&heading.as_str())).map(read).transpose()
        };
        let [low, high, value, error] = header.columns.map(read);
        let bin = Bin { edges: [low?, high?], estimate: Estimate { value: value?, error: error? } };
        if bin.edges[0] >= bin.edges[1] || bin.estimate.error < 0.0 {
            return Err(Error::at_line(file, *line, "the edges do not ascend, or the error is negative")
                .help("check the order of the columns"));
        }
        rows.push(Row { line: *line, bin, radius: optional(&["r", "radius"])?, scale: optional(&["scale"])? });
    }
    let name = if header.headings[header.columns[2]] == "k" { "K" } else { "" };
    Ok(Table { name: name.into(), bins: select(file, rows, radius)?, ..Table::default() })
}

fn select(file: &str, mut rows: Vec<Row>, radius: Option<f64>) -> Result<Vec<Bin>> {
    let matches = |given: Option<f64>, wanted: Option<f64>| given.zip(wanted).is_none_or(|(a, b)| (a - b).abs() < 4e-3);
    rows.retain(|row| matches(row.radius, radius));
    if rows.iter().any(|row| row.scale != rows[0].scale) {
        rows.retain(|row| matches(row.scale, Some(MAIN_SCALE)));
    }
    if rows.is_empty() {
        return Err(Error::input(format!("{file} has no rows for this set-up"))
            .help("the column R must have the jet radius, and of several scales one must be 0.70711"));
    }
    rows.sort_by(|a, b| a.bin.edges[0].total_cmp(&b.bin.edges[0]));
    if let Some(pair) = rows.windows(2).find(|pair| pair[0].bin.edges == pair[1].bin.edges) {
        return Err(Error::at_line(file, pair[1].line, format!("this bin is also on line {}", pair[0].line))
            .help("keep one row for each bin"));
    }
    Ok(rows.into_iter().map(|row| row.bin).collect())
}
