//! Records of numbers, as Fortran and C++ programs write and read them.

use crate::text::number;

/// Bounds the count in `3*0.0`.
const MOST_REPEATS: usize = 100;

/// The numbers in some lines. On each line they end at the first other word, so remarks do no harm.
#[derive(Default)]
pub struct Rows {
    /// One that overflowed its field, or is not finite, is NaN here.
    pub numbers: Vec<f64>,
    /// Where each line with numbers ends.
    ends: Vec<usize>,
}

impl Rows {
    pub fn of(text: &str) -> Self {
        let mut rows = Self::default();
        rows.add(text);
        rows
    }

    pub fn add(&mut self, text: &str) {
        for line in text.lines() {
            let start = self.numbers.len();
            for word in line.split_ascii_whitespace() {
                if !self.add_word(word) {
                    break;
                }
            }
            if self.numbers.len() > start {
                self.ends.push(self.numbers.len());
            }
        }
    }

    /// Whether the word is made of numbers.
    fn add_word(&mut self, word: &str) -> bool {
        if let Some(value) = value_of(word) {
            self.numbers.push(value);
            return true;
        }
        word.split(',').flat_map(run_together).all(|field| {
            let repeated = field.split_once('*').and_then(|(count, value)| Some((count.parse().ok()?, value)));
            let (count, field) = repeated.filter(|(count, _)| *count <= MOST_REPEATS).unwrap_or((1, field));
            value_of(field).map(|value| self.numbers.extend(std::iter::repeat_n(value, count))).is_some()
        })
    }

    /// A first record of `head` numbers, and `count` more of `width` numbers, of which only `least` need be there.
    /// Records may share lines or run over several; if each has its own line, further columns are passed over.
    pub fn records(&self, head: usize, count: usize, [least, width]: [usize; 2]) -> Option<Vec<&[f64]>> {
        let starts = std::iter::once(&0).chain(&self.ends);
        let lines: Vec<&[f64]> = starts.zip(&self.ends).map(|(start, end)| &self.numbers[*start..*end]).collect();
        let fits = |line: &&[f64]| (least..2 * least).contains(&line.len());
        let has_own_lines = lines.len() > count && lines[0].len() >= head && lines[1..=count].iter().all(fits);
        let needed = head + count * width;
        if has_own_lines && self.numbers.len() != needed {
            return Some(lines[1..=count].to_vec());
        }
        Some(self.numbers.get(head..needed)?.chunks(width).collect())
    }
}

fn value_of(word: &str) -> Option<f64> {
    let is_not_finite = || {
        let without_payload = word.strip_suffix("(ind)").unwrap_or(word);
        word.starts_with("**") || without_payload.parse::<f64>().is_ok()
    };
    number(word).or_else(|| is_not_finite().then_some(f64::NAN))
}

/// Cuts before each sign that follows a digit: a full Fortran field leaves no space before a minus.
fn run_together(mut word: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let is_boundary = |pair: &[u8]| (pair[0].is_ascii_digit() || pair[0] == b'.') && b"+-".contains(&pair[1]);
        let mut ends =
            word.as_bytes().windows(2).enumerate().filter(|(_, pair)| is_boundary(pair)).map(|(at, _)| at + 1);
        let first = ends.next().unwrap_or(word.len());
        let second = ends.next().unwrap_or(word.len());
        // In `0.1-100` the sign belongs to an exponent.
        let length = if number(&word[..second]).is_some() { second } else { first };
        let (field, rest) = word.split_at(length);
        word = rest;
        Some(field).filter(|field| !field.is_empty())
    })
}

/// A whole number that can be negated.
pub fn integer(value: f64) -> Option<i32> {
    (value.fract() == 0.0 && value.abs() <= f64::from(i32::MAX)).then_some(value as i32)
}
