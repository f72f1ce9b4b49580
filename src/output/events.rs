//! Events as the writers see them, and the choice of format and compression.

use super::{hepmc, lhe};
use crate::analysis::Estimate;
use crate::kinematics::Particle;
use flate2::{Compression, write::GzEncoder};
use serde::Deserialize;
use std::io::Write;

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum EventFormat {
    Hepmc3,
    Hepmc2,
    Lhe,
    None,
}

impl EventFormat {
    pub fn file_name(self, gzip: bool) -> String {
        format!("events.{}{}", if self == Self::Lhe { "lhe" } else { "hepmc" }, if gzip { ".gz" } else { "" })
    }
}

/// The particles before or after the shower.
pub struct Stage {
    pub incoming: [Particle; 2],
    pub outgoing: Vec<Particle>,
}

pub struct EventRecord {
    pub number: u64,
    /// In pb, in the order of [`RunInfo::weight_names`].
    pub weights: Vec<f64>,
    pub born: Stage,
    pub showered: Stage,
    /// The colour and anticolour tags of the showered particles, incoming ones first. For Les Houches output only.
    pub color_tags: Vec<[usize; 2]>,
    pub hard_scale: f64,
    pub alpha_s: f64,
    /// With hadron beams: x of both partons, μ_F, and x f of both.
    pub pdf: Option<([f64; 2], f64, [f64; 2])>,
    /// The estimate from all events up to this one, and their number.
    pub cross_section: (Estimate, u64),
}

pub struct RunInfo {
    pub beams: [Particle; 2],
    /// They hold no spaces, quotes or markup.
    pub weight_names: Vec<String>,
    pub pdf_id: i32,
    pub kt_min: f64,
    /// A first estimate, for a header that needs one.
    pub cross_section: Estimate,
}

pub struct Encoder {
    pub format: EventFormat,
    pub gzip: bool,
    pub info: RunInfo,
}

impl Encoder {
    pub fn header(&self) -> Vec<u8> {
        self.pack(match self.format {
            EventFormat::Hepmc3 => hepmc::header3(&self.info),
            EventFormat::Hepmc2 => hepmc::HEADER2.into(),
            _ => lhe::header(&self.info),
        })
    }

    pub fn events(&self, events: &[EventRecord]) -> Vec<u8> {
        let mut text = String::with_capacity(4096 * events.len());
        for event in events {
            match self.format {
                EventFormat::Hepmc3 => hepmc::write3(&self.info, event, &mut text),
                EventFormat::Hepmc2 => hepmc::write2(&self.info, event, &mut text),
                _ => lhe::write(&self.info, event, &mut text),
            }
        }
        self.pack(text)
    }

    pub fn footer(&self) -> Vec<u8> {
        let footer = match self.format {
            EventFormat::Hepmc3 => hepmc::FOOTER3,
            EventFormat::Hepmc2 => hepmc::FOOTER2,
            _ => lhe::FOOTER,
        };
        self.pack(footer.into())
    }

    /// Each piece is a gzip member of its own, so threads can compress side by side and a file can be cut between pieces.
    fn pack(&self, text: String) -> Vec<u8> {
        if !self.gzip {
            return text.into_bytes();
        }
        let mut packer = GzEncoder::new(Vec::new(), Compression::new(2));
        packer.write_all(text.as_bytes()).and_then(|()| packer.finish()).expect("writing to memory cannot fail")
    }
}

/// Appends numbers, each after a space and with the fewest digits that give it back exactly.
pub(super) fn push_numbers(text: &mut String, numbers: impl IntoIterator<Item = f64>) {
    let mut buffer = ryu::Buffer::new();
    for number in numbers {
        text.push(' ');
        text.push_str(buffer.format(number));
    }
}

/// The mass to print: 0 where it is only the rounding error of a massless momentum.
pub(super) fn mass(particle: &Particle) -> f64 {
    let is_parton = particle.pdg == 21 || particle.pdg.abs() <= 5;
    Some(particle.momentum.mass()).filter(|mass| !is_parton && *mass > 1e-6 * particle.momentum.e).unwrap_or(0.0)
}
