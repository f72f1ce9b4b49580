//! Reads the one-dimensional objects of YODA 1 and YODA 2 text files. Other objects are passed over.

use super::{Bin, Table};
use crate::analysis::Estimate;
use crate::error::{Error, Result};
use crate::text::excerpt;

pub fn begins_object(line: &str) -> bool {
    line.trim_start_matches(['#', ' ', '\t']).starts_with("BEGIN YODA_")
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Scatter,
    Histogram,
    Profile,
    Estimate,
}

struct Object<'a> {
    file: &'a str,
    line: usize,
    /// `None` for a kind that is passed over.
    kind: Option<Kind>,
    name: String,
    /// YODA 2 lists the edges once, and has a row for underflow and overflow.
    edges: Option<Vec<f64>>,
    rows: Vec<(usize, Vec<f64>)>,
    /// Whether the annotations are over. In the oldest format nothing marks that.
    in_data: bool,
}

/// Names lose their leading `/` or `/REF/`, so that they match those of our histograms.
pub fn parse(file: &str, text: &str) -> Result<Vec<Table>> {
    let (mut tables, mut open): (Vec<Table>, Option<Object>) = (Vec::new(), None);
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        let bare = line.trim_start_matches(['#', ' ']);
        match open.as_mut() {
            None if begins_object(line) => open = Some(Object::begin(file, number, bare)),
            None => {}
            Some(_) if begins_object(line) => break,
            Some(_) if bare.starts_with("END YODA_") => {
                tables.extend(open.take().map(Object::finish).transpose()?.flatten())
            }
            Some(object) => object.read(number, line)?,
        }
    }
    match open {
        Some(object) => Err(object.damaged(object.line, "this object has no END line")),
        None => Ok(tables),
    }
}

impl<'a> Object<'a> {
    fn begin(file: &'a str, line: usize, text: &str) -> Self {
        let (tag, path) =
            text["BEGIN YODA_".len().min(text.len())..].split_once(char::is_whitespace).unwrap_or_default();
        let kind = match tag.split("_V").next() {
            Some("SCATTER2D") => Some(Kind::Scatter),
            Some("HISTO1D") => Some(Kind::Histogram),
            Some("PROFILE1D") => Some(Kind::Profile),
            Some("ESTIMATE1D") => Some(Kind::Estimate),
            _ => None,
        };
        let name = percent_decoded(path.trim().strip_prefix("/REF/").unwrap_or(path.trim().trim_start_matches('/')));
        Self { file, line, kind, name, edges: None, rows: Vec::new(), in_data: !tag.contains("_V") }
    }

    fn damaged(&self, line: usize, what: impl std::fmt::Display) -> Error {
        Error::at_line(self.file, line, what).help("the YODA file is damaged or truncated; get a new copy")
    }

    fn numbers<'w>(&self, line: usize, words: impl Iterator<Item = &'w str>) -> Result<Vec<f64>> {
        // YODA 2 writes "---" for an error that a bin does not have.
        let number = |word: &str| if word == "---" { Ok(0.0) } else { word.parse() };
        words
            .map(|word| number(word).map_err(|_| self.damaged(line, format!("`{}` is not a number", excerpt(word)))))
            .collect()
    }

    fn read(&mut self, line: usize, text: &str) -> Result<()> {
        let is_extra = text.contains([':', '='])
            || ["#", "Total", "Underflow", "Overflow"].iter().any(|start| text.starts_with(start));
        if text == "---" {
            self.in_data = true;
        } else if let Some(list) = text.strip_prefix("Edges(A1):").filter(|_| self.kind.is_some()) {
            self.edges = Some(self.numbers(line, list.split(['[', ']', ',', ' ']).filter(|word| !word.is_empty()))?);
        } else if self.kind.is_some() && self.in_data && !text.is_empty() && !is_extra {
            self.rows.push((line, self.numbers(line, text.split_whitespace())?));
        }
        Ok(())
    }

    fn finish(self) -> Result<Option<Table>> {
        let Some(kind) = self.kind else { return Ok(None) };
        let mut rows = self.rows.clone();
        if let Some(edges) = self.edges.as_ref().filter(|edges| !edges.is_empty()) {
            if rows.len() != edges.len() + 1 {
                return Err(
                    self.damaged(self.line, format!("this object has {} rows for {} edges", rows.len(), edges.len()))
                );
            }
            rows = rows
                .drain(1..)
                .zip(edges.windows(2))
                .map(|((line, row), edges)| (line, [edges, &row].concat()))
                .collect();
        }
        let mut bins = Vec::new();
        for (line, row) in rows {
            let bin = kind.bin(&row).ok_or_else(|| self.damaged(line, "this row has too few numbers"))?;
            let finite = bin.edges.iter().chain([&bin.estimate.value, &bin.estimate.error]).all(|x| x.is_finite());
            bins.extend((finite && !bin.estimate.is_empty()).then_some(bin));
        }
        Ok(Some(Table { name: self.name, bins }))
    }
}

impl Kind {
    /// Except for a scatter, the row starts with the edges. Unequal errors up and down are averaged.
    fn bin(self, row: &[f64]) -> Option<Bin> {
        let (edges, value, error) = match (self, row) {
            (Self::Scatter, &[x, left, right, y, down, up, ..]) => {
                ([x - left, x + right], y, 0.5 * (down.abs() + up.abs()))
            }
            (Self::Histogram, &[low, high, w, w2, _, _, ..]) => {
                ([low, high], w / (high - low), w2.sqrt() / (high - low))
            }
            (Self::Profile, &[low, high, w, w2, _, _, wy, wy2, ..]) => {
                let variance = (wy2 * w - wy * wy) / (w * w - w2);
                ([low, high], wy / w, (variance * w2 / (w * w)).max(0.0).sqrt())
            }
            (Self::Estimate, &[low, high, value, ref errors @ ..]) => {
                let squares = errors
                    .chunks(2)
                    .map(|pair| (pair.iter().map(|e| e.abs()).sum::<f64>() / pair.len() as f64).powi(2));
                (
                    [low, high],
                    value,
                    squares.filter(|square| square.is_finite()).fold(0.0, |sum, square| sum + square).sqrt(),
                )
            }
            _ => return None,
        };
        Some(Bin { edges, estimate: Estimate { value, error } })
    }
}

/// Undoes the %XX with which our own files write unusual names.
fn percent_decoded(path: &str) -> String {
    let mut pieces = path.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        let byte = piece.get(..2).and_then(|hex| u8::from_str_radix(hex, 16).ok());
        bytes.push(byte.unwrap_or(b'%'));
        bytes.extend(&piece.as_bytes()[if byte.is_some() { 2 } else { 0 }..]);
    }
    String::from_utf8_lossy(&bytes).into()
}
