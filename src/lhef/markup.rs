//! The tags of a Les Houches file, wherever they stand on its lines.
//!
//! Real files are seldom well-formed XML: they have free text with `<` and `&` in the header, in events and after the
//! closing tag. An XML parser would refuse them, so here anything that is not a tag is text.

use crate::error::{Error, Result};
use crate::text::MEBIBYTE;
use std::io::{BufRead, Read};

/// The most text between two tags, in a header or in an event.
pub const MAX_BLOCK: usize = 128 * MEBIBYTE as usize;
/// How the stretches begin and end in which `<` means nothing.
const COMMENTS: [(&str, &str); 2] = [("<!--", "-->"), ("<![CDATA[", "]]>")];

/// A tag or a comment, and the text up to the next.
#[derive(Clone, Copy, Default)]
pub struct Piece<'a> {
    /// With the `/` of a closing tag; `!` for a comment; empty if there is only text.
    pub name: &'a str,
    /// From `<` to `>`.
    pub markup: &'a str,
    pub text: &'a str,
}

impl<'a> Piece<'a> {
    /// The tag with which `text` starts. All the rest is taken as its text.
    fn at(text: &'a str) -> Option<Self> {
        let split = |name, length| Self { name, markup: &text[..length], text: &text[length..] };
        if let Some((_, end)) = COMMENTS.iter().find(|(start, _)| text.starts_with(start)) {
            return Some(split("!", text.find(end)? + end.len()));
        }
        let inner = text.strip_prefix('<')?;
        let slash = usize::from(inner.starts_with(['/', '?']));
        if !inner[slash..].starts_with(|c: char| c.is_ascii_alphabetic()) {
            return None;
        }
        let name_length = slash + inner[slash..].find(|c: char| c.is_ascii_whitespace() || "/><".contains(c))?;
        let before_next = &inner[..inner.find('<').unwrap_or(inner.len())];
        Some(split(&inner[..name_length], end_of_tag(before_next)? + 2))
    }

    /// Whether an element begins here that a later tag must close.
    pub fn opens(&self) -> bool {
        self.name.starts_with(|c: char| c.is_ascii_alphabetic()) && !self.markup.ends_with("/>")
    }

    /// The text inside the element, up to its first child.
    pub fn content(&self) -> &'a str {
        if self.opens() { self.text.trim() } else { "" }
    }

    /// Names and values. The quotes may be missing.
    pub fn attributes(&self) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        let mut rest = self.markup.get(1 + self.name.len()..).unwrap_or_default().trim_end_matches(['/', '>']);
        std::iter::from_fn(move || {
            let (name, value) = rest.split_once('=')?;
            let value = value.trim_start();
            let (value, after) = match value.chars().next()? {
                quote @ ('"' | '\'') => value[1..].split_once(quote)?,
                _ => value.split_once(char::is_whitespace).unwrap_or((value, "")),
            };
            rest = after;
            Some((name.split_whitespace().next_back()?, value.trim()))
        })
    }

    pub fn attribute(&self, name: &str) -> Option<&'a str> {
        self.attributes().find(|attribute| attribute.0 == name).map(|attribute| attribute.1)
    }
}

/// The position of the first `>` outside quotes or, if those do not pair up, of the first of all.
fn end_of_tag(text: &str) -> Option<usize> {
    let mut quote = None;
    for (position, byte) in text.bytes().enumerate() {
        match (quote, byte) {
            (None, b'>') => return Some(position),
            (None, b'"' | b'\'') => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
    }
    text.find('>')
}

/// Cuts `text` into pieces. Joined, their markup and text give it back.
pub fn pieces(mut text: &str) -> impl Iterator<Item = Piece<'_>> {
    std::iter::from_fn(move || {
        let piece = Piece::at(text).unwrap_or(Piece { text, ..Piece::default() });
        let mut starts = piece.text.match_indices('<').map(|found| found.0);
        let length = starts.find(|start| Piece::at(&piece.text[*start..]).is_some()).unwrap_or(piece.text.len());
        let (own, rest) = piece.text.split_at(length);
        let has_ended = std::mem::replace(&mut text, rest).is_empty();
        (!has_ended).then_some(Piece { text: own, ..piece })
    })
}

/// Text with the five entities of XML replaced, on one line.
pub fn plain(text: &str) -> String {
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&apos;", "'"), ("&amp;", "&")];
    entities.iter().fold(line, |line, (entity, character)| line.replace(entity, character))
}

/// A stream, cut before each `<` that is not inside a comment.
pub struct Chunks {
    pub name: String,
    /// The present chunk, with `\n` as its line end. It is empty at the end of the stream.
    pub text: String,
    /// The line on which it starts.
    pub line: usize,
    /// Whether it stands on a line that begins with `#`.
    pub is_in_remark: bool,
    input: Box<dyn BufRead + Send>,
    bytes: Vec<u8>,
}

impl Chunks {
    /// Stands at what comes before the first tag.
    pub fn new(input: Box<dyn BufRead + Send>, name: &str) -> Result<Self> {
        let mut chunks =
            Self { name: name.into(), text: String::new(), line: 1, is_in_remark: false, input, bytes: b" ".into() };
        chunks.advance()?;
        Ok(chunks)
    }

    pub fn damaged(&self, what: impl std::fmt::Display) -> Error {
        Error::at_line(&self.name, self.line, what)
            .help("check that the program that wrote the file finished, and that the copy is whole")
    }

    /// The name of the tag with which the chunk starts, or an empty text.
    pub fn tag(&self) -> &str {
        Piece::at(&self.text).map_or("", |piece| piece.name)
    }

    pub fn advance(&mut self) -> Result<()> {
        self.line += self.text.bytes().filter(|byte| *byte == b'\n').count();
        if let Some((_, last_line)) = self.text.rsplit_once('\n') {
            self.is_in_remark = last_line.trim_start().starts_with('#');
        }
        let has_more = self.read_chunk()?;
        self.text.clear();
        self.text.push_str(&String::from_utf8_lossy(&self.bytes));
        if self.text.contains('\r') {
            self.text = self.text.replace("\r\n", "\n").replace('\r', "\n");
        }
        self.bytes.clear();
        if has_more {
            self.bytes.push(b'<');
        }
        Ok(())
    }

    /// Adds the rest of a chunk to `bytes`, and tells whether another follows.
    fn read_chunk(&mut self) -> Result<bool> {
        loop {
            let start = self.bytes.len();
            let room = MAX_BLOCK.saturating_sub(self.bytes.len());
            let read = self.input.by_ref().take(room as u64).read_until(b'<', &mut self.bytes);
            read.map_err(|cause| self.damaged(cause))?;
            let added = &self.bytes[start..];
            if added.len() == room {
                return Err(self.damaged(format!("no tag follows within {} MiB", MAX_BLOCK as u64 / MEBIBYTE)));
            }
            if added.last() != Some(&b'<') {
                return Ok(false);
            }
            let comment = COMMENTS.iter().find(|(start, _)| self.bytes.starts_with(start.as_bytes()));
            if comment.is_none_or(|(_, end)| added.windows(end.len()).any(|window| window == end.as_bytes())) {
                self.bytes.pop();
                return Ok(true);
            }
        }
    }
}
