//! A regular file of events. It is written under another name and locked, so that a cut file never looks whole and no two
//! runs write to one.

use super::atomic::unfinished;
use crate::error::{Error, Result};
use crate::text;
use same_file::Handle;
use sha2::{Digest, Sha256};
use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// A checkpoint knows its file by the checksum of so many bytes at the end.
const TAIL_BYTES: u64 = 4096;

pub struct EventFile {
    /// Its name once it is whole.
    path: PathBuf,
    file: File,
    bytes: u64,
}

pub(super) fn taken_by_another_run(path: &Path) -> Error {
    Error::input(format!("another deductor is writing to {}", path.display()))
        .help("give each run its own output.file, or leave that key out and give each its own --output")
}

/// Whether the lock is held. Some cluster file systems have no locks; only one that another process holds is an error.
fn lock(file: &File, path: &Path) -> Result<bool> {
    let is_still_there = || Ok::<_, io::Error>(Handle::from_file(file.try_clone()?)? == Handle::from_path(path)?);
    match file.try_lock() {
        Ok(()) if is_still_there().unwrap_or(false) => Ok(true),
        Ok(()) | Err(TryLockError::WouldBlock) => Err(taken_by_another_run(path)),
        Err(TryLockError::Error(_)) => Ok(false),
    }
}

fn open(path: &Path, create_new: bool) -> io::Result<File> {
    OpenOptions::new().read(true).write(true).create_new(create_new).open(path)
}

fn exists_already(path: &Path) -> Error {
    Error::input(format!("{} exists already", path.display()))
        .help("move it away, choose another place for the events, or add --force to replace it")
}

/// What a new file may take the place of.
#[derive(Clone, Copy, PartialEq)]
pub enum Replace {
    Nothing,
    /// What this run wrote before its first checkpoint.
    Unfinished,
    Anything,
}

impl EventFile {
    pub fn create(path: &Path, replace: Replace) -> Result<Self> {
        let working = unfinished(path);
        let failed = |cause| Error::writing(&working, cause);
        let (file, is_new) = match open(&working, true) {
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {
                (open(&working, false).map_err(failed)?, false)
            }
            opened => (opened.map_err(failed)?, true),
        };
        let is_locked = lock(&file, &working)?;
        let is_free = is_new || (is_locked && file.metadata().map_err(failed)?.len() == 0);
        if !is_free && replace == Replace::Nothing {
            return Err(exists_already(&working));
        }
        // Only now, with the lock, is it certain that no other run is about to give its file this name.
        if path.is_symlink() || path.exists() {
            if replace != Replace::Anything {
                if is_free {
                    fs::remove_file(&working).map_err(failed)?;
                }
                return Err(exists_already(path));
            }
            fs::remove_file(path).map_err(|cause| Error::writing(path, cause))?;
        }
        file.set_len(0).map_err(failed)?;
        Ok(Self { path: path.into(), file, bytes: 0 })
    }

    /// Goes on after the first `keep` bytes of an earlier file, if `recognize` accepts those.
    pub fn reopen<T>(
        path: &Path,
        keep: u64,
        recognize: impl FnOnce(&mut Self) -> Result<Option<T>>,
    ) -> Result<(Self, T)> {
        let working = unfinished(path);
        let earlier = if working.exists() { &working } else { path };
        let not_ours = || {
            Error::input(format!("{} is missing, or is not the file that the checkpoint belongs to", earlier.display()))
                .help("put the file back, or start afresh with --force")
        };
        if fs::metadata(earlier).map_or(0, |found| found.len()) < keep {
            return Err(not_ours());
        }
        let failed = |cause| Error::writing(earlier, cause);
        let mut reopened = Self { path: path.into(), file: open(earlier, false).map_err(failed)?, bytes: keep };
        lock(&reopened.file, earlier)?;
        let found = recognize(&mut reopened)?.ok_or_else(not_ours)?;
        if working.exists() && path.exists() {
            return Err(Error::input(format!("{} is not from this run", path.display())).help("move it away"));
        }
        fs::rename(earlier, &working).map_err(failed)?;
        reopened.file.set_len(keep).and_then(|()| reopened.file.seek(SeekFrom::End(0))).map_err(failed)?;
        Ok((reopened, found))
    }

    pub fn len(&self) -> u64 {
        self.bytes
    }

    fn failed(&self) -> impl Fn(io::Error) -> Error + use<> {
        let path = self.path.clone();
        move |cause| Error::writing(&path, cause)
    }

    pub fn append(&mut self, bytes: &[u8]) -> Result<()> {
        self.bytes += bytes.len() as u64;
        self.file.write_all(bytes).map_err(|cause| Error::writing(&self.path, cause))
    }

    /// What has been written from byte `start` on. Reading it to its end brings the file back to where it was.
    pub fn read_from(&mut self, start: u64) -> Result<impl Read + Send + use<>> {
        let start = start.min(self.bytes);
        let file = self.file.seek(SeekFrom::Start(start)).and_then(|_| self.file.try_clone()).map_err(self.failed())?;
        Ok(file.take(self.bytes - start))
    }

    /// Of the end of the file, but not of the first `header` bytes, which may be rewritten.
    pub fn tail_checksum(&mut self, header: u64) -> Result<String> {
        let mut tail = Vec::new();
        self.read_from(self.bytes.saturating_sub(TAIL_BYTES).max(header))?
            .read_to_end(&mut tail)
            .map_err(self.failed())?;
        Ok(text::checksum(Sha256::new().chain_update(tail)))
    }

    /// Puts what `copy` makes of the file in its place. Until that is whole, the old one stays.
    pub fn rewrite(&mut self, copy: impl FnOnce(&mut dyn Read, &mut File) -> io::Result<()>) -> Result<()> {
        let working = unfinished(&self.path);
        let temporary = unfinished(&working);
        let mut old = self.read_from(0)?;
        let replace = || {
            let mut file = OpenOptions::new().read(true).write(true).create(true).truncate(true).open(&temporary)?;
            // It takes over the lock of the old file, on a file system that has locks.
            let _ = file.try_lock();
            copy(&mut old, &mut file)?;
            file.sync_data()?;
            let bytes = file.stream_position()?;
            fs::rename(&temporary, &working)?;
            Ok((file, bytes))
        };
        (self.file, self.bytes) = replace().map_err(|cause: io::Error| {
            let _ = fs::remove_file(&temporary);
            Error::writing(&temporary, cause).help("make room for a second copy of the events, and add --resume")
        })?;
        Ok(())
    }

    pub fn sync(&self) -> Result<()> {
        self.file.sync_data().map_err(self.failed())
    }

    /// Overwrites the start with `header`, and gives the file its name. An empty one is removed.
    pub fn finish(mut self, header: &[u8]) -> Result<()> {
        let working = unfinished(&self.path);
        if self.bytes == 0 {
            return fs::remove_file(working).map_err(self.failed());
        }
        self.file.rewind().and_then(|()| self.file.write_all(header)).map_err(self.failed())?;
        self.sync()?;
        if self.path.exists() {
            return Err(Error::failed(format!("{} has appeared during the run", self.path.display()))
                .help("move it away, and finish the run with --resume"));
        }
        fs::rename(working, &self.path).map_err(self.failed())
    }
}
