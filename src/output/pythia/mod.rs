//! The settings with which Pythia 8 takes over a Les Houches file of showered events. It showers them below our cutoff,
//! decays what is left, adds the underlying event, and hadronises.

mod beams;
mod codes;
mod commands;
mod keys;
mod particles;
mod slha;

pub use commands::PythiaCommands;
pub use keys::HadronizationKeys;

use crate::hard::Contents;
use crate::kinematics::Beams;
use crate::version::VERSION;
use std::path::{Path, PathBuf};

/// Pythia cuts a setting at these, or takes them out.
const UNREADABLE: [char; 4] = [' ', '=', '{', '}'];
const SIGNATURE: &str = "! Written by deductor ";
const EVENTS_KEY: &str = "Beams:LHEF = ";
const COUNT_KEY: &str = "Main:numberOfEvents = ";

/// Where Pythia finds the events.
#[derive(Clone, Copy)]
pub enum PythiaInput<'a> {
    File(&'a Path),
    /// Pythia opens its input three times, which a named pipe does not survive. Standard input does.
    Stream,
}

/// That of `a.lhe` or `a.lhe.gz` is `a.cmnd`.
pub fn commands_path(events: &Path) -> PathBuf {
    let mut path = events.to_path_buf();
    for extension in ["gz", "lhe"] {
        if path.extension().is_some_and(|own| own == extension) {
            path.set_extension("");
        }
    }
    path.with_added_extension("cmnd")
}

/// `None` if no setting can hold the path.
fn as_setting(path: &Path) -> Option<&str> {
    path.to_str().filter(|text| !text.contains(|c: char| c.is_control() || UNREADABLE.contains(&c)))
}

fn count_line(count: u64) -> String {
    format!("{COUNT_KEY}{}", count.min(i32::MAX as u64))
}

impl PythiaCommands {
    /// All that does not depend on where the events come from. `header` is theirs.
    pub fn new(beams: Beams, contents: &Contents, header: &str, keys: &HadronizationKeys) -> Self {
        let mut commands = Self::default();
        commands.set_handover(contents);
        beams::set(&mut commands, beams, contents);
        particles::set(&mut commands, contents, header);
        if beams.is_hadron(0) && beams.is_hadron(1) {
            commands.set(
                "As at the LHC, a particle is stable if it flies more than c tau = 10 mm.",
                &["ParticleDecays:limitTau0 = on"],
            );
        }
        commands.set_from_card(keys);
        commands
    }

    fn set_from_card(&mut self, keys: &HadronizationKeys) {
        if !keys.underlying_event {
            self.set("The card asks for no underlying event.", &["PartonLevel:MPI = off"]);
        }
        if !keys.settings.is_empty() {
            self.set("These are from the card.", &keys.settings.iter().map(String::as_str).collect::<Vec<_>>());
        }
    }

    /// The same as a whole command file. `None` if Pythia cannot be given the name of the events.
    pub fn for_file(self, input: PythiaInput, count: u64) -> Option<Self> {
        let mut commands = Self::default();
        commands.push(&format!("{SIGNATURE}{VERSION}. With these settings Pythia 8 takes the events on to hadrons."));
        commands.set_input(input)?;
        commands.push(&count_line(count));
        Some(Self { text: commands.text + &self.text, warnings: self.warnings })
    }

    fn set_input(&mut self, input: PythiaInput) -> Option<()> {
        let file = match input {
            PythiaInput::Stream => {
                self.push("! Give Pythia the events on its standard input, also those of a named pipe.");
                "/dev/stdin"
            }
            PythiaInput::File(path) => as_setting(path).or_else(|| {
                self.push("! Run Pythia in the directory of the events.");
                as_setting(path.file_name()?.as_ref())
            })?,
        };
        self.push("Beams:frameType = 4");
        self.push(&format!("{EVENTS_KEY}{file}"));
        Some(())
    }

    /// The events have the scales that go with these settings; see `lhe::scales`.
    fn set_handover(&mut self, contents: &Contents) {
        self.set(
            "The partons are showered down to SCALUP, and Pythia goes on from there.",
            &["SpaceShower:pTmaxMatch = 1", "TimeShower:pTmaxMatch = 1"],
        );
        self.set(
            "So it does in the decays of the file. The decays that it makes itself shower in full.",
            &["Beams:strictLHEFscale = on"],
        );
        if contents.has_charged_leptons() {
            self.set(
                "Leptons have not radiated yet, and have a higher scale of their own.",
                &["Beams:setProductionScalesFromLHEF = on"],
            );
        }
        self.set(
            "The events give c and b their masses, wherever there is room for them.",
            &["LesHouches:setQuarkMass = 0"],
        );
    }

    /// The text of an `earlier` file with another `count`, if we wrote that file for the same events. What the user has
    /// added to it stays.
    pub fn recounted(&self, earlier: &str, count: u64) -> Option<String> {
        let events = self.text.lines().find(|line| line.starts_with(EVENTS_KEY))?;
        let is_ours = earlier.starts_with(SIGNATURE) && earlier.lines().any(|line| line == events);
        let old_line = earlier.lines().find(|line| line.starts_with(COUNT_KEY)).filter(|_| is_ours)?;
        Some(earlier.replacen(&format!("\n{old_line}"), &format!("\n{}", count_line(count)), 1))
    }
}
