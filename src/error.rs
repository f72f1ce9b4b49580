//! The one error type, and how it maps to an exit status.

use std::fmt;
use std::path::Path;

/// Why a command stopped. The text names the file, the place and the cure.
#[derive(Debug, Clone)]
pub struct Error {
    message: String,
    bad_input: bool,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// The card, the arguments or a file that they name is at fault.
    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self { message: message.into(), bad_input: true }
    }

    /// The input was good, but the work could not be done.
    pub(crate) fn failed(message: impl Into<String>) -> Self {
        Self { message: message.into(), bad_input: false }
    }

    /// A fault on a line (counted from 1) of an input file.
    pub(crate) fn at_line(file: &str, line: usize, message: impl fmt::Display) -> Self {
        Self::input(format!("{file}, line {line}: {message}"))
    }

    pub(crate) fn reading(path: &Path, cause: impl fmt::Display) -> Self {
        Self::input(format!("cannot read {}: {cause}", path.display()))
            .help("check the path, and that the file is whole")
    }

    pub(crate) fn writing(path: &Path, cause: std::io::Error) -> Self {
        let cure = match cause.kind() {
            std::io::ErrorKind::BrokenPipe => "the program reading the output has ended; see why it stopped",
            std::io::ErrorKind::StorageFull | std::io::ErrorKind::QuotaExceeded => {
                "free some space; a run then goes on from its last checkpoint with --resume"
            }
            _ => "check that the place can be written to and has room",
        };
        Self::failed(format!("cannot write {}: {cause}", path.display())).help(cure)
    }

    /// Appends the cure.
    pub(crate) fn help(mut self, cure: impl fmt::Display) -> Self {
        self.message = format!("{}\n  help: {cure}", self.message);
        self
    }

    /// 2 for a bad card, argument or input file; 1 for any other failure.
    pub fn exit_status(&self) -> u8 {
        if self.bad_input { 2 } else { 1 }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
