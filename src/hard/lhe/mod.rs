//! Les Houches event files (hep-ph/0609017) as the source of Born states.

mod convert;
mod reader;

pub use reader::{LheEvent, Reader};

use super::Born;
use crate::error::{Error, Result};
use crate::text;
use convert::Treatment;
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

const PROTON: i32 = 2212;

/// What one pass over a whole file shows. The pass also proves that every event can be showered.
pub struct LheFile {
    pub path: PathBuf,
    pub beams: [i32; 2],
    pub beam_energies: [f64; 2],
    pub events: u64,
    /// The names of the further weights of each event.
    pub weight_names: Vec<String>,
    /// Turns the weights of the file into pb.
    unit: f64,
    /// The mean weight in pb.
    pub cross_section: f64,
    /// SHA-256 of the numbers in the events.
    pub checksum: String,
    pub scale_max: f64,
    /// The least momentum fraction of an incoming parton.
    pub eta_min: f64,
    /// What the user should know about how the events are treated.
    pub notes: Vec<String>,
}

impl LheFile {
    pub fn scan(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        Ok(Self {
            path: path.into(),
            ..Self::scan_stream(Reader::new(
                text::unpack(std::fs::File::open(path).map_err(|e| Error::reading(path, e))?, path)?,
                &name,
            )?)?
        })
    }

    pub fn scan_stream(mut reader: Reader) -> Result<Self> {
        let init = reader.init.clone();
        let leptons = init.beams[0] == -init.beams[1] && matches!(init.beams[0].abs(), 11 | 13);
        if init.beams != [PROTON; 2] && !leptons {
            let [a, b] = init.beams.map(convert::particle_name);
            return Err(Error::at_line(&reader.name, init.line, format!("the beams {a} and {b} are not supported"))
                .help("the beams must be two protons, e+ e- or mu+ mu-"));
        }
        let mut file = Self {
            path: PathBuf::new(),
            beams: init.beams,
            beam_energies: init.energies,
            events: 0,
            weight_names: Vec::new(),
            unit: 1.0,
            cross_section: 0.0,
            checksum: String::new(),
            scale_max: 0.0,
            eta_min: 1.0,
            notes: Vec::new(),
        };
        let (mut born, mut hasher, mut treatments) = (Born::default(), Sha256::new(), BTreeMap::new());
        let (mut weights, mut trials) = (0.0, 0.0);
        while let Some(event) = reader.next_event()? {
            let fault = |what: String| Error::at_line(&reader.name, event.line, what);
            if file.events == 0 {
                file.weight_names = event.weights.iter().map(|weight| weight.0.clone()).collect();
            } else if !event.weights.iter().map(|weight| &weight.0).eq(&file.weight_names) {
                return Err(
                    fault("this event has other weights than the first".into()).help("shower each sample apart")
                );
            }
            for treatment in file.convert(&event, false, &mut born).map_err(|(what, cure)| fault(what).help(cure))? {
                *treatments.entry(treatment).or_insert(0u64) += 1;
            }
            let momenta = event.particles.iter().flat_map(|p| [p.pdg.into(), p.momentum.x, p.momentum.y, p.momentum.z]);
            momenta.chain([event.weight, event.scale]).for_each(|number| hasher.update(number.to_le_bytes()));
            (file.events, weights, trials) = (file.events + 1, weights + event.weight, trials + event.trials);
            file.scale_max = file.scale_max.max(born.scale);
            file.eta_min = born.partons.eta[..born.partons.incoming].iter().copied().fold(file.eta_min, f64::min);
        }
        if file.events == 0 {
            return Err(Error::input(format!("{} holds no event", reader.name)).help("check the run that wrote it"));
        }
        let note = |(treatment, count): (Treatment, u64)| {
            format!("{count} of {} events {}", file.events, treatment.describe())
        };
        file.notes = treatments.into_iter().map(note).collect();
        file.notes.push("no matching or merging is done: the shower only stays below each event's scale".into());
        file.normalize(&init, weights / file.events as f64, trials / file.events as f64);
        if !file.unit.is_normal() {
            return Err(Error::at_line(&reader.name, init.line, "the weights cannot be scaled to the cross section")
                .help("give XSECUP in <init>, or set IDWTUP = -4 if the weights are in pb"));
        }
        file.cross_section = file.unit * weights / file.events as f64;
        file.checksum = text::checksum(hasher);
        Ok(file)
    }

    /// With IDWTUP = ±1 or ±4 the mean weight is the cross section; with ±2 or ±3 the header has it.
    fn normalize(&mut self, init: &reader::Init, mean_weight: f64, mean_trials: f64) {
        let header = init.cross_section;
        if mean_trials > 1.0 && header == 1.0 {
            // Sherpa leaves 1 in the header, and counts the trials in each event's tag.
            self.unit = 1.0 / mean_trials;
            self.notes
                .push("the header's cross section is a placeholder, so the sum of weights over trials is used".into());
        } else if matches!(init.strategy.abs(), 2 | 3) {
            self.unit = header / mean_weight;
        } else if header > 0.0 && !(0.5..2.0).contains(&(mean_weight / header)) {
            self.notes.push(format!(
                "the mean weight, {mean_weight:.4e} pb, is used as IDWTUP demands, but the header says {header:.4e} pb"
            ));
        }
    }

    /// A reader that stands before event number `first`, counted from 0.
    pub fn events_from(&self, first: u64) -> Result<Events> {
        let mut reader = Reader::new(
            text::unpack(std::fs::File::open(&self.path).map_err(|e| Error::reading(&self.path, e))?, &self.path)?,
            &self.path.display().to_string(),
        )?;
        for _ in 0..first {
            reader.skip_event()?;
        }
        Ok(Events(reader))
    }

    /// Fills `born` from an event of the scanned file. Its weight is not a number if the file has changed since.
    pub fn fill(&self, event: &LheEvent, leading_color: bool, born: &mut Born) {
        let usable = self.convert(event, leading_color, born).is_ok() && event.weights.len() == self.weight_names.len();
        born.weight = if usable { self.unit * event.weight } else { f64::NAN };
        born.variations.clear();
        born.variations.extend(event.weights.iter().map(|weight| self.unit * weight.1));
        born.variations.resize(self.weight_names.len(), 0.0);
    }
}

pub struct Events(Reader);

impl Events {
    pub fn take(&mut self, count: u64) -> Result<Vec<LheEvent>> {
        let name = self.0.name.clone();
        let changed = || {
            Error::failed(format!("{name} has become shorter during the run"))
                .help("leave the file alone until the run has ended")
        };
        (0..count).map(|_| self.0.next_event()?.ok_or_else(changed)).collect()
    }
}
