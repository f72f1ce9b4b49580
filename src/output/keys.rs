//! The table `[output]`.

use super::events::EventFormat;
use crate::keys::Kind::{Flag, Number, Text, Texts};
use crate::keys::{Fault, choice, keys};
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Estimator {
    Telescoped,
    Plain,
}

keys! {
    /// What to write.
    pub struct OutputKeys(_, needs_plain_weights: bool, is_fixed_order: bool) {
        /// Where the results go. A path that you give is relative to the card, but the default is relative to where you
        /// are
        pub directory: PathBuf = Text.or("out".into());
        /// Format of the event file
        pub events: EventFormat = choice::<EventFormat>().usually(EventFormat::Hepmc3, "`none` with `nlo-fixed`"),
            |usual| if is_fixed_order { EventFormat::None } else { usual };
        /// Write the events here, and not into `directory`: a file, a named pipe, or "-" for standard output
        pub file: Option<PathBuf> = Text.optional("events.fifo".into());
        /// Compress the events
        pub gzip: bool = Flag.following(false, "true if `file` ends in .gz"),
            |_| file.as_ref().is_some_and(|file| file.to_string_lossy().ends_with(".gz"));
        /// Spread unweighted events as the cross section times the hard scale to this power. Their weights make up for it
        pub bias: Option<f64> = Number(-10.0, 10.0).optional(4.0);
        /// Give the events [equal weights](production.md), up to their sign. `run.events` then counts those written
        pub unweight: bool = Flag.following(false, "true with `bias`"), |_| bias.is_some();
        /// How histograms are filled; event files always have plain weights
        pub estimator: Estimator = choice::<Estimator>()
            .following(Estimator::Telescoped, "`plain` with hadrons, `unweight` or a `unitarity` analysis"),
            |usual| if needs_plain_weights || unweight { Estimator::Plain } else { usual };
        /// Analyses of Rivet 4 to run on the events, such as "ATLAS_2011_I917526". They go to `rivet.yoda`
        pub rivet: Vec<String> = Texts.or(Vec::new());
    }
}

impl OutputKeys {
    /// The power of the hard scale, if the events are unweighted.
    pub fn unweighting_bias(&self) -> Option<f64> {
        self.unweight.then(|| self.bias.unwrap_or(0.0))
    }

    pub fn check(&self, tests_conservation: bool) -> Result<(), Fault> {
        if tests_conservation && self.estimator != Estimator::Plain {
            let what =
                "the telescoped estimator conserves probability by construction, so `unitarity` would test nothing";
            return Err(Fault::new("output.estimator", what, "set estimator = \"plain\""));
        }
        if let Some(twice) = self.rivet.iter().enumerate().find(|(at, name)| self.rivet[..*at].contains(name)) {
            let what = format!("the analysis {} is named twice", crate::text::excerpt(twice.1));
            return Err(Fault::new("output.rivet", what, "remove one of the two"));
        }
        if self.events == EventFormat::None && self.file.is_some() {
            let what = "output.file is set, but output.events is \"none\"";
            return Err(Fault::new("output.file", what, "remove one of the two"));
        }
        Ok(())
    }
}
