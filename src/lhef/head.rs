//! What a Les Houches file says before its first event.

use super::markup::{Piece, pieces, plain};
use super::numbers::{Rows, integer};
use crate::text::number;

const MAX_PROCESSES: i32 = 100_000;

/// A line of `<init>`. Cross sections are in pb.
#[derive(Clone, Copy)]
pub struct ProcessLine {
    /// LPRUP
    pub id: i32,
    /// XSECUP, XERRUP and XMAXUP
    pub cross_section: f64,
    pub error: f64,
    pub largest_weight: f64,
}

pub type Attributes = Vec<(String, String)>;

/// What the file says of one further weight.
#[derive(Clone, Default)]
pub struct Declaration {
    pub id: String,
    pub text: String,
    /// All but its id.
    pub attributes: Attributes,
    /// Those of its `<weightgroup>`, if it is in one.
    pub group: Option<Attributes>,
}

/// MadGraph's `event_norm`: what the weights of the file have to do with its cross section.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum EventNorm {
    #[default]
    Average,
    Sum,
    Unity,
}

#[derive(Clone, Default)]
pub struct Head {
    /// That of `<init>`.
    pub line: usize,
    pub beams: [i32; 2],
    pub energies: [f64; 2],
    /// PDFGUP and PDFSUP
    pub pdf_groups: [i32; 2],
    pub pdf_sets: [i32; 2],
    /// IDWTUP
    pub strategy: i32,
    pub processes: Vec<ProcessLine>,
    pub event_norm: EventNorm,
    /// From `<xsecinfo>` or MadGraph's banner, with its error or 0.
    pub other_cross_section: Option<[f64; 2]>,
    /// The `ntries` of `<xsecinfo>` over its `neve`.
    pub trials_per_event: Option<f64>,
    pub declarations: Vec<Declaration>,
    /// The header, and the rest of `<init>`, as far as they hold for the showered events too.
    pub header: String,
    pub init_rest: String,
}

impl Declaration {
    /// Its text or, without one, its attributes.
    pub fn description(&self) -> String {
        if !self.text.is_empty() {
            return self.text.clone();
        }
        self.listed_attributes().collect::<Vec<_>>().join(" ")
    }

    /// What else tells it from other weights: "Member 1" is a weight in the group of every PDF set.
    pub fn context(&self) -> String {
        let group = self.group.iter().flatten().filter(|(name, _)| name == "name" || name == "type");
        let attributes = self.listed_attributes().filter(|_| !self.text.is_empty());
        group.map(|(_, value)| value.clone()).chain(attributes).collect::<Vec<_>>().join(" ")
    }

    fn listed_attributes(&self) -> impl Iterator<Item = String> {
        self.attributes.iter().map(|(name, value)| format!("{name}={value}"))
    }
}

impl Head {
    /// `init` runs from `<init>`, which stands on `line`, to just before its closing tag. `before` is all before it.
    pub fn parse(before: &str, init: &str, line: usize) -> Result<Self, String> {
        let mut head = Self { line, ..Self::default() };
        let mut rows = Rows::default();
        let mut rest = pieces(init).peekable();
        while let Some(piece) = rest.next_if(|piece| matches!(piece.name, "init" | "!")) {
            rows.add(piece.text);
        }
        head.read_numbers(&rows)?;
        head.read_banner(before);
        head.header = head.take_declarations(pieces(before));
        head.init_rest = head.take_declarations(rest);
        Ok(head)
    }

    fn read_numbers(&mut self, rows: &Rows) -> Result<(), String> {
        let Some([a, b, energy_a, energy_b, group_a, group_b, set_a, set_b, strategy, count]) =
            rows.numbers.first_chunk().copied()
        else {
            return Err(format!("the beam line of <init> needs 10 numbers, but has {}", rows.numbers.len()));
        };
        let whole = |value| integer(value).ok_or(format!("<init> has {value} in place of a whole number"));
        self.beams = [whole(a)?, whole(b)?];
        self.energies = [energy_a, energy_b];
        self.pdf_groups = [whole(group_a)?, whole(group_b)?];
        self.pdf_sets = [whole(set_a)?, whole(set_b)?];
        self.strategy = whole(strategy)?;
        // A target at rest may have the energy 0.
        let has_energies = energy_a >= 0.0 && energy_b >= 0.0 && energy_a + energy_b > 0.0;
        if !has_energies || !(1..=4).contains(&self.strategy.abs()) {
            return Err("the beam energies must be positive, and IDWTUP one of ±1 to ±4".into());
        }
        let lines = rows.records(10, whole(count)?.clamp(0, MAX_PROCESSES) as usize, [4, 4]);
        for line in lines.ok_or(format!("<init> needs 4 numbers for each of its {count} processes"))? {
            let id = whole(line[3])?;
            self.processes.push(ProcessLine { id, cross_section: line[0], error: line[1], largest_weight: line[2] });
        }
        Ok(())
    }

