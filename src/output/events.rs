//! The choice of format and compression for events.

use super::run_info::RunInfo;
use super::totals::Totals;
use super::{hepmc2, hepmc3, lhe};
use crate::event::EventRecord;
use crate::lhef;
use flate2::Compression;
use flate2::write::GzEncoder;
use serde::{Deserialize, Serialize};
use std::io::Write;

/// Higher levels gain little on lists of digits.
const QUICK: Compression = Compression::new(2);

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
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

pub struct Encoder {
    pub format: EventFormat,
    pub gzip: bool,
    pub info: RunInfo,
}

impl Encoder {
    /// It has the same length with the `totals` of the finished file as without, since it is not compressed.
    pub fn lhe_header(&self, totals: Option<&Totals>) -> Vec<u8> {
        self.pack(lhe::head(&self.info, totals).to_text(), Compression::none())
    }

    /// `totals` are those of the events before these.
    pub fn events(&self, events: &[EventRecord], mut totals: Totals, with_header: bool) -> Vec<u8> {
        let mut text = String::with_capacity(4096 * events.len());
        match self.format {
            EventFormat::Hepmc3 if with_header => text.push_str(&hepmc3::header(&self.info)),
            EventFormat::Hepmc2 if with_header => text.push_str(hepmc2::HEADER),
            _ => {}
        }
        for event in events {
            totals.add_event(&self.info, event);
            let lacks_hadrons = self.info.pythia_version.is_some() && event.hadrons.is_none();
            match self.format {
                EventFormat::Hepmc3 | EventFormat::Hepmc2 if lacks_hadrons => {}
                EventFormat::Hepmc3 => hepmc3::write(&self.info, event, &totals, &mut text),
                EventFormat::Hepmc2 => hepmc2::write(&self.info, event, &totals, &mut text),
                _ => lhe::event(&self.info, event).write(&mut text),
            }
        }
        let packed = self.pack(text, QUICK);
        if with_header && self.format == EventFormat::Lhe { [self.lhe_header(None), packed].concat() } else { packed }
    }

    pub fn footer(&self) -> Vec<u8> {
        let footer = match self.format {
            EventFormat::Hepmc3 => hepmc3::FOOTER,
            EventFormat::Hepmc2 => hepmc2::FOOTER,
            _ => lhef::FOOTER,
        };
        self.pack(footer.into(), QUICK)
    }

    /// For any `text` of whole lines.
    pub(super) fn piece(&self, text: String) -> Vec<u8> {
        self.pack(text, QUICK)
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
