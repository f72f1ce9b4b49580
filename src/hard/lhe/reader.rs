//! A streaming reader of Les Houches files.
//!
//! Real files are often not well-formed XML (free text in the header and after the closing tag), so this reads by line.

use crate::error::{Error, Result};
use crate::kinematics::Momentum;
use crate::text::{MEBIBYTE, excerpt, number};
use std::io::{BufRead, Read};

const MAX_PARTICLES: f64 = 500.0;
const MAX_WEIGHTS: usize = 2000;

#[derive(Clone, Default)]
pub struct Init {
    pub line: usize,
    pub beams: [i32; 2],
    pub energies: [f64; 2],
    /// IDWTUP
    pub strategy: i32,
    /// The sum of XSECUP, in pb.
    pub cross_section: f64,
}

pub struct LheParticle {
    pub pdg: i32,
    pub status: i32,
    /// The colour and the anticolour tag.
    pub tags: [i32; 2],
    pub momentum: Momentum,
    pub mass: f64,
}

pub struct LheEvent {
    pub line: usize,
    pub weight: f64,
    pub scale: f64,
    pub trials: f64,
    pub particles: Vec<LheParticle>,
    /// Further weights, with their names.
    pub weights: Vec<(String, f64)>,
}

pub struct Reader {
    pub name: String,
    pub init: Init,
    input: Box<dyn BufRead + Send>,
    bytes: Vec<u8>,
    text: String,
    line: usize,
}

/// Whether `line` starts with the tag `name`, and not with a longer one.
fn opens(line: &str, name: &str) -> bool {
    line.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with(['>', ' ', '\t']))
}

fn attribute<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    let value = tag.split_once(name)?.1.trim_start().strip_prefix('=')?.trim_start();
    value.split(['\'', '"']).nth(1)
}

impl Reader {
    /// Reads up to the end of the numbers in `<init>`.
    pub fn new(input: Box<dyn BufRead + Send>, name: &str) -> Result<Self> {
        let mut reader =
            Self { name: name.into(), init: Init::default(), input, bytes: vec![], text: String::new(), line: 0 };
        while !opens(reader.next_line("there is no <init> block, so this is not a Les Houches file")?, "<init") {}
        let [a, b, energy_a, energy_b, _, _, _, _, strategy, processes] = reader.numbers("the beam line of <init>")?;
        if energy_a.min(energy_b) <= 0.0 || !(1.0..=4.0).contains(&strategy.abs()) {
            return Err(reader.damaged("the beam energies must be positive, and IDWTUP one of ±1 to ±4"));
        }
        let (line, beams) = (reader.line, [a as i32, b as i32]);
        reader.init =
            Init { line, beams, energies: [energy_a, energy_b], strategy: strategy as i32, cross_section: 0.0 };
        for _ in 0..processes as usize {
            reader.init.cross_section += reader.numbers::<4>("a process line of <init>")?[0];
        }
        Ok(reader)
    }

    fn damaged(&self, what: impl std::fmt::Display) -> Error {
        Error::at_line(&self.name, self.line, what)
            .help("check that the program that wrote the file finished, and that the copy is whole")
    }

    /// The next line that is not empty or a comment. `at_end` is the complaint if there is none.
    fn next_line(&mut self, at_end: &str) -> Result<&str> {
        loop {
            self.bytes.clear();
            match self.input.by_ref().take(MEBIBYTE).read_until(b'\n', &mut self.bytes) {
                Ok(0) => return Err(self.damaged(at_end)),
                Ok(_) => self.line += 1,
                Err(cause) => return Err(self.damaged(cause)),
            }
            let line = self.bytes.trim_ascii();
            if !line.is_empty() && !line.starts_with(b"#") {
                self.text.clear();
                self.text.push_str(&String::from_utf8_lossy(line));
                return Ok(&self.text);
            }
        }
    }

    fn numbers<const N: usize>(&mut self, what: &str) -> Result<[f64; N]> {
        let line = self.next_line("the file ends in the middle of a block")?;
        let numbers: Vec<f64> = line.split_ascii_whitespace().take(N).map_while(number).collect();
        numbers
            .try_into()
            .map_err(|_| self.damaged(format!("{what} needs {N} numbers, but is `{}`", excerpt(&self.text))))
    }

    /// Moves past the opening tag of the next event. False at the end of the file.
    pub fn skip_event(&mut self) -> Result<bool> {
        loop {
            let line = self.next_line("the file ends without </LesHouchesEvents>, so it is truncated")?;
            if opens(line, "<event") || line.starts_with("</LesHouchesEvents") {
                return Ok(opens(line, "<event"));
            }
            if opens(line, "<eventgroup") {
                return Err(Error::at_line(&self.name, self.line, "groups of correlated events are not supported")
                    .help("fixed-order events with counter-events cannot be showered"));
            }
        }
    }

    pub fn next_event(&mut self) -> Result<Option<LheEvent>> {
        if !self.skip_event()? {
            return Ok(None);
        }
        let (line, trials) = (self.line, attribute(&self.text, "trials").and_then(number).unwrap_or(1.0));
        let [count, _, weight, scale, _, _] = self.numbers("the first line of an event")?;
        if !(3.0..=MAX_PARTICLES).contains(&count) {
            return Err(self.damaged(format!("an event must have 3 to {MAX_PARTICLES} particles, not {count}")));
        }
        let mut event = LheEvent { line, weight, scale, trials, particles: Vec::new(), weights: Vec::new() };
        for _ in 0..count as usize {
            let [pdg, status, _, _, color, anticolor, x, y, z, e, mass] = self.numbers("a particle line")?;
            let (tags, momentum) = ([color as i32, anticolor as i32], Momentum::new(e, x, y, z));
            event.particles.push(LheParticle {
                pdg: (pdg as i32).max(-i32::MAX),
                status: status as i32,
                tags,
                momentum,
                mass,
            });
        }
        loop {
            self.next_line("the file ends in the middle of an event")?;
            if opens(&self.text, "<event") || event.weights.len() > MAX_WEIGHTS {
                return Err(
                    self.damaged(format!("the event at line {line} does not end, or has over {MAX_WEIGHTS} weights"))
                );
            }
            for entry in self.text.split("<wgt ").skip(1) {
                let value = entry.split(['>', '<']).nth(1).and_then(|value| number(value.trim()));
                let weight = attribute(entry, "id")
                    .zip(value)
                    .ok_or_else(|| self.damaged("a <wgt> needs an id and a number"))?;
                event.weights.push((weight.0.into(), weight.1));
            }
            if self.text.contains("</event>") {
                return Ok(Some(event));
            }
        }
    }
}
