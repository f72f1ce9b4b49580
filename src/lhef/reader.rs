//! Cuts a stream into *documents*, and those into events. Files that have been joined with `cat` hold several documents.

use super::head::Head;
use super::markup::{Chunks, MAX_BLOCK};
use crate::error::{Error, Result};
use std::io::BufRead;

pub struct Reader {
    chunks: Chunks,
    /// Whether the present document has come to its closing tag.
    is_closed: bool,
    documents: usize,
    /// The text of the last event.
    text: String,
}

/// An event that has not been parsed.
pub struct Found<'a> {
    pub line: usize,
    /// From the opening tag to just before the closing one. `None` if one of the two is missing.
    pub text: Option<&'a str>,
}

impl Reader {
    pub fn new(input: Box<dyn BufRead + Send>, name: &str) -> Result<Self> {
        Ok(Self { chunks: Chunks::new(input, name)?, is_closed: false, documents: 0, text: String::new() })
    }

    /// The tag at which the reader stands. One that a remark only speaks of does not count.
    fn tag(&self) -> &str {
        match self.chunks.tag() {
            "init" | "event" | "eventgroup" if self.chunks.is_in_remark => "",
            tag => tag,
        }
    }

    fn is_at_end(&self) -> bool {
        self.chunks.text.is_empty()
    }

    /// Adds the present chunk to `text`, and moves on.
    fn take_chunk(&mut self) -> Result<()> {
        if self.text.len() > MAX_BLOCK {
            return Err(self.chunks.damaged("a header or an event does not end"));
        }
        self.text.push_str(&self.chunks.text);
        self.chunks.advance()
    }

    /// Moves past a closing tag, which also ends a remark on its line.
    fn close(&mut self) -> Result<()> {
        self.chunks.is_in_remark = false;
        self.chunks.advance()
    }

    /// Moves past the `<init>` of the next document. `None` if there is no more.
    pub fn next_head(&mut self) -> Result<Option<Head>> {
        if self.documents > 0 {
            while self.next_event()?.is_some() {}
            if self.is_at_end() {
                return Ok(None);
            }
        }
        self.text.clear();
        let mut is_in_header = false;
        loop {
            match self.tag() {
                _ if self.is_at_end() => {
                    return Err(self
                        .chunks
                        .damaged("there is no <init> block, so this is not a whole Les Houches file"));
                }
                "header" => is_in_header = true,
                "/header" => is_in_header = false,
                "init" => match self.read_init() {
                    // A header may speak of <init>, or show one.
                    Err(_) if is_in_header => continue,
                    Ok(_) if is_in_header && !self.events_follow()? => continue,
                    head => {
                        self.documents += 1;
                        self.is_closed = false;
                        return head.map(Some);
                    }
                },
                _ => {}
            }
            self.take_chunk()?;
        }
    }

    fn read_init(&mut self) -> Result<Head> {
        let start = self.text.len();
        let line = self.chunks.line;
        self.take_chunk()?;
        while !self.is_at_end() && !matches!(self.tag(), "/init" | "init" | "event" | "/header") {
            self.take_chunk()?;
        }
        let (before, init) = self.text.split_at(start);
        let head = Head::parse(before, init, line).map_err(|what| {
            Error::at_line(&self.chunks.name, line, what).help("check the program that wrote the file")
        });
        self.text.truncate(start);
        if self.tag() == "/init" {
            self.close()?;
        }
        head
    }

    /// For a header that lacks its closing tag.
    fn events_follow(&mut self) -> Result<bool> {
        while self.tag() == "!" {
            self.chunks.advance()?;
        }
        Ok(self.tag() == "event")
    }

    /// `None` at the end of the document.
    pub fn next_event(&mut self) -> Result<Option<Found<'_>>> {
        loop {
            let has_ended = self.is_at_end() || self.tag() == "LesHouchesEvents";
            let line = self.chunks.line;
            match self.tag() {
                _ if has_ended && !self.is_closed => {
                    return Err(self
                        .chunks
                        .damaged("the events end without </LesHouchesEvents>, so they are truncated"));
                }
                tag if has_ended || tag == "init" || tag == "header" => return Ok(None),
                "event" => return self.read_event().map(Some),
                "/event" if !self.chunks.is_in_remark => {
                    self.close()?;
                    return Ok(Some(Found { line, text: None }));
                }
                "eventgroup" => {
                    return Err(Error::at_line(
                        &self.chunks.name,
                        line,
                        "groups of correlated events are not supported",
                    )
                    .help("fixed-order events with counter-events cannot be showered"));
                }
                "/LesHouchesEvents" => {
                    self.is_closed = true;
                    self.close()?;
                }
                _ => self.chunks.advance()?,
            }
        }
    }

    fn read_event(&mut self) -> Result<Found<'_>> {
        let line = self.chunks.line;
        self.is_closed = false;
        self.text.clear();
        loop {
            self.take_chunk()?;
            match self.tag() {
                "/event" => {
                    self.close()?;
                    return Ok(Found { line, text: Some(&self.text) });
                }
                "event" | "LesHouchesEvents" | "/LesHouchesEvents" => return Ok(Found { line, text: None }),
                _ if self.is_at_end() => {
                    return Err(self.chunks.damaged("the file ends in the middle of an event, so it is truncated"));
                }
                _ => {}
            }
        }
    }
}