    fn read_banner(&mut self, text: &str) {
        for line in text.lines() {
            match event_norm_on(line).map(str::to_lowercase).as_deref() {
                Some("sum") => self.event_norm = EventNorm::Sum,
                Some("unity") => self.event_norm = EventNorm::Unity,
                _ => {}
            }
            // The "Matched Integrated weight" is not that of these events.
            if let Some(("Integrated weight (pb)", value)) =
                line.split_once(':').map(|(name, value)| (name.trim_matches(['#', ' ']), value.trim()))
            {
                self.other_cross_section = number(value).map(|value| [value, 0.0]);
            }
        }
    }

    /// Reads all that concerns the weights, and returns the rest of the text.
    fn take_declarations<'a>(&mut self, pieces: impl Iterator<Item = Piece<'a>>) -> String {
        let mut rest = String::new();
        let mut group = None;
        for piece in pieces {
            match piece.name {
                "weightgroup" if piece.opens() => group = Some(attributes(&piece, "")),
                "/weightgroup" => group = None,
                "weight" | "weightinfo" => {
                    let key = if piece.attribute("id").is_some() { "id" } else { "name" };
                    let id = plain(piece.attribute(key).unwrap_or_default());
                    let text = plain(piece.content());
                    let attributes = attributes(&piece, key);
                    self.declarations.push(Declaration { id, text, attributes, group: group.clone() });
                }
                "xsecinfo" => self.read_xsecinfo(&piece),
                "/weight" | "/weightinfo" | "/xsecinfo" | "weightgroup" | "initrwgt" | "/initrwgt" => {}
                "?xml" | "LesHouchesEvents" | "header" | "/header" => rest.push_str(piece.text),
                _ => rest.extend([piece.markup, piece.text]),
            }
        }
        let lines = rest.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}').lines();
        lines.map(|line| with_average_norm(line) + "\n").collect()
    }

    fn read_xsecinfo(&mut self, piece: &Piece) {
        if piece.attribute("weightname").is_some() {
            return;
        }
        let value = |name| piece.attribute(name).and_then(number);
        if let Some(total) = value("totxsec") {
            self.other_cross_section = Some([total, value("xsecerr").unwrap_or(0.0)]);
        }
        self.trials_per_event = value("ntries").zip(value("neve")).map(|(trials, events)| trials / events);
    }
}

fn attributes(piece: &Piece, except: &str) -> Attributes {
    let others = piece.attributes().filter(|(name, _)| *name != except);
    others.map(|(name, value)| (name.into(), plain(value))).collect()
}

/// A remark in a card starts with `#` or `!`, but not with the `!` of `<!--` or `<![CDATA[`.
pub fn without_remark(line: &str) -> &str {
    let start = line.match_indices(['!', '#']).find(|(at, _)| !line[..*at].ends_with('<'));
    start.map_or(line, |(at, _)| &line[..at])
}

/// The value and the name on a line of MadGraph's run card, such as `sum = event_norm ! remark`.
pub fn setting_on(line: &str) -> Option<(&str, &str)> {
    let (value, name) = without_remark(line).split_once('=')?;
    let name = name.split(['<', ']']).next()?;
    let value = value.rsplit(['>', '[']).next()?;
    Some((value.trim().trim_matches(['\'', '"']), name.trim()))
}

fn event_norm_on(line: &str) -> Option<&str> {
    setting_on(line).filter(|(_, name)| name.eq_ignore_ascii_case("event_norm")).map(|(value, _)| value)
}

/// The weights that we write always average to the cross section.
fn with_average_norm(line: &str) -> String {
    match event_norm_on(line) {
        Some(norm) if ["sum", "unity"].contains(&norm.to_lowercase().as_str()) => line.replacen(norm, "average", 1),
        _ => line.into(),
    }
}
