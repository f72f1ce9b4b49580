//! YAML as a tree of texts, each with its line. The parser's own tree has no lines, and no limit on its depth or on what
//! its aliases repeat.

use crate::error::{Error, Result};
use std::collections::HashMap;
use std::rc::Rc;
use yaml_rust2::parser::{Event, Parser};

const MAX_DEPTH: usize = 64;
/// How many nodes all aliases together may repeat, for each byte of the file.
const REPEATS_PER_BYTE: usize = 100;

#[derive(PartialEq)]
enum Shape {
    Text(String),
    List,
    /// Its children are keys and values in turn.
    Map,
}

pub struct Node {
    pub line: usize,
    shape: Shape,
    children: Vec<Rc<Node>>,
    /// The number of its nodes, and of its levels, with aliases written out.
    size: usize,
    depth: usize,
}

impl Node {
    fn new(line: usize, shape: Shape) -> Self {
        Self { line, shape, children: Vec::new(), size: 1, depth: 1 }
    }

    fn add(&mut self, child: Rc<Self>) {
        self.size += child.size;
        self.depth = self.depth.max(child.depth + 1);
        self.children.push(child);
    }

    /// A scalar as it was written. It is empty for a null, and for anything else.
    pub fn text(&self) -> &str {
        match &self.shape {
            Shape::Text(text) if !matches!(text.as_str(), "~" | "null") => text.trim(),
            _ => "",
        }
    }

    /// Of a key that comes twice the last counts, as it does on HEPData.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let pairs = if self.shape == Shape::Map { self.children.as_chunks().0 } else { &[] };
        let own = |key: &str| pairs.iter().rfind(|[name, _]| name.text() == key).map(|[_, value]| value.as_ref());
        own(key).or_else(|| own("<<")?.get(key))
    }

    /// Empty if there is no such key.
    pub fn text_at(&self, key: &str) -> &str {
        self.get(key).map_or("", Self::text)
    }

    /// A null is an empty list.
    pub fn entries(&self) -> Option<&[Rc<Self>]> {
        let is_null = matches!(self.shape, Shape::Text(_)) && self.text().is_empty();
        (self.shape == Shape::List || is_null).then_some(&self.children)
    }
}

pub fn documents(file: &str, text: &str) -> Result<Vec<Rc<Node>>> {
    let fault = |line: usize, what: &str| Error::at_line(file, line, what).help("mend that line, or get a new copy");
    let mut parser = Parser::new_from_str(text);
    let mut documents = Vec::new();
    // The lists and maps that have begun, each with the number of its anchor, or 0.
    let mut open: Vec<(Node, usize)> = Vec::new();
    let mut anchors: HashMap<usize, Rc<Node>> = HashMap::new();
    let mut repeated = 0;
    loop {
        let invalid = |error: yaml_rust2::ScanError| {
            fault(error.marker().line(), &format!("this is not valid YAML: {}", error.info()))
        };
        let (event, marker) = parser.next_token().map_err(invalid)?;
        let line = marker.line();
        let finished = match event {
            Event::StreamEnd => return Ok(documents),
            Event::SequenceStart(anchor, _) => {
                open.push((Node::new(line, Shape::List), anchor));
                None
            }
            Event::MappingStart(anchor, _) => {
                open.push((Node::new(line, Shape::Map), anchor));
                None
            }
            Event::SequenceEnd | Event::MappingEnd => open.pop().map(|(node, anchor)| (Rc::new(node), anchor)),
            Event::Scalar(text, _, anchor, _) => Some((Rc::new(Node::new(line, Shape::Text(text))), anchor)),
            Event::Alias(anchor) => {
                let node = anchors.get(&anchor).ok_or_else(|| fault(line, "this alias is a part of itself"))?;
                repeated += node.size;
                Some((node.clone(), 0))
            }
            _ => None,
        };
        let Some((node, anchor)) = finished else { continue };
        if open.len() + node.depth > MAX_DEPTH || repeated > REPEATS_PER_BYTE * text.len() {
            return Err(fault(line, "this is nested too deeply, or repeated too often, to be a table"));
        }
        if anchor != 0 {
            anchors.insert(anchor, node.clone());
        }
        match open.last_mut() {
            Some((parent, _)) => parent.add(node),
            None => documents.push(node),
        }
    }
}
