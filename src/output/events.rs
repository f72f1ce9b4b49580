//! Events as the writers see them, and the choice of format and compression.

use super::totals::Totals;
use super::{hepmc, lhe};
use crate::analysis::Estimate;
use crate::kinematics::Particle;
use flate2::{Compression, write::GzEncoder};
use serde::Deserialize;
use std::io::Write;

/// Higher levels gain little on lists of digits.
const QUICK: Compression = Compression::new(2);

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
    /// The Les Houches process number.
    pub process: i32,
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
    /// It has the same length with the `totals` of the finished file as without, since it is not compressed.
    pub fn lhe_header(&self, totals: Option<&Totals>) -> Vec<u8> {
        self.pack(lhe::header(&self.info, totals), Compression::none())
    }

    /// `totals` are those of the events before these.
    pub fn events(&self, events: &[EventRecord], mut totals: Totals, with_header: bool) -> Vec<u8> {
        let mut text = String::with_capacity(4096 * events.len());
        match self.format {
            EventFormat::Hepmc3 if with_header => text.push_str(&hepmc::header3(&self.info)),
            EventFormat::Hepmc2 if with_header => text.push_str(hepmc::HEADER2),
            _ => {}
        }
        for event in events {
            totals.add(&event.weights, event.process);
            match self.format {
                EventFormat::Hepmc3 => hepmc::write3(&self.info, event, &totals, &mut text),
                EventFormat::Hepmc2 => hepmc::write2(&self.info, event, &totals, &mut text),
                _ => lhe::write(&self.info, event, &mut text),
            }
        }
        let packed = self.pack(text, QUICK);
        if with_header && self.format == EventFormat::Lhe { [self.lhe_header(None), packed].concat() } else { packed }
    }

    pub fn footer(&self) -> Vec<u8> {
        let footer = match self.format {
            EventFormat::Hepmc3 => hepmc::FOOTER3,
            EventFormat::Hepmc2 => hepmc::FOOTER2,
            _ => lhe::FOOTER,
        };
        self.pack(footer.into(), QUICK)
    }

    /// Each piece is a gzip member of its own, so threads can compress side by side and a file can be cut between pieces.
    fn pack(&self, text: String, level: Compression) -> Vec<u8> {
        if !self.gzip {
            return text.into_bytes();
        }
        let mut packer = GzEncoder::new(Vec::new(), level);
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
