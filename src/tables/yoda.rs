//! Reads the one-dimensional objects of YODA 1 and YODA 2 text files. Other objects give tables without bins,
//! which say why.

use super::errors::total_error;
use super::labels;
use super::table::{Bin, Role, Table};
use crate::analysis::Estimate;
use crate::error::{Error, Result};
use crate::output::{COPY_OF, OWN_PATH, SEEDS};
use crate::text::excerpt;

pub fn begins_object(line: &str) -> bool {
    line.trim_start_matches(['#', ' ', '\t']).starts_with("BEGIN YODA_")
}

/// The seeds that our own files name.
pub fn seeds(text: &str) -> Vec<u64> {
    let list = text.lines().find_map(|line| line.strip_prefix(SEEDS)?.strip_prefix(':')).unwrap_or_default();
    list.split(['[', ']', ',', ' ']).filter_map(|word| word.parse().ok()).collect()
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
    /// Its type, as the BEGIN line has it.
    tag: &'a str,
    /// `None` for a type that is not read.
    kind: Option<Kind>,
    /// Whether it only repeats another object, or is a step towards one.
    is_passed_over: bool,
    name: String,
    role: Role,
    /// YODA 2 lists the edges once, and has a row for underflow and overflow.
    edges: Option<Vec<f64>>,
    /// Those of a discrete axis, in place of the edges. It has one row for all other values.
    labels: Option<Vec<String>>,
    is_discrete: bool,
    /// The rows, counted from 0, that are not part of the object.
    masked: Vec<f64>,
    /// The position of the error source without a label, which is the total.
    total_source: Option<usize>,
    rows: Vec<(usize, Vec<f64>)>,
    /// Whether the annotations are over. In the oldest format nothing marks that.
    in_data: bool,
}

