//! Where the bytes of events go.

use super::atomic::unfinished;
use crate::error::{Error, Result};
use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

#[derive(Clone, PartialEq)]
pub enum Destination {
    File(PathBuf),
    /// A named pipe or a device: it can be neither renamed nor cut back.
    Stream(PathBuf),
    StandardOutput,
}

impl Destination {
    pub fn at(path: PathBuf) -> Self {
        if fs::metadata(&path).is_ok_and(|found| !found.is_file()) { Self::Stream(path) } else { Self::File(path) }
    }

    fn name(&self) -> &Path {
        match self {
            Self::File(path) | Self::Stream(path) => path,
            Self::StandardOutput => Path::new("standard output"),
        }
    }
}

pub struct Sink {
    destination: Destination,
    /// `None` for standard output.
    file: Option<File>,
    bytes: u64,
}

impl Sink {
    /// Starts with `header`; or, if `keep` is not 0, goes on after that many bytes of an earlier file.
    pub fn open(destination: Destination, header: &[u8], keep: u64, should_stop: &dyn Fn() -> bool) -> Result<Self> {
        let failed = |cause| Error::writing(destination.name(), cause);
        let (file, bytes) = match &destination {
            Destination::StandardOutput => (None, 0),
            Destination::Stream(path) => (Some(open_stream(path, should_stop).map_err(failed)?), 0),
            Destination::File(path) => {
                let working = unfinished(path);
                let earlier = if working.exists() { &working } else { path };
                if fs::metadata(earlier).map_or(0, |found| found.len()) < keep {
                    return Err(Error::input(format!(
                        "{} is missing, or shorter than its checkpoint says",
                        earlier.display()
                    ))
                    .help("put the file back, or start afresh with --force"));
                }
                if earlier.exists() {
                    fs::rename(earlier, &working).map_err(failed)?;
                }
                let file = OpenOptions::new().create(true).append(true).open(&working).map_err(failed)?;
                file.set_len(keep).map_err(failed)?;
                (Some(file), keep)
            }
        };
        let mut sink = Self { destination, file, bytes };
        if sink.bytes == 0 {
            sink.write(header)?;
        }
        Ok(sink)
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.bytes += bytes.len() as u64;
        let written = match &mut self.file {
            Some(file) => file.write_all(bytes),
            None => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
        };
        written.map_err(|cause| Error::writing(self.destination.name(), cause))
    }

    /// Makes what has been written durable. Returns the length of a file, and 0 for a stream.
    pub fn sync(&mut self) -> Result<u64> {
        match (&self.destination, &self.file) {
            (Destination::File(path), Some(file)) => {
                file.sync_data().map(|()| self.bytes).map_err(|e| Error::writing(path, e))
            }
            _ => Ok(0),
        }
    }

    pub fn finish(mut self, footer: &[u8]) -> Result<()> {
        self.write(footer)?;
        self.sync()?;
        match &self.destination {
            Destination::File(path) => fs::rename(unfinished(path), path).map_err(|cause| Error::writing(path, cause)),
            _ => Ok(()),
        }
    }
}

/// Opening a named pipe waits for its reader. That happens on another thread, so that a signal can still end the run.
fn open_stream(path: &Path, should_stop: &dyn Fn() -> bool) -> io::Result<File> {
    let (path, (sender, receiver)) = (path.to_path_buf(), std::sync::mpsc::channel());
    std::thread::spawn(move || sender.send(OpenOptions::new().write(true).open(path)));
    loop {
        match receiver.recv_timeout(std::time::Duration::from_millis(500)) {
            Ok(opened) => return opened,
            Err(_) if should_stop() => {
                return Err(io::Error::other("stopped while waiting for a program to read the pipe"));
            }
            Err(_) => {}
        }
    }
}
