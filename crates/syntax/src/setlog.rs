//! The reader of {log} programs, queries and specifications. `docs/setlog.md` says what they mean.

pub use syllog_grounder::{GroundProgram, read_rules};
pub use syllog_machine::{Machine, Obligation, Shown, is_machine, read_machine};
pub use syllog_setlog::{CONS, NIL, STRING, TYPED, has_queries, is_complete, is_only_clauses};
use syllog_text::scanner::{Result, finish};

use crate::{Problem, Source};

/// The files that were consulted so far.
#[derive(Clone, Debug, Default)]
pub struct Program(syllog_setlog::program::Program);

impl Program {
    /// Reads the queries of a source, if it has any, against its own clauses and those of all files
    /// consulted. The files that it consults are read anew, relative to the path that is its name,
    /// and stay in the program. With `bare`, a goal may lack its `?-` and its full stop.
    ///
    /// # Errors
    /// The first fault in the source or in a consulted file. The program is then unchanged.
    pub fn read(&mut self, source: &Source, bare: bool) -> Result<Problem> {
        self.0.read(source, bare, syllog_grounder::tables)
    }
}

/// Reads a file of clauses and queries `?- Goal.` It consults files relative to the current folder.
///
/// # Errors
/// The first fault in the text, or in a file that it consults.
pub fn read(text: &str) -> Result<Problem> {
    read_source(&Source { name: String::new(), text: text.into() }, false)
}

/// Reads queries that may lack the `?-`, and the last of them its full stop.
///
/// # Errors
/// As for [`read`].
pub fn read_goal(text: &str) -> Result<Problem> {
    read_source(&Source { name: String::new(), text: text.into() }, true)
}

pub(crate) fn read_source(source: &Source, bare: bool) -> Result<Problem> {
    finish(Program::default().read(source, bare)?, &source.text, "a query is written `?- Goal.`")
}