/// Names lose their leading `/`, `/REF/` or `/THY/`, so that they match those of our histograms. Rivet's unscaled
/// copies under `/RAW/` and its working objects under `/TMP/` are passed over.
pub fn parse(file: &str, text: &str) -> Result<Vec<Table>> {
    let mut tables: Vec<Table> = Vec::new();
    let mut open: Option<Object> = None;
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
    fn begin(file: &'a str, line: usize, text: &'a str) -> Self {
        let (tag, path) =
            text["BEGIN YODA_".len().min(text.len())..].split_once(char::is_whitespace).unwrap_or_default();
        let (tag, is_old) = tag.rsplit_once("_V").map_or((tag, true), |(tag, _version)| (tag, false));
        let (family, axes) = tag.split_once('<').unwrap_or((tag, "D>"));
        let is_discrete = matches!(axes, "I>" | "S>");
        let kind = match family {
            _ if !is_discrete && axes != "D>" => None,
            "SCATTER2D" => Some(Kind::Scatter),
            "HISTO1D" | "BINNEDHISTO" => Some(Kind::Histogram),
            "PROFILE1D" | "BINNEDPROFILE" => Some(Kind::Profile),
            "ESTIMATE1D" | "BINNEDESTIMATE" => Some(Kind::Estimate),
            _ => None,
        };
        let path = path.trim();
        Self {
            file,
            line,
            tag,
            kind,
            is_passed_over: path.starts_with("/RAW/") || path.starts_with("/TMP/"),
            name: name_of(path),
            role: if path.starts_with("/REF/") { Role::Data } else { Role::Prediction },
            edges: None,
            labels: None,
            is_discrete,
            masked: Vec::new(),
            total_source: None,
            rows: Vec::new(),
            in_data: is_old,
        }
    }

    fn damaged(&self, line: usize, what: impl std::fmt::Display) -> Error {
        Error::at_line(self.file, line, what).help("the YODA file is damaged or truncated; get a new copy")
    }

    fn numbers<'w>(&self, line: usize, words: impl Iterator<Item = &'w str>) -> Result<Vec<f64>> {
        // YODA 2 writes "---" for an error that a bin does not have.
        let number = |word: &str| if word == "---" { Ok(f64::NAN) } else { word.parse() };
        words
            .map(|word| number(word).map_err(|_| self.damaged(line, format!("`{}` is not a number", excerpt(word)))))
            .collect()
    }

    fn list(&self, line: usize, text: &str) -> Result<Vec<f64>> {
        self.numbers(line, text.split(['[', ']', ',', ' ', '\t']).filter(|word| !word.is_empty()))
    }

    fn read(&mut self, line: usize, text: &str) -> Result<()> {
        if self.kind.is_none() || self.is_passed_over {
            return Ok(());
        }
        let bare = text.split('#').next().unwrap_or_default().trim();
        let is_summary = ["Total", "Underflow", "Overflow"].iter().any(|start| bare.starts_with(start));
        match bare.split_once([':', '=']) {
            Some((COPY_OF, _)) => self.is_passed_over = true,
            Some((OWN_PATH, path)) => self.name = name_of(path.trim().trim_matches(['"', '\''])),
            Some(("IsRef", flag)) if flag.trim() == "1" => self.role = self.role.min(Role::Unknown),
            Some(("Edges(A1)", _)) if self.tag.ends_with("<S>") => self.labels = Some(quoted_texts(text)),
            Some(("Edges(A1)", list)) if self.is_discrete => {
                self.labels = Some(self.list(line, list)?.iter().map(f64::to_string).collect())
            }
            Some(("Edges(A1)", list)) => self.edges = Some(self.list(line, list)?),
            Some(("MaskedBins", list)) => self.masked = self.list(line, list)?,
            Some(("ErrorLabels", _)) => self.total_source = quoted_texts(text).iter().position(String::is_empty),
            None if bare == "---" => self.in_data = true,
            None if self.in_data && !bare.is_empty() && !is_summary => {
                self.rows.push((line, self.numbers(line, bare.split_whitespace())?))
            }
            _ => {}
        }
        Ok(())
    }

    /// The rows of the bins, with the edges in front where YODA 2 lists them apart.
    fn rows_with_edges(&self) -> Result<Vec<(usize, Vec<f64>)>> {
        let (count, bins): (usize, Vec<[f64; 2]>) = match (&self.labels, &self.edges) {
            (Some(texts), _) => {
                (texts.len(), texts.iter().map(|text| labels::edges(text).unwrap_or([f64::NAN; 2])).collect())
            }
            (None, Some(edges)) => (edges.len(), edges.windows(2).map(|pair| [pair[0], pair[1]]).collect()),
            (None, None) => return Ok(self.rows.clone()),
        };
        if count > 0 && self.rows.len() != count + 1 {
            let what = format!("this object has {} rows for {count} edges", self.rows.len());
            return Err(self.damaged(self.line, what));
        }
        let rows = self.rows.iter().enumerate().skip(1).zip(bins);
        let shown = rows.filter(|((index, _), _)| !self.masked.contains(&(*index as f64)));
        Ok(shown.map(|((_, (line, row)), edges)| (*line, [&edges[..], row].concat())).collect())
    }

    fn left_out(&self) -> Option<String> {
        if self.kind.is_none() {
            return Some(format!("it is a YODA_{}, and only objects with one axis are read", self.tag));
        }
        let has_place = |text: &str| labels::edges(text).is_some_and(|edges| edges.iter().all(|edge| edge.is_finite()));
        let words: Vec<String> = self.labels.iter().flatten().filter(|text| !has_place(text)).cloned().collect();
        labels::left_out(&words, labels::NOT_A_PLACE)
    }

    fn finish(self) -> Result<Option<Table>> {
        // Rivet keeps its cross section and its counters under such names.
        let is_hidden_number = self.kind.is_none() && (self.name.starts_with('_') || self.name.contains("/_"));
        if self.is_passed_over || is_hidden_number {
            return Ok(None);
        }
        let bins = self.kind.map_or(Ok(Vec::new()), |kind| self.bins(kind))?;
        let left_out = self.left_out().into_iter().collect();
        Ok(Some(Table { name: self.name, bins, has_path: true, role: self.role, left_out, ..Table::default() }))
    }

    fn bins(&self, kind: Kind) -> Result<Vec<Bin>> {
        let mut bins = Vec::new();
        for (line, row) in self.rows_with_edges()? {
            let bin = self.bin(kind, &row).ok_or_else(|| self.damaged(line, "this row has too few numbers"))?;
            let finite = bin.edges.iter().chain([&bin.estimate.value, &bin.estimate.error]).all(|x| x.is_finite());
            if finite && !bin.estimate.is_empty() {
                bins.push(bin);
            }
        }
        Ok(bins)
    }

    /// Except for a scatter, the row starts with the edges. Unequal errors up and down are averaged.
    fn bin(&self, kind: Kind, row: &[f64]) -> Option<Bin> {
        let (edges, value, error) = match (kind, row) {
            (Kind::Scatter, &[x, left, right, y, down, up, ..]) => {
                ([x - left.abs(), x + right.abs()], y, total_error([[-down.abs(), up.abs()]]))
            }
            (Kind::Histogram, &[low, high, w, w2, _, _, ..]) => {
                let width = if self.is_discrete { 1.0 } else { high - low };
                ([low, high], w / width, w2.sqrt() / width)
            }
            (Kind::Profile, &[low, high, w, w2, _, _, wy, wy2, ..]) => {
                let variance = (wy2 * w - wy * wy) / (w * w - w2);
                ([low, high], wy / w, (variance * w2 / (w * w)).max(0.0).sqrt())
            }
            (Kind::Estimate, &[low, high, value, ref shifts @ ..]) => {
                let (sources, []) = shifts.as_chunks::<2>() else { return None };
                let total = self.total_source.and_then(|index| sources.get(index)).filter(|total| !total[0].is_nan());
                ([low, high], value, total.map_or_else(|| total_error(sources.to_vec()), |total| total_error([*total])))
            }
            _ => return None,
        };
        Some(Bin { edges, estimate: Estimate { value, error } })
    }
}

/// The texts between double quotes, in which a backslash guards the next character.
fn quoted_texts(line: &str) -> Vec<String> {
    let mut texts = Vec::new();
    let mut open: Option<String> = None;
    let mut characters = line.chars();
    while let Some(character) = characters.next() {
        match (character, &mut open) {
            ('"', None) => open = Some(String::new()),
            ('"', Some(_)) => texts.extend(open.take()),
            ('\\', Some(text)) => text.extend(characters.next()),
            (_, Some(text)) => text.push(character),
            (_, None) => {}
        }
    }
    texts
}

fn name_of(path: &str) -> String {
    let bare = ["/REF/", "/THY/"].into_iter().find_map(|prefix| path.strip_prefix(prefix));
    percent_decoded(bare.unwrap_or(path.trim_start_matches('/')))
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
