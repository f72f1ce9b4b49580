//! The text of a file of a PDF set.

/// A text and the name by which messages call it.
#[derive(Clone, Copy)]
pub struct NamedText<'a> {
    pub name: &'a str,
    pub text: &'a str,
}
