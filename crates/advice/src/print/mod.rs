//! Values and terms as text for people.
//!
//! Both share their parts, so as trees they can be exponentially large. A printer takes a limit in
//! bytes, and past it writes `…` for what is left and closes its brackets.

mod answers;
mod dialects;
mod recognise;
mod statement;
mod terms;
mod values;
mod vocabulary;

pub use answers::{AnswerText, answer};
pub use statement::{ground_program, query};
pub use terms::term;
pub use values::{Notation, atom, binding, rows, value};
pub use vocabulary::{Vocabulary, visible};

/// A limit that keeps the output to what a terminal can show.
pub const DEFAULT_LIMIT: usize = 100_000;
