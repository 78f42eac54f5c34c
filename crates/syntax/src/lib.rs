//! Readers and printers for the input languages of Syllog.
//!
//! A reader turns a text into a [`Problem`] in the core logic, or into a [`Diagnostic`] that names
//! the cause and the place. The solver and the checker use the same readers, which are trusted to
//! read right. A feature that a reader lacks is refused by its name, never skipped.
//!
//! Each reader is a crate of its own, and so is the advice: warnings, hints and printers. This crate
//! only joins them.
//!
//! Readers recurse over the nesting of the input, up to [`MAX_NESTING`]: call them inside
//! [`syllog_logic::with_deep_stack`] for input that you do not control.

pub mod setlog;
pub mod smtlib;

pub use syllog_advice::print;
pub use syllog_text::{
    Diagnostic, EncodingError, Language, MAX_BYTES, MAX_NESTING, Problem, Question, Source, Span,
    UnknownLanguage,
};

/// The reader of multi-level syllogistic with singleton. `docs/mlss.md` gives the file format.
pub mod mlss {
    pub use syllog_mlss::{URELEMENT, level, read, read_goal};
}

/// Reads a file.
///
/// # Errors
/// The first fault in the text.
pub fn read(text: &str, language: Language) -> Result<Problem, Diagnostic> {
    match language {
        Language::Mlss => mlss::read(text),
        Language::Setlog => setlog::read(text),
        Language::Smtlib => smtlib::read(text),
    }
}

/// Reads a file, or a goal that stands alone, as on a command line.
///
/// # Errors
/// The first fault in the text.
pub fn read_goal(text: &str, language: Language) -> Result<Problem, Diagnostic> {
    match language {
        Language::Setlog => setlog::read_goal(text),
        Language::Mlss | Language::Smtlib => read(text, language),
    }
}

/// Reads a source whose name is its path, so that it consults files relative to its own folder.
/// With `bare`, it may be a goal that stands alone.
///
/// # Errors
/// The first fault in the text, or in a file that it consults.
pub fn read_source(source: &Source, language: Language, bare: bool) -> Result<Problem, Diagnostic> {
    match language {
        Language::Setlog => setlog::read_source(source, bare),
        Language::Mlss | Language::Smtlib => read(&source.text, language),
    }
}
