//! The Pythia command file that goes with Les Houches output.

use super::Job;
use crate::console;
use crate::error::{Error, Result};
use crate::output::{Destination, EventFormat, PythiaCommands, PythiaInput, commands_path, write_atomically};
use crate::store::{Part, Record};
use std::fs;
use std::path::{Path, PathBuf};

/// It is written before the first event, for the reader of a pipe, and so has at first the planned number of events.
pub struct CommandFile {
    path: PathBuf,
    commands: PythiaCommands,
    /// The events of the run that its destination does not get.
    unwritten: u64,
}

impl CommandFile {
    /// A run may end before it has made all the events that it planned.
    pub fn finish(&self, record: &Record) -> Result<()> {
        self.recount(record.events()).map(drop)
    }

    /// Gives the file the count for a run of so many `events`, if we wrote it for the same destination. Returns its text
    /// then.
    fn recount(&self, events: u64) -> Result<Option<String>> {
        let Ok(earlier) = fs::read_to_string(&self.path) else { return Ok(None) };
        let text = self.commands.recounted(&earlier, events - self.unwritten);
        if let Some(changed) = text.as_ref().filter(|text| **text != earlier) {
            write_atomically(&self.path, changed)?;
        }
        Ok(text)
    }
}

impl Job {
    /// Beside a file of events, or for a stream in the `directory`. One that is there already may be the user's own, so only
    /// `force` replaces it.
    pub(super) fn write_pythia_commands(
        &self,
        destination: &Destination,
        directory: &Path,
        record: &Record,
        force: bool,
    ) -> Result<Option<CommandFile>> {
        if self.card.settings.output.events != EventFormat::Lhe {
            return Ok(None);
        }
        let most = |part: &Part| part.quota.map_or(part.planned, |quota| quota.wanted.min(part.planned));
        let planned: u64 = record.parts.iter().map(most).sum();
        let (file, unwritten) = match destination {
            Destination::File(path) => {
                (Some(std::path::absolute(path).map_err(|cause| Error::writing(path, cause))?), 0)
            }
            // A stream gets none of the events before the checkpoint.
            Destination::Stream(_) | Destination::StandardOutput => (None, record.events()),
        };
        let path = commands_path(file.as_ref().unwrap_or(&directory.join(EventFormat::Lhe.file_name(false))));
        let input = file.as_deref().map_or(PythiaInput::Stream, PythiaInput::File);
        let Some(commands) = self.pythia_commands().for_file(input, planned - unwritten) else {
            console::warn(&format!(
                "{} is not written, since Pythia cannot read the name of the events",
                path.display()
            ));
            return Ok(None);
        };
        let warnings = commands.warnings.iter().cloned().chain(self.early_end_warning());
        warnings.filter(|warning| !self.generator.notes.contains(warning)).for_each(|warning| console::warn(&warning));
        let file = CommandFile { path, commands, unwritten };
        if !file.path.exists() || (force && !self.inputs.contain(&file.path)) {
            write_atomically(&file.path, &file.commands.text)?;
        } else if file.recount(planned)?.is_none_or(|text| text != file.commands.text) {
            console::warn(&format!("{} is left as it is, and may not fit the new events", file.path.display()));
        }
        Ok(Some(file))
    }

    pub(super) fn pythia_commands(&self) -> PythiaCommands {
        let source = &self.generator.source;
        let header = source.sample().map_or("", |sample| &sample.head().header);
        PythiaCommands::new(source.beams(), &self.generator.contents(), header, &self.card.settings.hadronization)
    }

    pub(super) fn early_end_warning(&self) -> Option<String> {
        let shower = &self.card.settings.shower;
        let warning = "Pythia goes on from shower.kt_min, so its events will lack the radiation above that which \
                       shower.max_splittings or shower.max_time cuts off";
        (shower.max_splittings.is_some() || shower.max_time.is_some()).then(|| warning.into())
    }
}
