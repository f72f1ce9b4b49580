//! The output directory: what is in it, and the order in which that changes, so that a kill at any moment loses nothing.
//!
//! A command replaces only files that it writes itself, and never one of its inputs.

use super::checkpoint::Checkpoint;
use super::inputs::Inputs;
use super::record::Record;
use crate::console;
use crate::error::{Error, Result};
use crate::output::{EventFormat, to_yoda, unfinished, write_atomically};
use crate::rivet::RIVET_FILE;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

pub const RESULTS: &str = "results.json";
pub const CHECKPOINT: &str = "checkpoint.json";
const YODA: &str = "histograms.yoda";
pub const REPORT: &str = "report.html";
pub const PLOTS: &str = "plots";

pub struct Directory {
    pub path: PathBuf,
    /// Whether the result has a `rivet.yoda`. Otherwise one that is there may be the user's own.
    has_rivet: bool,
    /// Held for as long as this process writes there.
    _lock: Option<File>,
}

impl Directory {
    pub fn open(path: &Path) -> Result<Self> {
        fs::create_dir_all(path).map_err(|cause| Error::writing(path, cause))?;
        let lock = File::open(path).ok();
        // Some cluster file systems have no locks; only a lock that another process holds is an error.
        if let Some(Err(TryLockError::WouldBlock)) = lock.as_ref().map(File::try_lock) {
            return Err(Error::input(format!("another deductor is writing to {}", path.display()))
                .help("give each job its own --output"));
        }
        Ok(Self { path: path.into(), has_rivet: false, _lock: lock })
    }

    /// For a result like this one.
    pub fn for_record(path: &Path, record: &Record) -> Result<Self> {
        Ok(Self { has_rivet: record.rivet.is_some(), ..Self::open(path)? })
    }

    /// The files of a result, in the order in which they are removed.
    fn files(&self) -> Vec<PathBuf> {
        let names = [CHECKPOINT, RESULTS, YODA, REPORT].into_iter().chain(self.has_rivet.then_some(RIVET_FILE));
        names.map(|name| self.path.join(name)).collect()
    }

    /// The first file that a result would replace.
    pub fn occupant(&self) -> Option<PathBuf> {
        self.files().into_iter().find(|file| file.exists())
    }

    /// Refuses to write a result over one of the `inputs`, and without `force` over anything.
    pub fn check_room(&self, force: bool, inputs: &Inputs) -> Result<()> {
        self.files().iter().try_for_each(|file| inputs.protect(file))?;
        let Some(first) = self.occupant().filter(|_| !force) else { return Ok(()) };
        let resume = if first.ends_with(CHECKPOINT) { "add --resume to go on with that run, " } else { "" };
        Err(Error::input(format!("{} exists already", first.display()))
            .help(format!("{resume}choose another --output, or add --force to replace it")))
    }

    /// Whether `path` is, or will be, one of the files of the result.
    pub fn holds_in_result(&self, path: &Path) -> bool {
        let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(".".as_ref());
        let has_name = |file: &PathBuf| [file, &unfinished(file)].iter().any(|own| own.file_name() == path.file_name());
        self.files().iter().any(has_name) && parent.canonicalize().ok() == self.path.canonicalize().ok()
    }

    /// Removes the old result. Event files that lie beside it stay; those that are not `written` anew are pointed out.
    pub fn clear(&self, written: Option<&Path>, inputs: &Inputs) -> Result<()> {
        let formats = [EventFormat::Hepmc3, EventFormat::Lhe];
        let names = formats.into_iter().flat_map(|format| [false, true].map(|gzip| format.file_name(gzip)));
        let event_files = names.chain((!self.has_rivet).then(|| RIVET_FILE.into())).map(|name| self.path.join(name));
        for file in
            event_files.filter(|file| file.is_file() && Some(file.as_path()) != written && !inputs.contain(file))
        {
            console::warn(&format!("{} is left as it is, and does not belong to the new result", file.display()));
        }
        self.files().iter().try_for_each(|file| remove(file))
    }

    pub fn write_checkpoint(&self, checkpoint: &Checkpoint) -> Result<()> {
        write_atomically(&self.path.join(CHECKPOINT), &checkpoint.to_json())
    }

    pub fn write_yoda(&self, record: &Record) -> Result<()> {
        write_atomically(&self.path.join(YODA), &to_yoda(&record.sums, &record.layout, &record.seeds()))
    }

    pub fn write_rivet(&self, yoda: &str) -> Result<()> {
        write_atomically(&self.path.join(RIVET_FILE), yoda)
    }

    pub fn write_record(&self, record: &Record) -> Result<()> {
        write_atomically(&self.path.join(RESULTS), &record.to_results_json())
    }

    /// The page of the report, and the directory of its plots.
    pub fn report_paths(&self) -> [PathBuf; 2] {
        [REPORT, PLOTS].map(|name| self.path.join(name))
    }

    pub fn remove_checkpoint(&self) -> Result<()> {
        remove(&self.path.join(CHECKPOINT))
    }
}

fn remove(file: &Path) -> Result<()> {
    match fs::remove_file(file) {
        Err(cause) if cause.kind() != std::io::ErrorKind::NotFound => Err(Error::writing(file, cause)),
        _ => Ok(()),
    }
}
