//! Events for another program: standard output, a named pipe or a device. Its reader may be slow, stall or end.

use super::event_file::taken_by_another_run;
use crate::error::{Error, Result};
use crate::stop::{GRACE, Stop};
use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

pub struct Stream {
    name: PathBuf,
    /// `None` once the reader has ended, or a write has been given up.
    output: Option<Box<dyn Write + Send>>,
}

#[cfg(unix)]
fn is_named_pipe(file: &File) -> bool {
    file.metadata().is_ok_and(|found| std::os::unix::fs::FileTypeExt::is_fifo(&found.file_type()))
}

#[cfg(not(unix))]
fn is_named_pipe(_: &File) -> bool {
    false
}

impl Stream {
    pub fn standard_output() -> Self {
        Self { name: "standard output".into(), output: Some(Box::new(io::stdout())) }
    }

    /// Opening a named pipe waits for its reader.
    pub fn open(path: &Path, stop: &Stop) -> Result<Self> {
        let name = path.to_path_buf();
        let opened = stop.wait_for(move || OpenOptions::new().append(true).open(name)).ok_or_else(|| {
            Error::failed(format!("stopped while waiting for a program to read {}", path.display()))
                .help("start the program that reads the pipe")
        })?;
        let file = opened.map_err(|cause| Error::writing(path, cause))?;
        if is_named_pipe(&file) && matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
            return Err(taken_by_another_run(path));
        }
        Ok(Self { name: path.into(), output: Some(Box::new(file)) })
    }

    pub fn is_open(&self) -> bool {
        self.output.is_some()
    }

    /// Returns how many of the pieces were sent, whole or in part. Fewer than all are if the reader has ended, or is
    /// still busy after a stop.
    pub fn send(&mut self, pieces: Vec<Vec<u8>>, stop: &Stop) -> Result<usize> {
        let Some(mut output) = self.output.take() else { return Ok(0) };
        let begun = Arc::new(AtomicUsize::new(0));
        // A slow reader gets the rest of the grace to take the piece at hand, so that the stream ends between events.
        let counter = begun.clone();
        let mut patience = stop.patience(GRACE / 4);
        let write = move || {
            for piece in pieces.iter().take_while(|_| !patience.has_run_out()) {
                counter.fetch_add(1, Ordering::Relaxed);
                output.write_all(piece)?;
                output.flush()?;
            }
            Ok::<_, io::Error>(output)
        };
        match stop.wait_for(write) {
            Some(Ok(output)) => self.output = Some(output),
            Some(Err(cause)) if cause.kind() == io::ErrorKind::BrokenPipe => {
                crate::console::warn(&format!(
                    "the program that reads {} has ended, so the run ends too",
                    self.name.display()
                ));
            }
            Some(Err(cause)) => return Err(Error::writing(&self.name, cause)),
            None => crate::console::warn(&format!(
                "{} is not being read, and ends in the middle of an event",
                self.name.display()
            )),
        }
        Ok(begun.load(Ordering::Relaxed))
    }
}
