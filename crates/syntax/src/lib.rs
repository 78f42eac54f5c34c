//! Readers and printers for the input languages of Syllog.
//!
//! A reader turns a text into a [`Problem`] in the core logic, or into a [`Diagnostic`] that names
//! the cause and the place. The solver and the checker use the same readers, which are trusted to
//! read right. A feature that a reader lacks is refused by its name, never skipped.
//!
//! Readers recurse over the nesting of the input, up to [`MAX_NESTING`]: call them inside
//! [`syllog_logic::with_deep_stack`] for input that you do not control.

mod diagnostic;
mod language;
pub mod mlss;
pub mod print;
mod problem;
mod render;
mod scanner;
pub mod setlog;
pub mod smtlib;
mod source;

pub use diagnostic::{Diagnostic, Span};
pub use language::{Language, UnknownLanguage, read, read_goal, read_source};
pub use problem::{Problem, Question};
pub use source::{EncodingError, Source};

/// The deepest nesting of the input that a reader accepts.
pub const MAX_NESTING: u32 = 100_000;

/// The most bytes of one file.
pub const MAX_BYTES: usize = 1 << 28;

/// The most warnings about one problem. Each costs time and memory in proportion to its file.
const MAX_WARNINGS: usize = 100;
