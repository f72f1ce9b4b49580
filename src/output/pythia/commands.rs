//! The text of a command file, in which each setting stands below its reason.

/// Without it, Pythia rejects an event that lacks the momentum or the charge of the beams.
pub const UNCHECKED: &str = "Check:event = off";

/// The lines of a command file, and what its user must be told.
#[derive(Default)]
pub struct PythiaCommands {
    pub text: String,
    pub warnings: Vec<String>,
}

impl PythiaCommands {
    /// Its lines without the comments.
    pub fn settings(&self) -> Vec<String> {
        self.text.lines().filter(|line| !line.trim_start().starts_with(['!', '#'])).map(String::from).collect()
    }

    pub(super) fn push(&mut self, line: &str) {
        self.text.extend([line, "\n"]);
    }

    pub(super) fn set(&mut self, reason: &str, settings: &[&str]) {
        self.push(&format!("! {reason}"));
        settings.iter().for_each(|setting| self.push(setting));
    }

    pub(super) fn warn(&mut self, warning: impl Into<String>) {
        let warning = warning.into();
        self.push(&format!("! Warning: {warning}."));
        self.warnings.push(warning);
    }
}
