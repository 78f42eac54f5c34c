//! Why a problem cannot be read.

use crate::Source;

/// A range of bytes in the text that was given to a reader.
pub type Span = std::ops::Range<usize>;

/// A fault in the input: its cause, its place and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Diagnostic {
    /// The cause, in lower case and without a full stop.
    pub message: String,
    /// The place.
    pub span: Span,
    /// What to do about it.
    pub hint: String,
    /// The consulted file that the place is in; `None` for the text that the reader was given.
    pub file: Option<Box<Source>>,
}

impl Diagnostic {
    /// A fault at a place.
    pub fn new(span: Span, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { message: message.into(), span, hint: hint.into(), file: None }
    }

    /// The same fault, placed in this file unless it has one.
    pub fn in_file(mut self, file: &Source) -> Self {
        self.file.get_or_insert_with(|| Box::new(file.clone()));
        self
    }

    /// The text that the place is in, given the one that was read.
    pub fn source<'a>(&'a self, read: &'a Source) -> &'a Source {
        self.file.as_deref().unwrap_or(read)
    }
}
