//! Starts Pythia and Rivet for a job whose card asks for them.

use super::Job;
use crate::console;
use crate::error::{Error, Result};
use crate::hadrons::{Pythia, PythiaSetup};
use crate::output::EventFormat;
use crate::outside::{Installation, PYTHIA, Package, RIVET};
use crate::rivet::Rivet;
use std::time::Duration;

const FOR_PYTHIA: &str = "hadronization.enabled";
const FOR_RIVET: &str = "output.rivet";

impl Job {
    pub fn start_libraries(&mut self) -> Result<()> {
        self.start_found(self.find_libraries()?)
    }

    /// Pythia and Rivet, if the card needs them. Both are found before either is compiled for.
    fn find_libraries(&self) -> Result<[Option<Installation>; 2]> {
        let pythia = self.card.settings.hadronization.enabled.then(|| self.find(&PYTHIA, FOR_PYTHIA)).transpose()?;
        let rivet = self.generator.feeds_rivet.then(|| self.find(&RIVET, FOR_RIVET)).transpose()?;
        Ok([pythia, rivet])
    }

    fn start_found(&mut self, [pythia, rivet]: [Option<Installation>; 2]) -> Result<()> {
        self.generator.pythia = pythia.map(|installation| self.start_pythia(installation)).transpose()?;
        self.rivet = rivet.map(|installation| self.start_rivet(installation)).transpose()?;
        let mut notes: Vec<String> = self.rivet.iter().flat_map(|rivet| rivet.notes.clone()).collect();
        if self.generator.pythia.is_some() {
            notes.extend(self.pythia_commands().warnings);
            notes.extend(self.early_end_warning());
        }
        notes.iter().for_each(|note| console::warn(note));
        self.generator.notes.extend(notes);
        Ok(())
    }

    /// The same for a card that may be run on another machine: a library that is not here is only warned of.
    pub fn try_libraries(&mut self) -> Result<()> {
        match self.find_libraries() {
            Ok(found) => self.start_found(found)?,
            Err(missing) => console::warn(&missing.to_string()),
        }
        Ok(())
    }

    fn find(&self, package: &'static Package, key: &str) -> Result<Installation> {
        package.find(&format!("{}: {key}", self.card.text.name))
    }

    fn start_pythia(&self, installation: Installation) -> Result<Pythia> {
        let settings = &self.card.settings;
        let has_hepmc = matches!(settings.output.events, EventFormat::Hepmc3 | EventFormat::Hepmc2);
        let setup = PythiaSetup {
            settings: self.pythia_commands().settings(),
            info: self.generator.run_info(),
            wants_history: self.generator.feeds_rivet || has_hepmc,
            timeout: Duration::from_secs_f64(settings.hadronization.timeout),
        };
        let key = if settings.hadronization.settings.is_empty() { FOR_PYTHIA } else { "hadronization.settings" };
        let refusal = |what| self.card.fault(key, what, "check hadronization.settings against Pythia's manual");
        Pythia::new(installation, setup, refusal)
    }

    fn start_rivet(&self, installation: Installation) -> Result<Rivet> {
        let generator = &self.generator;
        let weights = (generator.histograms.orders[0].clone(), &generator.layout.columns[..]);
        let refusal = |what, cure: &str| -> Error { self.card.fault(FOR_RIVET, what, cure) };
        Rivet::start(installation, &self.card.settings.output.rivet, generator.run_info(), weights, refusal)
    }
}
