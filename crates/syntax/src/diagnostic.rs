//! Why a problem cannot be read.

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
}

impl Diagnostic {
    /// A fault at a place.
    pub fn new(span: Span, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { message: message.into(), span, hint: hint.into() }
    }
}
