//! A file or a stream of events, which must be read twice: to check and normalise the events, and to shower them.

use super::reader::Reader;
use crate::error::{Error, Result};
use crate::text;
use std::fs::File;
use std::io::{self, BufRead, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

pub struct Input {
    pub path: PathBuf,
    kept: Kept,
}

enum Kept {
    /// A file stays where it is, and must keep its length and time.
    Stamp(Stamp),
    /// A stream is copied to a temporary file, which has no name and so cannot be left behind.
    Copy(File),
}

type Stamp = (u64, Option<SystemTime>);

fn stamp(path: &Path) -> Result<Stamp> {
    let found = std::fs::metadata(path).map_err(|cause| Error::reading(path, cause))?;
    Ok((found.len(), found.modified().ok()))
}

/// Whether `path` is standard input, a pipe, or something else that can be read only once and only here.
pub fn is_stream(path: &Path) -> bool {
    let is_descriptor = ["-", "/dev/stdin", "/dev/fd", "/proc/self/fd"].iter().any(|start| path.starts_with(start));
    is_descriptor || std::fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Copies what is read.
struct Tee {
    stream: Box<dyn Read + Send>,
    copy: File,
}

impl Read for Tee {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.stream.read(buffer)?;
        self.copy.write_all(&buffer[..length]).map_err(|cause| {
            io::Error::other(format!("cannot keep a copy of the stream ({cause}); set TMPDIR to a place with room"))
        })?;
        Ok(length)
    }
}

impl Input {
    /// Also returns the reader for the first pass, which must read to the end.
    pub fn open(path: &Path) -> Result<(Self, Reader)> {
        let (path, stream): (&Path, Box<dyn Read + Send>) = match path.to_str() {
            Some("-") => ("/dev/stdin".as_ref(), Box::new(io::stdin())),
            _ => (path, Box::new(File::open(path).map_err(|cause| Error::reading(path, cause))?)),
        };
        if is_stream(path) {
            return Self::of_stream(path, stream);
        }
        let input = Self { path: path.into(), kept: Kept::Stamp(stamp(path)?) };
        let reader = input.reader(stream)?;
        Ok((input, reader))
    }

    pub fn of_stream(path: &Path, stream: Box<dyn Read + Send>) -> Result<(Self, Reader)> {
        let failed = |cause| Error::writing(&std::env::temp_dir(), cause);
        let copy = tempfile::tempfile().map_err(failed)?;
        let input = Self { path: path.into(), kept: Kept::Copy(copy.try_clone().map_err(failed)?) };
        let reader = input.reader(Tee { stream, copy })?;
        Ok((input, reader))
    }

    pub fn name(&self) -> String {
        self.path.display().to_string()
    }

    fn reader(&self, stream: impl Read + Send + 'static) -> Result<Reader> {
        let mut text = text::unpack(Box::new(stream), &self.path)?;
        if let Ok([0xff, 0xfe, ..] | [0xfe, 0xff, ..]) = text.fill_buf() {
            return Err(Error::input(format!("{} is UTF-16 text", self.name())).help("save it with the encoding UTF-8"));
        }
        Reader::new(text, &self.name())
    }

    /// A reader from the start. Only one may be in use at a time.
    pub fn reopen(&self) -> Result<Reader> {
        self.check_unchanged()?;
        let file = match &self.kept {
            Kept::Stamp(_) => File::open(&self.path),
            Kept::Copy(copy) => copy.try_clone().and_then(|mut copy| copy.rewind().map(|()| copy)),
        };
        self.reader(file.map_err(|cause| Error::reading(&self.path, cause))?)
    }

    /// A file that has been moved or deleted can still be read to its end.
    pub fn check_unchanged(&self) -> Result<()> {
        match &self.kept {
            Kept::Stamp(first) if stamp(&self.path).is_ok_and(|now| now != *first) => Err(self.changed()),
            _ => Ok(()),
        }
    }

    pub fn changed(&self) -> Error {
        Error::failed(format!("{} has changed during the run", self.name()))
            .help("leave the file alone until the run has ended; if it is the same again, go on with --resume")
    }
}
