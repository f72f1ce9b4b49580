//! The output directory: what is in it, and the order in which that changes, so that a kill at any moment loses nothing.

use crate::error::{Error, Result};
use crate::output::{Checkpoint, EventFormat, Record, to_yoda, unfinished, write_atomically};
use crate::report::{self, Shown};
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

pub const RESULTS: &str = "results.json";
pub const CHECKPOINT: &str = "checkpoint.json";
const YODA: &str = "histograms.yoda";
const REPORT: &str = "report.html";
const PLOTS: &str = "plots";

pub struct Directory {
    pub path: PathBuf,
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
        Ok(Self { path: path.into(), _lock: lock })
    }

    /// Makes room for a new result: with `force` by removing the old one, and otherwise only if there is none.
    /// `events` is an event file that lies elsewhere, and `input` a file that must stay.
    pub fn clear(&self, force: bool, events: Option<&Path>, input: Option<&Path>) -> Result<()> {
        let event_names = [EventFormat::Hepmc3, EventFormat::Lhe]
            .into_iter()
            .flat_map(|format| [false, true].map(|gzip| format.file_name(gzip)));
        let event_files = event_names.map(|name| self.path.join(name)).chain(events.map(Path::to_path_buf));
        let mut found: Vec<PathBuf> =
            [CHECKPOINT, RESULTS, YODA, REPORT].iter().map(|name| self.path.join(name)).collect();
        found.extend(event_files.flat_map(|file| [unfinished(&file), file]));
        let is_input =
            |file: &Path| input.is_some_and(|input| fs::canonicalize(input).ok() == fs::canonicalize(file).ok());
        if let Some(file) = events.filter(|file| is_input(file)) {
            return Err(Error::input(format!("{} is both the input and the output", file.display()))
                .help("choose another --output"));
        }
        found.retain(|file| file.is_file() && !is_input(file));
        found.dedup();
        if let Some(first) = found.first().filter(|_| !force) {
            let resume = if first.ends_with(CHECKPOINT) { "add --resume to go on with that run, " } else { "" };
            return Err(Error::input(format!("{} exists already", first.display()))
                .help(format!("{resume}choose another --output, or add --force to replace it")));
        }
        if found.iter().any(|file| file.ends_with(REPORT)) {
            let plots = fs::read_dir(self.path.join(PLOTS)).into_iter().flatten().flatten().map(|entry| entry.path());
            found.extend(plots.filter(|file| file.extension().is_some_and(|extension| extension == "svg")));
        }
        found.iter().filter(|file| file.is_file()).try_for_each(|file| remove(file))
    }

    pub fn write_checkpoint(&self, checkpoint: &Checkpoint) -> Result<()> {
        write_atomically(&self.path.join(CHECKPOINT), &checkpoint.to_json())
    }

    pub fn remove_checkpoint(&self) -> Result<()> {
        remove(&self.path.join(CHECKPOINT))
    }

    /// `results.json` comes last, so where it is, the rest is too.
    pub fn write_results(&self, record: &Record) -> Result<()> {
        write_atomically(&self.path.join(YODA), &to_yoda(record))?;
        report::write(&self.path.join(REPORT), &self.path.join(PLOTS), &[Shown::new(record, None)], &[])?;
        write_atomically(&self.path.join(RESULTS), &record.to_results_json())
    }
}

fn remove(file: &Path) -> Result<()> {
    match fs::remove_file(file) {
        Err(cause) if cause.kind() != std::io::ErrorKind::NotFound => Err(Error::writing(file, cause)),
        _ => Ok(()),
    }
}
