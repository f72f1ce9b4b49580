//! Multiplies the weights in an event file that this program has written.

use super::events::{Encoder, EventFormat};
use crate::text::push_numbers;
use flate2::read::MultiGzDecoder;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::ops::Range;

/// The text is written in pieces of about so many bytes.
const PIECE: usize = 1 << 20;
/// The fields of a HepMC2 event line that stand before its weights.
const HEPMC2_FIELDS: usize = 13;
/// XWGTUP among the fields of the first line of a Les Houches event.
const LHE_WEIGHT: Range<usize> = 2..3;
/// The number in `<wgt id="..."> NUMBER </wgt>`.
const LHE_FURTHER_WEIGHT: Range<usize> = 2..3;

/// The fields of a `line` that are weights, if it has any. The `previous` line tells what kind it is.
fn weights_in(format: EventFormat, previous: &str, line: &str) -> Option<Range<usize>> {
    let is_in_list = previous == "<rwgt>" || previous.starts_with("<wgt ");
    match format {
        EventFormat::Hepmc3 if previous.starts_with("U ") => Some(1..usize::MAX),
        EventFormat::Hepmc2 if line.starts_with("E ") => Some(HEPMC2_FIELDS..usize::MAX),
        EventFormat::Lhe if previous == "<event>" => Some(LHE_WEIGHT),
        EventFormat::Lhe if is_in_list && line.starts_with("<wgt ") => Some(LHE_FURTHER_WEIGHT),
        _ => None,
    }
}

/// No line begins with a weight.
fn push_rescaled(line: &str, weights: Range<usize>, factor: f64, text: &mut String) -> io::Result<()> {
    for (position, field) in line.split(' ').enumerate() {
        if weights.contains(&position) {
            push_numbers(text, [factor * field.parse::<f64>().map_err(io::Error::other)?]);
        } else {
            text.extend([if position == 0 { "" } else { " " }, field]);
        }
    }
    Ok(())
}

/// The first `header_bytes` are copied as they are.
pub fn copy_rescaled(
    old: &mut dyn Read,
    header_bytes: u64,
    encoder: &Encoder,
    factor: f64,
    new: &mut dyn Write,
) -> io::Result<()> {
    io::copy(&mut old.take(header_bytes), new)?;
    let events: Box<dyn Read> = if encoder.gzip { Box::new(MultiGzDecoder::new(old)) } else { Box::new(old) };
    let mut text = String::new();
    let mut previous = String::new();
    for line in BufReader::new(events).lines() {
        let line = line?;
        match weights_in(encoder.format, &previous, &line) {
            Some(weights) => push_rescaled(&line, weights, factor, &mut text)?,
            None => text.push_str(&line),
        }
        text.push('\n');
        previous = line;
        if text.len() > PIECE {
            new.write_all(&encoder.piece(std::mem::take(&mut text)))?;
        }
    }
    new.write_all(&encoder.piece(text))
}
