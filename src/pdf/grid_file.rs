//! Reads a member file in the format `lhagrid1`.

use super::info::Info;
use super::named_text::NamedText;
use crate::error::{Error, Result};
use crate::qcd::Flavor;
use crate::text::{excerpt, number};

/// The most (x, Q) points in a member. Published sets have about 10,000.
const MAX_POINTS: usize = 500_000;

/// One subgrid.
pub struct Block {
    pub x: Vec<f64>,
    pub q: Vec<f64>,
    /// Ordered by x, then Q, then [`Flavor::index`]. A flavour that the file lacks is 0.
    pub values: Vec<f64>,
}

struct Reader<'a> {
    name: &'a str,
    lines: std::str::Lines<'a>,
    line: usize,
    /// The lines on which numbers had no space between them.
    run_together: Vec<usize>,
    points: usize,
}

/// Returns the subgrids, and lets the member's header override `info`.
pub fn parse(source: NamedText, info: &mut Info, warnings: &mut Vec<String>) -> Result<Vec<Block>> {
    let mut reader = Reader { name: source.name, lines: source.text.lines(), line: 0, run_together: vec![], points: 0 };
    if source.text.trim().is_empty() {
        return Err(Error::input(format!("{} is empty", source.name)).help("get a new copy of the set"));
    }
    loop {
        match reader.next() {
            Some("---") => break,
            Some(line) => info.read_line(source.name, reader.line, line),
            None => return Err(reader.truncated()),
        }
    }
    if let Some(format) = info.text("Format").filter(|format| *format != "lhagrid1") {
        return Err(info.fault("Format", format!("the format `{format}` is not known")).help("use a set in lhagrid1"));
    }
    let mut blocks: Vec<Block> = Vec::new();
    while let Some(line) = reader.next() {
        let first_line = reader.line;
        let block = reader.block(line, warnings)?;
        if blocks.last().is_some_and(|last| (block.q[0] / last.q[last.q.len() - 1] - 1.0).abs() > 1e-5) {
            reader.line = first_line + 1;
            return Err(reader.damaged("this subgrid does not start at the scale where the last one ends"));
        }
        blocks.push(block);
    }
    if blocks.is_empty() {
        return Err(reader.truncated());
    }
    if let Some(first) = reader.run_together.first() {
        let name = source.name;
        let count = reader.run_together.len();
        warnings.push(format!("{name}, line {first}: numbers are run together on {count} lines, and were separated"));
    }
    Ok(blocks)
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Option<&'a str> {
        loop {
            let line = self.lines.next()?.trim();
            self.line += 1;
            if !line.is_empty() && !line.starts_with('#') {
                return Some(line);
            }
        }
    }

    fn damaged(&self, what: impl std::fmt::Display) -> Error {
        Error::at_line(self.name, self.line, what).help("the file is damaged or truncated; get a new copy of the set")
    }

    fn truncated(&self) -> Error {
        self.damaged("the file ends in the middle of its grid")
    }

    fn numbers(&mut self, line: &str) -> Result<Vec<f64>> {
        let mut numbers = Vec::with_capacity(16);
        for word in line.split_ascii_whitespace() {
            if let Some(value) = number(word) {
                numbers.push(value);
                continue;
            }
            numbers.extend(separate(word).ok_or_else(|| self.damaged(format!("`{}` is not a number", excerpt(word))))?);
            if self.run_together.last() != Some(&self.line) {
                self.run_together.push(self.line);
            }
        }
        Ok(numbers)
    }

    fn next_numbers(&mut self) -> Result<Vec<f64>> {
        match self.next() {
            Some("---") => Err(self.damaged("the subgrid has fewer rows than its knots call for")),
            Some(line) => self.numbers(line),
            None => Err(self.truncated()),
        }
    }

    fn block(&mut self, x_line: &str, warnings: &mut Vec<String>) -> Result<Block> {
        let x = self.numbers(x_line)?;
        let x_at = self.line;
        let rising = |pair: &[f64]| pair[0] > 0.0 && pair[1].ln() - pair[0].ln() > 1e-12;
        if !x.windows(2).any(rising) || !x.windows(2).all(|p| rising(p) || p[0] == p[1]) || x[x.len() - 1] > 1.001 {
            return Err(self.damaged("the x knots must be two or more, ascending, and between 0 and 1"));
        }
        let q = self.next_numbers()?;
        if q.len() < 2 || !q.windows(2).all(rising) {
            return Err(self.damaged("the Q knots must be two or more, positive and ascending"));
        }
        self.points += x.len() * q.len();
        if self.points > MAX_POINTS {
            let what = format!("the grid has more points than the limit of {MAX_POINTS}");
            return Err(Error::at_line(self.name, self.line, what).help("use a coarser grid"));
        }
        let columns = self.next_numbers()?;
        let flavor = |code: &f64| Flavor::from_pdg(if *code == 0.0 { 21 } else { *code as i64 });
        let columns: Vec<Option<Flavor>> = columns.iter().map(flavor).collect();
        if !columns.contains(&Some(Flavor::GLUON)) {
            return Err(self.damaged("the list of flavours has no gluon"));
        }

        let mut block = Block { x: Vec::new(), q, values: Vec::new() };
        for knot in x {
            let start = block.values.len();
            for _ in 0..block.q.len() {
                let row = self.next_numbers()?;
                if row.len() != columns.len() {
                    return Err(self.damaged(format!("expected {} numbers, found {}", columns.len(), row.len())));
                }
                let mut values = [0.0; Flavor::COUNT];
                for (flavor, value) in columns.iter().zip(row).filter_map(|(flavor, value)| Some(((*flavor)?, value))) {
                    values[flavor.index()] = value;
                }
                block.values.extend(values);
            }
            if block.x.last() != Some(&knot) {
                block.x.push(knot);
                continue;
            }
            let repeat = block.values.split_off(start);
            if !block.values.ends_with(&repeat) {
                return Err(self.damaged(format!("the knot x = {knot:e} is repeated with different values")));
            }
            warnings.push(format!("{}, line {x_at}: the knot x = {knot:e} is repeated, and was used once", self.name));
        }
        match self.next() {
            Some("---") => Ok(block),
            Some(_) => Err(self.damaged("the subgrid has more rows than its knots call for")),
            None => Err(Error::at_line(self.name, self.line, "the grid has all its rows, but no closing `---`")
                .help("if the last row is whole, add a line `---`; otherwise get a new copy of the set")),
        }
    }
}

/// Splits numbers like `1.0e+002.0e-01`. Each has one digit before its point, which fixes where it starts.
fn separate(word: &str) -> Option<Vec<f64>> {
    let bytes = word.as_bytes();
    let mut starts = vec![0];
    for (point, _) in word.match_indices('.').skip(1) {
        starts.push(point.checked_sub(if matches!(bytes[..point], [.., b'-' | b'+', _]) { 2 } else { 1 })?);
    }
    starts.push(word.len());
    let piece = |ends: &[usize]| word.get(ends[0]..ends[1]).filter(|piece| piece.contains(['e', 'E'])).and_then(number);
    starts.windows(2).map(piece).collect()
}
