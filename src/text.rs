//! Reading text files as people save them: gzipped or not, with a byte-order mark, in UTF-16, with any line ends.

use crate::error::{Error, Result};
use flate2::read::MultiGzDecoder;
use sha2::{Digest, Sha256};
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

pub const MEBIBYTE: u64 = 1 << 20;

/// Opens a file for streaming, and unpacks it if it starts like gzip, whatever its name.
pub fn open(path: &Path) -> Result<Box<dyn BufRead + Send>> {
    let mut file = BufReader::new(File::open(path).map_err(|e| Error::reading(path, e))?);
    let gzipped = file.fill_buf().map_err(|e| Error::reading(path, e))?.starts_with(&[0x1f, 0x8b]);
    Ok(if gzipped { Box::new(BufReader::new(MultiGzDecoder::new(file))) } else { Box::new(file) })
}

/// Reads a whole file of at most `limit` bytes (unpacked), with `\n` as its line end.
pub fn read(path: &Path, limit: u64) -> Result<String> {
    let mut bytes = Vec::new();
    open(path)?.take(limit + 1).read_to_end(&mut bytes).map_err(|e| Error::reading(path, e))?;
    if bytes.len() as u64 > limit {
        return Err(Error::input(format!("{} is larger than the limit of {} MiB", path.display(), limit / MEBIBYTE))
            .help("check that it is the file you meant"));
    }
    decode(&bytes, &path.display().to_string())
}

/// Decodes UTF-8, or the encoding that a byte-order mark or the zero bytes of UTF-16 show. A legacy code page cannot
/// be told from the bytes, so it is let through only in `#` comment lines, where it changes nothing.
pub fn decode(bytes: &[u8], name: &str) -> Result<String> {
    let encoding = match bytes {
        [first, 0, ..] if *first != 0 => encoding_rs::UTF_16LE,
        [0, second, ..] if *second != 0 => encoding_rs::UTF_16BE,
        _ => encoding_rs::UTF_8,
    };
    let (text, _, damaged) = encoding.decode(bytes);
    let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into_owned() };
    let unreadable = |line: &str| line.contains('\u{fffd}') && !line.trim_start().starts_with('#');
    match damaged.then(|| text.lines().position(unreadable)).flatten() {
        Some(line) => Err(Error::at_line(name, line + 1, "this is neither UTF-8 nor UTF-16 text")
            .help("save the file with the encoding UTF-8")),
        None => Ok(text),
    }
}

/// A finite number, also in Fortran's spelling `1.0D+03`.
pub fn number(word: &str) -> Option<f64> {
    word.parse().or_else(|_| word.replace(['d', 'D'], "e").parse()).ok().filter(|x: &f64| x.is_finite())
}

/// The start of a piece of input, short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    text.chars().take(60).flat_map(|c| if c.is_control() { c.escape_default().collect() } else { vec![c] }).collect()
}

/// A finished SHA-256 checksum, in hexadecimal.
pub fn checksum(hasher: Sha256) -> String {
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marked_encodings_and_line_ends_give_the_same_text() {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
        for bytes in [
            "\u{feff}a = 1\r\n# é\r\n".as_bytes().to_vec(),
            "a = 1\r# é\r".as_bytes().to_vec(),
            utf16("\u{feff}a = 1\r\n# é\r\n", u16::to_le_bytes),
            utf16("\u{feff}a = 1\n# é\n", u16::to_be_bytes),
            utf16("a = 1\n# é\n", u16::to_le_bytes),
        ] {
            assert_eq!(decode(&bytes, "f").unwrap(), "a = 1\n# é\n");
        }
    }

    #[test]
    fn a_code_page_passes_only_in_comments() {
        assert!(decode(b"# caf\xe9\na = 1\n", "f").is_ok());
        assert!(decode(b"a = 1\nb = \"caf\xe9\"\n", "f").unwrap_err().to_string().contains("f, line 2"));
    }
}
