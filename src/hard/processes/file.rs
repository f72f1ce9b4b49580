//! Les Houches files as a source of hard states.

use super::process::{BornFactor, Character, Process, Subject};
use crate::error::{Error, Result};
use crate::hard::lhe::{Choices, Sample, SampleEvent};
use crate::hard::source::HardSource;
use crate::hard::state::{Born, Physics, Reach, ScaleFactors, Scales, Variations};
use crate::keys::Kind::Inputs;
use crate::keys::{Fault, Group, keys};
use crate::kinematics::Beams;
use crate::lhef::{Declaration, is_stream};
use crate::pdf::Pdf;
use crate::qcd::Flavor;
use crate::random::Random;
use crate::weights::Variation;
use serde::{Deserialize, Serialize};
use std::path::PathBuf;
use std::sync::Arc;

keys! {
    /// Events from [Les Houches files](les-houches.md).
    pub struct FileKeys {
        /// The file, or the files of one process: plain, gzip or xz; a pipe; or "-" for standard input
        file: Paths = Inputs.required(Paths::One("events.lhe.gz".into()));
        #[serde(flatten)]
        choices: Choices = Group(Choices::description, Choices::read);
    }
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(untagged)]
enum Paths {
    One(PathBuf),
    List(Vec<PathBuf>),
}

impl FileKeys {
    fn paths(&self) -> &[PathBuf] {
        match &self.file {
            Paths::One(path) => std::slice::from_ref(path),
            Paths::List(paths) => paths,
        }
    }

    /// Whether some of its events can be read only once.
    pub fn has_stream(&self) -> bool {
        self.paths().iter().any(|path| is_stream(path))
    }
}

impl Process for FileKeys {
    fn character(&self) -> Character {
        Character {
            subject: Subject::Unknown,
            sqrt_s: None,
            is_finite: true,
            starts_at_hard_scale: false,
            born_factor: BornFactor::Unknown,
            pt_cut: None,
        }
    }

    fn describe(&self, beams: &str) -> String {
        format!("Les Houches events in {beams}")
    }

    fn check(&self, _: f64) -> Result<(), Fault> {
        Ok(())
    }

    fn open(&self, physics: Arc<Physics>, _: Variations) -> Result<Box<dyn HardSource>> {
        let sample = Sample::scan(self.paths(), &self.choices, physics.quark_masses)?;
        check_densities(&sample, &physics.pdf)?;
        Ok(Box::new(FileSource { sample: Arc::new(sample), physics }))
    }
}

/// Backward evolution divides by the density of the incoming parton, so one without any would never radiate.
fn check_densities(sample: &Sample, pdf: &Pdf) -> Result<()> {
    let events_with = |flavor: Flavor| sample.findings.incoming[flavor.index()];
    let Some(flavor) = Flavor::all().filter(|flavor| events_with(*flavor) > 0 && pdf.lacks(*flavor)).last() else {
        return Ok(());
    };
    let count = format!("{} of {} events in {}", events_with(flavor), sample.events(), sample.name());
    Err(Error::input(format!("{count} have an incoming {}, but the PDF set has no density for it", flavor.name()))
        .help("name a set with five flavours in pdf.set"))
}

struct FileSource {
    sample: Arc<Sample>,
    physics: Arc<Physics>,
}

impl HardSource for FileSource {
    fn beams(&self) -> Beams {
        self.sample.head().beams()
    }

    /// The file has its own Born factor, so only the shower needs densities.
    fn reach(&self) -> Option<Reach> {
        let found = &self.sample.findings;
        let hardest = Scales { start: self.physics.mu_s * found.start_max, ..ScaleFactors::ONE.at(found.scale_max) };
        Some(Reach { x_min: found.eta_min?, softest: None, hardest, keys: ["hard.file"; 2] })
    }

    fn variations(&self) -> Vec<Variation> {
        let variation = |weight: Declaration| Variation::FromFile {
            description: weight.description(),
            context: weight.context(),
            id: weight.id,
        };
        self.sample.declarations().into_iter().map(variation).collect()
    }

    fn fill(&self, input: Option<&SampleEvent>, _: &mut Random, born: &mut Born) {
        let Some(event) = input else { return born.weights.set_hard(f64::NAN) };
        self.sample.fill(event, self.physics.leading_color, born);
        born.scale_start(self.physics.mu_s);
    }

    fn sample(&self) -> Option<&Arc<Sample>> {
        Some(&self.sample)
    }
}
