//! Reading text files as people save them: packed with gzip or xz or not, with a byte-order mark, in UTF-16, with any
//! line ends.

use crate::error::{Error, Result};
use flate2::read::MultiGzDecoder;
use lzma_rust2::XzReader;
use sha2::{Digest, Sha256};
use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read};
use std::path::Path;

pub const MEBIBYTE: u64 = 1 << 20;

/// The first bytes of the kinds of compression that are not read.
const OTHER_COMPRESSIONS: [(&[u8], &str); 3] =
    [(b"BZh", "bzip2"), (b"\x28\xb5\x2f\xfd", "zstd"), (b"PK\x03\x04", "zip")];
/// The most memory for unpacking xz, in KiB. `xz -9` needs a sixteenth of it.
const XZ_MEMORY: u32 = 1 << 20;

/// Unpacks a stream if it starts like gzip or xz, whatever its name.
pub fn unpack(mut input: Box<dyn Read + Send>, path: &Path) -> Result<Box<dyn BufRead + Send>> {
    let mut start = Vec::new();
    input.by_ref().take(6).read_to_end(&mut start).map_err(|e| Error::reading(path, e))?;
    if let Some((_, kind)) = OTHER_COMPRESSIONS.iter().find(|(magic, _)| start.starts_with(magic)) {
        return Err(Error::input(format!("{} is compressed with {kind}", path.display()))
            .help("unpack it first; only gzip and xz are read directly"));
    }
    let input = BufReader::new(Cursor::new(start.clone()).chain(input));
    Ok(match start[..] {
        [0x1f, 0x8b, ..] => Box::new(BufReader::new(MultiGzDecoder::new(input))),
        [0xfd, b'7', b'z', b'X', b'Z', 0] => Box::new(BufReader::new(XzReader::new_mem_limit(input, true, XZ_MEMORY))),
        _ => Box::new(input),
    })
}

/// Reads a whole file of at most `limit` bytes (unpacked), with `\n` as its line end.
pub fn read(path: &Path, limit: u64) -> Result<String> {
    let file = File::open(path).map_err(|e| Error::reading(path, e))?;
    decode(&read_unpacked(Box::new(file), path, limit)?, &path.display().to_string())
}

/// All of a stream, which may have `limit` bytes once it is unpacked.
pub fn read_unpacked(input: Box<dyn Read + Send>, path: &Path, limit: u64) -> Result<Vec<u8>> {
    read_limited(&mut unpack(input, path)?, path, limit)
}

/// All of a stream as it is, if that is at most `limit` bytes.
pub fn read_limited(input: &mut dyn Read, path: &Path, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(limit + 1).read_to_end(&mut bytes).map_err(|e| Error::reading(path, e))?;
    if bytes.len() as u64 > limit {
        return Err(Error::input(format!("{} is larger than the limit of {} MiB", path.display(), limit / MEBIBYTE))
            .help("check that it is the file you meant"));
    }
    Ok(bytes)
}

/// `Err` if some of it cannot be decoded, with the replacement character in those places.
type Decoded = std::result::Result<String, String>;

fn utf8(bytes: &[u8]) -> Decoded {
    std::str::from_utf8(bytes).map(String::from).map_err(|_| String::from_utf8_lossy(bytes).into_owned())
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Decoded {
    let (pairs, odd) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
    if !odd.is_empty() {
        return Err(format!("{}{}", String::from_utf16_lossy(&units), char::REPLACEMENT_CHARACTER));
    }
    String::from_utf16(&units).map_err(|_| String::from_utf16_lossy(&units))
}

/// Decodes UTF-8, or the encoding that a byte-order mark or the zero bytes of UTF-16 show. A legacy code page cannot
/// be told from the bytes, so it is let through only in `#` comment lines, where it changes nothing.
pub fn decode(bytes: &[u8], name: &str) -> Result<String> {
    let decoded = match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=u8::MAX, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=u8::MAX, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)),
    };
    let is_damaged = decoded.is_err();
    let (Ok(text) | Err(text)) = decoded;
    let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text };
    let unreadable = |line: &str| line.contains(char::REPLACEMENT_CHARACTER) && !line.trim_start().starts_with('#');
    match is_damaged.then(|| text.lines().position(unreadable)).flatten() {
        Some(line) => Err(Error::at_line(name, line + 1, "this is neither UTF-8 nor UTF-16 text")
            .help("save the file with the encoding UTF-8")),
        None => Ok(text),
    }
}

