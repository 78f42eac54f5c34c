//! What the readers of Syllog share: the text of a file, a fault in it, and the problem made of it.
//!
//! It is trusted for every language. Programs use it through `syllog-syntax`.

mod diagnostic;
mod language;
mod problem;
mod render;
#[doc(hidden)]
pub mod scanner;
mod source;

pub use diagnostic::{Diagnostic, Span};
pub use language::{Language, UnknownLanguage};
pub use problem::{Problem, Question};
pub use source::{EncodingError, Source};

/// The deepest nesting of the input that a reader accepts.
pub const MAX_NESTING: u32 = 100_000;

/// The most bytes of one file.
pub const MAX_BYTES: usize = 1 << 28;

/// The most warnings about one problem. Each costs time and memory in proportion to its file.
pub const MAX_WARNINGS: usize = 100;
