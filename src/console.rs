//! Standard output and standard error, without the panic of `println!` when one is closed.

use crate::error::{Error, Result};
use std::io::Write;

/// Writes a command's answer to standard output.
pub fn answer(text: &str) -> Result<()> {
    let mut out = std::io::stdout();
    out.write_all(text.as_bytes())
        .and_then(|()| out.flush())
        .map_err(|cause| Error::writing("standard output".as_ref(), cause))
}

/// Writes a line to standard error. If that is closed, there is nobody to tell.
pub fn say(line: &str) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

pub fn warn(line: &str) {
    say(&format!("warning: {line}"));
}