/// A finite number, also as Fortran spells it: `1.0D+03`, `1.0Q+03`, or `1.0-103` where the exponent has three digits.
pub fn number(word: &str) -> Option<f64> {
    let fortran = || {
        let (mantissa, exponent) = match word.rfind(['d', 'D', 'q', 'Q']) {
            Some(letter) => (&word[..letter], &word[letter + 1..]),
            // Without the point and the three digits, this would read a range such as 300-400.
            None => Some(word.split_at(word.rfind(['+', '-'])?)).filter(|(m, e)| m.contains('.') && e.len() == 4)?,
        };
        format!("{mantissa}e{exponent}").parse().ok()
    };
    word.parse().ok().or_else(fortran).filter(|x: &f64| x.is_finite())
}

/// The start of a piece of input, short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    text.chars().take(60).flat_map(|c| if c.is_control() { c.escape_default().collect() } else { vec![c] }).collect()
}

/// Makes text safe anywhere in HTML or XML.
pub fn escape(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    text.replace(|c: char| c.is_control() && c != '\n', " ")
}

/// The first few of `items`, and how many more there are.
pub fn some_of(items: &[String]) -> String {
    const SHOWN: usize = 8;
    let shown = items[..items.len().min(SHOWN)].join(", ");
    if items.len() > SHOWN { format!("{shown} and {} more", items.len() - SHOWN) } else { shown }
}

/// A finished SHA-256 checksum, in hexadecimal.
pub fn checksum(hasher: Sha256) -> String {
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Appends numbers, each after a space and with the fewest digits that give it back exactly.
pub fn push_numbers(text: &mut String, numbers: impl IntoIterator<Item = f64>) {
    let mut buffer = ryu::Buffer::new();
    for number in numbers {
        text.push(' ');
        text.push_str(buffer.format(number));
    }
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
    fn fortran_numbers_are_read_and_other_words_are_not() {
        for (word, value) in
            [("1.5D+03", 1500.0), ("-.5d0", -0.5), ("+2.Q-1", 0.2), ("0.25-101", 0.25e-101), ("7.", 7.0)]
        {
            assert_eq!(number(word), Some(value), "{word}");
        }
        for word in ["", "-", "D", "300-400", "1.5-2", "*****", "NaN", "1.0+999", "1.0E+01-100"] {
            assert_eq!(number(word), None, "{word}");
        }
    }

    #[test]
    fn joined_xz_streams_are_read_and_other_compression_is_named() {
        let mut packer = lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(1)).unwrap();
        std::io::Write::write_all(&mut packer, b"text ").unwrap();
        let packed = packer.finish().unwrap().repeat(2);
        let unpacked =
            |bytes: &[u8]| unpack(Box::new(Cursor::new(bytes.to_vec())), "f".as_ref()).map(std::io::read_to_string);
        assert_eq!(unpacked(&packed).unwrap().unwrap(), "text text ");
        assert!(unpacked(&packed[..packed.len() - 20]).unwrap().is_err());
        assert!(unpacked(b"BZh91AY").unwrap_err().to_string().contains("f is compressed with bzip2"));
    }

    /// A result has one where the description of a Les Houches weight was not UTF-8.
    #[test]
    fn a_replacement_character_in_valid_text_is_no_damage() {
        assert_eq!(decode("a = '\u{fffd}'".as_bytes(), "f").unwrap(), "a = '\u{fffd}'");
        assert_eq!(decode(b"\xff\xfea\0\xfd\xff", "f").unwrap(), "a\u{fffd}");
        assert!(decode(b"\xff\xfea\0b", "f").is_err() && decode(b"\xff\xfea\0\0\xd8", "f").is_err());
    }

    #[test]
    fn a_code_page_passes_only_in_comments() {
        assert!(decode(b"# caf\xe9\na = 1\n", "f").is_ok());
        assert!(decode(b"a = 1\nb = \"caf\xe9\"\n", "f").unwrap_err().to_string().contains("f, line 2"));
    }
}
